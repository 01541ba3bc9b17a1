"""What the plan chart says of the planner's own plan, and of the bar under the mouse."""

from PySide6.QtCore import QPointF

from lotwise.model.precision import ROUNDING
from lotwise.plan import Violation
from lotwise.week.count import on_hand
from lotwise_gui.document import Document, ShownPlan
from lotwise_gui.document.shown_plan import on_order_by_period
from lotwise_gui.formatting import HALF_CENT, money, number, sentence, signed
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.plan.bars import Bar, Bars
from lotwise_gui.views.prices import prices_of
from lotwise_gui.views.wording import demand_lines, lot_lines, lot_title


def against_best(document: Document) -> str:
    shown, best = document.shown, document.best
    if shown is None:
        return ""
    if best is None:
        short = shown.shortfall.short
        return f"costs {money(shown.net_cost)}" + (f", {number(short, 1)} short" if short else "")
    difference = shown.net_cost - best.net_cost
    rival = "the last solved plan" if best.stale else "the best plan"
    if shown.scenario.best_effort and (service := shown.shortfall.against(best.shortfall)):
        return f"{service} than {rival}"  # What is short costs nothing, so the costs are not comparable.
    if difference <= -HALF_CENT and broken_rules(document, pin_follows=True):
        gain = money(-difference)  # Demand that goes unserved costs nothing.
        return f"only seems to earn {gain} more" if shown.item.market else f"only seems {gain} cheaper"
    if shown.item.market and abs(difference) >= HALF_CENT:
        return f"earns {money(abs(difference))} {'less' if difference > 0 else 'more'} than {rival}"
    return f"{signed(difference)} against {rival}" if abs(difference) >= HALF_CENT else f"the same cost as {rival}"


def broken_rules(document: Document, *, pin_follows: bool = False) -> list[Violation]:
    """Returns the shown plan's violations by period. `pin_follows` ignores pins, for dragging a pinned order."""
    violations = document.shown.violations if document.shown else ()
    found = [broken for broken in violations if not pin_follows or "pinned" not in broken.cell.path]
    return sorted(found, key=lambda broken: broken.period)


def rule_summary(document: Document, broken: list[Violation]) -> str:
    if not broken:
        return ""
    first = broken[0].message.removeprefix(f"{document.item.name}, ")
    return sentence(first) + (f" And {len(broken) - 1} more." if len(broken) > 1 else "")


def order_hint(document: Document, shown: ShownPlan | None, bars: Bars, bar: Bar, beside: QPointF) -> Hint:
    pin = ("Pinned: the solver keeps it as it is",) if bars.is_pinned(bar) else ()
    pin = ("Placed: it has been sent, and stays as it is",) if bars.is_placed(bar) else pin
    lot = shown.lot_of_order(bar.supplier or 0, bar.period) if shown else None
    if shown and lot is not None:
        return Hint(beside, lot_title(shown, lot), (*lot_lines(shown, lot), *pin), _warning(document, bar.period))
    return Hint(beside, f"{number(bars.quantity(bar))} from {bars.item.suppliers[bar.supplier or 0].name}", pin)


def period_hint(document: Document, shown: ShownPlan | None, bars: Bars, period: int, beside: QPointF) -> Hint:
    demand = f"{'Sales' if bars.item.market else 'Demand'} {number(bars.demand[period])}"
    if abs(bars.demand[period] - bars.forecast[period]) > ROUNDING:
        demand += f", forecast {number(bars.forecast[period])}"
    lines = [demand]
    if shown:
        due = on_order_by_period(shown.item, shown.scenario.horizon)[period]
        prices, trace = prices_of(shown), shown.trace
        lines += [f"   {line}" for line in demand_lines(shown, period)]
        lines += [] if prices is None else [f"Price {money(prices[period])}"]
        lines += [f"On hand at the start {number(stock)}"] if period == 0 and (stock := on_hand(shown.item)) else []
        lines += [f"On order, arriving {number(due)}"] if due else []
        lines.append(f"Stock at the end {number(shown.stock[period])}")
        extras = (
            ("   in the back room", trace.back_room),
            ("   under the safety stock by", trace.below_safety),
            ("   over the maximum by", trace.above_max),
            ("Backlog", trace.backlog),
            ("Waste", trace.waste),
        )
        lines += [f"{text} {number(table[0, period])}" for text, table in extras if table[0, period]]
    return Hint(beside, sentence(document.scenario.period_name(period)), tuple(lines), _warning(document, period))


def _warning(document: Document, period: int) -> str:
    return rule_summary(document, [broken for broken in broken_rules(document) if broken.period == period])

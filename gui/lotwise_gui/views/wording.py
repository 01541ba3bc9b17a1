"""How the views speak of lots, periods and costs."""

import math

from lotwise.model import Item, Scenario
from lotwise.model.calendar import date_text
from lotwise.model.lot_dates import expiry_date
from lotwise.model.precision import NEGLIGIBLE
from lotwise_gui.document import ShownPlan
from lotwise_gui.document.shown_plan import ON_HAND
from lotwise_gui.formatting import compact, counted, money, number, sentence
from lotwise_gui.theme import Role

COST_ROLES = {
    "ordering": Role.ORDERS,
    "purchase": Role.DEMAND,
    "holding": Role.STOCK,
    "backlog": Role.BACKLOG,
    "lost_sales": Role.LOST,
    "disposal": Role.WASTE,
    "transfer": Role.TRANSFER,
    "insertion": Role.BACK_ROOM,
}


def short_number(value: float) -> str:
    return number(value, 0 if value >= 100 else 1) if value < 10_000 else compact(value)


def missing_title(item: Item) -> str:
    """Returns the title for demand that is never delivered."""
    return "Short" if item.lost_sale_cost is None else "Lost"


def stretch(scenario: Scenario, first: int, last: int) -> str:
    if last > first and scenario.start and scenario.period_unit == "week":
        return f"the weeks of {scenario.period_label(first)} to {scenario.period_label(last)}"
    return scenario.period_name(first) + (f" to {scenario.period_name(last)}" if last > first else "")


def age(scenario: Scenario, periods: int) -> str:
    return f"{counted(periods, scenario.period_unit)} old" if periods else "fresh"


def lot_name(shown: ShownPlan, lot: int) -> str:
    source = shown.sources[lot]
    when = "" if source == ON_HAND else f", {shown.scenario.period_name(shown.start_of(lot))}"
    return shown.source_name(source) + when


def lot_title(shown: ShownPlan, lot: int) -> str:
    quantity, source = number(shown.trace.lots.quantity[lot]), shown.sources[lot]
    if source >= 0:
        return f"{quantity} from {shown.source_name(source)}"
    supplier = shown.opening_lot(lot).supplier
    return f"{quantity} {shown.source_name(source).lower()}" + (f" from {supplier}" if supplier else "")


def lot_service(shown: ShownPlan, lot: int) -> str:
    served = shown.served_by(lot).nonzero()[0]
    parts = ["waiting demand"] if shown.item.waiting and lot in shown.serving(-1) else []
    parts += [stretch(shown.scenario, served[0], served[-1])] if len(served) else []
    return f"Serves {' and '.join(parts) or 'no demand'}"


def lot_lines(shown: ShownPlan, lot: int) -> tuple[str, ...]:
    lots, ledger, scenario = shown.trace.lots, shown.trace.lot_stock, shown.scenario
    placed, arrives, expires = int(lots.placed[lot]), int(lots.arrives[lot]), float(lots.expires[lot])
    arrival = f"arrives in {scenario.period_name(arrives)}" if arrives < scenario.horizon else "arrives too late"
    if shown.sources[lot] == ON_HAND:
        lines = ["In stock at the start" + (f", {age(scenario, lots.age[lot])}" if lots.age[lot] else "")]
    elif placed < 0:
        lines = [
            f"Overdue, expected in {scenario.period_name(arrives)}"
            if shown.opening_lot(lot).overdue
            else sentence(arrival)
        ]
    else:
        lines = [f"Placed in {scenario.period_name(placed)}" + (f", {arrival}" if arrives > placed else "")]
        lines.append(f"Costs {money(shown.trace.lot_costs[lot])}")
    if math.isfinite(expires) and expires < scenario.horizon:
        lines.append(f"Use by {_last_use(shown, lot, int(expires))}")
    lines.append(lot_service(shown, lot))
    if (wasted := float((ledger.expired + ledger.decayed)[ledger.lot == lot].sum())) > NEGLIGIBLE:
        lines.append(f"{number(wasted)} go to waste")
    return tuple(lines)


def _last_use(shown: ShownPlan, lot: int, period: int) -> str:
    if (calendar := shown.scenario.calendar) is None:
        return shown.scenario.period_name(period)
    stated = expiry_date(calendar, shown.opening_lot(lot)) if shown.sources[lot] < 0 else None
    return date_text(stated or calendar.last_day(period))


def demand_title(shown: ShownPlan, period: int) -> str:
    return f"Demand of {number(shown.plan.demand[period])} in {shown.scenario.period_name(period)}"


def demand_lines(shown: ShownPlan, period: int) -> tuple[str, ...]:
    lines = shortened([f"{number(given)} from {lot_name(shown, lot)}" for lot, given in shown.serving(period).items()])
    if period == 0 and (waiting := sum(shown.item.waiting)):
        lines.append(f"{number(waiting)} more wait from before the start")
    if missing := shown.trace.undelivered[0, period]:
        lines.append(f"{number(missing)} {missing_title(shown.item).lower()}")
    return tuple(lines)


def shortened(lines: list[str], most: int = 5) -> list[str]:
    return lines if len(lines) <= most else [*lines[: most - 1], f"and {len(lines) - most + 1} more"]

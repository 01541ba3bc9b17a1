"""The headline in words: what the plan costs, how sure that is, what is short, and what it saves."""

from dataclasses import dataclass, replace

import numpy as np

from lotwise.model import Floats, Scenario
from lotwise.model.objective import COST_TITLES
from lotwise.model.precision import NEGLIGIBLE
from lotwise.model.series import any_positive
from lotwise.plan import Audit
from lotwise.result import Result, Status
from lotwise_gui.background.savings import Baseline
from lotwise_gui.document import Document
from lotwise_gui.document.shortfall import NOISE, Shortfall
from lotwise_gui.document.shown_plan import shown_part
from lotwise_gui.formatting import HALF_CENT, compact, counted, gap_text, money, number, percent, sentence

MOST_NAMED = 8


@dataclass(frozen=True)
class KeyFigure:
    value: str
    caption: str
    tip: str = ""
    kind: str = "figure"


def _amount(value: float) -> str:
    """Writes an amount of money, shortened if it would crowd out the other figures."""
    return compact(value) if abs(value) >= 1e12 else money(value)


def _cost(audit: Audit | None, items: int, left_out: int = 0) -> KeyFigure:
    planned = f"{number(items - left_out)} of " if left_out else ""
    scope = f", {planned}{counted(items, 'item')}" if items > 1 else ""
    if audit is None:
        return KeyFigure("–", f"Total cost{scope}", kind="stale-figure")
    parts = [f"{COST_TITLES[part]}: {money(cost)}" for part, cost in audit.costs.items() if cost]
    if audit.revenue:
        tip = "\n".join([f"Revenue: {money(audit.revenue)}", *parts])
        return KeyFigure(_amount(-audit.net_cost), f"Profit{scope}", tip)
    return KeyFigure(_amount(audit.cost), f"Total cost{scope}", "\n".join(parts))


def _proof(result: Result | None, stale: bool, busy: bool) -> KeyFigure:
    if busy and (result is None or stale or result.status == Status.STOPPED):
        return KeyFigure("Solving…", "Looking for a plan", kind="stale-figure")
    if result is None:
        return KeyFigure("Not solved", "Press Solve", kind="stale-figure")
    if stale:
        tip = "The inputs have changed since this plan was made."
        return KeyFigure("Out of date", "Press Solve", tip, "warning-figure")
    if result.status == Status.OPTIMAL:
        claim = "No plan is better" if result.scenario.fuzzy or result.scenario.goals else "No plan is cheaper"
        claim = "No plan earns more" if result.revenue and not result.scenario.goals else claim
        claim = "Given your pins" if result.has_pins else claim
        tip = "Checked against every rule, and proven mathematically."
        if result.audit and any(shortfall := Shortfall.of(result.audit)):
            claim = (
                claim if result.has_pins else "None is less short" if shortfall.short else "None fits the limits better"
            )
            tip = "No plan is less short, or as short and nearer the stock limits. Of those as good, none is better."
        return KeyFigure("Proven best", claim, tip, "good-figure")
    if result.status == Status.INFEASIBLE and result.planned_positions:
        count = sum(item.status == Status.INFEASIBLE for item in result.items)
        tip = "Each has a red dot in the list of items. The figures are those of the other items."
        return KeyFigure(
            f"{number(count)} without a plan",
            "Their rules conflict" if count > 1 else "Its rules conflict",
            tip,
            "error-figure",
        )
    if result.status == Status.INFEASIBLE:
        return KeyFigure("No plan exists", "The rules conflict", result.message or "", "error-figure")
    if result.status == Status.STOPPED:
        return KeyFigure("No plan yet", "Press Solve to go on", result.message or "", "warning-figure")
    tip = result.message or "This plan meets every rule. A longer search may improve it, or prove it best."
    if result.satisfaction_is_proven:
        return KeyFigure("λ is proven", "No plan satisfies more", tip, "good-figure")
    if (gap := gap_text(result)) is None:
        return KeyFigure("Valid plan", "Not proven best", tip, "warning-figure")
    return KeyFigure(sentence(gap.share or "valid plan"), gap.amount, tip, "warning-figure")


def _saving(result: Result, audit: Audit, baseline: Baseline | None) -> KeyFigure | None:
    if result.satisfaction is not None:
        return KeyFigure(percent(result.satisfaction), "Satisfaction", "How well the least satisfied tolerance is met.")
    if audit.revenue:
        return KeyFigure(_amount(audit.revenue), "Revenue")
    if baseline is None or baseline.net_cost is None:
        return None
    if baseline.scenario is result.scenario and (service := Shortfall.of(audit).against(baseline.shortfall)):
        tip = f"Lot-for-lot would cost {money(baseline.net_cost)}, but costs are not comparable: what is short is free."
        return KeyFigure(service, "than lot-for-lot", tip)
    if not baseline.net_cost:
        return None
    saved = baseline.net_cost - audit.net_cost
    share = abs(saved) / baseline.net_cost
    value = f"{'Costs +' if saved < 0 else 'Saves '}{percent(round(share, 4), 1 if share < 0.1 else 0)}"
    if saved < 0 and share >= 10:
        value = "Costs far more"  # A percentage of many digits would crowd out the other figures.
    tip = f"Ordering each period’s demand by itself (lot-for-lot) would cost {money(baseline.net_cost)}."
    if baseline.scenario is not result.scenario:
        return KeyFigure("Saves …", "against lot-for-lot", kind="stale-figure")
    if abs(saved) < HALF_CENT:
        return KeyFigure("Same cost", "as lot-for-lot", tip)
    return KeyFigure(value, "against lot-for-lot", tip)


def _shortfall(scenario: Scenario, audit: Audit) -> dict[str, KeyFigure]:
    def worst(by_item: Floats) -> str:
        rows = [row for row in np.argsort(-by_item).tolist() if by_item[row] > NOISE]
        lines = [f"{scenario.items[row].name}: {number(by_item[row], 1)}" for row in rows[:MOST_NAMED]]
        return "\n".join(lines + [f"and {counted(len(rows) - MOST_NAMED, 'more item')}"] * (len(rows) > MOST_NAMED))

    (short, outside), found = Shortfall.of(audit), {}
    if short:
        tip = f"Demand that is never delivered. It costs nothing in the total.\n{worst(audit.item_short)}"
        found["short"] = KeyFigure(number(short, 1), "Units short", tip, "error-figure")
    if outside:
        tip = f"Units under the safety stock or over the maximum, added up over all {scenario.period_unit}s."
        tip += f"\n{worst(audit.item_outside_limits)}"
        found["outside"] = KeyFigure(number(outside, 1), "Outside limits", tip, "warning-figure")
    return found


def figures(document: Document, busy: bool, baseline: Baseline | None) -> dict[str, KeyFigure | None]:
    result, items = document.result, document.scenario.items
    part = shown_part(result)
    audit = part.audit if part else None
    is_idle = audit and part is result and not (audit.orders or audit.cost or any(Shortfall.of(audit)))
    if is_idle and not any(i.market or any_positive(i.demand) for i in items):
        no_demand = KeyFigure("No demand yet", "Type or paste it", kind="stale-figure")
        return {"cost": _cost(None, len(items)), "proof": no_demand}
    found: dict[str, KeyFigure | None] = {"cost": _cost(audit, len(items))}
    if result and part and audit:
        if part is result:
            found["saving"] = _saving(result, audit, baseline)
        else:
            found["cost"] = _cost(audit, len(result.items), len(result.items) - len(part.items))
        found |= _shortfall(part.scenario, audit)
        found["orders"] = KeyFigure(number(audit.orders), "Order" if audit.orders == 1 else "Orders")
        perishes = document.item.decay_by_age or any(supplier.shelf_life for supplier in document.item.suppliers)
        if audit.waste > NEGLIGIBLE or perishes:
            found["waste"] = KeyFigure(number(round(audit.waste, 1)), "Units wasted", "Stock that expires or decays.")
    if document.stale:
        found = {name: figure and replace(figure, kind="stale-figure") for name, figure in found.items()}
    return found | {"proof": _proof(result, document.stale, busy)}

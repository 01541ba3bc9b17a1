"""A best-effort scenario as a strict one, in which what some plan leaves short or outside the limits is settled."""

from dataclasses import replace

import numpy as np

from lotwise.model import Floats, Item, Limits, Scenario, expand
from lotwise.model.series import rounded
from lotwise.plan.auditing import audit, trace
from lotwise.plan.auditing.findings import Trace
from lotwise.plan.item_plan import ItemPlan, Plan


class Settlement:
    """Eases demand and limits just as far as `plan` needs, period by period. Without a plan it eases nothing."""

    def __init__(self, scenario: Scenario, plan: Plan | None = None) -> None:
        self._items: dict[int, Item] = {}
        self._missed: dict[int, Floats] = {}
        self.shortfalls = (0.0, 0.0)
        if plan and scenario.best_effort:
            report = audit(scenario, plan)
            self.shortfalls = report.shortfalls
            for position in np.flatnonzero(report.item_short + report.item_outside_limits).tolist():
                traced = trace(scenario, position, plan[position])
                self._items[position] = _settled(scenario.items[position], plan[position], traced)
                self._missed[position] = traced.missed[0]

    def problem(self, scenario: Scenario) -> Scenario:
        return (scenario.with_items(self._items) if self._items else scenario).strict()

    def reduced(self, plan: Plan | None) -> Plan | None:
        return self._with_demand(plan, -1)

    def restored(self, plan: Plan | None) -> Plan | None:
        return self._with_demand(plan, 1)

    def _with_demand(self, plan: Plan | None, sign: int) -> Plan | None:
        if plan is None or not self._missed:
            return plan
        return tuple(
            replace(each, demand=rounded(each.demand + sign * self._missed[position]).clip(min=0))
            if position in self._missed
            else each
            for position, each in enumerate(plan)
        )


def _settled(item: Item, plan: ItemPlan, traced: Trace) -> Item:
    """A period that is short keeps its forecast, or its price."""
    horizon, missed, stock = len(plan.demand), traced.missed[0], (traced.shelf + traced.back_room)[0]

    def where(periods: Floats, value: Floats | float, otherwise: Limits | None) -> list[float | None]:
        values = np.where(periods > 0, value, expand(otherwise, horizon, np.nan))
        return [None if np.isnan(each) else each for each in values.tolist()]

    limits = (("safety_stock", traced.below_safety[0]), ("max_stock", traced.above_max[0]))
    changes: dict[str, object] = {name: where(off, stock, getattr(item, name)) for name, off in limits if off.any()}
    if item.waiting and item.lost_sale_cost is None:
        old = plan.deliveries.for_period < 0
        served = np.bincount(-1 - plan.deliveries.for_period[old], plan.deliveries.quantity[old], len(item.waiting))
        changes["waiting"] = rounded(served.astype(float)).tolist()
    if item.market is None:
        changes["demand"] = rounded(plan.demand - missed).clip(min=0)
        changes["demand_tolerance"] = where(missed, 0.0, item.demand_tolerance)
    elif missed.any() and plan.prices is not None:
        market, prices = item.market, plan.prices
        most = expand(market.max_demand, horizon) - missed
        lowest, highest = where(missed, prices, market.min_price or 0), where(missed, prices, market.max_price)
        changes["market"] = replace(market, max_demand=most.tolist(), min_price=tuple(lowest), max_price=tuple(highest))
    return replace(item, **changes)  # type: ignore[arg-type]

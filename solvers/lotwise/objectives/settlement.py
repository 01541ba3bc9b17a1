"""Under best effort, tolerances and goals are planned round what the plain plan leaves short or outside its limits."""

from dataclasses import replace

import numpy as np

from lotwise.model import Floats, Item, Scenario, expand
from lotwise.model.series import rounded
from lotwise.plan import ItemPlan, Plan, Trace, trace
from lotwise.result import Result
from lotwise.search import Scores


class Settlement:
    """The scenario without best effort, and eased as far as a plain result needs. Without one, it is not eased."""

    def __init__(self, scenario: Scenario, plain: Result | None = None) -> None:
        self._items: dict[int, Item] = {}
        self._missed: dict[int, Floats] = {}
        self.shortfalls: Scores = (0.0, 0.0)
        if plain and plain.audit and plain.plan:
            self.shortfalls = plain.audit.shortfalls
            for position in np.flatnonzero(plain.audit.item_short + plain.audit.item_outside_limits).tolist():
                traced = trace(plain.scenario, position, plan := plain.plan[position])
                self._items[position] = _settled(scenario.items[position], plan, traced)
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


def settlements(scenario: Scenario, plain: Result) -> list[Settlement]:
    """Those to try in turn. With a budget of their own, tolerances may give a plan where the forecast has none."""
    settled = Settlement(scenario, plain)
    may_do_without = any(settled.shortfalls) and scenario.fuzzy and scenario.fuzzy.budget is not None
    return [Settlement(scenario), settled] if may_do_without else [settled]


def _settled(item: Item, plan: ItemPlan, traced: Trace) -> Item:
    """A period that is short keeps its forecast, or its price."""
    horizon, missed, stock = len(plan.demand), traced.missed[0], (traced.shelf + traced.back_room)[0]

    def where(periods: Floats, value: Floats | float, otherwise: object) -> list[float | None]:
        values = np.where(periods > 0, value, expand(otherwise, horizon, np.nan))  # type: ignore[arg-type]
        return [None if np.isnan(each) else each for each in values.tolist()]

    changes: dict[str, object] = {
        "safety_stock": where(traced.below_safety[0], stock, item.safety_stock),
        "max_stock": where(traced.above_max[0], stock, item.max_stock),
    }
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

"""Satisfaction without a MILP, for items whose cost can only fall with their demand."""

import math
import time

from lotwise.methods.method import EXACT, Family, Fit, refused
from lotwise.methods.single_item.offers import Offers
from lotwise.model import Feature, Item, Scenario, expand, item_features
from lotwise.model.precision import LAST_DIGITS, ROUNDING
from lotwise.objectives.fuzzy_demand import FuzzyDemand
from lotwise.objectives.lexicographic import StagedOutcome, cost_limit
from lotwise.objectives.parametric.nearest import NearestPlanSearch
from lotwise.objectives.parametric.network import LotNetwork
from lotwise.objectives.staged_method import StagedMethod, refuse_unless_tolerances
from lotwise.plan import Plan
from lotwise.plan.auditing.memberships import demand_tolerances
from lotwise.search import Scores, Search

COVERED = frozenset(
    {
        Feature.FUZZY, Feature.SEVERAL_ITEMS, Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.CLOSED_PERIODS,
        Feature.BACKLOG, Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.CONSUMPTION_ORDER, Feature.WHOLE_UNITS,
    }
)  # fmt: skip
QUICK_ARCS, MOST_ARCS = 500_000, 20_000_000
REPORT_SECONDS = 0.5
_MARGIN = 10 * LAST_DIGITS  # Above the precision of the bisection, and below the digits that demand is rounded to.


class ParametricRecursion(StagedMethod):
    """Solves Grewal's fuzzy problem (1999, chapter 3) for setup costs and linear costs, without capacities.

    At satisfaction λ the cheapest demand is the lower end of the λ-cut, which `LotNetwork` prices. That cost rises
    with λ while the cost limit falls, so bisection finds where they meet: about 50 passes of O(T² × suppliers) an item.
    """

    name = "parametric-recursion"
    title = "Parametric recursion for tolerances"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_unless_tolerances(group, COVERED):
            return refusal
        if _arcs(group) > MOST_ARCS:
            return refused("There are too many items or periods for it.")
        if len({item.whole_units for item in group.items}) > 1:
            return refused("It needs whole units for all the items, or for none.")
        if FuzzyDemand(group).has_fractional_forecast:
            return refused("It cannot plan whole units for a forecast that is not whole.")
        if demand_tolerances(group).max() > 1 - ROUNDING:
            return refused("It cannot plan with a tolerance of 100%, which lets a period's demand vanish.")
        if not all(_used_in_order_of_arrival(item, group.horizon) for item in group.items):
            return refused("With a shelf life, it needs lots that are sold in order of arrival, and no backlog.")
        return EXACT

    def worthwhile(self, group: Scenario) -> bool:
        """Where every unit has a price and need not be whole, a few plain solves prove a large scenario sooner."""
        if self.is_quick(group) or group.items[0].whole_units:
            return True
        suppliers = (supplier for item in group.items for supplier in item.suppliers)
        return not all(expand(supplier.cost.unit, group.horizon).all() for supplier in suppliers)

    def is_quick(self, scenario: Scenario) -> bool:
        return _arcs(scenario) <= QUICK_ARCS and len(scenario.items) <= 100

    def solve(self, group: Scenario, search: Search, known: Scores = ()) -> StagedOutcome:
        fuzzy, whole = FuzzyDemand(group), group.items[0].whole_units
        network, margin = LotNetwork(group, fuzzy.forecast), _MARGIN * cost_limit(group, 1.0)

        def least_cost(shortfall: float) -> float:
            return float(network.costs_to_go(fuzzy.lower_end(shortfall))[0, :, 0].sum())

        def cheapest_plan(shortfall: float) -> Plan:
            demand = fuzzy.lower_end(shortfall)
            return network.plan(network.cheapest_sources(demand, network.costs_to_go(demand)), fuzzy.rounded(demand))

        if (needed := least_cost(1.0)) > cost_limit(group, 1.0) + margin:
            return StagedOutcome(infeasible=True, budget_needed=needed if needed < math.inf else None)
        low, high = 0.0, 0.0 if least_cost(0.0) <= cost_limit(group, 0.0) + margin else 1.0
        next_report = time.monotonic() + (REPORT_SECONDS if self.is_quick(group) else 0.0)
        while high - low > LAST_DIGITS and not search.should_stop():
            middle = (low + high) / 2
            fits = least_cost(middle) <= cost_limit(group, middle) + margin
            low, high = (low, middle) if fits else (middle, high)
            if (now := time.monotonic()) >= next_report:
                search.report(StagedOutcome(cheapest_plan(high), stage_bounds=(low,)))
                next_report = time.monotonic() + max(REPORT_SECONDS, 2 * (time.monotonic() - now))

        if search.should_stop():
            return StagedOutcome(cheapest_plan(high), stage_bounds=(low,))

        # Just past the breakpoint, so that periods which drop a unit at the same λ all do.
        high = min(1.0, high + _MARGIN) if high else 0.0
        cost = least_cost(high)
        slack = max(0.0, cost_limit(group, high) - cost) + 10 * margin
        found = NearestPlanSearch(network, fuzzy.forecast, fuzzy.lower_end(high), slack, whole=whole).nearest(search)
        if found is None:
            return StagedOutcome(cheapest_plan(high), stage_bounds=(low,))
        plan = network.plan(found.sources, fuzzy.rounded(found.demand))
        distance = float((fuzzy.forecast - found.demand).sum())
        return StagedOutcome(plan, stage_bounds=(low, distance, cost + found.extra_cost))


def _arcs(scenario: Scenario) -> int:
    return len(scenario.items) * scenario.horizon**2 * max(len(item.suppliers) for item in scenario.items)


def _used_in_order_of_arrival(item: Item, horizon: int) -> bool:
    if Feature.SHELF_LIFE not in item_features(item):
        return True
    if item.backlog_cost or item.consumption in ("lifo", "lefo"):
        return False
    return item.consumption == "fifo" or Offers.of(item, horizon).expiry_follows_arrival

"""The everyday item as three methods, so that every item has a plan before any gets a longer search."""

import math

from lotwise.methods.everyday.grid import find_step, only_packs, perishes
from lotwise.methods.everyday.lot_search import LotSearch, grid_holds_optimum
from lotwise.methods.everyday.plans import make_plan
from lotwise.methods.everyday.problem import GridProblem
from lotwise.methods.everyday.recursion import CostToGo, best_quantities, cost_to_go
from lotwise.methods.everyday.size import is_too_large, most_levels
from lotwise.methods.method import EXACT, Family, Fit, Method, Pace, inexact, refuse_beyond, refused
from lotwise.model import Feature, Item, Scenario, features
from lotwise.model.series import entries
from lotwise.plan import audit
from lotwise.plan.lots import PossibleOrders
from lotwise.search import Outcome, Search

MOST_DECISIONS = 5_000_000  # A search keeps so many at most, in order to retrace its best plan.
_NARROW = (24, 160)
_FEW_LEVELS, _FEW_LOT_LEVELS = 40_000, 3_000  # In a period, for an item that keeps and for one that perishes.

COVERED = {
    Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.PRICE_BREAKS, Feature.CAPACITY, Feature.CLOSED_PERIODS,
    Feature.MIN_ORDER, Feature.PACKS, Feature.PINS, Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.CONSUMPTION_ORDER,
    Feature.BACKLOG, Feature.LOST_SALES, Feature.OPENING_STOCK, Feature.INCOMING_STOCK, Feature.SAFETY_STOCK,
    Feature.MAX_STOCK, Feature.WHOLE_UNITS, Feature.AGED_ORDER,
}  # fmt: skip


class Everyday(Method):
    """Packs, minimum orders, price breaks and stock limits, by a recursion over cumulative supply (`recursion.py`).

    It assumes holding and backlog costs a unit, and order costs made of straight pieces that do not fall. With T
    periods and K levels, it takes O(T K) for each supplier and price tier, times log K under a capacity. It extends
    the recursion over stock levels in Hu's lecture notes, section 5.3. With a shelf life the recursion is a
    relaxation: it gives a bound, and orders that mostly make a good plan.
    """

    name = "everyday"
    title = "Recursion over cumulative packs"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_unless_everyday(group):
            return refusal
        used = features(group)
        if Feature.BACKLOG in used and (clash := used & {Feature.SHELF_LIFE, Feature.SAFETY_STOCK}):
            return refused(f"It cannot plan with both backlog and {min(clash)}.")
        step = find_step(group.items[0], group.horizon)
        if step is None or is_too_large(group.items[0], group.horizon, step):
            return refused("Its quantities are too large or too finely divided to be counted out step by step.")
        if perishes(group.items[0]):
            return inexact("With a shelf life it gives a bound, which does not always meet the plan's cost.")
        return EXACT

    def worthwhile(self, group: Scenario) -> bool:
        """On a fine grid the level search is faster, unless each level is whole packs and so a label of its own."""
        item, horizon = group.items[0], group.horizon
        if not perishes(item):
            return only_packs(item) or _is_coarse(item, horizon, _FEW_LEVELS)
        return not (item.consumption in ("lifo", "lefo") and item.safety_stock) and _is_coarse(
            item, horizon, _FEW_LOT_LEVELS
        )

    def solve(self, group: Scenario, search: Search) -> Outcome:
        costs = cost_to_go(problem_of(group), search.should_stop)
        if costs is None:
            return Outcome()
        return Outcome(infeasible=True) if costs.total == math.inf else self._plan(group, costs, search)

    def _plan(self, group: Scenario, costs: CostToGo, search: Search) -> Outcome:
        plan = (make_plan(costs.problem, best_quantities(costs), {}),)
        if costs.problem.perishes and not audit(group, plan).valid:
            return LotSearch(group, costs, search).run(_NARROW[:1])
        return Outcome(plan, costs.total)


class EverydaySearch(Everyday):
    """A beam search over labels that follow each lot of a perishable item, which mostly proves the optimum.

    Keeping W labels, with Q order sizes and a shelf life L, it adds O(T W (Q + L)) to the recursion.
    """

    name = "everyday-search"
    title = "Search over the lots on hand"
    widths: tuple[int, ...] = _NARROW

    def fit(self, group: Scenario) -> Fit:
        if Feature.SHELF_LIFE not in features(group):
            return refused("It is for items with a shelf life.")
        return super().fit(group)

    def _plan(self, group: Scenario, costs: CostToGo, search: Search) -> Outcome:
        widest = MOST_DECISIONS // (group.horizon * len(group.items[0].suppliers))
        return LotSearch(group, costs, search).run([max(1, min(width, widest)) for width in self.widths])


class EverydayWideSearch(EverydaySearch):
    """The same with a far wider beam, for the items that are still unproven."""

    name = "everyday-wide-search"
    title = "Wide search over the lots on hand"
    pace = Pace.SLOW
    widths = (1_200, 9_000, 60_000)

    def worthwhile(self, group: Scenario) -> bool:
        return grid_holds_optimum(problem_of(group))


def _is_coarse(item: Item, horizon: int, few_levels: int) -> bool:
    step = find_step(item, horizon)
    assert step is not None, "fit refuses such an item"
    return most_levels(item, horizon, step) <= few_levels


def problem_of(group: Scenario) -> GridProblem:
    step = find_step(group.items[0], group.horizon)
    assert step is not None, "fit refuses such an item"
    return GridProblem(group.items[0], group.horizon, step)


def pins_a_late_order(group: Scenario) -> bool:
    if Feature.PINS not in features(group):
        return False
    orders = PossibleOrders(group.items[0].suppliers, group.horizon)
    return bool(orders.table(lambda supplier: supplier.pinned)[~orders.in_time].any())


def refuse_unless_everyday(group: Scenario) -> Fit | None:
    if refusal := refuse_beyond(group, COVERED):
        return refusal
    item = group.items[0]
    for supplier in item.suppliers:
        if supplier.cost.power or (supplier.cost.points and supplier.cost.rises_from):
            return refused("It needs order costs made of straight pieces that do not fall.")
    if pins_a_late_order(group):
        return refused("An order is pinned that would arrive after the last period.")
    if item.whole_units and any(q % 1 for q in (*entries(item.demand), *(lot.quantity for lot in item.opening_stock))):
        return refused("With whole units it needs whole demand and opening stock.")
    return None

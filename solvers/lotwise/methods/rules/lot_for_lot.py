"""Lot for lot, for thousands of items at once."""

from collections.abc import Sequence
from itertools import compress, islice

import numpy as np

from lotwise.methods.method import Pace
from lotwise.methods.rules.buyer import Policy
from lotwise.methods.rules.rule import Rule
from lotwise.model import Feature, Flags, Floats, Item, Scenario, item_features, stack, value_in
from lotwise.model.links import linked_items
from lotwise.model.packs import order_multiple
from lotwise.model.precision import SOLVER_TOLERANCE, multiples_up
from lotwise.plan import Deliveries, ItemPlan, Plan, audit
from lotwise.plan.lots import PossibleOrders
from lotwise.search import Outcome, Search

_SIMPLE = {
    Feature.LEAD_TIME, Feature.PRICE_BREAKS, Feature.CAPACITY, Feature.CLOSED_PERIODS, Feature.MIN_ORDER, Feature.PACKS,
    Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.CONSUMPTION_ORDER, Feature.BACKLOG, Feature.LOST_SALES,
    Feature.OPENING_STOCK, Feature.SAFETY_STOCK, Feature.MAX_STOCK, Feature.INSERTION, Feature.WHOLE_UNITS,
    Feature.RESOURCES,
}  # fmt: skip


class LotForLot(Rule):
    """Orders what each period lacks. Items with one supplier and lots used oldest first are done as arrays, O(T)."""

    pace = Pace.BATCH

    def __init__(self) -> None:
        super().__init__("lot-for-lot", "Lot for lot", Policy())

    def solve_batch(self, groups: Sequence[Scenario], search: Search) -> list[Outcome]:
        return [
            Outcome(plan) if plan else Outcome() if search.should_stop() else self.solve(group, search)
            for group, plan in zip(groups, simple_plans(groups), strict=True)
        ]


def simple_plans(groups: Sequence[Scenario]) -> list[Plan | None]:
    """The valid lot-for-lot plan of each group whose items are all simple and run into no limit."""
    simple = [all(map(_is_simple, group.items)) for group in groups]
    items = [item for group in compress(groups, simple) for item in group.items]
    found = iter(_plan_together(items, groups[0].horizon) if items else ())
    plans: list[Plan | None] = []
    for group, is_simple in zip(groups, simple, strict=True):
        plan = tuple(filter(None, islice(found, len(group.items) * is_simple)))
        fits = len(plan) == len(group.items) and (not linked_items(group) or audit(group, plan).valid)
        plans.append(plan if fits else None)
    return plans


def _is_simple(item: Item) -> bool:
    """Whether the item has one supplier, and its lots are used in the order of their arrival."""
    used = item_features(item)
    if not used <= _SIMPLE or item.suppliers[0].cost.points or item.consumption in ("lifo", "lefo"):
        return False
    if len(item.opening_stock) > 1 or any(lot.shelf_life or lot.arrives > 1 for lot in item.opening_stock):
        return False
    same_life = not isinstance(item.suppliers[0].shelf_life, tuple)
    return Feature.SHELF_LIFE not in used or item.consumption == "fifo" or (same_life and not item.opening_stock)


def _plan_together(items: Sequence[Item], horizon: int) -> list[ItemPlan | None]:
    """A plan for each item, or None for one that runs into a limit and so needs the slower `walk`."""
    demand = np.array(stack([item.demand for item in items], horizon))
    orders, used, valid = _order(items, demand)
    whole = np.array([item.whole_units for item in items])
    valid &= ~whole | ((demand % 1 == 0).all(axis=1) & (used[:, 0] % 1 == 0))
    deliveries = _deliver(items, used, demand)
    return [
        ItemPlan(orders[row : row + 1], demand[row], deliveries[row]) if valid[row] else None
        for row in range(len(items))
    ]


def _order(items: Sequence[Item], demand: Floats) -> tuple[Floats, Floats, Flags]:
    """The orders, how much of each lot serves demand, and whether the plan keeps every limit. A row an item.

    Lot 0 is the opening stock, and lot t + 1 arrives in period t. Since lots are used oldest first, it is known on
    arrival how much of one will expire. So the state is two totals: `usable` stock, which will meet demand, and
    `expiring` stock, which until then counts towards the safety stock alone. Each period orders

        lacking = max(-usable, safety stock - usable - expiring)

    after its demand, raised to the minimum order and to whole packs.
    """
    count, horizon = demand.shape
    rows, possible = np.arange(count), PossibleOrders([item.suppliers[0] for item in items], horizon)
    multiple = np.array([order_multiple(item, item.suppliers[0]) for item in items])
    least = possible.table(lambda supplier: supplier.min_order)
    safety = stack([item.safety_stock for item in items], horizon)
    limit = stack([item.max_stock for item in items], horizon, np.inf)
    demand_so_far = np.column_stack((demand.cumsum(axis=1), np.full(count, np.inf)))
    orders, used, waste_by_expiry = np.zeros((count, horizon)), *np.zeros((2, count, horizon + 1))
    used[:, 0] = [item.opening_stock[0].quantity if item.opening_stock else 0 for item in items]
    usable, expiring, valid = used[:, 0].copy(), np.zeros(count), np.ones(count, dtype=bool)
    for period in range(horizon):
        can_arrive, placed = possible.lead_time <= period, np.maximum(period - possible.lead_time, 0)
        floor = safety[:, period] * can_arrive
        usable -= demand[:, period]
        expiring -= waste_by_expiry[:, period]
        lacking = np.maximum(-usable, floor - usable - expiring)
        wanted = multiples_up(np.maximum(lacking, least[rows, placed]), multiple)
        quantity = np.where(can_arrive & (lacking > SOLVER_TOLERANCE), wanted, 0).round(9)
        orders[rows, placed] += quantity

        # The new lot serves the demand of its life, less what the lots ahead of it serve.
        expires = np.minimum(possible.expires[rows, placed], horizon).astype(np.int64)
        ahead = usable if period else usable - used[:, 0] * _overtakes(items)
        used[:, period + 1] = np.clip(demand_so_far[rows, expires] - demand_so_far[:, period] - ahead, 0, quantity)
        waste = (quantity - used[:, period + 1]) * (expires > period)
        waste_by_expiry[rows, expires] += waste
        usable += used[:, period + 1]
        expiring += waste

        stock = usable + expiring
        valid &= np.minimum(usable, np.minimum(stock - floor, limit[:, period] - stock)) >= -SOLVER_TOLERANCE
    valid &= (orders <= possible.table(lambda supplier: supplier.capacity, np.inf)).all(axis=1)
    return orders, used, valid


def _overtakes(items: Sequence[Item]) -> Flags:
    """Whether an order that arrives in the first period expires, and so goes ahead of opening stock that keeps."""
    return np.array([value_in(item.suppliers[0].shelf_life, 0) > 0 for item in items])


def _deliver(items: Sequence[Item], used: Floats, demand: Floats) -> list[Deliveries]:
    """Matches lots with demand, oldest first. For every item at once, each step finishes a lot or a period."""
    count, horizon = demand.shape
    left, due = np.column_stack((used, np.zeros(count))), np.column_stack((demand, np.zeros(count)))
    rows, lot, period = np.arange(count), np.zeros(count, np.int64), np.zeros(count, np.int64)
    swapped = _overtakes(items)
    left[swapped, :2] = left[swapped, 1::-1]
    lots, periods, quantities = [], [], []
    while ((period < horizon) & (lot <= horizon)).any():
        have, want = left[rows, lot], due[rows, period]
        taken = np.where(want <= have + SOLVER_TOLERANCE, want, have.round(9))
        lots.append(lot)
        periods.append(period)
        quantities.append(taken)
        left[rows, lot], due[rows, period] = have - taken, (want - taken).round(9)
        lot = np.minimum(lot + (have - taken <= SOLVER_TOLERANCE), horizon + 1)
        period = np.minimum(period + (want - taken <= SOLVER_TOLERANCE), horizon)
    quantity, column = np.array(quantities).T, np.array(lots).T
    column = np.where(swapped[:, None] & (column < 2), 1 - column, column)
    first_order = np.array([len(item.opening_stock) - item.suppliers[0].lead_time for item in items])[:, None]
    real = quantity > SOLVER_TOLERANCE
    number = np.where(column, column - 1 + first_order, 0)[real]
    when, amount = np.array(periods).T[real], quantity[real]
    ends = real.sum(axis=1).cumsum().tolist()
    parts = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]
    return [Deliveries(number[part], when[part], when[part], amount[part]) for part in parts]

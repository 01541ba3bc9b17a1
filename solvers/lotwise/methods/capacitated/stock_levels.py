"""Any capacities and cost curves, by trying every level of stock."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lotwise.methods.capacitated.constant_capacity import ConstantCapacity
from lotwise.methods.capacitated.grid import Grid, grid_of
from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.single_item.conditions import (
    ALWAYS_COVERED,
    ANY_BACKLOG_CURVE,
    CURVES,
    OPENING_LOTS,
    refuse_fractions,
)
from lotwise.model import CostCurve, Feature, Floats, Item, Scenario, features
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

MOST_CELLS = 20_000_000
_LIMITS = {Feature.CAPACITY, Feature.MIN_ORDER, Feature.PINS, Feature.SAFETY_STOCK, Feature.MAX_STOCK}
_COVERED = ALWAYS_COVERED | OPENING_LOTS | CURVES | ANY_BACKLOG_CURVE | _LIMITS
_QUICK_CELLS, _WORTHWHILE_CELLS = 30_000, 400_000  # For each possible order.


@dataclass(frozen=True, eq=False, slots=True)
class _Stage:
    """The least cost of each total bought, beginning with `low`, just before one supplier's order arrives."""

    supplier: int
    placed: int
    low: int
    costs: Floats


class StockLevels(Method):
    """Keeps the least cost of every total that could have been bought so far, on a grid that divides all the data.

    An order's cost is straight between its price breaks, so each such piece is a sliding minimum over the totals. Time
    is O(possible orders × levels × log capacity), or × capacity for a power curve: it grows with the size of the
    quantities, as it must for an NP-hard problem. Hu, Economic Lot Sizing Models, 5.3.
    """

    name = "stock-levels"
    title = "Every stock level (capacity)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, _COVERED):
            return refusal
        item, horizon = group.items[0], group.horizon
        if features(group) >= {Feature.SAFETY_STOCK, Feature.BACKLOG}:
            return refused("It cannot plan with safety stock and backlog together.")
        if not all(CostCurve(curve, horizon).never_falls for curve in (item.holding_cost, item.backlog_cost)):
            return refused("It cannot plan with holding or backlog costs that fall as the quantity grows.")
        if refusal := refuse_fractions(item):
            return refusal
        grid = grid_of(item, horizon)
        if grid is None or grid.cells > MOST_CELLS:
            return refused("There are too many possible stock levels for it.")
        return EXACT

    def worthwhile(self, group: Scenario) -> bool:
        item, horizon = group.items[0], group.horizon
        grid = grid_of(item, horizon)
        assert grid
        curved = [index for index, supplier in enumerate(item.suppliers) if supplier.cost.power]
        passes = max(1.0, grid.largest[curved].max(initial=0) / 20)
        work, rival = grid.cells * passes / (horizon * len(item.suppliers)), ConstantCapacity()
        if work <= _QUICK_CELLS:
            return True
        return work <= _WORTHWHILE_CELLS and not (rival.fit(group).applies and rival.worthwhile(group))

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        grid = grid_of(item, horizon)
        assert grid
        if (grid.least > grid.most).any() or (grid.forced & (grid.smallest > grid.largest)).any():
            return Outcome(infeasible=True)
        prices = [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
        holding, backlog = CostCurve(item.holding_cost, horizon), CostCurve(item.backlog_cost, horizon)
        stages, low, costs = [], 0, np.zeros(1)
        for period in range(horizon):
            costs = np.concatenate((costs, np.full(grid.most[period] + 1 - low - len(costs), math.inf)))
            for index, supplier in enumerate(item.suppliers):
                if period >= supplier.lead_time:
                    stages.append(_Stage(index, period - supplier.lead_time, low, costs))
                    if (bought := _buy(stages[-1], prices[index], grid, search)) is None:
                        return Outcome()
                    costs = bought
            costs, low = costs[grid.least[period] - low :], int(grid.least[period])
            surplus = (np.arange(len(costs)) + low - grid.owed[period]) * grid.step
            costs = costs + holding.cost(period, np.maximum(surplus, 0))
            if item.backlog_cost:
                costs += backlog.cost(period, np.maximum(-surplus, 0))
        if costs.min() == math.inf:
            return Outcome(infeasible=True)
        orders = _orders(item, stages, prices, grid, low + int(costs.argmin()))
        return Outcome((replay_orders(item, orders),), float(costs.min()))


def _buy(stage: _Stage, price: CostCurve, grid: Grid, search: Search) -> Floats | None:
    """The least cost of each total after the stage's order. None if told to stop."""
    cell, before = (stage.supplier, stage.placed), stage.costs
    after = np.full(len(before), math.inf) if grid.forced[cell] else before.copy()
    smallest, largest = int(grid.smallest[cell]), min(int(grid.largest[cell]), len(before) - 1)
    if smallest > largest:
        return after
    charges = price.cost(stage.placed, np.arange(largest + 1, dtype=np.float64) * grid.step)
    breaks = (
        range(largest + 1) if price.curve.power else np.ceil(np.minimum(price.starts / grid.step, largest + 1) - 1e-7)
    )
    for start, stop in pairwise([smallest, *(int(at) for at in breaks if smallest < at <= largest), largest + 1]):
        if search.should_stop():
            return None
        slope = (charges[stop - 1] - charges[start]) / max(stop - 1 - start, 1)
        np.minimum(
            after[start:], _sliding_least(before[:-start], stop - start, slope) + charges[start], out=after[start:]
        )
    return after


def _sliding_least(costs: Floats, width: int, slope: float) -> Floats:
    """Entry x is the least of costs[x - k] + slope × k for k below `width`; each pass doubles the range of k."""
    least, covered = costs.copy(), 1
    while covered < width:
        shift = min(covered, width - covered)
        np.minimum(least[shift:], least[:-shift] + slope * shift, out=least[shift:])
        covered += shift
    return least


def _orders(item: Item, stages: list[_Stage], prices: list[CostCurve], grid: Grid, total: int) -> Floats:
    orders = np.zeros((len(item.suppliers), len(grid.owed)))
    for stage in reversed(stages):
        cell = stage.supplier, stage.placed
        sizes = np.arange(grid.smallest[cell], min(grid.largest[cell], total - stage.low) + 1)
        if not grid.forced[cell]:
            sizes = np.concatenate(([0], sizes))
        costs = stage.costs[total - stage.low - sizes] + prices[stage.supplier].cost(stage.placed, sizes * grid.step)
        size = int(sizes[costs.argmin()])
        orders[cell], total = round(size * grid.step, 9), total - size
    return orders

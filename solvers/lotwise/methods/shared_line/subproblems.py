"""The pricing subproblems of column generation (Önal 2009, 3.4), solved for all items as one batch.

For duals u >= 0, each item finds the schedule with the least net cost + u · load. The sum of these minima, plus the
unavoidable cost, less u · limits, is the Lagrangian lower bound.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.line import SharedLine
from lotwise.methods.shared_line.linear_demand import LinearDemand
from lotwise.methods.shared_line.schedules import Schedules, SetupFixing
from lotwise.methods.shared_line.setup_paths import NO_SOURCE, SourceCosts, paths_for_demand, paths_for_dynamic_prices
from lotwise.methods.shared_line.single_prices import paths_for_single_prices
from lotwise.model import Flags, Floats
from lotwise.model.precision import ROUNDING


@dataclass(frozen=True, eq=False, slots=True)
class SubproblemSolution:
    schedules: Schedules
    bound: float
    """The lower bound on all plans that respect the fixed setups. It is infinite if some item has no schedule."""


def solve_subproblems(
    line: SharedLine, duals: Floats, fixing: SetupFixing, tolerance: float = 0.0
) -> SubproblemSolution:
    """The schedules' Lagrangian value exceeds the bound by `tolerance` at most."""
    setup_cost, unit_cost = line.lagrangian_costs(duals)
    unit = np.full((line.shape[0], line.shape[1] + 1), NO_SOURCE)
    unit[:, 1:] = unit_cost
    unit[line.stocked, 0] = duals[line.capacity.size :]
    sources = SourceCosts(np.where(fixing.allowed, setup_cost * ~fixing.required, np.inf), unit, line.holding_credit)

    demand, setups = line.demand, fixing.required.copy()
    choosing, bounds = fixing.free.any(axis=1), np.full(len(setups), np.inf)
    if len(rows := np.flatnonzero(choosing & ~demand.elastic)):
        setups[rows] |= paths_for_demand(sources.of(rows), demand.least[rows]).setups
    if len(rows := np.flatnonzero(choosing & demand.elastic & ~demand.single)):
        setups[rows] |= paths_for_dynamic_prices(sources.of(rows), demand.of(rows)).setups
    if len(rows := np.flatnonzero(choosing & demand.elastic & demand.single)):
        paths = paths_for_single_prices(sources.of(rows), demand.of(rows), tolerance / len(rows) + ROUNDING)
        setups[rows] |= paths.setups
        bounds[rows] = paths.cost

    schedules, costs = _complete_schedules(sources, demand, setups)
    if costs.max() > NO_SOURCE**0.5:
        return SubproblemSolution(schedules, np.inf)
    total = np.minimum(costs, bounds).sum() + setup_cost[fixing.required].sum()
    return SubproblemSolution(schedules, float(total + line.unavoidable_cost - duals @ line.limits))


def _complete_schedules(sources: SourceCosts, demand: LinearDemand, setups: Flags) -> tuple[Schedules, Floats]:
    """Finds the best selling prices and lots for given setups, and each item's Lagrangian cost."""
    count, horizon = setups.shape
    cheapest = sources.marginal_costs(setups)
    takes_over = setups & (sources.unit[:, 1:] <= cheapest[:, :-1])
    source = np.maximum.accumulate(takes_over * np.arange(1, horizon + 1), axis=1)
    marginal = cheapest[:, 1:] - sources.holding_credit
    prices = demand.best_prices(marginal)
    sales, items = demand.sales(prices), np.arange(count)
    places = (source + items[:, None] * (horizon + 1)).ravel()
    supplied = np.bincount(places, sales.ravel(), count * (horizon + 1)).astype(float, copy=False).reshape(count, -1)
    costs = np.where(setups, sources.setup, 0) + marginal * sales - demand.revenue(prices)
    return Schedules(items, setups, supplied[:, 1:], prices, supplied[:, 0]), costs.sum(axis=1)

"""The best setups of many uncapacitated items at once, as shortest paths (Wagner and Whitin 1958, Thomas 1970).

Source 0 is the opening stock, and source s + 1 is the order that arrives in period s. O(T^2) an item.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lotwise.methods.shared_line.demand_lines import DemandLines
from lotwise.model import Flags, Floats, Ints

NO_SOURCE = 1e100
"""The unit cost of a source that does not exist. Unlike infinity, it charges nothing for no units."""


@dataclass(frozen=True, eq=False, slots=True)
class Sources:
    """A row an item: what it pays once the line's time has a price."""

    setup: Floats
    """By period. Infinite where a setup is forbidden, and 0 where it is paid in any case."""
    unit: Floats
    """By source."""
    refund: Floats

    def of(self, rows: Ints) -> "Sources":
        return Sources(self.setup[rows], self.unit[rows], self.refund[rows])

    def marginal_costs(self, setups: Flags) -> Floats:
        """The unit cost of the cheapest source so far, before the refund: at the start, and in each period."""
        unit = self.unit.copy()
        unit[:, 1:][~setups] = NO_SOURCE
        return np.minimum.accumulate(unit, axis=1)


@dataclass(frozen=True, eq=False, slots=True)
class Paths:
    setups: Flags
    cost: Floats


def paths_for_demand(sources: Sources, demand: Floats) -> Paths:
    count, horizon = demand.shape
    total = np.zeros((horizon + 1, count))
    np.cumsum(demand.T, axis=0, out=total[1:])
    unit = np.ascontiguousarray(sources.unit.T)
    spans = (total[:, None] - total[:-1]) * unit[1:] + np.ascontiguousarray(sources.setup.T)
    paths = _shortest_paths(total * unit[0], spans)
    return Paths(paths.setups, paths.cost - (sources.refund * demand).sum(axis=1))


def paths_for_free_prices(sources: Sources, demand: DemandLines) -> Paths:
    """With a price for each period."""
    count, horizon = sources.setup.shape
    marginal = sources.unit.T[:, :, None] - sources.refund
    prices = demand.best_prices(marginal)
    net = (marginal * demand.sales(prices) - demand.revenue(prices)).transpose(2, 0, 1)
    total = np.zeros((horizon + 1, horizon + 1, count))
    np.cumsum(net * _reaches(horizon), axis=0, out=total[1:])
    return _shortest_paths(total[:, 0].copy(), total[:, 1:] + sources.setup.T)


@cache
def _reaches(horizon: int) -> Flags:
    """By period and source."""
    return np.tri(horizon, horizon + 1, 1, dtype=bool)[:, :, None]


def _shortest_paths(cost: Floats, spans: Floats) -> Paths:
    """`cost[end]` starts as that of living on opening stock; `spans[end, start]` is that of one lot."""
    horizon, count = spans.shape[1:]
    from_stock = cost.copy()
    for start in range(horizon):
        reached = spans[start + 1 :, start]
        reached += cost[start]
        np.minimum(cost[start + 1 :], reached, out=cost[start + 1 :])
    spans[~np.tri(horizon + 1, horizon, -1, dtype=bool)] = np.inf
    previous = np.where(from_stock <= cost, -1, spans.argmin(axis=1))
    previous = np.vstack([previous, np.full(count, -1)])
    setups, rows = np.zeros((horizon + 1, count), dtype=bool), np.arange(count)
    period = previous[horizon]
    while period.max(initial=-1) >= 0:
        setups[period, rows] = True
        period = previous[period, rows]
    return Paths(setups[:-1].T, cost[-1])

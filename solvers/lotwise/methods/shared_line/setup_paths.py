"""Uncapacitated lot sizing for many items at once, as shortest paths (Wagner and Whitin 1958, Thomas 1970).

F[t] = min(S[t], min over s < t of F[s] + L[s, t]) is the least cost of the first t periods. S[t] is that of serving
them from opening stock, and L[s, t] that of one lot for the periods s to t - 1. It takes O(T^2) an item.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lotwise.methods.shared_line.linear_demand import LinearDemand
from lotwise.model import Flags, Floats, Ints

NO_SOURCE = 1e100
"""The unit cost of a source that does not exist. Unlike infinity, it charges nothing for no units."""


@dataclass(frozen=True, eq=False, slots=True)
class SourceCosts:
    """Lagrangian costs by item. Source 0 is the opening stock, and source s + 1 the lot that arrives in period s."""

    setup: Floats
    """It is by period: infinite where a setup is forbidden, and 0 where one is required and so paid anyway."""
    unit: Floats
    """The cost a unit from each source."""
    holding_credit: Floats

    def of(self, rows: Ints) -> "SourceCosts":
        return SourceCosts(self.setup[rows], self.unit[rows], self.holding_credit[rows])

    def marginal_costs(self, setups: Flags) -> Floats:
        """Returns the lowest unit cost of any source so far, before the holding credit: at first, then by period."""
        unit = self.unit.copy()
        unit[:, 1:][~setups] = NO_SOURCE
        return np.minimum.accumulate(unit, axis=1)


@dataclass(frozen=True, eq=False, slots=True)
class SetupPaths:
    setups: Flags
    cost: Floats


def paths_for_demand(sources: SourceCosts, demand: Floats) -> SetupPaths:
    """Solves for a given demand: L[s, t] = setup[s] + unit cost of s × the demand of the periods s to t - 1."""
    count, horizon = demand.shape
    total = np.zeros((horizon + 1, count))
    np.cumsum(demand.T, axis=0, out=total[1:])
    unit = np.ascontiguousarray(sources.unit.T)
    spans = (total[:, None] - total[:-1]) * unit[1:] + np.ascontiguousarray(sources.setup.T)
    paths = _shortest_paths(total * unit[0], spans)
    return SetupPaths(paths.setups, paths.cost - (sources.holding_credit * demand).sum(axis=1))


def paths_for_dynamic_prices(sources: SourceCosts, demand: LinearDemand) -> SetupPaths:
    """Solves for a selling price each period: L[s, t] = setup[s] less each period's best profit when served from s."""
    count, horizon = sources.setup.shape
    marginal = sources.unit.T[:, :, None] - sources.holding_credit
    prices = demand.best_prices(marginal)
    net = (marginal * demand.sales(prices) - demand.revenue(prices)).transpose(2, 0, 1)
    total = np.zeros((horizon + 1, horizon + 1, count))
    np.cumsum(net * _reaches(horizon), axis=0, out=total[1:])
    return _shortest_paths(total[:, 0].copy(), total[:, 1:] + sources.setup.T)


@cache
def _reaches(horizon: int) -> Flags:
    """Says, by period and source, whether the source has arrived by then."""
    return np.tri(horizon, horizon + 1, 1, dtype=bool)[:, :, None]


def _shortest_paths(cost: Floats, spans: Floats) -> SetupPaths:
    """Runs the recursion in place, with S[t] in `cost[t]` and L[s, t] in `spans[t, s]`, and traces the setups."""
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
    return SetupPaths(setups[:-1].T, cost[-1])

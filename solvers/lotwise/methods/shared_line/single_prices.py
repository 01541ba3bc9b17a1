"""The subproblem of items with one selling price p for the horizon: minimise C(p) - R(p), where R is the revenue.

The least lot-sizing cost C(p) is concave (van den Heuvel and Wagelmans 2006), so on an interval of prices its chord
less R is a lower bound. This is a branch-and-bound on such intervals, which cuts all open ones in three each round.
"""

import numpy as np

from lotwise.methods.shared_line.linear_demand import LinearDemand
from lotwise.methods.shared_line.setup_paths import NO_SOURCE, SetupPaths, SourceCosts, paths_for_demand
from lotwise.model import Flags, Floats
from lotwise.model.precision import TINY

_STEPS = np.linspace(1, 0, 4)
_MOST_ROUNDS = 30
_PRUNING_GAP = 1e-11  # Relative. More would weaken the bound, and less would let noise multiply the intervals.


def paths_for_single_prices(sources: SourceCosts, demand: LinearDemand, tolerance: float) -> SetupPaths:
    """The cost returned is a lower bound, which that of the setups exceeds by `tolerance` at most."""
    count, horizon = sources.setup.shape
    constant, linear, quadratic = (table.sum(axis=1) for table in (demand.constant, demand.linear, demand.quadratic))
    item = np.arange(count)
    low, high = _price_range(sources, demand)
    setups, best, bound = np.zeros((count, horizon), dtype=bool), np.full(count, np.inf), np.full(count, np.inf)
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        prices = high[:, None] - (high - low)[:, None] * _STEPS
        rows = item.repeat(len(_STEPS))
        their_sources, their_demand = sources.of(rows), demand.of(rows)
        paths = paths_for_demand(their_sources, their_demand.sales(prices.reshape(-1, 1)))

        values = _at_best_price(their_sources, their_demand, paths.setups)
        np.minimum.at(best, rows, values)
        winners = values <= best[rows]
        setups[rows[winners]] = paths.setups[winners]

        costs = paths.cost.reshape(prices.shape)
        left, right, owner = prices[:, :-1].ravel(), prices[:, 1:].ravel(), item.repeat(len(_STEPS) - 1)
        chord = np.diff(costs).ravel() / np.where(right > left, right - left, np.inf)
        price = np.clip((linear[owner] - chord) / (2 * quadratic[owner] + TINY), left, right)
        on_chord = costs[:, :-1].ravel() + chord * (price - left)
        bounds = on_chord - constant[owner] - (linear[owner] - quadratic[owner] * price) * price
        cutoff = best - tolerance - _PRUNING_GAP * np.abs(best)
        is_open = (bounds < cutoff[owner]) & (right > left) & (rounds_left > 0)
        np.minimum.at(bound, owner[~is_open], bounds[~is_open])
        item, low, high = owner[is_open], left[is_open], right[is_open]
        if not len(item):
            break
    return SetupPaths(setups, np.minimum(bound, best))


def _price_range(sources: SourceCosts, demand: LinearDemand) -> tuple[Floats, Floats]:
    """Brackets the best price. It is lowest when every allowed setup is made, since marginal costs are lowest then."""
    cheapest = sources.marginal_costs(np.isfinite(sources.setup))[:, 1:] - sources.holding_credit
    return demand.best_prices(cheapest)[:, 0], demand.highest[:, 0]


def _at_best_price(sources: SourceCosts, demand: LinearDemand, setups: Flags) -> Floats:
    """Returns each item's cost less revenue for the given setups, at the selling price that is best for them."""
    marginal = sources.marginal_costs(setups)[:, 1:] - sources.holding_credit
    prices = demand.best_prices(marginal)
    values = np.where(setups, sources.setup, 0) + marginal * demand.sales(prices) - demand.revenue(prices)
    return np.minimum(values.sum(axis=1), NO_SOURCE)

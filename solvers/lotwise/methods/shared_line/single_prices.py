"""The best setups of many items that each have one price over the horizon.

An item's least cost is concave in its price (van den Heuvel and Wagelmans 2006), so between two prices it lies
above the chord. Stretches of prices that could still hold the best one are cut finer, all in one batch.
"""

import numpy as np

from lotwise.methods.shared_line.demand_lines import DemandLines
from lotwise.methods.shared_line.setup_paths import NO_SOURCE, Paths, Sources, paths_for_demand
from lotwise.model import Flags, Floats

_STEPS = np.linspace(1, 0, 4)
_MOST_ROUNDS = 30


def paths_for_single_prices(sources: Sources, demand: DemandLines, tolerance: float) -> Paths:
    """The cost is a lower bound, which the setups miss by `tolerance` at most."""
    count, horizon = sources.setup.shape
    base, rise, bend = (table.sum(axis=1) for table in (demand.base, demand.rise, demand.bend))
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
        price = np.clip((rise[owner] - chord) / (2 * bend[owner] + 1e-30), left, right)
        floors = (
            costs[:, :-1].ravel() + chord * (price - left) - base[owner] - (rise[owner] - bend[owner] * price) * price
        )
        promising = (floors < (best - tolerance - 1e-11 * np.abs(best))[owner]) & (right > left) & (rounds_left > 0)
        np.minimum.at(bound, owner[~promising], floors[~promising])
        item, low, high = owner[promising], left[promising], right[promising]
        if not len(item):
            break
    return Paths(setups, np.minimum(bound, best))


def _price_range(sources: Sources, demand: DemandLines) -> tuple[Floats, Floats]:
    """No price is best that is below the one for having every setup."""
    cheapest = sources.marginal_costs(np.isfinite(sources.setup))[:, 1:] - sources.refund
    return demand.best_prices(cheapest)[:, 0], demand.highest[:, 0]


def _at_best_price(sources: Sources, demand: DemandLines, setups: Flags) -> Floats:
    marginal = sources.marginal_costs(setups)[:, 1:] - sources.refund
    prices = demand.best_prices(marginal)
    values: Floats = (
        np.where(setups, sources.setup, 0) + marginal * demand.sales(prices) - demand.revenue(prices)
    ).sum(axis=1)
    return np.minimum(values, NO_SOURCE)

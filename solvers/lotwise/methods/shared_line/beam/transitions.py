"""Which items to set up in one period: a knapsack problem for each state, solved by enumerating its core."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lotwise.model import Flags, Floats, Ints
from lotwise.model.precision import ROUNDING

CORE_ITEMS = 6


@dataclass(frozen=True, eq=False)
class SetupSubsets:
    """Has a row for each state. Subset `k` is the greedy one with those core items flipped whose bit is set in `k`."""

    greedy: Flags
    core: Ints
    critical_ratio: Floats
    """The saving for a unit of capacity of the first item that does not fit, and at least 0."""

    @classmethod
    def near_greedy(cls, saving: Floats, time: Floats, capacity: Floats, resource_weights: Floats) -> "SetupSubsets":
        """Takes items by falling ratio of saving to weighted time while they fit. The core has those nearest a tie.

        `saving` is by state and item, and `time` by state, item and resource.
        """
        states, weight = np.arange(len(saving)), time @ resource_weights + ROUNDING
        ratio = saving / weight
        order = np.argsort(-ratio, axis=1)
        full = (np.cumsum(time[states[:, None], order], axis=1) - capacity).max(axis=2) > 0
        critical_ratio = np.maximum(np.where(full[:, -1], ratio[states, order[states, full.argmax(axis=1)]], 0), 0)[
            :, None
        ]
        size = min(CORE_ITEMS, saving.shape[1])
        core = np.argpartition(np.abs(saving - critical_ratio * weight), size - 1, axis=1)[:, :size]
        return cls(ratio > critical_ratio, core, critical_ratio)

    def totals(self, values: Floats) -> Floats:
        """Sums `values` over the items that are set up, by state and subset."""
        signed = np.take_along_axis(np.where(self.greedy, -values, values), self.core, axis=1)
        return (values * self.greedy).sum(axis=1, keepdims=True) + signed @ _bits(self.core.shape[1]).T

    def cheapest(self, costs: Floats, count: int) -> "BeamTransitions":
        """Picks `count` subsets by cost. The first state's greedy one is always picked, so the beam is never empty."""
        size, ranks = self.core.shape[1], costs.ravel().copy()
        ranks[0] = -np.inf
        picked = np.argpartition(ranks, count)[:count] if count < len(ranks) else np.arange(len(ranks))
        picked = picked[ranks[picked] < np.inf]
        state, subset = picked >> size, picked & (2**size - 1)
        setups = self.greedy[state]
        setups[np.arange(len(state))[:, None], self.core[state]] ^= _bits(size)[subset] > 0
        return BeamTransitions(state, subset, setups)


@dataclass(frozen=True, eq=False)
class BeamTransitions:
    """Each row extends a `state` of the beam by one period, in which the items of `setups` are set up."""

    state: Ints
    subset: Ints
    setups: Flags

    def __getitem__(self, rows: Ints) -> "BeamTransitions":
        return BeamTransitions(self.state[rows], self.subset[rows], self.setups[rows])


def best_distinct(scores: Floats, hashes: Floats, count: int) -> Ints:
    """Returns the indices of the `count` lowest scores in order, with only the best one for each hash."""
    order = np.argsort(scores)
    _, first = np.unique(hashes[order], return_index=True)
    return order[np.sort(first)[:count]]


@cache
def _bits(size: int) -> Floats:
    return ((np.arange(2**size)[:, None] >> np.arange(size)) & 1).astype(float)

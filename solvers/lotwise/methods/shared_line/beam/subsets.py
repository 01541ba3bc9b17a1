"""Which items to set up in one period: for each state of the beam, the subsets near the greedy knapsack."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lotwise.model import Flags, Floats, Ints

CORE_ITEMS = 6


@dataclass(frozen=True, eq=False)
class Subsets:
    """A row a state. Subset `k` departs from the greedy one on those core items whose bit is set in `k`."""

    greedy: Flags
    core: Ints
    rate: Floats
    """The gain for a share of capacity at which the knapsack is full."""

    @classmethod
    def near_greedy(cls, gain: Floats, time: Floats, capacity: Floats, importance: Floats) -> "Subsets":
        """`gain` is by state and item, and `time` by resource too. The greedy subset always fits."""
        states, weight = np.arange(len(gain)), time @ importance + 1e-9
        ratio = gain / weight
        order = np.argsort(-ratio, axis=1)
        full = (np.cumsum(time[states[:, None], order], axis=1) - capacity).max(axis=2) > 0
        rate = np.maximum(np.where(full[:, -1], ratio[states, order[states, full.argmax(axis=1)]], 0), 0)[:, None]
        size = min(CORE_ITEMS, gain.shape[1])
        core = np.argpartition(np.abs(gain - rate * weight), size - 1, axis=1)[:, :size]
        return cls(ratio > rate, core, rate)

    def totals(self, values: Floats) -> Floats:
        """By state and subset, the sum of `values` over the items that are set up."""
        signed = np.take_along_axis(np.where(self.greedy, -values, values), self.core, axis=1)
        sums: Floats = (values * self.greedy).sum(axis=1, keepdims=True) + signed @ _bits(self.core.shape[1]).T
        return sums

    def cheapest(self, costs: Floats, count: int) -> "Choices":
        """The best state's greedy subset is always among them, so the beam never dies out."""
        size, ranks = self.core.shape[1], costs.ravel().copy()
        ranks[0] = -np.inf
        picked = np.argpartition(ranks, count)[:count] if count < len(ranks) else np.arange(len(ranks))
        picked = picked[ranks[picked] < np.inf]
        state, subset = picked >> size, picked & (2**size - 1)
        setups = self.greedy[state]
        setups[np.arange(len(state))[:, None], self.core[state]] ^= _bits(size)[subset] > 0
        return Choices(state, subset, setups)


@dataclass(frozen=True, eq=False)
class Choices:
    state: Ints
    subset: Ints
    setups: Flags

    def __getitem__(self, rows: Ints) -> "Choices":
        return Choices(self.state[rows], self.subset[rows], self.setups[rows])


def best_distinct(scores: Floats, fingerprints: Floats, count: int) -> Ints:
    """The lowest scores in order, one for each fingerprint."""
    order = np.argsort(scores)
    _, first = np.unique(fingerprints[order], return_index=True)
    return order[np.sort(first)[:count]]


@cache
def _bits(size: int) -> Floats:
    return ((np.arange(2**size)[:, None] >> np.arange(size)) & 1).astype(float)

"""Spends what is left of the budget on moving back toward the forecast.

A label is one way through the periods so far: its last lot, its distance from the forecast, and what it must cost
in the end above the cheapest plan. Two limits keep labels few. One is the money left. The other puts a reward on each
unit restored (Lagrangian relaxation): a label that falls too far behind at that rate cannot beat a greedy plan.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.linear import ranges
from lotwise.model import Floats, Ints
from lotwise.objectives.parametric.network import Network
from lotwise.search import Search

MOST_LABELS = 300_000
MOST_LABELS_KEPT = 20_000_000


@dataclass(frozen=True, eq=False)
class Nearest:
    sources: Ints
    demand: Floats
    extra_cost: float


@dataclass(frozen=True, eq=False)
class _Labels:
    lot: Ints
    distance: Floats
    extra: Floats
    regret: Floats
    """Like `extra`, but with the reward counted."""
    parent: Ints
    restored: Floats

    def pick(self, which: Ints) -> "_Labels":
        return _Labels(*(values[which] for values in vars(self).values()))


class Restoration:
    """Fractional demand leaves no `slack` but rounding, so it returns to the forecast only where that is free."""

    def __init__(self, network: Network, forecast: Floats, lowest: Floats, slack: float, *, whole: bool) -> None:
        self._network, self._lowest, self._cut, self._slack = network, lowest, forecast - lowest, slack
        self._whole, self._to_go = whole, network.costs_to_go(lowest)
        self._sources = network.cheapest_sources(lowest, self._to_go)
        self._reward, self._rewarded_to_go, self._most_regret = 0.0, self._to_go, slack
        if whole:
            self._reward, restored = self._greedy()
            self._rewarded_to_go = network.costs_to_go(lowest, self._reward, self._cut)
            cheapest, rewarded = self._to_go[0, :, 0].sum(), self._rewarded_to_go[0, :, 0].sum()
            self._most_regret = cheapest + slack - self._reward * restored - rewarded + 1e-11 * cheapest + 1e-9

    def nearest(self, search: Search) -> Nearest | None:
        """The nearest, then cheapest, plan within the slack. None if the search is cut short or grows too large."""
        if not self._whole and self._network.unit[self._cut.T > 0].all():
            return Nearest(self._sources, self._lowest, 0.0)
        none, nothing = np.zeros(1, dtype=np.int64), np.zeros(1)
        labels, steps, kept = _Labels(none, nothing, nothing, nothing, none, nothing), [], 0
        cells, last_row = np.argwhere(self._lowest > 0).tolist(), -1
        for row, period in cells:
            served = self._serve(labels, labels.lot * (row == last_row), row, period)
            if (
                (choices := self._restore(served, row, period)) is None
                or kept > MOST_LABELS_KEPT
                or search.should_stop()
            ):
                return None
            labels, last_row = self._undominated(choices), row
            steps.append((labels.lot, labels.parent, labels.restored))
            kept += len(labels.lot)
        label = int(np.lexsort((labels.extra, labels.distance.round(9)))[0])
        found = Nearest(np.zeros_like(self._sources), self._lowest.copy(), float(labels.extra[label]))
        for (row, period), (lot, parent, restored) in zip(reversed(cells), reversed(steps), strict=True):
            found.sources[row, period] = lot[label]
            found.demand[row, period] += restored[label]
            label = parent[label]
        return found

    def _greedy(self) -> tuple[float, float]:
        """With the cheapest plan's orders, cheapest units first: the price at which money runs out, and the count."""
        rows, periods = np.nonzero(self._cut)
        price = self._network.unit[periods, rows, self._sources[rows, periods]]
        price, cut = np.sort(price), self._cut[rows, periods][np.argsort(price)]
        full = int(np.searchsorted(np.cumsum(price * cut), 0.999_999_999 * self._slack, side="right"))
        if full == len(price):
            return float(price.max(initial=0)), float(cut.sum())
        left = 0.999_999_999 * self._slack - (price * cut)[:full].sum()
        return float(price[full]), float(cut[:full].sum() + max(0.0, left) // price[full])

    def _serve(self, labels: _Labels, before: Ints, row: int, period: int) -> _Labels:
        """Each label with each lot that can still pay off."""
        network, (states, state) = self._network, np.unique(before, return_inverse=True)
        lots, earlier = np.arange(network.setup.shape[1]), states[:, None]
        setup = np.where(lots > earlier, network.setup[row], np.where(lots == earlier, 0.0, np.inf))
        unit, to_go, rewarded = network.unit[period, row], self._to_go[:, row], self._rewarded_to_go[:, row]
        cost = unit * self._lowest[row, period]
        gain = np.maximum(self._reward - unit, 0) * self._cut[row, period]
        extra = to_go[period + 1] + cost + setup - to_go[period][earlier]
        regret = rewarded[period + 1] + (cost - gain) + setup - rewarded[period][earlier]
        useful = np.flatnonzero(((extra <= self._slack) & (regret <= self._most_regret)).any(axis=0))
        extra = labels.extra[:, None] + extra[:, useful][state]
        regret = labels.regret[:, None] + regret[:, useful][state]
        parent, lot = found = np.nonzero((extra <= self._slack) & (regret <= self._most_regret))
        return _Labels(useful[lot], labels.distance[parent], extra[found], regret[found], parent, np.zeros(len(lot)))

    def _restore(self, served: _Labels, row: int, period: int) -> _Labels | None:
        """Each label with each number of units that it can bring back in this period."""
        price, cut = self._network.unit[period, row, served.lot], self._cut[row, period]
        restored, loss = np.where(price == 0, cut, 0.0), price - self._reward
        if self._whole:
            affordable = _times(price, self._slack - served.extra, cut)
            off_best = _times(np.abs(loss), self._most_regret - served.regret, cut)
            least = np.maximum(restored, np.where(loss < 0, cut - off_best, 0))
            most = np.where(loss < 0, affordable, np.minimum(affordable, off_best))
            counts = (most - least + 1).clip(min=0).astype(np.int64)
            if not 0 < counts.sum() <= MOST_LABELS:
                return None
            which, restored = np.repeat(np.arange(len(counts)), counts), ranges(least.astype(np.int64), counts) * 1.0
            served, price, loss = served.pick(which), price[which], loss[which]
        extra = np.minimum(served.extra + price * restored, self._slack)
        regret = served.regret + loss * (restored - cut * (loss < 0))
        return _Labels(served.lot, served.distance + (cut - restored), extra, regret, served.parent, restored)

    def _undominated(self, labels: _Labels) -> _Labels:
        """Among those of one lot, a label that is further from the forecast must cost less."""
        order = np.lexsort((labels.extra, labels.distance.round(9), labels.lot))
        falling = labels.extra[order] - labels.lot[order] * (2 * self._slack + 1e-9)
        return labels.pick(order[np.append(True, falling[1:] < np.minimum.accumulate(falling)[:-1])])


def _times(price: Floats, money: Floats, most: float) -> Floats:
    """How often the money pays the price, up to `most`."""
    return np.floor(np.minimum(np.divide(money, price, out=np.full(len(price), most), where=price > 0), most))

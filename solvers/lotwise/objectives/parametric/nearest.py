"""Spends what is left of the budget on moving back toward the forecast.

A label is one way through the periods so far: its last lot, its distance from the forecast, and what it must cost
in the end above the cheapest plan. Little is left to spend, so few labels survive.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.linear import ranges
from lotwise.model import Floats, Ints
from lotwise.objectives.parametric.network import Network
from lotwise.search import Search

MOST_LABELS = 500_000
MOST_LABELS_KEPT = 20_000_000


@dataclass(frozen=True, eq=False)
class Nearest:
    sources: Ints
    demand: Floats
    distance: float
    extra_cost: float


@dataclass(frozen=True, eq=False)
class _Labels:
    lot: Ints
    distance: Floats
    extra: Floats
    parent: Ints
    restored: Floats

    def undominated(self, slack: float) -> "_Labels":
        """Among those of one lot, a label that is further from the forecast must cost less."""
        order = np.lexsort((self.extra, self.distance.round(9), self.lot))
        falling = self.extra[order] - self.lot[order] * (2 * slack + 1e-9)
        kept = order[np.append(True, falling[1:] < np.minimum.accumulate(falling)[:-1])]
        return _Labels(self.lot[kept], self.distance[kept], self.extra[kept], self.parent[kept], self.restored[kept])


def nearest_plan(
    network: Network, forecast: Floats, lowest: Floats, slack: float, search: Search, *, whole: bool
) -> Nearest | None:
    """The nearest, then cheapest, plan within `slack` of the cheapest for `lowest`. None if cut short or too large.

    Fractional demand leaves no slack but rounding, so it returns to the forecast only where that is free.
    """
    to_go, lots = network.costs_to_go(lowest), np.arange(network.setup.shape[1])
    none, nothing = np.zeros(1, dtype=np.int64), np.zeros(1)
    steps, kept = [_Labels(none, nothing, nothing, none, nothing)], 0
    cells, last_row = np.argwhere(forecast > 0).tolist(), -1
    for row, period in cells:
        labels, unit, cut = steps[-1], network.unit[period, row], forecast[row, period] - lowest[row, period]
        if search.should_stop() or kept > MOST_LABELS_KEPT or len(labels.lot) * len(lots) > 8 * MOST_LABELS:
            return None
        before, last_row = (labels.lot * (row == last_row))[:, None], row
        setup = np.where(lots > before, network.setup[row], np.where(lots == before, 0.0, np.inf))
        onward = to_go[period + 1, row] + unit * lowest[row, period] + setup
        extra = labels.extra[:, None] + (onward - to_go[period, row][before])
        parent, lot = np.nonzero(extra <= slack)
        extra, price = extra[parent, lot], unit[lot]
        restored = np.where(price == 0, cut, 0.0)
        if whole:
            affordable = np.divide(slack - extra, price, out=np.zeros(len(lot)), where=price > 0)
            choices = 1 + np.minimum(affordable, cut).astype(np.int64)
            if choices.sum() > MOST_LABELS:
                return None
            parent, lot, extra, restored = (np.repeat(values, choices) for values in (parent, lot, extra, restored))
            restored += ranges(np.zeros_like(choices), choices)
            extra = np.minimum(extra + unit[lot] * restored, slack)
        steps.append(
            _Labels(lot, labels.distance[parent] + (cut - restored), extra, parent, restored).undominated(slack)
        )
        kept += len(steps[-1].lot)

    last = steps[-1]
    label = int(np.lexsort((last.extra, last.distance.round(9)))[0])
    found = Nearest(np.zeros(forecast.shape, np.int64), lowest.copy(), last.distance[label], last.extra[label])
    for (row, period), labels in zip(reversed(cells), reversed(steps), strict=False):
        found.sources[row, period] = labels.lot[label]
        found.demand[row, period] += labels.restored[label]
        label = labels.parent[label]
    return found

"""The order in which lots are drawn from, and what it lets one foresee of a label's waste."""

import math
from bisect import bisect
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from lotwise.methods.everyday.labels import Labels
from lotwise.methods.everyday.problem import GridProblem
from lotwise.methods.everyday.sources import Supply, SupplyKind
from lotwise.model import Ints
from lotwise.plan.lots import consumption_key

_Place = tuple[float, float]


@dataclass
class Projection:
    """What will become of each label's stock if nothing more arrives."""

    states: Ints
    """Equal rows for labels with the same future. Lots that no later one overtakes count only by waste and sum."""
    usable: Ints
    """The level without the stock that is bound to expire."""
    expiring: Ints | None = None
    """The stock that is bound to expire, but only after this period."""
    of_use_to: Ints | None = None
    """The highest level that the safety stock asks for while that stock lasts."""

    def levels_after(self, rows: Ints, sizes: Ints) -> Ints:
        """The level that the relaxation may assume for each of these labels after an arrival of each size."""
        levels = self.usable[rows, None] + sizes
        if self.expiring is None or self.of_use_to is None:
            return levels
        return np.maximum(levels, np.minimum(levels + self.expiring[rows, None], self.of_use_to[rows, None]))


class LotOrder:
    """The consumption order among all the sources of a problem."""

    def __init__(self, problem: GridProblem) -> None:
        self._problem, self._order = problem, problem.item.consumption
        self._place = {source: self._place_of(source) for sources in problem.sources for source in sources}
        firsts = [min(map(self._place.__getitem__, sources), default=(math.inf, 0.0)) for sources in problem.sources]
        self._first_to_come = list(accumulate(reversed(firsts), min))[::-1]
        # A step that is not written off is held to the end at worst, and thrown away then.
        held = list(accumulate(reversed(problem.holding)))[::-1]
        worst = math.inf if problem.item.max_stock is not None else max(problem.extra_disposal)
        self.gain = [min(cost * problem.step + worst, 1e100) for cost in held]
        """For each period, the most that writing off one step more can save."""

    def column_for(self, source: Supply, lots: list[Supply]) -> int:
        return bisect(lots, self._place[source], key=self._place.__getitem__)

    def project(self, labels: Labels, period: int) -> Projection:
        problem, lots, stock = self._problem, labels.lots, labels.stock
        columns, settled = list(range(len(lots))), 0
        if self._order in ("lifo", "lefo"):  # No order wastes less than first expired, first out.
            columns.sort(key=lambda column: lots[column].expires)
        else:
            settled = bisect(lots, self._first_to_come[period], key=self._place.__getitem__)
        states = np.zeros((len(stock), len(lots) + 1), dtype=np.int64)
        usable, waste, wastes = states[:, 0], states[:, 1:], False
        usable += problem.bottom[period]
        for column in columns:
            usable += stock[:, column]
            expires = lots[column].expires
            if expires < problem.horizon and usable.max(initial=0) > problem.demanded[expires]:
                waste[:, column] = np.minimum(np.maximum(usable - problem.demanded[expires], 0), stock[:, column])
                usable -= waste[:, column]
                wastes = True
        projection = Projection(states, usable)
        if wastes:
            expiry = np.array([lot.expires for lot in lots])
            floors = np.array([max(problem.floor[period : lot.expires], default=0) for lot in lots])
            projection.expiring, projection.of_use_to = waste @ (expiry > period), (floors * (waste > 0)).max(axis=1)
        if settled < len(lots):
            projection.usable = usable.copy()
            states[:, 0], waste[:, settled:] = stock.sum(axis=1), stock[:, settled:]
        return projection

    def _place_of(self, source: Supply) -> _Place:
        if source.kind is SupplyKind.LOST_SALE:
            return -math.inf, 0
        return consumption_key(self._order, float(source.arrived), float(source.expires))

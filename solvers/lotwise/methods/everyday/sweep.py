"""One pass through the horizon that follows every lot of a perishable item.

Each partial plan is rated by its cost so far plus the relaxation's cost to go, and only the best rated go on. No plan
is cheaper than the lowest rating that was dropped, so a pass that drops nothing promising is a proof.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from lotwise.methods.everyday.labels import SIZE, SLACK, STOCK, Labels
from lotwise.methods.everyday.line_up import LineUp
from lotwise.methods.everyday.recursion import CostToGo
from lotwise.methods.everyday.sources import Kind, Source
from lotwise.model import Floats, Ints

_CELLS_AT_A_TIME = 1_000_000


@dataclass
class Finding:
    """`quantities` and `waste` are in steps, for the best plan under the cutoff, if there is one."""

    bound: float
    cost: float = math.inf
    quantities: dict[Source, int] = field(default_factory=dict)
    waste: dict[Source, int] = field(default_factory=dict)


@dataclass(frozen=True)
class _Decision:
    source: Source
    is_waste: bool
    parents: Ints
    amounts: Ints


class Sweep:
    """Keeps at most `width` labels, all rated below `cutoff`. With `write_off`, it also tries wasting on purpose."""

    def __init__(self, costs: CostToGo, line_up: LineUp, width: int, cutoff: float, *, write_off: bool) -> None:
        self._costs, self._problem, self._line_up = costs, costs.problem, line_up
        self._width, self._cutoff, self._bound = width, cutoff, math.inf
        books = np.zeros((3 if write_off else 1, 1, 0), dtype=np.int64)
        self._labels = Labels(books, np.zeros(1), np.zeros(1), np.zeros(1, dtype=np.int64))
        self._decisions: list[_Decision] = []

    def run(self, should_stop: Callable[[], bool]) -> Finding | None:
        problem, labels = self._problem, self._labels
        for period, sources in enumerate(problem.sources):
            for source in sources:
                if should_stop():
                    return None
                self._receive(source)
            self._close(period)
            if not len(labels.cost):
                return Finding(self._bound)
        totals = labels.cost - problem.surcharge * problem.step * (labels.stock.sum(axis=1) + problem.demanded[-1])
        best = int(totals.argmin())
        finding = Finding(min(self._bound, float(totals[best])), float(totals[best]))
        row = labels.trail[best]
        for decision in reversed(self._decisions):
            (finding.waste if decision.is_waste else finding.quantities)[decision.source] = int(decision.amounts[row])
            row = decision.parents[row]
        return finding

    def _receive(self, source: Source) -> None:
        problem, labels, period = self._problem, self._labels, source.arrives
        outlook = self._line_up.assess(labels, period)
        kept = labels.drop_dominated(outlook.states, self._line_up.gain[period])
        sizes, prices = problem.choices(source)
        table = self._costs.after[source]

        def rate(rows: slice) -> Floats:
            ratings = self._costs.look_up(table, period, outlook.levels_after(kept[rows], sizes))
            ratings += prices
            ratings += labels.cost[rows, None]
            return ratings

        picks = self._branch(rate, len(sizes))[1]
        labels.cost += prices[picks]
        labels.add_lot(self._line_up.column_for(source, labels.lots), source, sizes[picks], problem.highest * 4)
        self._record(source, sizes[picks], is_waste=False)

    def _close(self, period: int) -> None:
        problem, labels = self._problem, self._labels
        demand = problem.demanded[period] - problem.bottom[period]
        short = labels.stock.sum(axis=1) < demand
        if short.any():
            labels.keep(np.flatnonzero(~short))
        labels.draw(demand)
        if labels.may_write_off:
            np.minimum(labels.books[SLACK], labels.stock.sum(axis=1)[:, None], out=labels.books[SLACK])
        for column, lot in enumerate(labels.lots):
            if lot.expires == period and labels.may_write_off and lot.kind is not Kind.LOST_SALE:
                self._write_off(column, period)
            elif lot.expires == period:
                labels.cost += problem.extra_disposal[period] * labels.stock[:, column]
        in_use = labels.books[SIZE if labels.may_write_off else STOCK].any(axis=0).tolist()
        labels.keep_lots([k for k, lot in enumerate(labels.lots) if in_use[k] and lot.expires > period])
        stock = labels.stock.sum(axis=1)
        labels.cost += problem.holding[period] * problem.step * stock
        stock += problem.demanded[period]
        allowed = (stock >= problem.floor[period]) & (stock <= problem.limit[period])
        if not allowed.all():
            labels.keep(np.flatnonzero(allowed))

    def _write_off(self, column: int, period: int) -> None:
        problem, labels = self._problem, self._labels
        lot, left = labels.lots[column], labels.stock[:, column].copy()
        labels.stock[:, column] = 0
        labels.cost += problem.extra_disposal[period] * left
        others = labels.stock.sum(axis=1)
        spare = others + problem.demanded[period] - problem.floor[period]
        most = np.maximum(np.minimum(labels.books[SIZE:, :, column].min(axis=0) - left, spare), 0)
        if most.any():
            amounts, table = np.arange(most.max() + 1), self._costs.closing[period]

            def rate(rows: slice) -> Floats:
                levels = others[rows, None] + problem.demanded[period] - amounts
                ratings = self._costs.look_up(table, period, levels) + labels.cost[rows, None]
                return np.where(amounts <= most[rows, None], ratings + problem.extra_disposal[period] * amounts, np.inf)

            rows, extra = self._branch(rate, len(amounts))
            left = left[rows] + extra
            labels.draw_instead_of(column, extra, left)
            labels.cost += problem.extra_disposal[period] * extra
        later = [k for k, other in enumerate(labels.lots) if other.arrives >= lot.arrives]
        labels.books[SLACK][:, later] = np.maximum(labels.books[SLACK][:, later] - left[:, None], 0)
        self._record(lot, left, is_waste=True)

    def _branch(self, rate: Callable[[slice], Floats], options: int) -> tuple[Ints, Ints]:
        """Replaces the labels by their best rated options, and says from which label and option each comes.

        `rate` gives a row of ratings for each of some labels. An option is never rated better than its label was.
        """
        cells, ratings = np.zeros(0, dtype=np.int64), np.zeros(0)
        count = max(1, _CELLS_AT_A_TIME // max(options, 1))
        for first in range(0, len(self._labels.cost), count):
            rows = slice(first, first + count)
            rated = np.maximum(rate(rows), self._labels.rating[rows, None]).ravel()
            hopeful = np.flatnonzero(rated < self._cutoff)
            cells, ratings = (
                np.concatenate((cells, hopeful + first * options)),
                np.concatenate((ratings, rated[hopeful])),
            )
            if len(cells) > self._width:
                order = ratings.argpartition(self._width)
                self._bound = min(self._bound, float(ratings[order[self._width]]))
                cells, ratings = cells[order[: self._width]], ratings[order[: self._width]]
        parents, picks = np.divmod(cells, max(options, 1))
        self._labels.keep(parents)
        self._labels.rating = ratings
        return parents, picks

    def _record(self, source: Source, amounts: Ints, *, is_waste: bool) -> None:
        self._decisions.append(_Decision(source, is_waste, self._labels.trail, amounts))
        self._labels.trail = np.arange(len(amounts))

"""A forward beam search over labels, for a perishable item.

A label's state is what is left of each lot. At each source, every label is extended by every quantity q; at each
period's end it serves the demand, pays for holding and waste, and is dropped if it breaks a stock limit. With V the
relaxation's cost to go (`recursion.py`), an extension has the lower bound

    cost so far + cost(q) + V(usable level + q),

and only the `width` lowest go on. No plan is cheaper than the lowest bound that was dropped, so a search that drops
nothing below the incumbent's cost is a proof.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from lotwise.methods.everyday.labels import SIZE, SLACK, STOCK, Labels
from lotwise.methods.everyday.lot_order import LotOrder
from lotwise.methods.everyday.recursion import CostToGo
from lotwise.methods.everyday.sources import Supply, SupplyKind
from lotwise.model import Floats, Ints

_CELLS_AT_A_TIME = 1_000_000


@dataclass
class BeamResult:
    """A lower bound, and the best plan under the cutoff if there is one. `quantities` and `waste` are in steps."""

    bound: float
    cost: float = math.inf
    quantities: dict[Supply, int] = field(default_factory=dict)
    waste: dict[Supply, int] = field(default_factory=dict)


@dataclass(frozen=True)
class _Decision:
    """What each label received from a source or wasted of it, and the row of the label that it extends."""

    source: Supply
    is_waste: bool
    parents: Ints
    amounts: Ints


class LabelBeam:
    """Keeps at most `width` labels, all with bounds below `cutoff`. With `write_off`, it also wastes on purpose."""

    def __init__(self, costs: CostToGo, lot_order: LotOrder, width: int, cutoff: float, *, write_off: bool) -> None:
        self._costs, self._problem, self._lot_order = costs, costs.problem, lot_order
        self._width, self._cutoff, self._bound = width, cutoff, math.inf
        state = np.zeros((3 if write_off else 1, 1, 0), dtype=np.int64)
        self._labels = Labels(state, np.zeros(1), np.zeros(1), np.zeros(1, dtype=np.int64))
        self._decisions: list[_Decision] = []

    def run(self, should_stop: Callable[[], bool]) -> BeamResult | None:
        problem, labels = self._problem, self._labels
        for period, sources in enumerate(problem.sources):
            for source in sources:
                if should_stop():
                    return None
                self._receive(source)
            self._close(period)
            if not len(labels.cost):
                return BeamResult(self._bound)
        totals = labels.cost - problem.surcharge * problem.step * (labels.stock.sum(axis=1) + problem.demanded[-1])
        best = int(totals.argmin())
        found = BeamResult(min(self._bound, float(totals[best])), float(totals[best]))
        row = labels.predecessor[best]
        for decision in reversed(self._decisions):
            (found.waste if decision.is_waste else found.quantities)[decision.source] = int(decision.amounts[row])
            row = decision.parents[row]
        return found

    def _receive(self, source: Supply) -> None:
        problem, labels, period = self._problem, self._labels, source.arrives
        projection = self._lot_order.project(labels, period)
        kept = labels.drop_dominated(projection.states, self._lot_order.gain[period])
        sizes, prices = problem.choices(source)
        table = self._costs.after[source]

        def bounds_of(rows: slice) -> Floats:
            bounds = self._costs.look_up(table, period, projection.levels_after(kept[rows], sizes))
            bounds += prices
            bounds += labels.cost[rows, None]
            return bounds

        picks = self._branch(bounds_of, len(sizes))[1]
        labels.cost += prices[picks]
        labels.add_lot(self._lot_order.column_for(source, labels.lots), source, sizes[picks], problem.highest * 4)
        self._record(source, sizes[picks], is_waste=False)

    def _close(self, period: int) -> None:
        problem, labels = self._problem, self._labels
        demand = problem.demanded[period] - problem.bottom[period]
        short = labels.stock.sum(axis=1) < demand
        if short.any():
            labels.keep(np.flatnonzero(~short))
        labels.draw(demand)
        if labels.may_write_off:
            np.minimum(labels.state[SLACK], labels.stock.sum(axis=1)[:, None], out=labels.state[SLACK])
        for column, lot in enumerate(labels.lots):
            if lot.expires == period and labels.may_write_off and lot.kind is not SupplyKind.LOST_SALE:
                self._write_off(column, period)
            elif lot.expires == period:
                labels.cost += problem.extra_disposal[period] * labels.stock[:, column]
        in_use = labels.state[SIZE if labels.may_write_off else STOCK].any(axis=0).tolist()
        labels.keep_lots([k for k, lot in enumerate(labels.lots) if in_use[k] and lot.expires > period])
        stock = labels.stock.sum(axis=1)
        labels.cost += problem.holding[period] * problem.step * stock
        stock += problem.demanded[period]
        allowed = (stock >= problem.floor[period]) & (stock <= problem.limit[period])
        if not allowed.all():
            labels.keep(np.flatnonzero(allowed))

    def _write_off(self, column: int, period: int) -> None:
        """Branches on how much more of an expiring lot to waste, as if other lots had served that demand."""
        problem, labels = self._problem, self._labels
        lot, left = labels.lots[column], labels.stock[:, column].copy()
        labels.stock[:, column] = 0
        labels.cost += problem.extra_disposal[period] * left
        others = labels.stock.sum(axis=1)
        spare = others + problem.demanded[period] - problem.floor[period]
        most = np.maximum(np.minimum(labels.state[SIZE:, :, column].min(axis=0) - left, spare), 0)
        if most.any():
            amounts, table = np.arange(most.max() + 1), self._costs.closing[period]

            def bounds_of(rows: slice) -> Floats:
                levels = others[rows, None] + problem.demanded[period] - amounts
                bounds = self._costs.look_up(table, period, levels) + labels.cost[rows, None]
                return np.where(amounts <= most[rows, None], bounds + problem.extra_disposal[period] * amounts, np.inf)

            rows, extra = self._branch(bounds_of, len(amounts))
            left = left[rows] + extra
            labels.draw_instead_of(column, extra, left)
            labels.cost += problem.extra_disposal[period] * extra
        later = [k for k, other in enumerate(labels.lots) if other.arrives >= lot.arrives]
        labels.state[SLACK][:, later] = np.maximum(labels.state[SLACK][:, later] - left[:, None], 0)
        self._record(lot, left, is_waste=True)

    def _branch(self, bounds_of: Callable[[slice], Floats], options: int) -> tuple[Ints, Ints]:
        """Replaces the labels by the extensions with the lowest bounds, and returns the parent and option of each.

        `bounds_of` gives the bounds of some labels' options, a row a label. None counts as lower than its parent's.
        """
        cells, bounds = np.zeros(0, dtype=np.int64), np.zeros(0)
        count = max(1, _CELLS_AT_A_TIME // max(options, 1))
        for first in range(0, len(self._labels.cost), count):
            rows = slice(first, first + count)
            found = np.maximum(bounds_of(rows), self._labels.bound[rows, None]).ravel()
            promising = np.flatnonzero(found < self._cutoff)
            cells = np.concatenate((cells, promising + first * options))
            bounds = np.concatenate((bounds, found[promising]))
            if len(cells) > self._width:
                order = bounds.argpartition(self._width)
                self._bound = min(self._bound, float(bounds[order[self._width]]))
                cells, bounds = cells[order[: self._width]], bounds[order[: self._width]]
        parents, picks = np.divmod(cells, max(options, 1))
        self._labels.keep(parents)
        self._labels.bound = bounds
        return parents, picks

    def _record(self, source: Supply, amounts: Ints, *, is_waste: bool) -> None:
        self._decisions.append(_Decision(source, is_waste, self._labels.predecessor, amounts))
        self._labels.predecessor = np.arange(len(amounts))

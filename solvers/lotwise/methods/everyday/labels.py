"""Labels: partial plans for a perishable item, each with its cost and what every lot on hand still holds."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from lotwise.methods.everyday.sources import Supply
from lotwise.model import Flags, Floats, Ints

STOCK, SIZE, SLACK = range(3)


@dataclass
class Labels:
    """Many labels as arrays, a row each. All have the same `lots`, listed in the order in which they are used.

    `state[STOCK][label, lot]` is what is left of a lot. Where the planner picks the lot, it can also pay to *write
    off*: to let more of a lot expire than need be, by serving demand from later lots. That is decided when the lot
    expires, and two more tables then limit it. `state[SIZE]` is what the lot brought, and `state[SLACK]` is the least
    total stock since it came.
    """

    state: Ints
    cost: Floats
    """The cost so far."""
    bound: Floats
    """A lower bound on the cost of every plan that extends the label."""
    predecessor: Ints
    """The row that the label had after the last recorded decision."""
    lots: list[Supply] = field(default_factory=list)

    @property
    def stock(self) -> Ints:
        stock: Ints = self.state[STOCK]
        return stock

    @property
    def may_write_off(self) -> bool:
        return len(self.state) > 1

    def keep(self, rows: Ints) -> None:
        self.state, self.predecessor = self.state.take(rows, axis=1), self.predecessor[rows]
        self.cost, self.bound = self.cost[rows], self.bound[rows]

    def keep_lots(self, columns: list[int]) -> None:
        self.state, self.lots = self.state.take(columns, axis=2), [self.lots[column] for column in columns]

    def add_lot(self, column: int, lot: Supply, quantities: Ints, slack: int) -> None:
        """Inserts a lot at its place in the consumption order, with a quantity for each label."""
        state = np.empty((*self.state.shape[:2], len(self.lots) + 1), dtype=np.int64)
        state[:, :, :column], state[:, :, column + 1 :] = self.state[:, :, :column], self.state[:, :, column:]
        state[:SLACK, :, column] = quantities
        if self.may_write_off:
            state[SLACK, :, column] = slack * (quantities > 0)
        self.state, self.lots = state, [*self.lots[:column], lot, *self.lots[column:]]

    def draw(self, quantity: Ints | int) -> None:
        """Takes a quantity from the lots in their order. It is one number, or a column with one for each label."""
        left = self.stock.cumsum(axis=1) - quantity
        np.minimum(self.stock, np.maximum(left, 0), out=self.stock)

    def draw_instead_of(self, column: int, extra: Ints, waste: Ints) -> None:
        """Serves from other lots the `extra` demand that the lot in `column` had served, and now writes off.

        `waste` is all that this lot wastes. Lots that came before it and outlast it give first, as far as they must:
        they can have no more left than the least total stock since it came, less that waste.
        """
        lot = self.lots[column]
        older = [k for k in range(column + 1, len(self.lots)) if self.lots[k].arrives <= lot.arrives]
        if older:
            held = self.stock[:, older]
            theirs = np.clip(held.sum(axis=1) - self.state[SLACK, :, column] + waste, 0, extra)
            self.stock[:, older] = np.clip(held.cumsum(axis=1) - theirs[:, None], 0, held)
            extra = extra - theirs
        self.draw(extra[:, None])

    def drop_dominated(self, states: Ints, gain: float) -> Ints:
        """Applies dominance: of labels with equal rows in `states`, only the cheapest stays. Returns the rows kept.

        A dearer label also stays if it may write off more, and that, at up to `gain` a step, could outweigh its cost.
        """
        order, repeats = _group_equal_rows(states, self.cost)
        if self.may_write_off and repeats.any():
            cheapest = order[np.maximum.accumulate(np.arange(len(order)) * ~repeats)]
            freedom = np.stack((self.state[SIZE:].min(axis=0), self.state[SLACK]))
            more = np.maximum(freedom[:, order] - freedom[:, cheapest], 0).max(axis=0).sum(axis=1)
            rows = order[~repeats | ((more > 0) & (self.cost[order] - self.cost[cheapest] < gain * more))]
            order, repeats = _group_equal_rows(np.hstack((states[rows], *freedom[:, rows])), self.cost[rows])
            order = rows[order]
        rows = order[~repeats]
        self.keep(rows)
        return rows


@cache
def _hash_weights(count: int) -> Ints:
    return np.full(count, 0x1E3779B97F4A7C15).cumprod()


def _group_equal_rows(states: Ints, cost: Floats) -> tuple[Ints, Flags]:
    """An order that puts equal rows together, cheapest first, and which of them repeat the row before."""
    order = np.lexsort((cost, states @ _hash_weights(states.shape[1])))
    ordered, repeats = states[order], np.zeros(len(order), dtype=bool)
    (ordered[1:] == ordered[:-1]).all(axis=1, out=repeats[1:])
    return order, repeats

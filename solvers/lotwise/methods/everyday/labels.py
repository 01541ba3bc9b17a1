"""Partial plans for a perishable item, a row each, with what every lot on hand still holds."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from lotwise.methods.everyday.sources import Source
from lotwise.model import Flags, Floats, Ints

STOCK, SIZE, SLACK = range(3)


@dataclass
class Labels:
    """`lots` are in the order in which they are drawn from, and `books[STOCK]` has a column for each.

    Where the planner picks the lot, it can pay to let more of a lot expire than need be, by serving demand from later
    lots. That is decided when it expires. It is limited by `books[SIZE]`, what the lot brought, and by
    `books[SLACK]`, the least stock that there has been since it came.
    """

    books: Ints
    cost: Floats
    rating: Floats
    """No plan that goes on from the label costs less."""
    trail: Ints
    """Each label's position in the last decision."""
    lots: list[Source] = field(default_factory=list)

    @property
    def stock(self) -> Ints:
        stock: Ints = self.books[STOCK]
        return stock

    @property
    def may_write_off(self) -> bool:
        return len(self.books) > 1

    def keep(self, rows: Ints) -> None:
        self.books, self.trail = self.books.take(rows, axis=1), self.trail[rows]
        self.cost, self.rating = self.cost[rows], self.rating[rows]

    def keep_lots(self, columns: list[int]) -> None:
        self.books, self.lots = self.books.take(columns, axis=2), [self.lots[column] for column in columns]

    def add_lot(self, column: int, lot: Source, quantities: Ints, slack: int) -> None:
        books = np.empty((*self.books.shape[:2], len(self.lots) + 1), dtype=np.int64)
        books[:, :, :column], books[:, :, column + 1 :] = self.books[:, :, :column], self.books[:, :, column:]
        books[:SLACK, :, column], books[SLACK:, :, column] = (
            quantities,
            slack * (quantities > 0) if self.may_write_off else 0,
        )
        self.books, self.lots = books, [*self.lots[:column], lot, *self.lots[column:]]

    def draw(self, quantity: Ints | int) -> None:
        """Takes the quantity from the lots in their order. For one a label, pass a column."""
        left = self.stock.cumsum(axis=1) - quantity
        np.minimum(self.stock, np.maximum(left, 0), out=self.stock)

    def draw_instead_of(self, column: int, extra: Ints, waste: Ints) -> None:
        """Other lots make up for the `extra` that one lot, which wastes `waste` in all, is now not to have delivered.

        Lots that came before it and outlast it can have no more left than the least stock since then, less its waste.
        """
        lot = self.lots[column]
        older = [k for k in range(column + 1, len(self.lots)) if self.lots[k].arrives <= lot.arrives]
        if older:
            held = self.stock[:, older]
            theirs = np.clip(held.sum(axis=1) - self.books[SLACK, :, column] + waste, 0, extra)
            self.stock[:, older] = np.clip(held.cumsum(axis=1) - theirs[:, None], 0, held)
            extra = extra - theirs
        self.draw(extra[:, None])

    def drop_dominated(self, states: Ints, gain: float) -> Ints:
        """Of labels with the same row in `states`, keeps the cheapest. Returns the rows that it kept.

        A dearer label stays if its freedom to write off more, worth at most `gain` a step, could make up for that.
        """
        order, repeats = _sort_into_runs(states, self.cost)
        if self.may_write_off and repeats.any():
            cheapest = order[np.maximum.accumulate(np.arange(len(order)) * ~repeats)]
            freedom = np.stack((self.books[SIZE:].min(axis=0), self.books[SLACK]))
            more = np.maximum(freedom[:, order] - freedom[:, cheapest], 0).max(axis=0).sum(axis=1)
            rows = order[~repeats | ((more > 0) & (self.cost[order] - self.cost[cheapest] < gain * more))]
            order, repeats = _sort_into_runs(np.hstack((states[rows], *freedom[:, rows])), self.cost[rows])
            order = rows[order]
        rows = order[~repeats]
        self.keep(rows)
        return rows


@cache
def _mixers(count: int) -> Ints:
    return np.full(count, 0x1E3779B97F4A7C15).cumprod()


def _sort_into_runs(states: Ints, cost: Floats) -> tuple[Ints, Flags]:
    """An order that puts equal rows together, cheapest first, and which of them repeat the row before."""
    order = np.lexsort((cost, states @ _mixers(states.shape[1])))
    ordered, repeats = states[order], np.zeros(len(order), dtype=bool)
    (ordered[1:] == ordered[:-1]).all(axis=1, out=repeats[1:])
    return order, repeats

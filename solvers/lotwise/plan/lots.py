"""The orders that could be placed, and the order in which lots are used up. Every method reads both from here."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from lotwise.model import Consumption, Flags, Floats, Ints, Item, Limits, OpeningLot, Supplier, stack

OPENING = -1
"""Stands for the supplier of opening stock, which so comes before all orders that arrive with it."""

Periods = TypeVar("Periods", float, Floats)


class PossibleOrders:
    """Tables with a row for each of the suppliers, of one item or many, and a column for the period of placing."""

    def __init__(self, suppliers: Sequence[Supplier], horizon: int) -> None:
        self._suppliers, self.horizon = suppliers, horizon
        self.lead_time: Ints = np.array([supplier.lead_time for supplier in suppliers], dtype=np.int64)

    def table(self, series: Callable[[Supplier], Limits | None], absent: float = 0.0) -> Floats:
        """A series of each supplier. Treat it as read-only."""
        return stack([series(supplier) for supplier in self._suppliers], self.horizon, absent)

    @cached_property
    def arrives(self) -> Ints:
        return self.lead_time[:, None] + np.arange(self.horizon)

    @cached_property
    def expires(self) -> Floats:
        """The last period in which the lot can be used. Infinite without a shelf life."""
        return self.arrives - 1 + self.table(lambda supplier: supplier.shelf_life, np.inf)

    @property
    def in_time(self) -> Flags:
        """Where the order would arrive within the horizon, as every order must."""
        return np.arange(self.horizon) < self.horizon - self.lead_time[:, None]

    @property
    def is_open(self) -> Flags:
        """Where the order is in time and its supplier is not closed."""
        return self.in_time & (self.table(lambda supplier: supplier.capacity, np.inf) > 0)


def arrival_turn(item: Item, lot: OpeningLot) -> int:
    """An order on its way keeps its supplier's place among the lots that arrive with it."""
    supplier = item.supplier_of(lot) if lot.supplier else None
    return OPENING if supplier is None else supplier


def consumption_key(order: Consumption, arrives: Periods, expires: Periods) -> tuple[Periods, Periods]:
    """Lots are used in rising order of this, and then of their supplier. With free choice, FEFO wastes least."""
    match order:
        case "fifo":
            return arrives, expires
        case "lifo":
            return -arrives, expires
        case "lefo":
            return -expires, arrives
    return expires, arrives


def consumption_ranks(order: Consumption, arrives: Ints, expires: Floats, turn: Ints | None = None) -> Ints:
    """The place of each lot in the consumption order, from 0. Lots that tie go by `turn`, and then as listed."""
    ahead, tie = consumption_key(order, arrives.astype(float), expires)
    return np.argsort(np.lexsort((tie, ahead) if turn is None else (turn, tie, ahead)))

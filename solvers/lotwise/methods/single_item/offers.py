"""The offers that a recursion chooses from. An offer is one supplier in one period in which it is open."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from lotwise.model import Floats, Ints, Item
from lotwise.plan.lots import PossibleOrders


@dataclass(frozen=True, eq=False)
class Offers:
    """An entry for each supplier and open period, in FIFO order: by arrival, then expiry, then as listed."""

    shape: tuple[int, int]
    """The number of suppliers and of periods."""
    supplier: Ints
    placed: Ints
    arrives: Ints
    expires: Floats
    """The last usable period; infinite without a shelf life."""
    ends: Ints
    """One past the last usable period within the horizon."""
    fixed: Floats
    unit: Floats
    """The price a unit. It is 0 where the supplier's curve is not affine."""

    @classmethod
    def of(cls, item: Item, horizon: int) -> Self:
        orders = PossibleOrders(item.suppliers, horizon)
        supplier, placed = np.nonzero(orders.is_open)
        in_line = np.lexsort((orders.expires[supplier, placed], orders.arrives[supplier, placed]))
        cell = supplier[in_line], placed[in_line]
        return cls(
            shape=(len(item.suppliers), horizon),
            supplier=cell[0],
            placed=cell[1],
            arrives=orders.arrives[cell],
            expires=orders.expires[cell],
            ends=np.minimum(orders.expires[cell] + 1, horizon).astype(np.int64),
            fixed=orders.table(lambda supplier: supplier.cost.fixed)[cell],
            unit=orders.table(lambda supplier: supplier.cost.unit)[cell],
        )

    def __len__(self) -> int:
        return len(self.arrives)

    @property
    def expire_in_turn(self) -> bool:
        """Whether no lot expires before one that arrived earlier, within the horizon."""
        return bool((self.ends[1:] >= self.ends[:-1]).all())

    @property
    def expiry_follows_arrival(self) -> bool:
        """Whether no lot expires before one that arrived earlier, even past the horizon, as FEFO also looks there."""
        return bool((self.expires[1:] >= self.expires[:-1]).all())

    @property
    def first_arrival(self) -> int:
        return int(self.arrives[0]) if len(self) else self.shape[1]

    def by_arrival(self) -> list[range]:
        """For each period, the offers that arrive in it."""
        edges = np.searchsorted(self.arrives, np.arange(self.shape[1] + 1)).tolist()
        return list(map(range, edges, edges[1:]))

    def orders(self, offers: Iterable[int] | Ints, quantities: Iterable[float] | Floats) -> Floats:
        """The table of a plan's orders. The quantities of an offer that is named several times add up."""
        table, taken = np.zeros(self.shape), np.fromiter(offers, np.int64)
        np.add.at(table, (self.supplier[taken], self.placed[taken]), np.fromiter(quantities, float))
        return table


def running_total(values: Floats) -> Floats:
    """Entry t is the sum over the periods before t, so there is one entry more than there are periods."""
    return np.concatenate(([0.0], np.cumsum(values)))

"""Every order that an item could place."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from lotwise.model import Floats, Ints, Item, expand


@dataclass(frozen=True, eq=False)
class Offers:
    """An entry for each supplier and open period, in FIFO order: by arrival, then expiry, then as listed."""

    shape: tuple[int, int]
    """Suppliers and periods."""
    supplier: Ints
    placed: Ints
    arrives: Ints
    expires: Floats
    """The last usable period; infinite without a shelf life."""
    ends: Ints
    """One past the last usable period within the horizon."""
    fixed: Floats
    unit: Floats
    """All of the price only where the supplier's curve is affine."""

    @classmethod
    def of(cls, item: Item, horizon: int) -> Self:
        suppliers = item.suppliers
        due = np.array([[supplier.lead_time] for supplier in suppliers]) + np.arange(horizon)
        capacity = np.array([expand(supplier.capacity, horizon, np.inf) for supplier in suppliers])
        last = due - 1 + np.array([expand(supplier.shelf_life, horizon, np.inf) for supplier in suppliers])
        source, placed = np.nonzero((capacity > 0) & (due < horizon))
        in_line = np.lexsort((last[source, placed], due[source, placed]))
        cell = source[in_line], placed[in_line]
        return cls(
            shape=(len(suppliers), horizon),
            supplier=cell[0],
            placed=cell[1],
            arrives=due[cell],
            expires=last[cell],
            ends=np.minimum(last[cell] + 1, horizon).astype(np.int64),
            fixed=np.array([expand(supplier.cost.fixed, horizon) for supplier in suppliers])[cell],
            unit=np.array([expand(supplier.cost.unit, horizon) for supplier in suppliers])[cell],
        )

    def __len__(self) -> int:
        return len(self.arrives)

    @property
    def expire_in_turn(self) -> bool:
        """Whether no lot expires before one that arrived earlier, within the horizon."""
        return bool((self.ends[1:] >= self.ends[:-1]).all())

    @property
    def expiry_follows_arrival(self) -> bool:
        """The same for expiry dates past the horizon too, by which FEFO also goes."""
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

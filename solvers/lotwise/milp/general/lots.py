"""Every lot that an item could have."""

from dataclasses import dataclass, fields

import numpy as np

from lotwise.model import Flags, Floats, Ints, Item, Limits, Usage, stack
from lotwise.plan import lot_number
from lotwise.plan.lots import OPENING, PossibleOrders, arrival_turn

_UNUSED = Usage()


@dataclass(frozen=True, eq=False)
class PossibleLots:
    """Opening stock, whose `supplier` is OPENING, and then each supplier's orders."""

    number: Ints
    supplier: Ints
    placed: Ints
    arrives: Ints
    age: Ints
    """In the period of `arrives`."""
    turn: Ints
    """The supplier in whose turn it arrives, or OPENING."""
    on_shelf: Floats
    expires: Floats
    last: Ints
    """The last period of the horizon in which the lot can have stock."""

    def __len__(self) -> int:
        return len(self.number)

    def only(self, kept: Flags) -> "PossibleLots":
        return PossibleLots(*(getattr(self, column.name)[kept] for column in fields(self)))

    def pick(self, by_supplier: list[Limits | None], horizon: int, absent: float = 0.0) -> Floats:
        """Each order's value of a series of its supplier. Opening stock gets `absent`."""
        return stack([*by_supplier, None], horizon, absent)[self.supplier, self.placed]

    def usage(self, item: Item, resource: str, horizon: int) -> tuple[Floats, Floats]:
        """What each lot takes of a resource: for its setup, and for each unit."""
        uses = [supplier.uses.get(resource, _UNUSED) for supplier in item.suppliers]
        return self.pick([usage.setup for usage in uses], horizon), self.pick([usage.unit for usage in uses], horizon)


def possible_lots(item: Item, horizon: int) -> PossibleLots:
    orders, opening = PossibleOrders(item.suppliers, horizon), np.arange(len(item.opening_stock))
    supplier, placed = cell = np.nonzero(orders.in_time)
    arrives = np.append(np.array([lot.arrives - 1 for lot in item.opening_stock], dtype=np.int64), orders.arrives[cell])
    expires = np.append([lot.expires for lot in item.opening_stock], orders.expires[cell])
    last = np.minimum(expires, horizon - 1).astype(np.int64)
    age = np.append(np.array([lot.age for lot in item.opening_stock], dtype=np.int64), np.zeros_like(placed))
    for step, rates in enumerate(stack(item.decay_by_age, horizon) if item.decay_by_age else ()):
        reached = (step >= age) | (step == len(item.decay_by_age) - 1)
        last = np.where(reached & (rates[arrives] >= 1), np.minimum(last, arrives + (step - age).clip(min=0)), last)
    return PossibleLots(
        number=np.append(opening, lot_number(item, supplier, placed)),
        supplier=np.append(np.full(len(opening), OPENING), supplier),
        placed=np.append(np.zeros_like(opening), placed),
        arrives=arrives,
        age=age,
        turn=np.append(np.array([arrival_turn(item, lot) for lot in item.opening_stock], dtype=np.int64), supplier),
        on_shelf=np.append([lot.on_shelf for lot in item.opening_stock], np.zeros(len(placed))),
        expires=expires,
        last=last,
    )


def decay_rates(item: Item, horizon: int) -> Floats:
    """A row an age, of which the last repeats, and a column for the period of arrival."""
    return stack(item.decay_by_age or (0.0,), horizon)

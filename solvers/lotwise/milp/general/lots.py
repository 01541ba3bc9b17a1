"""Every lot that an item could have."""

from dataclasses import dataclass, fields

import numpy as np

from lotwise.model import Flags, Floats, Ints, Item, Limits, Usage, stack
from lotwise.plan import lot_number

OPENING = -1
_UNUSED = Usage()


@dataclass(frozen=True, eq=False)
class Lots:
    """Opening stock, whose `supplier` is OPENING, and then each supplier's orders."""

    number: Ints
    supplier: Ints
    placed: Ints
    arrives: Ints
    expires: Floats
    last: Ints
    """The last period of the horizon in which the lot can have stock."""

    def __len__(self) -> int:
        return len(self.number)

    def only(self, kept: Flags) -> "Lots":
        return Lots(*(getattr(self, column.name)[kept] for column in fields(self)))

    def pick(self, by_supplier: list[Limits | None], horizon: int, absent: float = 0.0) -> Floats:
        """Each order's value of a series of its supplier. Opening stock gets `absent`."""
        return stack([*by_supplier, None], horizon, absent)[self.supplier, self.placed]

    def usage(self, item: Item, resource: str, horizon: int) -> tuple[Floats, Floats]:
        """What each lot takes of a resource: for its setup, and for each unit."""
        uses = [supplier.uses.get(resource, _UNUSED) for supplier in item.suppliers]
        return self.pick([usage.setup for usage in uses], horizon), self.pick([usage.unit for usage in uses], horizon)


def possible_lots(item: Item, horizon: int) -> Lots:
    lead_times = np.array([min(supplier.lead_time, horizon) for supplier in item.suppliers], dtype=np.int64)
    supplier, placed = np.nonzero(np.arange(horizon) + lead_times[:, None] < horizon)
    life = stack([source.shelf_life for source in item.suppliers], horizon, np.inf)[supplier, placed]
    opening = np.arange(len(item.opening_stock))
    opening_arrives = np.array([lot.arrives - 1 for lot in item.opening_stock], dtype=np.int64)
    arrives = np.append(opening_arrives, placed + lead_times[supplier])
    expires = arrives + np.append([lot.shelf_life or np.inf for lot in item.opening_stock], life) - 1
    last = np.minimum(expires, horizon - 1).astype(np.int64)
    for age in range(len(item.decay_by_age)):
        all_lost = stack(item.decay_by_age[age : age + 1], horizon)[0, arrives] >= 1
        last = np.where(all_lost, np.minimum(last, arrives + age), last)
    return Lots(
        number=np.append(opening, lot_number(item, supplier, placed)),
        supplier=np.append(np.full(len(opening), OPENING), supplier),
        placed=np.append(np.zeros_like(opening), placed),
        arrives=arrives,
        expires=expires,
        last=last,
    )


def decay_rates(item: Item, horizon: int) -> Floats:
    """A row an age, of which the last repeats, and a column for the period of arrival."""
    return stack(item.decay_by_age or (0.0,), horizon)


def places_in_line(item: Item, lots: Lots) -> Ints:
    """Each lot's rank in the consumption order. Where the planner may pick, what expires first is ahead."""
    ahead, tie = {
        "fifo": (lots.arrives, lots.expires),
        "lifo": (-lots.arrives, lots.expires),
        "lefo": (-lots.expires, lots.arrives),
    }.get(item.consumption, (lots.expires, lots.arrives))
    return np.argsort(np.lexsort((lots.number, lots.supplier, tie, ahead)))

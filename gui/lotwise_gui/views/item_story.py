"""One item's plan with the audit's account of it: what the views of a single item draw."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.model import Floats, Item, Scenario
from lotwise.plan import ItemPlan, Trace, lot_number


@dataclass(frozen=True, eq=False)
class ItemStory:
    """Joins an item's plan to its audit. A `lot` is a position in `trace.lots`, unless it is called a number."""

    scenario: Scenario
    position: int
    plan: ItemPlan
    trace: Trace

    @property
    def item(self) -> Item:
        return self.scenario.items[self.position]

    @cached_property
    def stock(self) -> Floats:
        return np.asarray(self.trace.shelf[0] + self.trace.back_room[0])

    def lot_of_order(self, supplier: int, placed: int) -> int | None:
        return self.lot_numbered(lot_number(self.item, supplier, placed))

    def lot_numbered(self, number: int) -> int | None:
        numbers = self.trace.lots.number
        lot = int(np.searchsorted(numbers, number))
        return lot if lot < len(numbers) and numbers[lot] == number else None

    def start_of(self, lot: int) -> int:
        """Returns the period in which an order is placed, or in which opening stock arrives."""
        lots = self.trace.lots
        return int(lots.placed[lot] if lots.supplier[lot] >= 0 else lots.arrives[lot])

    def source_name(self, lot: int) -> str:
        supplier = self.trace.lots.supplier[lot]
        return self.item.suppliers[supplier].name if supplier >= 0 else "Opening stock"

    def served_by(self, lot: int) -> Floats:
        """Returns how much of each period's demand the lot serves."""
        deliveries = self.plan.deliveries
        from_lot = deliveries.lot == self.trace.lots.number[lot]
        served = np.bincount(deliveries.for_period[from_lot], deliveries.quantity[from_lot], self.scenario.horizon)
        return served.astype(float)

    def serving(self, period: int) -> dict[int, float]:
        """Returns how much each lot gives to the period's demand."""
        deliveries, given = self.plan.deliveries, dict[int, float]()
        for row in np.flatnonzero((deliveries.for_period == period) & (deliveries.quantity > 0)).tolist():
            if (lot := self.lot_numbered(deliveries.lot[row])) is not None:
                given[lot] = given.get(lot, 0.0) + float(deliveries.quantity[row])
        return given

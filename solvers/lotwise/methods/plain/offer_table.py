"""What an order costs, by the period in which it arrives, as one table for many items."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Ints, Item
from lotwise.plan.lots import PossibleOrders


@dataclass(frozen=True)
class OfferTable:
    """Indexed by item, arrival period and supplier. `fixed` is infinite where no order can arrive."""

    fixed: Floats
    unit: Floats
    lead_time: Ints
    """It is indexed by item and supplier."""


def offers_by_arrival(items: Sequence[Item], horizon: int) -> OfferTable:
    """All the items must have the same number of suppliers."""
    orders = PossibleOrders([supplier for item in items for supplier in item.suppliers], horizon)
    fixed = np.where(orders.is_open, orders.table(lambda supplier: supplier.cost.fixed), np.inf)
    unit, lead_time = orders.table(lambda supplier: supplier.cost.unit), orders.lead_time
    if lead_time.any():
        placed = np.arange(horizon) - lead_time[:, None]
        fixed = np.where(placed < 0, np.inf, np.take_along_axis(fixed, np.maximum(placed, 0), axis=1))
        unit = np.take_along_axis(unit, np.maximum(placed, 0), axis=1)

    def by_item(table: Floats) -> Floats:
        return table.reshape(len(items), -1, horizon).transpose(0, 2, 1).copy()

    return OfferTable(by_item(fixed), by_item(unit), lead_time.reshape(len(items), -1))

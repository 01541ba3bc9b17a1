"""An item's pinned orders as a table: a row a supplier, and NaN where the solver is free."""

import math
from dataclasses import replace

import numpy as np

from lotwise.model import Floats, Item, Supplier, stack, value_in


def pin_table(item: Item, horizon: int) -> Floats:
    return np.array(stack([supplier.pinned for supplier in item.suppliers], horizon, np.nan))


def with_pins(item: Item, pins: Floats) -> Item:
    """An order that has been placed keeps its pin, whatever the table says."""

    def series(supplier: Supplier, row: Floats) -> tuple[float | None, ...] | None:
        if supplier.placed:
            row = np.append(value_in(supplier.pinned, 0), row[1:])
        if np.isnan(row).all():
            return None
        return tuple([None if math.isnan(pin) else int(pin) if pin.is_integer() else pin for pin in row.tolist()])

    suppliers = [
        replace(supplier, pinned=series(supplier, row)) for supplier, row in zip(item.suppliers, pins, strict=True)
    ]
    return replace(item, suppliers=tuple(suppliers))


def frozen_periods(pins: Floats) -> int:
    """Returns how many of the first periods are pinned for every supplier."""
    free = np.isnan(pins).any(axis=0)
    return int(free.argmax()) if free.any() else int(pins.shape[1])


def frozen(item: Item, orders: Floats, periods: int) -> Item:
    pins = pin_table(item, orders.shape[1])
    pins[:, :periods] = orders[:, :periods]
    return with_pins(item, pins)


def has_pins(item: Item) -> bool:
    return any(supplier.has_pins for supplier in item.suppliers)


def has_placed(item: Item) -> bool:
    return any(supplier.placed for supplier in item.suppliers)


def unpinned(item: Item, horizon: int) -> Item:
    return with_pins(item, np.full((len(item.suppliers), horizon), np.nan)) if has_pins(item) else item

"""An item's pinned orders as a table: a row a supplier, and NaN where the solver is free."""

import math
from dataclasses import replace

import numpy as np

from lotwise.model import Floats, Item, stack


def pin_table(item: Item, horizon: int) -> Floats:
    return np.array(stack([supplier.pinned for supplier in item.suppliers], horizon, np.nan))


def with_pins(item: Item, pins: Floats) -> Item:
    def series(row: Floats) -> tuple[float | None, ...] | None:
        if np.isnan(row).all():
            return None
        return tuple([None if math.isnan(pin) else int(pin) if pin.is_integer() else pin for pin in row.tolist()])

    suppliers = [replace(supplier, pinned=series(row)) for supplier, row in zip(item.suppliers, pins, strict=True)]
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


def unpinned(item: Item) -> Item:
    if not has_pins(item):
        return item
    return replace(item, suppliers=tuple([replace(supplier, pinned=None) for supplier in item.suppliers]))

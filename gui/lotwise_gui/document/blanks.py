"""What a new scenario, item or supplier starts as, and names that are not taken yet."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Protocol

from lotwise.model import Curve, Item, Scenario, Supplier


class Named(Protocol):
    @property
    def name(self) -> str: ...


def free_name(wanted: str, others: Iterable[Named]) -> str:
    """Returns `wanted` if it is free. Otherwise "Item 1" becomes "Item 2", and "Milk" becomes "Milk 2"."""
    taken = {other.name for other in others}
    if wanted not in taken:
        return wanted
    stem = re.sub(r" \d{1,6}$", "", wanted)
    return next(name for number in count(2) if (name := f"{stem} {number}") not in taken)


def blank_supplier(name: str = "Supplier 1") -> Supplier:
    return Supplier(name=name, cost=Curve(fixed=100))


def blank_item(name: str = "Item 1") -> Item:
    return Item(name=name, demand=0, holding_cost=Curve(unit=1), suppliers=(blank_supplier(),))


def blank_scenario(name: str = "Base") -> Scenario:
    return Scenario(name=name, periods=12, period_unit="week", best_effort=True, items=(blank_item(),))

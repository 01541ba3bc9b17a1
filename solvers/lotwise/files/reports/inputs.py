"""A scenario's inputs as rows: the simple ones as an item table that imports again, the rest by name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from lotwise.files.tables.item_table import TOO_DETAILED
from lotwise.files.tables.vocabulary import FIELD_HEADINGS
from lotwise.model import Curve, Item, Limits, Scenario, Supplier

Entry = str | float | None

_ALWAYS_SHOWN = (
    "supplier", "order_cost", "unit_cost", "holding_cost", "lead_time", "pack_size", "min_order", "shelf_life",
    "opening_stock", "safety_stock",
)  # fmt: skip
_SPOKEN = {"fixed": "fixed charge", "unit": "per unit", "min_order": "minimum order", "max_stock": "maximum stock"}


def item_table(scenario: Scenario) -> list[list[Entry]]:
    """Headings, then a row for each item and supplier."""
    rows = [(item.name, _details(item, supplier)) for item in scenario.items for supplier in item.suppliers]
    fields = [f for f in FIELD_HEADINGS if f in _ALWAYS_SHOWN or any(details.get(f) is not None for _, details in rows)]
    headings: list[Entry] = ["Item", *(FIELD_HEADINGS[field][0].capitalize() for field in fields)]
    return [headings, *([name, *(details[field] for field in fields)] for name, details in rows)]


def _details(item: Item, supplier: Supplier) -> dict[str, Entry]:
    lots = item.opening_stock
    plain_stock = len(lots) == 1 and lots[0].arrives == 1 and lots[0].shelf_life is None
    return {
        "supplier": supplier.name,
        "order_cost": _single(supplier.cost.fixed),
        "unit_cost": _single(supplier.cost.unit) if supplier.cost.is_affine else TOO_DETAILED,
        "holding_cost": _rate(item.holding_cost),
        "lead_time": supplier.lead_time,
        "opening_stock": lots[0].quantity if plain_stock else TOO_DETAILED if lots else None,
        "backlog_cost": _rate(item.backlog_cost),
        **{f: _single(getattr(supplier, f)) for f in ("pack_size", "pack_cost", "min_order", "capacity", "shelf_life")},
        **{f: _single(getattr(item, f)) for f in ("safety_stock", "max_stock", "lost_sale_cost", "disposal_cost")},
    }


def _single(series: Limits | None) -> Entry:
    return TOO_DETAILED if isinstance(series, tuple) else series


def _rate(curve: Curve | None) -> Entry:
    if curve is None:
        return None
    return _single(curve.unit) if curve.is_affine and curve.fixed is None else TOO_DETAILED


@dataclass(frozen=True)
class Input:
    item: str
    """Blank for the scenario's own inputs."""
    title: str
    values: tuple[Entry, ...]
    """One, or one a period."""


def all_inputs(scenario: Scenario) -> Iterator[Input]:
    """Everything but the demand, which has its own sheet."""
    for field in ("resources", "fuzzy", "goals"):
        value = getattr(scenario, field)
        if value:
            yield from _flattened("", (field,), [v.to_json() for v in value] if field != "fuzzy" else value.to_json())
    for item in scenario.items:
        yield from _flattened(item.name, (), {key: value for key, value in item.to_json().items() if key != "demand"})


def _flattened(item: str, path: tuple[str, ...], value: Any) -> Iterator[Input]:
    if isinstance(value, Mapping):
        for key, child in value.items():
            if key != "name" or path[-1:] == ("uses",):
                yield from _flattened(item, (*path, key if path[-1:] == ("uses",) else _spoken(key)), child)
    elif isinstance(value, list) and (path[-1].endswith(("by age", "by delay")) or isinstance(value[0], dict | list)):
        for position, child in enumerate(value, start=0 if path[-1].endswith("by age") else 1):
            named = isinstance(child, dict) and "name" in child
            yield from _flattened(item, (*path[:-1], child["name"] if named else f"{path[-1]} {position}"), child)
    else:
        values = value if isinstance(value, list) else ["yes" if value is True else value]
        title = ": ".join(path)
        yield Input(item, title[0].upper() + title[1:], tuple(values))


def _spoken(key: str) -> str:
    return _SPOKEN.get(key, key.replace("_", " "))

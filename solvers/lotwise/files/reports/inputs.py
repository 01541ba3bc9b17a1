"""A scenario's inputs as rows that import again. Each value stands once: on Items if it fits, else on Inputs."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from lotwise.files.tables.details.item_builder import SUPPLIER_COLUMNS, column_of
from lotwise.files.tables.item_table import TOO_DETAILED
from lotwise.files.tables.own_workbook.titles import (
    BY_PERIOD,
    ELSEWHERE,
    LABELS,
    NO,
    STEADY_DEMAND,
    YES,
    first_number,
    longer_title,
)
from lotwise.files.tables.vocabulary import FIELD_HEADINGS, field_name
from lotwise.model import Curve, Item, Limits, Path, Scenario, Supplier
from lotwise.model.kinds import Kind
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.record import ListOf, MapOf, Nested, Record

Entry = str | float | date | None

_ALWAYS_SHOWN = (
    "supplier", "order_cost", "unit_cost", "holding_cost", "lead_time", "pack_size", "min_order", "shelf_life",
    "opening_stock", "safety_stock",
)  # fmt: skip
_LONGEST_TEXT = 16_000  # Excel's 32,767 for a cell, of which an emoji takes two.


def item_table(scenario: Scenario) -> list[list[Entry]]:
    """Headings, then a row for each item and supplier. What belongs to the item itself is in its first row."""
    rows = [
        (item.name, _supplier_cells(supplier) | ({} if position else _item_cells(item)))
        for item in scenario.items
        for position, supplier in enumerate(item.suppliers)
    ]
    fields = [f for f in FIELD_HEADINGS if f in _ALWAYS_SHOWN or any(cells.get(f) is not None for _, cells in rows)]
    headings: list[Entry] = ["Item", *(field_name(field).capitalize() for field in fields)]
    return [headings, *([name, *map(cells.get, fields)] for name, cells in rows)]


def _item_cells(item: Item) -> dict[str, Entry]:
    lots = item.opening_stock
    plain_stock = len(lots) == 1 and _stated(lots[0]) == {"quantity"}
    return {
        "holding_cost": _rate(item.holding_cost),
        "opening_stock": lots[0].quantity if plain_stock else TOO_DETAILED if lots else None,
        "backlog_cost": None if item.backlog_cost is None else _rate(item.backlog_cost, if_free=TOO_DETAILED),
        **{f: _single(getattr(item, f)) for f in ("safety_stock", "max_stock", "lost_sale_cost", "disposal_cost")},
    }


def _supplier_cells(supplier: Supplier) -> dict[str, Entry]:
    cost = supplier.cost
    return {
        "supplier": supplier.name,
        "order_cost": _single(cost.fixed),
        "unit_cost": _single(cost.unit) if _stated(cost) <= {"fixed", "unit"} else TOO_DETAILED,
        **{f: _single(getattr(supplier, f)) for f in SUPPLIER_COLUMNS if hasattr(supplier, f)},
    }


def _single(series: Limits | None) -> Entry:
    return TOO_DETAILED if isinstance(series, tuple) or (series or 0) > LARGEST_NUMBER else series


def _rate(curve: Curve, if_free: Entry = None) -> Entry:
    if not (stated := _stated(curve)):
        return if_free
    return _single(curve.unit) if stated == {"unit"} else TOO_DETAILED


def _stated(record: Record) -> set[str]:
    return {name for name, _, _ in record.stated_fields()}


@dataclass(frozen=True)
class InputRow:
    item: str | None
    """The item's name, or None for the scenario's own inputs."""
    supplier: str | None
    title: str
    values: tuple[Entry, ...]
    """The cell under Value, and then any under the periods."""


def other_inputs(scenario: Scenario) -> Iterator[InputRow]:
    """Everything that Demand and Items do not hold."""
    yield from _rows(None, None, scenario, {})
    if scenario.start and isinstance(scenario.periods, tuple):
        yield InputRow(None, None, LABELS, _cells(scenario.periods))
    for item in scenario.items:
        if isinstance(item.demand, int | float):
            yield InputRow(item.name, None, "Demand", (STEADY_DEMAND,))
        yield from _rows(item.name, None, item, _item_cells(item), "demand")
        for supplier in item.suppliers:
            yield from _rows(item.name, supplier.name, supplier, _supplier_cells(supplier))


def _rows(
    item: str | None, supplier: str | None, owner: Record, cells: dict[str, Entry], *skipped: str
) -> Iterator[InputRow]:
    for path, title, values in _leaves(Nested(type(owner)), owner, (), "", (*ELSEWHERE[type(owner)], *skipped)):
        if not isinstance(cells.get(column_of(path)), int | float):
            yield InputRow(item, supplier, title, values)


def _leaves(
    kind: Kind, value: Any, path: Path, title: str, skipped: tuple[str, ...] = ()
) -> Iterator[tuple[Path, str, tuple[Entry, ...]]]:
    if not isinstance(kind, Nested | ListOf | MapOf):
        yield path, title, _cells(value)
        return
    children = [child for child in kind.children(value) if child[0] not in skipped]
    if path and not children:
        yield path, title, (YES,)
    named = isinstance(kind, ListOf) and kind.named
    for key, child_kind, child in children:
        if isinstance(key, int):
            key = child.name if named else key + first_number(path)
        elif isinstance(kind, Nested):
            key = kind.record_type.spellings.get(key, key)
        longer = longer_title(title, kind, path, key)
        yield from _leaves(child_kind, child, (*path, key), longer, ("name",) if named else ())


def _cells(value: Any) -> tuple[Entry, ...]:
    if isinstance(value, tuple):
        return (BY_PERIOD, *value)
    if isinstance(value, str):
        return tuple(value[start : start + _LONGEST_TEXT] for start in range(0, len(value), _LONGEST_TEXT))
    return (YES if value else NO,) if isinstance(value, bool) else (value,)

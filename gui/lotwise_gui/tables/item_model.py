"""The item table's cells: a row for each item and supplier, a column for each everyday field."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from PySide6.QtCore import QObject, Qt

from lotwise.model import Cell, Curve, Item, Path, Scenario
from lotwise.model.paths import value_at
from lotwise.model.series import entries
from lotwise.result import Status
from lotwise.week.count import on_hand, on_order
from lotwise_gui.document import Document
from lotwise_gui.document.shown_plan import shown_part
from lotwise_gui.editors.fields import Field, field_at
from lotwise_gui.editors.left_out import MORE_ITEMS, listed, past_the_edge
from lotwise_gui.formatting import counted, editable, money
from lotwise_gui.tables.sheet_model import Look, SheetModel, Spot
from lotwise_gui.theme import Role
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import LEFT, RIGHT, Data


@dataclass(frozen=True)
class ItemColumn:
    path: Path
    of_supplier: bool = False

    def within_item(self, supplier: int) -> Path:
        return ("suppliers", supplier, *self.path) if self.of_supplier else self.path


PLAN_COST = ItemColumn(())
SUPPLIER = ItemColumn(("name",), of_supplier=True)
ON_HAND, ON_ORDER = ItemColumn(("opening_stock",)), ItemColumn(("opening_stock", 0, "on_order"))
MOST_RESOURCES = 20
_COSTS = (
    PLAN_COST,
    ItemColumn(("demand",)),
    ItemColumn(("holding_cost", "unit")),
    SUPPLIER,
    *(ItemColumn(("cost", name), of_supplier=True) for name in ("fixed", "unit")),
)
_SUPPLIER_TERMS = ("lead_time", "min_order", "pack_size", "pack_cost", "capacity", "shelf_life")
_TERMS = (
    *(ItemColumn((name,), of_supplier=True) for name in _SUPPLIER_TERMS),
    ON_HAND,
    ON_ORDER,
    *(ItemColumn((name,)) for name in ("safety_stock", "max_stock")),
    ItemColumn(("backlog_cost", "unit")),
    *(ItemColumn((name,)) for name in ("lost_sale_cost", "disposal_cost")),
)


def _columns(scenario: Scenario) -> tuple[ItemColumn, ...]:
    resources = scenario.resources[:MOST_RESOURCES]
    uses = (ItemColumn(("uses", r.name, part), of_supplier=True) for r in resources for part in ("setup", "unit"))
    return (*_COSTS, *uses, *_TERMS)


class _Involved(str):
    """Stands in for a value that one cell cannot hold."""


def _value(item: Item, path: Path) -> Any:
    if path[0] == "opening_stock":
        return round((on_hand if path == ON_HAND.path else on_order)(item), 9) or None
    if path == ("demand",) and item.market:
        return _Involved("By price")
    parent = value_at(item, path[:-1])
    if isinstance(parent, Curve) and not parent.is_affine and path[-1] == "unit":
        return _Involved("By quantity")
    return value_at(parent, path[-1:])


class ItemTableModel(SheetModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.item_of_row: list[int] = []
        self._supplier_of_row: list[int] = []
        self._scenario = document.scenario
        self._fields: list[Field] = []
        self.columns: tuple[ItemColumn, ...] = ()

    def refresh(self, positions: Sequence[int]) -> None:
        scenario = self.document.scenario
        counts = [len(scenario.items[position].suppliers) for position in positions]
        items = [position for position, count in zip(positions, counts, strict=True) for _ in range(count)]
        if items != self.item_of_row:
            self.forget_refusals()
        columns = _columns(scenario)
        self.reshape(Spot(min(len(items), self.shape.row), min(len(columns), self.shape.column)))
        self._scenario, self.item_of_row, self.columns = scenario, items, columns
        self._supplier_of_row = [supplier for count in counts for supplier in range(count)]
        self._fields = [field_at(scenario, ("items", 0, *column.within_item(0))) for column in columns]
        self.reshape(Spot(len(items), len(columns)))

    def sort_key(self, position: int, column: ItemColumn | None) -> tuple[float, str]:
        """Returns an item's key in a column, or its name. A series counts by its mean; the first supplier counts."""
        item = self._scenario.items[position]
        if column is PLAN_COST:  # An item without a plan counts as the dearest.
            cost = self._cost(position)
            return (math.inf if cost is None else cost, "")
        value = item.name if column is None else _value(item, column.within_item(0))
        return (0, value.casefold()) if isinstance(value, str) else (fmean(entries(value) or [-1]), "")

    def _path(self, spot: Spot) -> Path | None:
        """Returns the cell's path within its item, or None for a cell that holds no input."""
        column, supplier = self.columns[spot.column], self._supplier_of_row[spot.row]
        return None if column is PLAN_COST or (supplier and not column.of_supplier) else column.within_item(supplier)

    def _value(self, spot: Spot) -> Any:
        path = self._path(spot)
        return _value(self._scenario.items[self.item_of_row[spot.row]], path) if path else None

    def plain_look(self, spot: Spot) -> Look:
        if self.columns[spot.column] is PLAN_COST and not self._supplier_of_row[spot.row]:
            return self._plan_cost(self.item_of_row[spot.row])
        field, value = self._fields[spot.column], self._value(spot)
        if self._path(spot) is None:
            return Look(fill=Role.SUNKEN)
        if self.columns[spot.column] is ON_ORDER:
            lots = self._scenario.items[self.item_of_row[spot.row]].opening_stock
            if any(lot.overdue for lot in lots):
                return Look(field.shown(value), value, Role.WARNING, Role.WARNING_FILL, "An order is overdue.")
            return Look(field.shown(value), value, fill=Role.SUNKEN, tip=field.tip)
        if isinstance(value, _Involved):
            return Look(value, ink=Role.MUTED, fill=Role.SUNKEN, tip="Edit this in the Item tab on the right.")
        if isinstance(value, tuple):
            tip = "Varies by period. A number typed here replaces them all."
            return Look(field.summary(value), ink=Role.MUTED, tip=tip)
        is_name = isinstance(value, str)
        return Look(field.shown(value), None if is_name else value, left=is_name)

    def _plan_cost(self, position: int) -> Look:
        result = self.document.result
        if result is None or result.scenario is not self._scenario:
            return Look(fill=Role.SUNKEN)
        if result.items[position].status == Status.INFEASIBLE:
            return Look("No plan", ink=Role.ERROR, fill=Role.SUNKEN)
        cost = self._cost(position)
        return Look("" if cost is None else money(cost), cost, fill=Role.SUNKEN)

    def _cost(self, position: int) -> float | None:
        result = self.document.result
        part = shown_part(result) if result and result.scenario is self._scenario else None
        if not (result and part and part.audit and result.items[position].plan):
            return None
        return float(part.audit.item_costs[bisect_left(result.planned_positions, position)].sum())

    def full_text(self, spot: Spot) -> str:
        if not self.copyable(spot):
            look = self.plain_look(spot)
            return editable(look.value) or ("varies" if isinstance(self._value(spot), tuple) else look.text)
        return self._fields[spot.column].text(self._value(spot))

    def copyable(self, spot: Spot) -> bool:
        return self._path(spot) is not None and not isinstance(self._value(spot), tuple | _Involved)

    def cell(self, spot: Spot) -> Cell | None:
        path = self._path(spot)
        if path is None or path == ON_ORDER.path or isinstance(self._value(spot), _Involved):
            return None
        return Cell(("items", self.item_of_row[spot.row], *path))

    def passed_over(self, texts: Mapping[Spot, str], taken: Mapping[Spot, str]) -> str:
        """Says which texts were lost on shaded cells. A text is not lost if the cell already shows it, as when rows
        are copied out and back, or if the item's first row took the same text, as when a column is filled."""
        lost = [at for at, text in texts.items() if text not in (self.full_text(at), taken.get(self._in_first_row(at)))]
        where = listed(map(self.place, lost)) if lost else ""
        return where and f"Left out {counted(len(lost), 'value')}, since shaded cells cannot be typed in: {where}."

    def _in_first_row(self, spot: Spot) -> Spot:
        """Returns the spot where this cell's field is typed: the item's first row, unless it is a supplier's."""
        return spot if self._path(spot) else Spot(spot.row - self._supplier_of_row[spot.row], spot.column)

    def overflow(self, first: Spot, needed: Spot) -> str:
        below, beside = map(past_the_edge, needed, self.shape, ("row", "column"))
        return " ".join(filter(None, (beside, below, below and MORE_ITEMS)))

    def item_name(self, row: int) -> str:
        return self._scenario.items[self.item_of_row[row]].name

    def place(self, spot: Spot) -> str:
        item, supplier = self._scenario.items[self.item_of_row[spot.row]], self._supplier_of_row[spot.row]
        which_row = f" from {item.suppliers[supplier].name}" if supplier else ""
        return f"{self._title(spot.column).lower()} of {item.name}{which_row}"

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if role == Data.DisplayRole:
            return self._title(section) if orientation == Qt.Orientation.Horizontal else self.item_name(section)
        if orientation == Qt.Orientation.Horizontal and role == Data.TextAlignmentRole:
            return LEFT if self.columns[section] is SUPPLIER else RIGHT
        if orientation == Qt.Orientation.Horizontal and role == Data.ToolTipRole:
            return tooltip(self._fields[section].tip or "What the best plan costs for this item.")
        return None

    def _title(self, position: int) -> str:
        column = self.columns[position]
        if column is SUPPLIER:
            return "Supplier"
        if column.path[:1] == ("uses",):
            return f"{column.path[1]} {self._fields[position].title.removeprefix('Use ')}"
        return "Plan cost" if column is PLAN_COST else self._fields[position].title

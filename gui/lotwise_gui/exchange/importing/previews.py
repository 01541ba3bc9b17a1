"""The two tables of the dialog: the cells as they are in the file, and the items as they will be."""

from collections.abc import Callable
from datetime import date
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from lotwise.files.reports.inputs import Entry, item_table
from lotwise.files.tables.choices import Shape
from lotwise.files.tables.label_dates import lot_calendar
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.sheet import column_letter
from lotwise.files.tables.vocabulary import field_name
from lotwise.model import Item, Scenario, value_in
from lotwise.model.calendar import Calendar, date_text
from lotwise.model.lot_dates import due_date, expiry_date
from lotwise.model.series import entries
from lotwise.week.count import on_hand, on_order
from lotwise_gui import formatting, theme
from lotwise_gui.theme import Role
from lotwise_gui.widgets.table_parts import RIGHT, Data, Index, ReadOnlyTable, SizedModel

_STOCK_HEADINGS = ("On hand", "First expiry", "On order", "First due")


class _ReadOnlyModel(SizedModel):
    def __init__(self, rows: int, columns: int, heading: Callable[[int], str]) -> None:
        super().__init__()
        self.shape, self._heading = (rows, columns), heading

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if role != Data.DisplayRole:
            return None
        return self._heading(section) if orientation == Qt.Orientation.Horizontal else str(section + 1)


class SourcePreviewModel(_ReadOnlyModel):
    """Shows the file's cells, each column headed by its use. Unused cells are faint, and doubtful ones marked."""

    def __init__(self, reading: Reading) -> None:
        assert reading.sheet is not None
        headings = reading.headings
        self._sheet, self._uses = headings.sheet if headings else reading.sheet, _uses(reading.layout)
        self._headings, self._asked = headings, _in_question(reading)
        self._header = headings.rows if headings else range(0)
        self._used_rows = np.arange(self._sheet.height) >= self._header.start
        if reading.rows is not None:
            self._used_rows[self._header.stop :] = False
            self._used_rows[reading.rows] = True
        super().__init__(self._sheet.height, self._sheet.width, self._title)

    def _title(self, column: int) -> str:
        return column_letter(column) + (f"  ·  {self._uses[column]}" if column in self._uses else "")

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        row, column, headings = index.row(), index.column(), self._headings
        if role == Data.DisplayRole:
            is_added = headings and row == headings.row and column >= self._sheet.width - headings.added
            text = headings.titles[column] if headings and is_added else self._sheet.text(row, column)
            return " ".join(text[:200].split())
        unused = not self._used_rows[row] or (self._uses and column not in self._uses)
        if role == Data.BackgroundRole and column in self._asked and row >= self._header.start:
            return theme.colour(Role.WARNING_FILL)
        if role == Data.ForegroundRole and unused and not (column in self._asked and self._used_rows[row]):
            return theme.colour(Role.FAINT)
        if role == Data.BackgroundRole and row in self._header and not unused:
            return theme.colour(Role.SELECTION)
        return None


def _in_question(reading: Reading) -> set[int | None]:
    """Returns the columns that the reading's assumed answers refer to."""
    names: list[Any] = []
    for changes in (answer.changes for answer in reading.answers.values()):
        for value in (changes[choice] for choice in changes.keys() & {"item", "date", "quantity", "where", "details"}):
            names += [getattr(each, "column", each) for each in (value if isinstance(value, tuple) else (value,))]
    return set(map(reading.headings.find, names)) if reading.headings else set()


def _uses(layout: Layout | None) -> dict[int, str]:
    if layout is None:
        return {}
    quantity = {Shape.ITEMS_DOWN: "period", Shape.ITEMS_ACROSS: "item"}.get(layout.shape, "quantity")
    single = {layout.date: "periods", layout.year: "year", layout.month: "month"}
    return {
        **dict.fromkeys(layout.quantities, quantity),
        **dict.fromkeys(layout.item_parts, "items"),
        **{column: field_name(field) for field, column in layout.fields.items()},
        **{column: use for column, use in single.items() if column is not None},
    }


class ItemsModel(_ReadOnlyModel):
    def __init__(self, rows: int, headings: list[str], entry: Callable[[int, int], Entry]) -> None:
        super().__init__(rows, len(headings), headings.__getitem__)
        self._entry = entry

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        if role not in (Data.DisplayRole, Data.TextAlignmentRole, Data.ForegroundRole):
            return None
        entry = self._entry(index.row(), index.column())
        entry = date_text(entry) if isinstance(entry, date) else entry
        if entry is None or isinstance(entry, str):
            return entry if role == Data.DisplayRole else None
        if role == Data.ForegroundRole:
            return None if entry else theme.colour(Role.FAINT)
        return formatting.number(entry, 3) if role == Data.DisplayRole else RIGHT


def demand_model(scenario: Scenario) -> ItemsModel:
    def entry(row: int, column: int) -> Entry:
        item = scenario.items[row]
        if column == 0 or item.demand is None:
            return None if column else item.name
        if column == 1:
            return sum(entries(item.demand)) * (1 if isinstance(item.demand, tuple) else scenario.horizon)
        return value_in(item.demand, column - 2)

    periods = [scenario.period_label(period) for period in range(scenario.horizon)]
    return ItemsModel(len(scenario.items), ["Item", "Total", *periods], entry)


def _stock_cells(item: Item, calendar: Calendar | None) -> list[Entry]:
    lots = item.opening_stock
    expiry = [day for lot in lots if calendar and lot.is_on_hand and (day := expiry_date(calendar, lot))]
    due = [due_date(calendar, lot) for lot in lots if calendar and not lot.is_on_hand]
    return [on_hand(item), min(expiry, default=None), on_order(item), min(due, default=None)]


def details_model(scenario: Scenario) -> ItemsModel:
    """Shows the stock first, as a count or a list of open orders is the table that comes most often."""
    table, calendar = item_table(scenario), lot_calendar(scenario)
    stock = {item.name: _stock_cells(item, calendar) for item in scenario.items}
    stated, blanks = table[0].index("Opening stock"), [None] * len(_STOCK_HEADINGS)
    added = [_STOCK_HEADINGS, *(stock.pop(str(row[0]), blanks) for row in table[1:])]
    headings, *rows = (
        [row[0], *cells, *row[1:stated], *row[stated + 1 :]] for row, cells in zip(table, added, strict=True)
    )
    filled = [column for column in range(len(headings)) if any(row[column] for row in rows)]
    return ItemsModel(len(rows), [str(headings[column]) for column in filled], lambda row, at: rows[row][filled[at]])


class Preview(ReadOnlyTable):
    def __init__(self, name: str) -> None:
        super().__init__(name, "boxed")
        self._model: QAbstractTableModel | None = None
        self.setWordWrap(False)
        self.setMinimumHeight(90)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setDefaultSectionSize(96)

    def display(self, model: QAbstractTableModel | None) -> None:
        self.setModel(model)
        self._model = model
        if model is None:
            return
        for column in range(min(model.columnCount(), 15)):
            texts = [model.index(row, column).data() or "" for row in range(min(model.rowCount(), 30))]
            title = model.headerData(column, Qt.Orientation.Horizontal)
            widest = max(map(self.fontMetrics().horizontalAdvance, (*texts, title)))
            self.setColumnWidth(column, min(220, max(64, widest + 24)))

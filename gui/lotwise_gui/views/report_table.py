"""The read-only table of the Orders and Compare tabs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any, Generic, TypeVar

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QLocale, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableView

from lotwise.model import Ints
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.widgets.clipboard import tabbed
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import RIGHT, Data, Index, ReadOnlyTable, SizedModel, selected_blocks

ROWS_MEASURED = 40
ROWS_WORTH_A_THREAD = 1000
NARROWEST = 80
Row = TypeVar("Row")


@dataclass(frozen=True)
class ReportColumn(Generic[Row]):
    title: str
    text: Callable[[Row], str]
    alignment: Qt.AlignmentFlag = RIGHT
    tip: str = ""


class ReportModel(SizedModel):
    """Each of the `columns` makes its cell's text from an entry of `rows`."""

    rows: Sequence[Any] | Ints = ()
    columns: Sequence[ReportColumn[Any]] = ()

    def show_rows(self, rows: Sequence[Any] | Ints, columns: Sequence[ReportColumn[Any]]) -> None:
        self.beginResetModel()
        self.rows, self.columns, self.shape = rows, columns, (len(rows), len(columns))
        self.endResetModel()

    def row_reader(self) -> Callable[[int], Sequence[str]]:
        """Returns a function that gives a row's texts as they are now, even after the table has changed."""
        columns, rows = self.columns, self.rows
        return lambda row: [column.text(rows[row]) for column in columns]

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        column = self.columns[index.column()]
        if role == Data.DisplayRole:
            return column.text(self.rows[index.row()])
        return column.alignment if role == Data.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Data.ToolTipRole:
            return tooltip(column.tip)
        if role == Data.DisplayRole:
            return column.title
        return column.alignment if role == Data.TextAlignmentRole else None


class Padded(QStyledItemDelegate):
    """Keeps a number apart from the text in the next column."""

    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        text = " ".join(str(value).splitlines())
        return text if text.endswith(".") else f" {text} "  # A sentence may wrap, and must keep a straight edge.


class ReportTable(ReadOnlyTable):
    def __init__(self, name: str, model: ReportModel, yielding: Sequence[int] = (), last_text: str = "") -> None:
        """The `yielding` columns are narrowed if the last one would otherwise have no room for `last_text`."""
        super().__init__(name)
        self._model, self._yielding, self._natural = model, yielding, dict[int, int]()
        self._last_width = self.fontMetrics().horizontalAdvance(last_text) + 18
        self.setModel(model)
        self.setItemDelegate(Padded(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        # A header that shares the selection asks about every selected row each time it paints.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(model, self))
        self.horizontalHeader().setStretchLastSection(True)

    def fit_columns(self, widest: int = 230, samples: Mapping[int, str] | None = None) -> None:
        """Fits the columns' widths to the first rows only, since there may be a million, and to any `samples`."""
        model, width = self.model(), self.fontMetrics().horizontalAdvance
        for column in range(model.columnCount()):
            rows = [row for row in range(min(model.rowCount(), ROWS_MEASURED)) if self.columnSpan(row, column) == 1]
            texts = [model.index(row, column).data() for row in rows] + [(samples or {}).get(column)]
            heading = width(model.headerData(column, Qt.Orientation.Horizontal)) + 18 * self.isSortingEnabled()
            self.setColumnWidth(column, min(widest, max(heading, *(width(text or "") for text in ["", *texts])) + 18))
        self._natural = {column: self.columnWidth(column) for column in self._yielding}
        self._squeeze()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._squeeze()

    def _squeeze(self) -> None:
        """Narrows the yielding columns, the widest first, so that the last column is in sight."""
        if widths := dict(self._natural):
            last = self._model.columnCount() - 1
            needed = sum(widths.get(column, self.columnWidth(column)) for column in range(last)) + self._last_width
            for _ in range(needed - self.viewport().width()):
                widest = max(widths, key=widths.__getitem__)
                widths[widest] = max(NARROWEST, widths[widest] - 1)
            for column, width in {**widths, last: self._last_width}.items():
                self.setColumnWidth(column, width)

    def selected_rows(self) -> Ints:
        spans = [np.arange(span.top(), span.bottom() + 1) for span in selected_blocks(self)]
        return np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *spans]))

    def copy(self) -> None:
        """Copies the selected rows, or all of them, with their headings, for pasting into a spreadsheet."""
        model = self._model
        rows = self.selected_rows().tolist() or range(model.rowCount())
        headings = [column.title for column in model.columns]
        write = partial(tabbed, chain([headings], map(model.row_reader(), rows)))
        QGuiApplication.clipboard().setText(wait_for(write) if len(rows) > ROWS_WORTH_A_THREAD else write())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

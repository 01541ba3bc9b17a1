"""The read-only table of the Orders and Compare tabs."""

import csv
import io

from PySide6.QtCore import QAbstractTableModel, QLocale, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableView

from lotwise_gui.formatting import decimal_mark, number

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
ROWS_MEASURED = 40


def in_column(amount: float) -> str:
    """Money with two decimals always, so that the figures line up."""
    whole, _, cents = number(round(amount, 2), 2).partition(decimal_mark())
    return f"{whole}{decimal_mark()}{cents:0<2}"


class _Padded(QStyledItemDelegate):
    """Keeps a number apart from the text in the next column."""

    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        return f" {' '.join(str(value).splitlines())} "


class ReportTable(QTableView):
    def __init__(self, name: str, model: QAbstractTableModel) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setModel(model)
        self.setItemDelegate(_Padded(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)

    def fit_columns(self, widest: int = 230) -> None:
        """From the first rows only, since there may be a million."""
        model, width = self.model(), self.fontMetrics().horizontalAdvance
        for column in range(model.columnCount()):
            rows = [row for row in range(min(model.rowCount(), ROWS_MEASURED)) if self.columnSpan(row, column) == 1]
            texts = [model.index(row, column).data() for row in rows]
            heading = width(model.headerData(column, Qt.Orientation.Horizontal)) + 18 * self.isSortingEnabled()
            self.setColumnWidth(column, min(widest, max(heading, *(width(text or "") for text in ["", *texts])) + 20))

    def copy(self) -> None:
        """The selected rows, or all of them, with their headings: ready to paste into a spreadsheet."""
        model, text = self.model(), io.StringIO()
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        columns, writer = range(model.columnCount()), csv.writer(text, dialect="excel-tab", lineterminator="\n")
        writer.writerow(model.headerData(column, Qt.Orientation.Horizontal) for column in columns)
        for row in rows or range(model.rowCount()):
            writer.writerow(_as_text(model.index(row, column).data() or "") for column in columns)
        QGuiApplication.clipboard().setText(text.getvalue())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)


def _as_text(cell: str) -> str:
    """A spreadsheet would take a name such as "=A1" for a formula."""
    number_like = cell[1:2].isdigit() and not any(letter.isalpha() for letter in cell)
    return (
        f"'{cell}" if cell[:1] in ("=", "@") or (cell[:1] in ("+", "-") and not number_like) else cell.replace("−", "-")
    )

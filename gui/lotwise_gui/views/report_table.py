"""The read-only table of the Orders and Compare tabs."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QLocale, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableView

from lotwise_gui.background.waiting import wait_for
from lotwise_gui.widgets.clipboard import tabbed

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
ROWS_MEASURED = 40
ROWS_WORTH_A_THREAD = 1000


class ReportModel(QAbstractTableModel):
    def row_reader(self) -> Callable[[int], Sequence[str]]:
        """Returns a function that gives a row's texts as they are now, even after the table has changed."""
        raise NotImplementedError


class Padded(QStyledItemDelegate):
    """Keeps a number apart from the text in the next column."""

    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        text = " ".join(str(value).splitlines())
        return text if text.endswith(".") else f" {text} "  # A sentence may wrap, and must keep a straight edge.


class ReportTable(QTableView):
    def __init__(self, name: str, model: ReportModel) -> None:
        super().__init__()
        self._model = model
        self.setAccessibleName(name)
        self.setModel(model)
        self.setItemDelegate(Padded(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        # A header that shares the selection asks about every selected row each time it paints.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(model, self))
        self.horizontalHeader().setStretchLastSection(True)

    def fit_columns(self, widest: int = 230) -> None:
        """Fits the columns' widths to the first rows only, since there may be a million."""
        model, width = self.model(), self.fontMetrics().horizontalAdvance
        for column in range(model.columnCount()):
            rows = [row for row in range(min(model.rowCount(), ROWS_MEASURED)) if self.columnSpan(row, column) == 1]
            texts = [model.index(row, column).data() for row in rows]
            heading = width(model.headerData(column, Qt.Orientation.Horizontal)) + 18 * self.isSortingEnabled()
            self.setColumnWidth(column, min(widest, max(heading, *(width(text or "") for text in ["", *texts])) + 18))

    def copy(self) -> None:
        """Copies the selected rows, or all of them, with their headings, for pasting into a spreadsheet."""
        model, selection = self._model, self.selectionModel().selection()
        spans = [selection.at(position) for position in range(selection.count())]
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)}) or range(
            model.rowCount()
        )
        headings = [model.headerData(column, Qt.Orientation.Horizontal) for column in range(model.columnCount())]
        write = partial(tabbed, chain([headings], map(model.row_reader(), rows)))
        QGuiApplication.clipboard().setText(wait_for(write) if len(rows) > ROWS_WORTH_A_THREAD else write())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

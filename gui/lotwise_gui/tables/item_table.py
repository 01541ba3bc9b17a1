"""Every item in one table, for changing many at once. The sidebar's search narrows it."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QShowEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from lotwise_gui import theme
from lotwise_gui.controls import column, rule
from lotwise_gui.document import Document
from lotwise_gui.plain_text import ElidedLabel
from lotwise_gui.tables.complaint import Complaint
from lotwise_gui.tables.item_model import COLUMNS, ItemModel
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.tables.sheet_view import SheetView
from lotwise_gui.theme import Role

NAME_WIDTH = 150
HINT = "To change many items: select their cells, type a value, press Ctrl+Enter. Or paste a column from Excel."


class _Names(QHeaderView):
    """The frozen first column."""

    def __init__(self, model: ItemModel) -> None:
        super().__init__(Qt.Orientation.Vertical, sectionsClickable=True)
        self._model = model
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(NAME_WIDTH, 1)

    def paintSection(self, painter: QPainter, rect: QRect, row: int) -> None:
        painter.fillRect(rect, theme.colour(Role.SUNKEN))
        painter.fillRect(rect.left(), rect.bottom(), rect.width(), 1, theme.colour(Role.GRID))
        painter.fillRect(rect.right(), rect.top(), 1, rect.height(), theme.colour(Role.BORDER))
        current = self._model.item_of_row[row] == self._model.document.item_position
        painter.setPen(theme.colour(Role.ACCENT if current else Role.TEXT))
        name = self.fontMetrics().elidedText(
            self._model.item_name(row), Qt.TextElideMode.ElideMiddle, rect.width() - 16
        )
        painter.drawText(rect.adjusted(10, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, name)


class ItemTable(QWidget):
    def __init__(self, document: Document, positions: Callable[[], Sequence[int]]) -> None:
        super().__init__()
        self._document, self._positions, self._following = document, positions, False
        self.model = ItemModel(document, self)
        self.view, self.complaint = SheetView(self.model), Complaint()
        self.view.setAccessibleName("Item table")
        self.view.setVerticalHeader(_Names(self.model))
        self.view.verticalHeader().setDefaultSectionSize(self.view.row_height)
        self.view.horizontalHeader().setHighlightSections(False)
        hint = column(ElidedLabel(HINT, "caption"), margins=(10, 5, 10, 5))
        column(self.view, self.complaint, rule(), hint, on=self, spacing=0)
        self.model.refresh(positions())
        for position, found in enumerate(COLUMNS):
            title = self.model.headerData(position, Qt.Orientation.Horizontal)
            width = max(84, self.fontMetrics().horizontalAdvance(title) + 20)
            self.view.setColumnWidth(position, 130 if found.path == ("name",) else width)
        self.view.complained.connect(self.complaint.show_text)
        self.view.selectionModel().currentChanged.connect(self._go_to_item)
        document.inputs_changed.connect(self.refresh)
        document.result_changed.connect(self.view.viewport().update)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self._following = True
        self.model.refresh(self._positions())
        rows, spot, current = self.model.item_of_row, self.view.spot, self._document.item_position
        row = bisect_left(rows, current)
        if rows[row : row + 1] == [current] and (spot.row < 0 or rows[spot.row] != current):
            self.view.go_to(Spot(row, max(0, spot.column)))
        self._following = False
        self.view.summarise()
        for part in (self.view, self.view.horizontalHeader(), self.view.verticalHeader()):
            part.viewport().update()

    def _go_to_item(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._document.go_to(item=self.model.item_of_row[index.row()])

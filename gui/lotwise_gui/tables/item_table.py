"""Every item in one table, for changing many at once. The sidebar's search narrows it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView

from lotwise_gui import theme
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.tables.complaint import Complaint
from lotwise_gui.tables.item_model import SUPPLIER, ItemColumn, ItemTableModel
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.tables.sheet_view import SheetView
from lotwise_gui.theme import Role
from lotwise_gui.widgets.controls import column, passing_menu, row, rule, text_button
from lotwise_gui.widgets.panes import LazyPane
from lotwise_gui.widgets.plain_text import ElidedLabel, menu_text

NAME_WIDTH = 150
ITEMS_WORTH_A_THREAD = 1000
HINT = "To change many items, select their cells, type, and press Ctrl+Enter. Double-click a heading to sort."


class _Names(QHeaderView):
    """Shows the items' names as a frozen first column."""

    def __init__(self, model: ItemTableModel) -> None:
        super().__init__(Qt.Orientation.Vertical, sectionsClickable=True)
        self._model = model
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(NAME_WIDTH, 1)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        painter.fillRect(rect, theme.colour(Role.SUNKEN))
        painter.fillRect(rect.left(), rect.bottom(), rect.width(), 1, theme.colour(Role.GRID))
        painter.fillRect(rect.right(), rect.top(), 1, rect.height(), theme.colour(Role.BORDER))
        current = self._model.item_of_row[section] == self._model.document.item_position
        painter.setPen(theme.colour(Role.ACCENT if current else Role.TEXT))
        name, room = self._model.item_name(section), rect.width() - 16
        name = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, room)
        painter.drawText(rect.adjusted(10, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, name)


class ItemTable(LazyPane):
    def __init__(self, document: Document, positions: Callable[[], Sequence[int]]) -> None:
        super().__init__()
        self._document, self._positions, self._following = document, positions, False
        self.model = ItemTableModel(document, self)
        self.view, self.complaint = SheetView(self.model), Complaint()
        self.view.setAccessibleName("Item table")
        self.view.setVerticalHeader(_Names(self.model))
        self.view.verticalHeader().setDefaultSectionSize(self.view.row_height)
        self.view.horizontalHeader().setHighlightSections(False)
        self._ranks: dict[str, int] = {}
        self._sized_for: tuple[ItemColumn, ...] = ()
        self._sorted_up_by: int | None = None
        self.sort_button = text_button("Sort", self._offer_sorts, "link")
        hint = row(ElidedLabel(HINT, "caption"), self.sort_button, margins=(10, 2, 6, 2))
        hint.setStretch(0, 1)
        self.view.horizontalHeader().sectionDoubleClicked.connect(self._sort_by_heading)
        column(self.view, self.complaint, rule(), hint, on=self, spacing=0)
        self.model.refresh(positions())
        document.opened.connect(self._unsort)
        self.view.complained.connect(self.complaint.show_text)
        self.view.selectionModel().currentChanged.connect(self._go_to_item)
        document.inputs_changed.connect(self.refresh)
        document.result_changed.connect(self.view.viewport().update)

    def _update(self) -> None:
        self._following = True
        self.model.refresh(self._in_order())
        self._size_columns()
        rows, spot, current = self.model.item_of_row, self.view.spot, self._document.item_position
        if (spot.row < 0 or rows[spot.row] != current) and current in rows:
            self.view.go_to(Spot(rows.index(current), max(0, spot.column)))
        self._following = False
        self.view.summarise()
        for part in (self.view, self.view.horizontalHeader(), self.view.verticalHeader()):
            part.viewport().update()

    def sort(self, by: ItemColumn | None, descending: bool = False) -> None:
        """Sorts once, as a spreadsheet does, so that rows stay in place while edited. None sorts by name."""
        items = self._document.scenario.items
        arrange = partial(sorted, range(len(items)), key=partial(self.model.sort_key, column=by), reverse=descending)
        order = wait_for(arrange) if len(items) > ITEMS_WORTH_A_THREAD else arrange()
        self._ranks = {items[position].name: rank for rank, position in enumerate(order)}
        self.refresh()
        self.view.scrollToTop()

    def _unsort(self) -> None:
        self._ranks, self._sorted_up_by = {}, None
        self.refresh()

    def _sort_by_heading(self, section: int) -> None:
        descending = self._sorted_up_by == section
        self._sorted_up_by = None if descending else section
        self.sort(self.model.columns[section], descending)

    def _offer_sorts(self) -> None:
        section, menu = max(0, self.view.spot.column), passing_menu(self)
        title = menu_text(self.model.headerData(section, Qt.Orientation.Horizontal))
        menu.addAction(f"{title}, Largest First", partial(self.sort, self.model.columns[section], True))
        menu.addAction(f"{title}, Smallest First", partial(self.sort, self.model.columns[section]))
        menu.addAction("By Name", partial(self.sort, None))
        menu.addAction("As in the Scenario", self._unsort)
        menu.popup(self.sort_button.mapToGlobal(self.sort_button.rect().topLeft()))

    def _in_order(self) -> Sequence[int]:
        items, ranks = self._document.scenario.items, self._ranks
        positions = self._positions()
        return sorted(positions, key=lambda at: ranks.get(items[at].name, len(ranks))) if ranks else positions

    def _size_columns(self) -> None:
        if self.model.columns != self._sized_for:
            self._sized_for = self.model.columns
            for position, found in enumerate(self.model.columns):
                title = self.model.headerData(position, Qt.Orientation.Horizontal)
                width = min(max(84, self.fontMetrics().horizontalAdvance(title) + 20), 240)
                self.view.setColumnWidth(position, 130 if found is SUPPLIER else width)

    def _go_to_item(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self._document.go_to(item=self.model.item_of_row[index.row()])

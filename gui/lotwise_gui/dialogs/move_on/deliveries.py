"""The deliveries that were due, each with a tick for whether it came."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from lotwise.model.calendar import date_text
from lotwise.model.lot_dates import due_date
from lotwise.week.move_draft import MoveDraft
from lotwise.week.moving_on import DueDelivery
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.formatting import number
from lotwise_gui.theme import Role, colour
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import LEFT, RIGHT, Data, Index, ReadOnlyTable, SizedModel, selected_blocks

HEADINGS = ("Arrived", "Supplier", "Units", "Due")
UNITS, DUE = 2, 3


class DeliveriesModel(SizedModel):
    ticked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._draft: MoveDraft | None = None
        self.rows: list[DueDelivery] = []

    def show_draft(self, draft: MoveDraft) -> None:
        self.beginResetModel()
        self._draft, self.rows, self.shape = draft, draft.due, (len(draft.due), len(HEADINGS))
        self.endResetModel()

    def toggle(self, rows: Iterable[int]) -> None:
        """Ticks these rows or, if all of them have a tick, takes it away."""
        if (draft := self._draft) and (keys := {self.rows[row].key for row in rows}):
            wait_for(lambda: draft.set_arrived(keys, not keys <= draft.arrived))
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, DUE))
            self.ticked.emit()

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        assert self._draft
        delivery, column = self.rows[index.row()], index.column()
        if role in (Data.DisplayRole, Data.ToolTipRole):
            text = " ".join(self._text(self._draft, delivery, column).splitlines())
            return text if role == Data.DisplayRole else tooltip(text)
        if role == Data.CheckStateRole and column == 0:
            return Qt.CheckState.Checked if delivery.key in self._draft.arrived else Qt.CheckState.Unchecked
        if role == Data.ForegroundRole and column == DUE and delivery.period < 0:
            return colour(Role.WARNING)
        if role == Data.ForegroundRole and delivery.period == self._draft.periods:
            return colour(Role.MUTED)
        return (RIGHT if column >= UNITS else LEFT) if role == Data.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Data.TextAlignmentRole:
            return RIGHT if section >= UNITS else LEFT
        return HEADINGS[section] if role == Data.DisplayRole else None

    @staticmethod
    def _text(draft: MoveDraft, delivery: DueDelivery, column: int) -> str:
        scenario, (position, lot) = draft.scenario, delivery.key
        item = scenario.items[position]
        if column != DUE:
            return (item.name, delivery.supplier or "", number(delivery.quantity))[column]
        if (calendar := scenario.calendar) is None:
            return scenario.period_title(delivery.period) if delivery.period >= 0 else "Overdue"
        was_on_its_way = lot < len(item.opening_stock)
        day = due_date(calendar, item.opening_stock[lot]) if was_on_its_way else calendar.first_day(delivery.period)
        return date_text(day, year=False)


class DeliveriesTable(ReadOnlyTable):
    """A click anywhere in a row ticks it, and Space ticks the selected rows."""

    def __init__(self) -> None:
        super().__init__("Deliveries that were due", "boxed")
        self.deliveries = DeliveriesModel()
        self.setModel(self.deliveries)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)
        self.clicked.connect(self._tick)
        self.deliveries.modelReset.connect(self._fit_columns)

    def _tick(self, index: QModelIndex) -> None:
        if len(rows := self._selected()) <= 1 or index.row() not in rows:
            self.deliveries.toggle([index.row()])

    def _selected(self) -> set[int]:
        return {row for block in selected_blocks(self) for row in range(block.top(), block.bottom() + 1)}

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self.deliveries.toggle(self._selected() or [self.currentIndex().row()])
        else:
            super().keyPressEvent(event)

    def _fit_columns(self) -> None:
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, widest in ((1, "Wholesaler Ltd"), (UNITS, "10,000"), (DUE, "Wed 28 May")):
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(widest) + 14)

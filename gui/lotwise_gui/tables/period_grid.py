"""The grid under the chart: a column a period, inputs above and the plan below."""

from PySide6.QtCore import QModelIndex, QSize, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from lotwise.model import Cell, Path
from lotwise.plan import lot_number
from lotwise_gui.document import Document, Selection
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.tables.complaint import Complaint
from lotwise_gui.tables.period_model import PeriodModel
from lotwise_gui.tables.period_rows import PeriodRow, input_rows
from lotwise_gui.tables.period_view import PeriodView
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.widgets.controls import column

DRAG_MILLISECONDS = 150  # The grid follows a drag at its own pace, which leaves the frames to the chart.
LONG_SOLVE_SECONDS = 0.2
SCROLL_BAR = 12


class PeriodGrid(QWidget):
    height_wanted = Signal()

    def __init__(self, document: Document, axis: PeriodAxis) -> None:
        super().__init__()
        self._document, self._axis, self._choosing = document, axis, False
        self.model = PeriodModel(document, self)
        self.view, self.complaint = PeriodView(self.model, axis), Complaint()
        column(self.view, self.complaint, on=self, spacing=0)
        self._height, self._entry, self._item = 0, document.entry, document.item
        self.view.complained.connect(self._complain)
        self.view.selectionModel().currentChanged.connect(self._share_selection)
        self._soon = QTimer(self, singleShot=True, interval=DRAG_MILLISECONDS)
        self._soon.timeout.connect(self.refresh)
        document.plan_changed.connect(self._follow_plan)
        document.selection_changed.connect(self._follow_selection)

    @property
    def lagging(self) -> bool:
        return self._soon.isActive()

    def sizeHint(self) -> QSize:
        complaint = 0 if self.complaint.isHidden() else self.complaint.heightForWidth(self.width())
        rows = self.view.periods.sizeHint().height() + self.model.shape.row * self.view.row_height
        return QSize(400, rows + SCROLL_BAR + complaint)

    def has_row(self, path: Path) -> bool:
        return any(row.input and row.input.path == path for row in input_rows(self._document))

    def reveal(self, cell: Cell) -> None:
        self.refresh()
        row = next(at for at, row in enumerate(self.model.rows) if row.input and row.input.path == cell.path)
        self.view.go_to(Spot(row, cell.period or 0))
        self.view.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        self._entry, self._item = self._document.entry, self._document.item
        self._choosing = True  # Rows that vanish move the cursor, which is not the planner's choice.
        spot, before = self.view.spot, self.model.rows
        changed = self.model.refresh()
        if spot.row >= 0 and self.model.rows != before:
            self._stay_on(before[spot.row], spot)
        self._choosing = False
        self.view.redraw(changed)
        self.view.summarise()
        self._ask_for_height()

    def _stay_on(self, row: PeriodRow, spot: Spot) -> None:
        """Keeps the cursor on its row when another row, such as the pins, appears above it."""
        rows = self.model.rows
        if row in rows and rows.index(row) != spot.row and spot.column < self.model.shape.column:
            self.view.go_to(Spot(rows.index(row), spot.column))

    def _follow_plan(self) -> None:
        document, result = self._document, self._document.result
        same_inputs = document.entry is self._entry and document.item is self._item
        # After a long solve, the chart and the grid are drawn in turn, so that a click waits for only one of them.
        if not document.previewing and not (same_inputs and result and result.seconds > LONG_SOLVE_SECONDS):
            self._soon.stop()
            self.refresh()
        elif not self._soon.isActive():
            self._soon.start()

    def _ask_for_height(self) -> None:
        """Asks for the height that the rows need, except during a drag, when the chart must hold still."""
        if (height := self.sizeHint().height()) != self._height and not self._document.previewing:
            self._height = height
            self.height_wanted.emit()

    def _complain(self, text: str, level: str) -> None:
        self.complaint.show_text(text, level)
        self._ask_for_height()

    def start_afresh(self) -> None:
        self.model.forget_refusals()
        self.refresh()
        self._choosing = True
        self.view.go_to(Spot(0, 0))
        self._choosing = False

    def _share_selection(self, index: QModelIndex) -> None:
        if index.isValid() and not self._choosing:
            row, period = self.model.rows[index.row()], index.column()
            lot = None
            if row.supplier is not None and row.values[period]:
                lot = lot_number(self._document.item, row.supplier, period)
            self._choosing = True
            self._document.select(Selection(period, lot))
            self._choosing = False

    def _follow_selection(self) -> None:
        selection, item = self._document.selection, self._document.item
        self.view.periods.viewport().update()
        period = selection.period
        if self._choosing or self._document.previewing or period is None or period >= self.model.shape.column:
            return
        row = 0
        if selection.lot is not None and selection.lot >= len(item.opening_stock):
            supplier = (selection.lot - len(item.opening_stock)) % len(item.suppliers)
            row = next(at for at, found in enumerate(self.model.rows) if found.supplier == supplier)
        self._choosing = True
        self.view.go_to(Spot(row, period))
        self._choosing = False

"""The grid under the chart: a column a period, inputs above and the plan below."""

from functools import partial

from PySide6.QtCore import QModelIndex, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtWidgets import QMenu, QWidget

from lotwise.model import Cell, Path
from lotwise.plan import lot_number
from lotwise_gui import theme
from lotwise_gui.controls import column
from lotwise_gui.dialogs.horizon import edit_horizon
from lotwise_gui.document import Document, Selection
from lotwise_gui.formatting import number
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.plain_text import label
from lotwise_gui.tables.clipboard import Block
from lotwise_gui.tables.complaint import Complaint
from lotwise_gui.tables.period_headers import PeriodHeader, RowHeader
from lotwise_gui.tables.period_model import PeriodModel
from lotwise_gui.tables.period_rows import PeriodRow, input_rows
from lotwise_gui.tables.period_shades import paint_shades
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.tables.sheet_view import SheetView
from lotwise_gui.theme import Role

DRAG_MILLISECONDS = 150  # The grid follows a drag at its own pace, which leaves the frames to the chart.
LONG_SOLVE_SECONDS = 0.2
NARROWEST_READABLE = 42
NARROWEST_WITH_NUMBERS = 28
SCROLL_BAR = 12


class PeriodView(SheetView):
    enter_moves = Qt.Key.Key_Right  # Along the series, which is how it is typed.

    def __init__(self, model: PeriodModel, axis: PeriodAxis) -> None:
        super().__init__(model)
        self._model, self._axis, self._following = model, axis, False
        self.periods = PeriodHeader(model, self.row_height)
        self.setHorizontalHeader(self.periods)
        self.setVerticalHeader(RowHeader(model, axis, self.row_height))
        self.setAccessibleName("Period grid")
        self.setCornerButtonEnabled(False)
        self.corner = label("", "muted")
        self.corner.setParent(self)
        self.horizontalScrollBar().valueChanged.connect(self._scroll_axis)
        self.horizontalHeader().sectionDoubleClicked.connect(lambda: edit_horizon(model.document))
        axis.changed.connect(self._follow_axis)
        self._follow_axis()

    def lay_out(self) -> None:
        largest = max((row.largest for row in self._model.rows if row.input), default=0)
        digits = self.fontMetrics().horizontalAdvance(number(min(largest, 1e9) * 4, 0)) + 16
        self.periods.measure_labels()
        self.corner.setGeometry(23, 0, self._axis.left - 27, self.periods.sizeHint().height())
        readable = max(NARROWEST_READABLE, digits, self.periods.label_width)
        self._axis.lay_out(self._model.shape.column, self.viewport().width(), readable)

    def arranged(self, block: Block) -> Block:
        """A column of numbers pasted into one row is meant as that row’s series."""
        is_column = all(len(line) == 1 for line in block)
        one_row = len({spot.row for spot in self.selected_spots()}) == 1
        return [[line[0] for line in block]] if block and is_column and one_row else block

    def extend_menu(self, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addAction("Fill to the End", self._fill_to_end)
        menu.addAction("Horizon…", partial(edit_horizon, self._model.document))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.lay_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turned = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and turned.y():
            self._axis.zoom(1.2 ** (turned.y() / 120), event.position().x())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier or not self.verticalScrollBar().maximum():
            self._axis.scroll_to(self._axis.offset - (turned.x() or turned.y()))
        else:
            super().wheelEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        too_narrow = self._axis.column_width < NARROWEST_WITH_NUMBERS
        if not too_narrow:
            super().paintEvent(event)
        last_input = self._model.input_count - 1
        with QPainter(self.viewport()) as painter:
            if too_narrow:
                paint_shades(painter, self, self._model.rows)
            line = self.rowViewportPosition(last_input) + self.rowHeight(last_input) - 1
            painter.fillRect(0, line, self.periods.length() - self.periods.offset(), 1, theme.colour(Role.FAINT))

    def _fill_to_end(self) -> None:
        if spots := self.selected_spots():
            self.select(spots[0], Spot(spots[-1].row, self._model.shape.column - 1))
            self.fill_right()

    def _scroll_axis(self, offset: int) -> None:
        if not self._following:
            self._axis.scroll_to(offset)

    def _follow_axis(self) -> None:
        self._following = True
        if self.periods.defaultSectionSize() != self._axis.column_width:
            self.periods.setDefaultSectionSize(self._axis.column_width)
            self.updateGeometries()
        self.horizontalScrollBar().setValue(self._axis.offset)
        self._following = False


class PeriodGrid(QWidget):
    height_wanted = Signal()

    def __init__(self, document: Document, axis: PeriodAxis) -> None:
        super().__init__()
        self._document, self._axis, self._choosing = document, axis, False
        self.model = PeriodModel(document, self)
        self.view, self.complaint = PeriodView(self.model, axis), Complaint()
        column(self.view, self.complaint, on=self, spacing=0)
        self._height, self._sheet, self._item = 0, document.sheet, document.item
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
        complaint = 0 if self.complaint.isHidden() else self.complaint.sizeHint().height()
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
        self._sheet, self._item = self._document.sheet, self._document.item
        self._choosing = True  # Rows that vanish move the cursor, which is not the planner's choice.
        spot, before = self.view.spot, self.model.rows
        self.model.refresh()
        if spot.row >= 0 and self.model.rows != before:
            self._stay_on(before[spot.row], spot)
        self._choosing = False
        self.view.corner.setText(self._document.scenario.period_unit.title())
        if not self._document.previewing:
            self.view.lay_out()
        self.view.summarise()
        for part in (self.view, self.view.horizontalHeader(), self.view.verticalHeader()):
            part.viewport().update()
        self._ask_for_height()

    def _stay_on(self, row: PeriodRow, spot: Spot) -> None:
        """A row that appears above the cursor, such as the pins, must not leave the cursor on another."""
        rows = self.model.rows
        if row in rows and rows.index(row) != spot.row and spot.column < self.model.shape.column:
            self.view.go_to(Spot(rows.index(row), spot.column))

    def _follow_plan(self) -> None:
        document, result = self._document, self._document.result
        same_inputs = document.sheet is self._sheet and document.item is self._item
        # After a long solve, the chart and the grid are drawn in turn, so that a click waits for only one of them.
        if not document.previewing and not (same_inputs and result and result.seconds > LONG_SOLVE_SECONDS):
            self._soon.stop()
            self.refresh()
        elif not self._soon.isActive():
            self._soon.start()

    def _ask_for_height(self) -> None:
        """Not during a drag, when the chart must stay as it is under the mouse."""
        if (height := self.sizeHint().height()) != self._height and not self._document.previewing:
            self._height = height
            self.height_wanted.emit()

    def _complain(self, text: str) -> None:
        self.complaint.show_text(text)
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
        if (
            self._choosing
            or self._document.previewing
            or selection.period is None
            or selection.period >= self.model.shape.column
        ):
            return
        row = 0
        if selection.lot is not None and selection.lot >= len(item.opening_stock):
            supplier = (selection.lot - len(item.opening_stock)) % len(item.suppliers)
            row = next(at for at, found in enumerate(self.model.rows) if found.supplier == supplier)
        self._choosing = True
        self.view.go_to(Spot(row, selection.period))
        self._choosing = False

"""The period grid's table, whose columns keep in line with the chart above it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QMenu

from lotwise.model import Scenario
from lotwise.week.weekdays import WEEK
from lotwise_gui import theme
from lotwise_gui.formatting import number
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.tables.period_headers import INDENT, PeriodHeader, RowHeader
from lotwise_gui.tables.period_model import PeriodModel
from lotwise_gui.tables.period_shades import paint_shades
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.tables.sheet_view import SheetView
from lotwise_gui.theme import Role
from lotwise_gui.widgets.clipboard import CellBlock
from lotwise_gui.widgets.plain_text import label

NARROWEST_READABLE = 42
NARROWEST_WITH_NUMBERS = 28
TITLES_SHARE = 0.34  # The most of the width that the row titles take.


def _corner_text(scenario: Scenario) -> str:
    if scenario.start and scenario.period_unit == "week":
        return "Week of"
    return scenario.period_unit.title()


class PeriodView(SheetView):
    pin_requested = Signal()
    horizon_requested = Signal()

    enter_moves = Qt.Key.Key_Right  # Along the series, which is how it is typed.

    def __init__(self, model: PeriodModel, axis: PeriodAxis) -> None:
        super().__init__(model)
        self._model, self._axis, self._following = model, axis, False
        self.periods, self.titles = PeriodHeader(model, self.row_height), RowHeader(model, axis, self.row_height)
        self._digits = NARROWEST_READABLE
        self._headed: tuple[object, ...] = ()
        self.setHorizontalHeader(self.periods)
        self.setVerticalHeader(self.titles)
        self.setAccessibleName("Period grid")
        self.setCornerButtonEnabled(False)
        self.corner = label("", "muted")
        self.corner.setParent(self)
        self.horizontalScrollBar().valueChanged.connect(self._scroll_axis)
        self.horizontalHeader().sectionDoubleClicked.connect(self.horizon_requested)
        axis.changed.connect(self._follow_axis)
        self._follow_axis()

    def redraw(self, rows: Sequence[int]) -> None:
        """Repaints these rows, and the headers only if they changed, since painting is most of an edit's cost."""
        scenario = self._model.document.scenario
        if (headed := (self._model.rows, scenario.periods, scenario.start, scenario.period_unit)) != self._headed:
            self._headed = headed
            self.corner.setText(_corner_text(scenario))
            self.periods.measure_labels()
            self.titles.measure_titles()
            self.periods.viewport().update()
            self.titles.viewport().update()
        if not self._model.document.previewing:
            self._lay_out()
        for row in rows:
            self.viewport().update(0, self.rowViewportPosition(row), self.viewport().width(), self.row_height)

    def _lay_out(self) -> None:
        largest = max((row.largest for row in self._model.rows if row.input), default=0)
        digits = self.fontMetrics().horizontalAdvance(number(min(largest, 1e9) * 4, 0)) + 16
        self._axis.widen_left(min(self.titles.wanted_width, int(TITLES_SHARE * self.width())))
        self.corner.setGeometry(INDENT, 0, self._axis.left - INDENT - 4, self.periods.sizeHint().height())
        if (digits := max(digits, NARROWEST_READABLE)) != self._digits:
            self._digits = digits
            self.viewport().update()
        readable = max(self._digits, self.periods.label_width)
        self._axis.lay_out(self._model.shape.column, self.viewport().width(), readable)

    def arranged(self, block: CellBlock) -> CellBlock:
        """Turns a column of cells that is pasted into one row into that row's series."""
        is_column = all(len(line) == 1 for line in block)
        one_row = len({spot.row for spot in self.selected_spots()}) == 1
        return [[line[0] for line in block]] if block and is_column and one_row else block

    def extend_menu(self, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addAction("Fill to the End", self._fill_to_end)
        scenario = self._model.document.scenario
        if scenario.period_unit == "day" and scenario.horizon > WEEK and self.spot.row < self._model.input_count:
            menu.addAction("Repeat the First Week", self.repeat_first_week)
            menu.addAction("Fill the Same Weekday in Every Week", self.fill_by_weekday)
        menu.addAction("Horizon…", self.horizon_requested.emit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        on_order = self.currentIndex().isValid() and self._model.rows[self.spot.row].supplier is not None
        if on_order and event.text().casefold() == "p":
            self.pin_requested.emit()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turned = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and turned.y():
            self._axis.zoom(1.2 ** (turned.y() / 120), event.position().x())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier or not self.verticalScrollBar().maximum():
            self._axis.scroll_to(self._axis.offset - (turned.x() or turned.y()))
        else:
            super().wheelEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.inset = max(0, self._axis.column_width - self._digits) // 2  # Under the heading, however wide the column.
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

    def repeat_first_week(self) -> None:
        rows = {spot.row for spot in self.selected_spots()}
        self._fill_weekly([Spot(row, day) for row in rows for day in range(WEEK)], "Repeat the first week")

    def fill_by_weekday(self) -> None:
        self._fill_weekly(self.selected_spots(), "Fill by weekday")

    def _fill_weekly(self, sources: Sequence[Spot], label: str) -> None:
        """Copies input cells to their weekday in all weeks. Of two on the same weekday, the earlier counts."""
        model = self._model
        weekly = {(s.row, s.column % WEEK): model.full_text(s) for s in reversed(sources) if s.row < model.input_count}
        days = {
            Spot(row, day): text
            for (row, first), text in weekly.items()
            for day in range(first, model.shape.column, WEEK)
        }
        model.enter(days, label)

    def _scroll_axis(self, offset: int) -> None:
        if not self._following:
            self._axis.scroll_to(offset)

    def _follow_axis(self) -> None:
        self._following = True
        if (self.periods.defaultSectionSize(), self.titles.width()) != (self._axis.column_width, self._axis.left):
            self.periods.setDefaultSectionSize(self._axis.column_width)
            self.updateGeometries()
        self.horizontalScrollBar().setValue(self._axis.offset)
        self._following = False

"""A chart along the time axis, which can be zoomed and panned."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QWheelEvent

from lotwise.model import Floats, Ints, Scenario
from lotwise.model.precision import ROUNDING
from lotwise.week.weekdays import WEEK, has_weekdays
from lotwise_gui.document import Document
from lotwise_gui.document.selection import NOTHING, Selection
from lotwise_gui.formatting import sentence
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import ChartCanvas
from lotwise_gui.views.charting.chart import Chart, Ticks
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.legend import draw_text
from lotwise_gui.views.charting.scale import round_step

MOST_PERIODS_IN_VIEW = 750
ZOOM_STEP = 1.3
DRAG_FROM_PIXELS = 4


class PeriodChart(Chart):
    """Period `p` is centred on `x = p`. Only the periods in view are drawn, so the horizon's length does not matter."""

    span_changed = Signal()
    periods_at_first = 106
    has_data = False

    def __init__(self, name: str, document: Document) -> None:
        self.document = document
        self.scenario: Scenario = document.scenario
        super().__init__(name)
        self._horizon_shown = 0
        self._pressed_at: QPointF | None = None
        self._panning = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        """Draws the data of the periods in view, of which there is at least one."""
        raise NotImplementedError

    def fitting_heights(self) -> tuple[float, float]:
        """Returns the y range for the periods in view."""
        return 0, 1

    def selection_at(self, point: QPointF) -> Selection:
        return Selection(self.period_at(point))

    def show_scenario(self, scenario: Scenario) -> None:
        """Redraws after the data have changed. The zoom is kept unless the horizon has changed."""
        self.scenario, self.hint, self.has_data = scenario, None, True
        if scenario.horizon == self._horizon_shown:
            self.show_span(self.x_scale.low, self.x_scale.high - self.x_scale.low)
        else:
            self._horizon_shown = scenario.horizon
            self.show_span(-0.5, self.periods_at_first)

    def show_span(self, first: float, length: float) -> None:
        horizon = self.scenario.horizon
        length = min(max(length, 3), horizon, MOST_PERIODS_IN_VIEW)
        first = max(-0.5, min(first, horizon - 0.5 - length))
        self.show_range(x=(first, first + length), y=self.fitting_heights() if self.has_data else (0, 1))
        self.span_changed.emit()

    def zoom(self, factor: float, pixel: float | None = None) -> None:
        scale = self.x_scale
        anchor = (scale.low + scale.high) / 2 if pixel is None else scale.value_at(pixel)
        length = min(max((scale.high - scale.low) / factor, 3), MOST_PERIODS_IN_VIEW)
        self.show_span(anchor - (anchor - scale.low) * length / (scale.high - scale.low), length)

    def pan(self, pixels: float) -> None:
        scale = self.x_scale
        self.show_span(scale.low + pixels / scale.pixels_a_unit, scale.high - scale.low)

    def fit(self) -> None:
        self.show_span(self.x_scale.low, MOST_PERIODS_IN_VIEW)

    def reveal(self, period: int) -> None:
        scale = self.x_scale
        if beyond := min(period - 0.5 - scale.low, 0) or max(period + 0.5 - scale.high, 0):
            self.pan(beyond * scale.pixels_a_unit)

    def periods_in_view(self) -> Ints:
        first, last = math.floor(self.x_scale.low), math.ceil(self.x_scale.high)
        return np.arange(max(first, 0), min(last + 1, self.scenario.horizon))

    def period_at(self, point: QPointF) -> int:
        return max(0, min(round(self.x_scale.value_at(point.x())), self.scenario.horizon - 1))

    def beside(self, period: int, point: QPointF) -> QPointF:
        """Returns where a period's hint goes. It moves in coarse steps, which spares painting."""
        return QPointF(self.x_scale(period + 0.3), round(point.y() / 40) * 40)

    def period_hint(self, point: QPointF, lines: tuple[str, ...], warning: str = "") -> Hint:
        period = self.period_at(point)
        return Hint(self.beside(period, point), sentence(self.scenario.period_name(period)), lines, warning)

    def draw(self, canvas: ChartCanvas) -> None:
        if len(periods := self.periods_in_view()):
            if (selected := self.document.selection.period) is not None:
                canvas.columns([selected], colour(Role.SELECTION, 0.6))
            self.draw_periods(canvas, periods)

    def x_ticks(self) -> Ticks:
        periods, width = self.periods_in_view().tolist(), self.text_metrics.horizontalAdvance
        sample = periods[:: max(1, len(periods) // 12)] + periods[-1:]
        widest = min(110, max((width(self.scenario.period_label(period)) for period in sample), default=10))
        stride = max(1, round(round_step((widest + 6) / self.x_scale.pixels_a_unit)))
        if has_weekdays(self.scenario) and stride > 2:  # Every tick then falls on the same weekday.
            stride = WEEK * math.ceil((widest + 6) / self.x_scale.pixels_a_unit / WEEK)
        offset = 0 if self.scenario.has_labels else 1
        ticks: Ticks = []
        for period in (period for period in periods if (period + offset) % stride == 0):
            label = " ".join(self.scenario.period_label(period).split())
            label = self.text_metrics.elidedText(label, Qt.TextElideMode.ElideRight, widest + 8)
            if self.x_scale.start <= self.x_scale(period) <= min(self.x_scale.end, self.width() - width(label) / 2):
                ticks.append((period, label))
        return ticks

    def draw_margins(self, painter: QPainter) -> None:
        super().draw_margins(painter)
        if not self.scenario.has_labels and self.x_ticks():
            area = self.plot_area
            corner = QRectF(0, area.bottom() + 5, area.left() - 8, self.text_metrics.height())
            unit = self.scenario.period_unit.title()
            draw_text(painter, unit, corner, colour(Role.MUTED), Qt.AlignmentFlag.AlignRight)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position() if event.button() != Qt.MouseButton.RightButton else None
        self._panning = False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            super().mouseMoveEvent(event)
        elif self._panning or abs(event.position().x() - self._pressed_at.x()) > DRAG_FROM_PIXELS:
            self._panning, self.hint = True, None
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pan(self._pressed_at.x() - event.position().x())
            self._pressed_at = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None and not self._panning:
            inside = self.has_data and self.plot_area.contains(event.position())
            self.document.select(self.selection_at(event.position()) if inside else NOTHING)
        self._pressed_at, self._panning = None, False
        self.viewport().unsetCursor()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, self.hint = event.angleDelta(), None
        if abs(turn.x()) > abs(turn.y()) or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan(-(turn.x() or turn.y()) / 2)
        elif turn.y():
            self.zoom(ZOOM_STEP ** (turn.y() / 120), event.position().x())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current, last = self.document.selection.period, self.scenario.horizon - 1
        before, after = (0, 0) if current is None else (max(current - 1, 0), min(current + 1, last))
        keys = Qt.Key
        goals: dict[int, int] = {keys.Key_Left: before, keys.Key_Right: after, keys.Key_Home: 0, keys.Key_End: last}
        if (period := goals.get(event.key())) is not None:
            self.document.select(Selection(period))
            self.reveal(period)
        elif event.key() == Qt.Key.Key_Escape:
            self.document.select(NOTHING)
        elif event.text() in ("+", "=", "-"):
            self.zoom(1 / ZOOM_STEP if event.text() == "-" else ZOOM_STEP)
        elif event.key() == Qt.Key.Key_F and not event.modifiers():
            self.fit()
        else:
            event.ignore()


def with_headroom(above: Floats | float, below: Floats | float = 0.0, share: float = 0.12) -> tuple[float, float]:
    """Returns a y range with room to spare, given the sizes of what is drawn above the axis and below it."""
    top, depth = float(np.max(above, initial=0)), float(np.max(below, initial=0))
    room = share * (top + depth) or 1.0
    return -(depth + 0.06 * (top + depth)) if depth > ROUNDING else 0.0, top + room

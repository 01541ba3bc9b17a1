"""The frame of every chart: pyqtgraph's view box and axes, with a legend and hints.

The data are painted by one item that sees only the visible range. An item for each bar or arc would cost
more than a frame's time on every step of a drag.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QGraphicsWidget

from lotwise_gui import theme
from lotwise_gui.formatting import compact, number
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import ChartCanvas, pen
from lotwise_gui.views.charting.hint import Hint, draw_hint
from lotwise_gui.views.charting.legend import Key, draw_legend, draw_text, in_rows
from lotwise_gui.views.charting.scale import Scale

Ticks = list[tuple[float, str]]
STALE_OPACITY = 0.45


def number_ticks(scale: Scale, pixels_apart: float) -> Ticks:
    values = scale.ticks(pixels_apart)
    short = [compact(value) for value in values]
    if max(map(abs, values), default=0) >= 100_000 and len(set(short)) == len(short):
        return list(zip(values, short, strict=True))
    return [(value, number(value, 4)) for value in values]


class _Picture(QGraphicsWidget):
    def __init__(self, chart: "Chart") -> None:
        super().__init__()
        self._chart = chart

    def paint(self, painter: QPainter, *_: object) -> None:
        self._chart.paint_picture(painter)


class Chart(pg.GraphicsView):  # type: ignore[misc]
    """A subclass gives `keys`, calls `show_range`, and overrides `draw` and `hint_at`."""

    overhang = 0
    """The drawing may pass the sides of the plot by this many pixels."""
    has_y_axis = True
    has_data = True
    """While this is false, the chart is asked for no drawing and no hint."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(240, 110)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.keys: Sequence[Key] = ()
        self.hint: Hint | None = None
        self.stale = False
        self.small_font = QFont(self.font())
        self.small_font.setPointSizeF(self.font().pointSizeF() * 0.92)
        self.text_metrics = QFontMetricsF(self.small_font)
        self.view_box = pg.ViewBox(enableMenu=False, enableMouse=False, defaultPadding=0)
        self._x_axis, self._y_axis = pg.AxisItem("bottom"), pg.AxisItem("left")
        self._picture = _Picture(self)
        for part in (self.view_box, self._x_axis, self._y_axis, self._picture):
            self.addItem(part)
        self._picture.setZValue(10)
        for axis in (self._x_axis, self._y_axis):
            axis.linkToView(self.view_box)
            axis.setStyle(
                tickFont=self.small_font, tickLength=0, tickAlpha=0, tickTextOffset=5, hideOverlappingLabels=False
            )
            axis.setPen(pg.mkPen(None))
        self.view_box.setRange(xRange=(0, 1), yRange=(0, 1))
        self.x_scale = self.y_scale = Scale(0, 1, 0, 1)
        self.levels: Ticks = []
        """These are the ticks of the y axis."""
        self._laid_out = (QRectF(), QRectF())
        self._ticks: list[Ticks | None] = [None, None]
        self._follow_theme()
        theme.signals.changed.connect(self._follow_theme)

    def draw(self, canvas: ChartCanvas) -> None:
        raise NotImplementedError

    def hint_at(self, point: QPointF) -> Hint | None:
        return None

    def margins(self) -> QMarginsF:
        boxes = self.legend_boxes()
        return QMarginsF(62, boxes[-1].bottom() + 8 if boxes else 10, 16, self.text_metrics.height() + 12)

    def legend_boxes(self) -> list[QRectF]:
        return in_rows(self.keys, self.text_metrics, 12, self.width() - 12)

    def x_ticks(self) -> Ticks:
        return number_ticks(self.x_scale, 80)

    def y_ticks(self) -> Ticks:
        return number_ticks(self.y_scale, 34) if self.has_y_axis else []

    def draw_margins(self, painter: QPainter) -> None:
        draw_legend(painter, self.keys, self.legend_boxes())

    def draw_row_title(self, painter: QPainter, title: str, y: float) -> None:
        """Names a row of a chart without a y axis, in the left margin."""
        box = QRectF(8, self.y_scale(y) - 10, self.x_scale.start - 16, 20)
        draw_text(painter, title, box, colour(Role.TEXT), Qt.AlignmentFlag.AlignRight)

    @property
    def plot_area(self) -> QRectF:
        area = QRectF(self.rect()).marginsRemoved(self.margins())
        return QRectF(area.left(), area.top(), max(area.width(), 20), max(area.height(), 20))

    def show_range(self, x: tuple[float, float] | None = None, y: tuple[float, float] | None = None) -> None:
        """Lays the chart out and has it painted again. A range that is not given stays."""
        area, whole = self.plot_area, QRectF(self.rect())
        if (area, whole) != self._laid_out:  # An axis that is touched is drawn anew, at a quarter of a frame.
            self._lay_out(area, whole)
        if x or y:
            self.view_box.setRange(xRange=x, yRange=y, padding=0)
        (left, right), (bottom, top) = self.view_box.viewRange()
        self.x_scale = Scale(float(left), float(right), area.left(), area.right())
        self.y_scale = Scale(float(bottom), float(top), area.bottom(), area.top())
        self.levels = self.y_ticks()
        ticks: list[Ticks | None] = [self.x_ticks(), self.levels]
        for axis, old, new in zip((self._x_axis, self._y_axis), self._ticks, ticks, strict=True):
            if new != old:
                axis.setTicks([new])
        self._ticks = ticks
        self.viewport().update()

    def _lay_out(self, area: QRectF, whole: QRectF) -> None:
        self._laid_out = (area, whole)
        self.view_box.setGeometry(area)
        self._picture.setGeometry(whole)
        self._x_axis.setHeight(max(1, whole.bottom() - area.bottom()))
        self._x_axis.setGeometry(QRectF(area.bottomLeft(), QPointF(area.right(), whole.bottom())))
        self._y_axis.setWidth(area.left())
        self._y_axis.setGeometry(QRectF(QPointF(0, area.top()), area.bottomLeft()))

    def show_hint(self, hint: Hint | None) -> None:
        if hint != self.hint:
            self.hint = hint
            self.viewport().update()

    @contextmanager
    def on_its_own(self) -> Iterator[None]:
        """Makes the chart look as it should in an exported picture, while the block runs."""
        self.show_hint(None)
        yield

    def render(self, *arguments: object) -> None:
        with self.on_its_own():
            super().render(*arguments)

    def paint_picture(self, painter: QPainter) -> None:
        painter.setFont(self.small_font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        canvas = ChartCanvas(painter, self.x_scale, self.y_scale)
        painter.save()
        try:
            reach = canvas.area.adjusted(-self.overhang, 0, self.overhang, 1)
            painter.setClipRect(reach, Qt.ClipOperation.IntersectClip)
            for value, _ in self.levels:
                canvas.rule(value, pen(colour(Role.GRID if value else Role.FAINT)))
            painter.setOpacity(STALE_OPACITY if self.stale else 1)
            if self.has_data:
                self.draw(canvas)
        finally:
            painter.restore()
        self.draw_margins(painter)
        if self.hint:
            draw_hint(painter, self.hint, QRectF(self.rect()).adjusted(2, 2, -3, -5))

    def _follow_theme(self) -> None:
        self.setBackground(colour(Role.SURFACE))
        for axis in (self._x_axis, self._y_axis):
            axis.setTextPen(colour(Role.MUTED))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "_ticks" in self.__dict__:  # pyqtgraph's constructor calls this too.
            self.resized()

    def resized(self) -> None:
        self.show_range()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        has_hints = self.has_data and self.plot_area.contains(event.position())
        self.show_hint(self.hint_at(event.position()) if has_hints else None)

    def leaveEvent(self, event: QEvent) -> None:
        self.show_hint(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()

"""Drawing in a chart's units, with lines and text that keep their size in pixels at any zoom."""

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

from lotwise.model import Floats
from lotwise.model.precision import ROUNDING
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.scale import Scale

SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
ABOVE, BELOW, CENTRED = QPointF(0.5, 1), QPointF(0.5, 0), QPointF(0.5, 0.5)
_CENTRED_TEXT = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


def pen(ink: QColor, width: float = 1, style: Qt.PenStyle = SOLID) -> QPen:
    return QPen(ink, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def draw_card(painter: QPainter, box: QRectF, radius: float, fill: QColor, outline: QPen | None = None) -> None:
    painter.setPen(outline or Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawRoundedRect(box, radius, radius)


def faded(ink: QColor, alpha: float) -> QColor:
    return QColor.fromRgbF(ink.redF(), ink.greenF(), ink.blueF(), alpha * ink.alphaF())


def blended(ink: QColor, other: QColor, share_of_other: float) -> QColor:
    """Mixes two colours into an opaque one, so that shapes which overlap do not darken each other."""
    parts = ((ink.redF(), other.redF()), (ink.greenF(), other.greenF()), (ink.blueF(), other.blueF()))
    red, green, blue = (mine + (theirs - mine) * share_of_other for mine, theirs in parts)
    return QColor.fromRgbF(red, green, blue)


class ChartCanvas:
    def __init__(self, painter: QPainter, x: Scale, y: Scale) -> None:
        self.painter, self.x, self.y = painter, x, y
        self.area = QRectF(QPointF(x.start, y.end), QPointF(x.end, y.start))
        self._plain, self._bold = QFont(painter.font()), QFont(painter.font())
        self._bold.setWeight(QFont.Weight.DemiBold)
        self.metrics = QFontMetricsF(self._plain)
        self._taken: list[QRectF] = []

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(self.x(float(x)), self.y(float(y)))

    def bars(
        self,
        left: ArrayLike,
        right: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        fill: QColor | None,
        outline: QPen | None = None,
    ) -> None:
        """Draws bars. Those without height are left out, and any other is at least a pixel each way."""
        drawn = np.abs(np.subtract(high, low)) > ROUNDING
        if not drawn.any():
            return
        edges = np.empty((5, np.broadcast(left, right, drawn).size))
        edges[0], edges[2], edges[4] = left, right, drawn
        edges[1], edges[3] = np.maximum(low, high), np.minimum(low, high)
        boxes = edges[:4, edges[4] > 0]
        boxes[::2], boxes[1::2] = self.x(boxes[::2]), self._within(self.y(boxes[1::2]))
        boxes = np.rint(boxes)
        boxes[2:] = np.maximum(boxes[2:] - boxes[:2], 1)
        painter = self.painter
        painter.setPen(outline or Qt.PenStyle.NoPen)
        painter.setBrush(QBrush(fill) if fill else Qt.BrushStyle.NoBrush)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, outline is not None)
        painter.drawRects([QRectF(*box) for box in boxes.T.tolist()])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def columns(self, periods: ArrayLike, fill: QColor) -> None:
        centre = np.asarray(periods, dtype=float)
        self.bars(centre - 0.5, centre + 0.5, self.y.low, self.y.high, fill)

    def steps(self, periods: Floats, values: Floats, stroke: QPen) -> None:
        """Draws a step line with a level for each period. It breaks off where a value is not finite."""
        self.line(np.column_stack((periods - 0.5, periods + 0.5)).ravel(), values.repeat(2), stroke)

    def line(self, x: Floats, y: Floats, stroke: QPen, *, dots: bool = False) -> None:
        xs, ys = self.x(x.astype(float)), self._within(self.y(np.where(np.isfinite(y), y, np.nan)))
        self.painter.strokePath(pg.arrayToQPath(xs, ys, connect="finite"), stroke)
        if dots:
            for centre in np.column_stack((xs, ys))[np.isfinite(ys)].tolist():
                self.dot(QPointF(*centre), 3.5, stroke.color())

    def rule(self, y: float, stroke: QPen) -> None:
        height = round(self.y(y)) + 0.5
        self.painter.setPen(stroke)
        self.painter.drawLine(QLineF(self.x.start, height, self.x.end, height))

    def dot(self, centre: QPointF, radius: float, fill: QColor, outline: QPen | None = None) -> None:
        self.painter.setPen(outline or pen(colour(Role.SURFACE)))
        self.painter.setBrush(fill)
        self.painter.drawEllipse(centre, radius, radius)

    def dots(self, x: Floats, y: Floats, radius: float, fill: QColor, outline: QPen | None = None) -> None:
        self.painter.setPen(outline or Qt.PenStyle.NoPen)
        self.painter.setBrush(fill)
        for centre in zip(self.x(x).tolist(), self.y(y).tolist(), strict=True):
            self.painter.drawEllipse(QPointF(*centre), radius, radius)

    def label(
        self, text: str, at: QPointF, ink: QColor, anchor: QPointF = ABOVE, *, bold: bool = False, backed: bool = False
    ) -> None:
        """Draws a label, unless it would touch an earlier one or has no room. So draw the important ones first."""
        width, height = self.metrics.horizontalAdvance(text) * (1.1 if bold else 1) + 4, self.metrics.height()
        box = QRectF(at.x() - anchor.x() * width, at.y() - anchor.y() * height, width, height)
        if anchor.x() == 0.5 and self.area.left() <= at.x() <= self.area.right():
            box.moveLeft(max(self.area.left(), min(box.left(), self.area.right() - width)))
        if not self.area.contains(box) or any(map(box.intersects, self._taken)):
            return
        self._taken.append(box)
        if backed:
            draw_card(self.painter, box.adjusted(0, 1, 0, -1), 3, colour(Role.SURFACE, 0.88))
        self.painter.setPen(ink)
        self.painter.setFont(self._bold if bold else self._plain)
        self.painter.drawText(box, _CENTRED_TEXT, text)

    def _within(self, pixels: Floats) -> Floats:
        """Clamps y pixels to near the plot, since far-off points would make Qt rasterise very long lines."""
        return np.asarray(np.minimum(np.maximum(pixels, self.y.end - 2000), self.y.start + 2000))

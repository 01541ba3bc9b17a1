"""A chart's legend, and the small marks that it shares with the chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPolygonF

from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import DASHED, DOTTED, SOLID, faded, pen

MARK_WIDTH, GAP, LONGEST_TEXT = 20, 14, 190


class LegendSymbol(Enum):
    BAR = auto()
    AREA = auto()
    OUTLINE = auto()
    BAND = auto()
    LINE = auto()
    DASHES = auto()
    DOTS = auto()
    PIN = auto()
    TICK = auto()
    CROSS = auto()
    ARROW = auto()


@dataclass(frozen=True)
class Key:
    text: str
    ink: QColor
    mark: LegendSymbol = LegendSymbol.BAR


def draw_mark(painter: QPainter, mark: LegendSymbol, ink: QColor, centre: QPointF) -> None:
    x, y = centre.x(), centre.y()
    box = QRectF(x - 5, y - 5, 10, 10)
    painter.setPen(pen(ink, 1.6))
    painter.setBrush(ink)
    match mark:
        case LegendSymbol.BAR:
            painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 1.5, 1.5)
        case LegendSymbol.AREA:
            painter.fillRect(box.adjusted(-1, 1, 1, 0), faded(ink, 0.2))
            painter.drawLine(QLineF(x - 6, y - 4, x + 6, y - 4))
        case LegendSymbol.OUTLINE | LegendSymbol.BAND:
            painter.setPen(pen(ink, 1, DASHED if mark is LegendSymbol.OUTLINE else SOLID))
            painter.setBrush(faded(ink, 0.2 if mark is LegendSymbol.BAND else 0))
            painter.drawRect(box)
        case LegendSymbol.LINE | LegendSymbol.DASHES | LegendSymbol.DOTS:
            style = {LegendSymbol.DASHES: DASHED, LegendSymbol.DOTS: DOTTED}.get(mark, SOLID)
            painter.setPen(pen(ink, 2.5 if mark is LegendSymbol.LINE else 1.4, style))
            painter.drawLine(QLineF(x - 7, y, x + 7, y))
        case LegendSymbol.PIN:
            painter.drawLine(QLineF(x, y, x, y + 6))
            painter.drawEllipse(QPointF(x, y - 2), 2.6, 2.6)
        case LegendSymbol.TICK:
            painter.setPen(pen(ink, 2))
            painter.drawPolyline([QPointF(x - 4, y), QPointF(x - 1, y + 3), QPointF(x + 4.5, y - 4)])
        case LegendSymbol.CROSS:
            painter.setPen(pen(ink, 2))
            painter.drawLines([QLineF(x - 3.5, y - 3.5, x + 3.5, y + 3.5), QLineF(x - 3.5, y + 3.5, x + 3.5, y - 3.5)])
        case LegendSymbol.ARROW:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawPolygon(QPolygonF([QPointF(x - 4, y - 3), QPointF(x + 4, y - 3), QPointF(x, y + 4)]))


def in_rows(keys: Sequence[Key], metrics: QFontMetricsF, left: float, right: float) -> list[QRectF]:
    """Returns boxes for the legend's keys, side by side along the top and wrapping as needed."""
    boxes, x, y, height = [], left, 4.0, metrics.height() + 3
    for key in keys:
        width = MARK_WIDTH + min(metrics.horizontalAdvance(key.text) + 2, LONGEST_TEXT)
        if x > left and x + width > right:
            x, y = left, y + height
        boxes.append(QRectF(x, y, width, height))
        x += width + GAP
    return boxes


def in_column(keys: Sequence[Key], metrics: QFontMetricsF, area: QRectF) -> list[QRectF]:
    """Returns boxes for the legend's keys, one under another. Keys that do not fit even closed up get no box."""
    height = max(metrics.height() - 2, min(metrics.height() + 5, area.height() / max(len(keys), 1)))
    fitting = min(len(keys), int(area.height() / height + 0.01))
    return [QRectF(area.left(), area.top() + row * height, area.width(), height) for row in range(fitting)]


def draw_legend(painter: QPainter, keys: Sequence[Key], boxes: Sequence[QRectF]) -> None:
    for key, box in zip(keys, boxes, strict=False):
        draw_mark(painter, key.mark, key.ink, QPointF(box.left() + 8, round(box.center().y())))
        draw_text(painter, key.text, box.adjusted(MARK_WIDTH, 0, 0, 0), colour(Role.MUTED))


def draw_text(
    painter: QPainter, text: str, box: QRectF, ink: QColor, side: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft
) -> None:
    """Draws one line of text, which ends in … if the box is too narrow."""
    shown = QFontMetricsF(painter.font()).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, box.width())
    painter.setPen(ink)
    painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, shown)

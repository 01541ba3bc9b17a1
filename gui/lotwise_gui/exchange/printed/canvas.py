"""Drawing in points, so that a PDF, a printer and a picture all get the same page."""

from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPen

from lotwise_gui.theme.colours import Role

LEFT, CENTRE, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight
_FINE = 10  # Fonts come in whole pixels, so text is set at ten times its size and scaled down.


def ink(role: Role) -> QColor:
    return QColor(role.value[0])


@cache
def _font(size: float, bold: bool) -> QFont:
    font = QFont(QGuiApplication.font())
    font.setPixelSize(round(size * _FINE))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def text_width(text: str, size: float, bold: bool = False) -> float:
    return QFontMetricsF(_font(size, bold)).horizontalAdvance(text) / _FINE


class PageCanvas:
    def __init__(self, painter: QPainter) -> None:
        self.painter = painter
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def text(
        self,
        area: QRectF,
        text: str,
        size: float = 8.5,
        role: Role = Role.TEXT,
        align: Qt.AlignmentFlag = LEFT,
        bold: bool = False,
    ) -> None:
        """Draws one line of plain text, cut short with … if it does not fit."""
        if not text:
            return
        font, painter = _font(size, bold), self.painter
        fine = QRectF(area.topLeft() * _FINE, area.size() * _FINE)
        line = QFontMetricsF(font).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, fine.width() + 1)
        painter.save()
        painter.scale(1 / _FINE, 1 / _FINE)
        painter.setFont(font)
        painter.setPen(ink(role))
        painter.drawText(fine, int(align | Qt.AlignmentFlag.AlignVCenter) | Qt.TextFlag.TextDontClip, line)
        painter.restore()

    def box(self, area: QRectF, colour: QColor, radius: float = 0) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)
        if radius:
            self.painter.drawRoundedRect(area, radius, radius)
        else:
            self.painter.drawRect(area)

    def rule(self, left: float, right: float, y: float, role: Role = Role.BORDER) -> None:
        self.line([QPointF(left, y), QPointF(right, y)], ink(role), 0.5)

    def line(self, points: Sequence[QPointF], colour: QColor, width: float) -> None:
        pen = QPen(colour, width)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        self.painter.setPen(pen)
        self.painter.drawPolyline(list(points))

    def dot(self, centre: QPointF, colour: QColor, radius: float) -> None:
        self.box(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius), colour, radius)

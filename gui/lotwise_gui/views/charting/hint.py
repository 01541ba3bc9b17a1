"""The card that explains what is under the mouse, and the line that warns of a broken rule."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import draw_card, pen
from lotwise_gui.views.charting.legend import draw_text

PADDING, WIDEST, CLEARANCE = 8, 330, 14
_WRAPPED = Qt.TextFlag.TextWordWrap


@dataclass(frozen=True)
class Hint:
    beside: QPointF
    title: str
    lines: tuple[str, ...] = ()
    warning: str = ""

    @property
    def text(self) -> str:
        return "\n".join(filter(None, (self.title, *self.lines, self.warning)))


def draw_hint(painter: QPainter, hint: Hint, within: QRectF) -> None:
    plain, bold = painter.font(), QFont(painter.font())
    bold.setWeight(QFont.Weight.DemiBold)
    parts = [
        (hint.title, bold, Role.TEXT),
        ("\n".join(hint.lines), plain, Role.MUTED),
        (hint.warning, plain, Role.ERROR),
    ]
    parts = [part for part in parts if part[0]]
    sizes = [QFontMetricsF(font).boundingRect(QRectF(0, 0, WIDEST, 0), _WRAPPED, text) for text, font, _ in parts]
    width = min(WIDEST, max(size.width() for size in sizes)) + 2 * PADDING + 2
    height = sum(size.height() for size in sizes) + 1.5 * PADDING
    left = hint.beside.x() + CLEARANCE
    if left + width > within.right():
        left = max(within.left(), hint.beside.x() - CLEARANCE - width)
    top = max(within.top(), min(hint.beside.y() - height / 2, within.bottom() - height))
    card = QRectF(round(left) + 0.5, round(top) + 0.5, round(width), round(height))
    draw_card(painter, card.adjusted(-1, 0, 1, 3), 7, QColor(0, 0, 0, 22))
    draw_card(painter, card, 6, colour(Role.SURFACE), pen(colour(Role.BORDER)))
    top = card.top() + 0.75 * PADDING
    for (text, font, role), size in zip(parts, sizes, strict=True):
        painter.setFont(font)
        painter.setPen(colour(role))
        painter.drawText(QRectF(card.left() + PADDING, top, width - 2 * PADDING, size.height()), _WRAPPED, text)
        top += size.height()
    painter.setFont(plain)


def draw_warning(painter: QPainter, text: str, within: QRectF) -> None:
    """Draws a one-line warning in the top right corner."""
    metrics = QFontMetricsF(painter.font())
    width = min(metrics.horizontalAdvance(text) + 2 * PADDING + 2, within.width() - 2 * PADDING)
    pill = QRectF(within.right() - PADDING - width, within.top(), width, metrics.height() + 4)
    draw_card(painter, pill, 5, colour(Role.ERROR_FILL))
    draw_text(painter, text, pill.adjusted(PADDING, 0, -PADDING, 0), colour(Role.ERROR))

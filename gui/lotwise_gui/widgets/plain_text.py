"""Shows users' text literally. Qt would otherwise read an item named "<b>" as HTML."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """Returns a plain-text label. `style` is "title", "heading", "caption", "figure", "muted" or "error"."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("kind", style)
    return widget


def show_or_hide(widget: QLabel, text: str) -> None:
    """Sets a label's text. A blank one hides the label, so that it takes no room."""
    widget.setText(text)
    widget.setVisible(bool(text))


def tooltip(text: str) -> str:
    """Escapes text for a tooltip or for one of pyqtgraph's HTML labels. Long text wraps."""
    if not text:
        return ""
    wrapping = "pre" if max(map(len, text.split("\n"))) < 60 else "pre-wrap"
    return f'<p style="white-space: {wrapping}; margin: 0">{html.escape(text)}</p>'


def menu_text(text: str) -> str:
    """Escapes text for menus, buttons and tabs, where & would mark a shortcut."""
    return text.replace("&", "&&")


class ElidedLabel(QLabel):
    """Shows one line that ends in … when it does not fit, and so never widens the window."""

    def __init__(self, text: str = "", style: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("kind", style)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(" ".join(text.splitlines()))

    def minimumSizeHint(self) -> QSize:
        return QSize(10, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(area, int(self.alignment()), shown)

"""The small box in which a bar's quantity is typed."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from lotwise.model import InputError
from lotwise_gui import theme
from lotwise_gui.formatting import parse_quantity, sentence
from lotwise_gui.widgets.controls import OVERLAY
from lotwise_gui.widgets.plain_text import tooltip

WIDTH = 84


class QuantityBox(QLineEdit):
    def __init__(self, chart: QWidget) -> None:
        super().__init__(chart)
        self._chart = chart
        self._accept: Callable[[float], None] | None = None
        self.setAccessibleName("Quantity")
        self.setProperty(OVERLAY, True)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.hide()

    def open_at(self, top: QPointF, text: str, accept: Callable[[float], None]) -> None:
        self._accept, height = accept, self.sizeHint().height()
        left = max(0, min(round(top.x()) - WIDTH // 2, self._chart.width() - WIDTH))
        self.setGeometry(left, max(0, round(top.y()) - height - 2), WIDTH, height)
        theme.set_kind(self, "")
        self.setToolTip("")
        self.setText(text)
        self.show()
        self.setFocus()

    def dismiss(self) -> None:
        self._accept = None
        if self.hasFocus():
            self._chart.setFocus()
        self.hide()

    def _commit(self) -> None:
        try:
            quantity = parse_quantity(self.text())
        except InputError as error:
            theme.set_kind(self, "invalid")
            self.setToolTip(tooltip(sentence(error.problem)))
            QToolTip.showText(self.mapToGlobal(QPoint(0, self.height() // 2)), self.toolTip(), self)
            return
        accept = self._accept
        self.dismiss()
        if accept:
            accept(quantity)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._commit()
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            super().keyPressEvent(event)
        if event.key() != Qt.Key.Key_Tab:
            event.accept()  # Or the chart would take the arrow keys.

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self._accept and event.reason() != Qt.FocusReason.PopupFocusReason:
            self._commit()
            self.dismiss()

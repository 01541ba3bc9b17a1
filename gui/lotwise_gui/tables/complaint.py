"""The red line under a table that says why a value was not entered."""

from PySide6.QtWidgets import QFrame

from lotwise_gui.widgets.controls import row
from lotwise_gui.widgets.plain_text import ElidedLabel, tooltip


class Complaint(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("kind", "error-banner")
        self.label = ElidedLabel("", "error")
        row(self.label, on=self, margins=(10, 4, 10, 4))
        self.hide()

    def show_text(self, text: str) -> None:
        self.label.setText(text)
        self.setToolTip(tooltip(text))
        self.setVisible(bool(text))

"""The line under a table that says what became of an edit: refused, entered in part, or converted."""

from PySide6.QtWidgets import QFrame

from lotwise_gui import theme
from lotwise_gui.widgets.controls import row
from lotwise_gui.widgets.plain_text import label, tooltip

LONGEST = 400


class Complaint(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.label = label(wrap=True)
        self.label.setMinimumWidth(120)
        row(self.label, on=self, margins=(10, 4, 10, 4))
        self.hide()

    def show_text(self, text: str, level: str) -> None:
        """Shows the text, or hides the line if it is blank. `level` is "error", "warning" or "info"."""
        if text:
            theme.set_kind(self, f"{level}-banner")
            theme.set_kind(self.label, "error" if level == "error" else "")
        self.label.setText(text if len(text) <= LONGEST else text[:LONGEST] + "…")
        self.setToolTip(tooltip(text[:4000]) if len(text) > LONGEST else "")
        self.setVisible(bool(text))

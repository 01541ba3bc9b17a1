"""The buttons that choose what a tab shows."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QToolButton, QWidget

from lotwise_gui.widgets.controls import row


class ChoiceButtons(QWidget):
    """Shows a row of buttons, of which one is down."""

    chosen = Signal(int)

    def __init__(self, titles: Sequence[str]) -> None:
        super().__init__()
        self._group = QButtonGroup(self)
        self.buttons = [QToolButton() for _ in titles]
        for position, (button, title) in enumerate(zip(self.buttons, titles, strict=True)):
            button.setText(title)
            button.setCheckable(True)
            button.setChecked(position == 0)
            self._group.addButton(button, position)
        row(*self.buttons, on=self, margins=(0, 0, 10, 0), spacing=2)
        self._group.idClicked.connect(self.chosen)

    @property
    def position(self) -> int:
        return self._group.checkedId()

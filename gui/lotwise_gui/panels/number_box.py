"""A box for one number of the scenario, which shows a refusal in place."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLabel

from lotwise.model import InputError
from lotwise_gui import theme
from lotwise_gui.formatting import editable, parse_number, sentence
from lotwise_gui.widgets.number_edit import NumberEdit
from lotwise_gui.widgets.plain_text import show_or_hide, tooltip


class NumberBox(NumberEdit):
    """Passes a typed number, or None for a blank, to `commit`. An InputError from it is shown in `problem`."""

    def __init__(self, field: str, tip: str, commit: Callable[[float | None], None], problem: QLabel) -> None:
        super().__init__()
        self._commit, self._problem = commit, problem
        self._value: float | None = None
        self.setObjectName(field)
        self.setToolTip(tooltip(tip))
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.editingFinished.connect(self._finish)

    def show_value(self, value: float | None) -> None:
        """Shows the value if it has changed. Otherwise what is being typed stays."""
        if value != self._value:
            self._value = value
            self._show_again()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._show_again()
        else:
            super().keyPressEvent(event)

    def _show_again(self) -> None:
        self.setText(editable(self._value))
        self._complain("")

    def _finish(self) -> None:
        try:
            untouched = self.text() == editable(self._value)  # Which may lack the value's last digits.
            if not untouched and (value := parse_number(self.text())) != self._value:
                self._commit(value)
        except InputError as error:
            self._complain(sentence(error.problem))
        else:
            self._show_again()

    def _complain(self, problem: str) -> None:
        theme.set_kind(self, "invalid" if problem else "")
        show_or_hide(self._problem, problem)

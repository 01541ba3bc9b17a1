"""Spin boxes that read a number as every other box does.

Qt's own drop any key that they do not expect, so that 1,5 or 12.5 would quietly become 15 or 125.
"""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent, QValidator
from PySide6.QtWidgets import QDoubleSpinBox, QToolTip

from lotwise.model import InputError
from lotwise.model.kinds import Number
from lotwise_gui.formatting import editable, parse_number, parse_percent, sentence
from lotwise_gui.widgets.number_edit import NumberEdit
from lotwise_gui.widgets.plain_text import tooltip


class _SpinBox(QDoubleSpinBox):
    def __init__(self, least: float, most: float, decimals: int) -> None:
        super().__init__()
        self.setLineEdit(NumberEdit())
        self.setDecimals(decimals)
        self.setRange(least, most)

    def parse(self, text: str) -> float | None:
        return parse_number(text)

    def textFromValue(self, value: float) -> str:
        return editable(round(value, self.decimals()))

    def valueFromText(self, text: str) -> float:
        return self.value() if self._problem(text) else self._read(text)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Intermediate if self._problem(text) else QValidator.State.Acceptable, text, position

    def fixup(self, text: str) -> str:
        """Shows why the text is refused. Qt calls this before it goes back to the last valid number."""
        if problem := self._problem(text):
            QToolTip.showText(self.mapToGlobal(QPoint(0, self.height() // 2)), tooltip(problem), self)
        return text

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.hasAcceptableInput():
            self.fixup(self.text())  # The text stays to be corrected, and a dialog stays open.
        else:
            super().keyPressEvent(event)

    def _read(self, text: str) -> float:
        if text and text == self.specialValueText():
            return self.minimum()
        if (value := self.parse(text.removeprefix(self.prefix()).removesuffix(self.suffix()))) is None:
            raise InputError("a number is needed here.")
        return Number(self.minimum(), self.maximum(), whole=not self.decimals()).clean(value)

    def _problem(self, text: str) -> str:
        try:
            self._read(text)
        except InputError as error:
            return sentence(error.problem)
        return ""


class CountBox(_SpinBox):
    def __init__(self, least: int, most: int) -> None:
        super().__init__(least, most, decimals=0)

    def value(self) -> int:
        return int(super().value())


class PercentBox(_SpinBox):
    def __init__(self, step: float) -> None:
        super().__init__(0, 100, decimals=4)
        self.setSuffix(" %")
        self.setSingleStep(step)

    def parse(self, text: str) -> float | None:
        return parse_percent(text)

"""What the planner has chosen about the table, which all the dialog's controls share."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from lotwise.files.tables.choices import Answer, Choices
from lotwise.files.tables.reading import Reading


class Chosen(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.choices = Choices()

    def choose(self, **changes: Any) -> None:
        self._become(self.choices.changed(**changes))

    def answer(self, answer: Answer) -> None:
        self._become(answer.applied_to(self.choices))

    def keep(self, reading: Reading | None, *names: str) -> None:
        """Makes the reading's shape and its assumed answers the planner's own, before a change that builds on them."""
        if reading:
            assumed = replace(reading.choices, layout=reading.shape)
            self.choices = replace(self.choices, **{name: getattr(assumed, name) for name in names})

    def forget(self) -> None:
        self._become(Choices())

    def _become(self, choices: Choices) -> None:
        self.choices = choices
        self.changed.emit()

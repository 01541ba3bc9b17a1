"""What the planner has chosen about the table, which all the dialog's controls share."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from lotwise.files.tables.choices import Answer, Choices, Question
from lotwise.files.tables.reading import Reading


class Chosen(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.choices = Choices()
        self.picks: dict[str, str] = {}
        """Picked answers are kept apart from the choices, so that their questions stay open to another answer."""

    def pick(self, question: Question, answer: Answer) -> None:
        self.picks = {**self.picks, question.problem: answer.meaning}
        renames_items = answer.changes.keys() - {"where"} or any("item" in each.changes for each in question.answers)
        self._become(replace(self.choices, only=None) if renames_items else self.choices)

    def choose(self, **changes: Any) -> None:
        self._become(self.choices.changed(**changes))

    def answer(self, answer: Answer) -> None:
        self._become(answer.applied_to(self.choices))

    def keep(self, reading: Reading | None, *names: str) -> None:
        """Adopts the named choices that the reading assumed, before a change that builds on them."""
        if reading:
            assumed = replace(reading.choices, layout=reading.shape)
            self.choices = replace(self.choices, **{name: getattr(assumed, name) for name in names})

    def forget(self) -> None:
        self.picks = {}
        self._become(Choices())

    def _become(self, choices: Choices) -> None:
        self.choices = choices
        self.changed.emit()

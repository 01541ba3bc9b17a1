"""The banners above the preview: what was assumed and should be checked, and what stops the import."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from lotwise.files.tables.choices import Answer, Question
from lotwise.model import InputError
from lotwise_gui import theme
from lotwise_gui.exchange.importing.chosen import Chosen
from lotwise_gui.exchange.importing.controls import combo_box
from lotwise_gui.widgets.controls import STRETCH, column, frame, row, text_button
from lotwise_gui.widgets.plain_text import label

_MOST_ANSWER_BUTTONS = 4
_MARGINS = (14, 10, 14, 10)


class Questions(QWidget):
    def __init__(self, chosen: Chosen) -> None:
        super().__init__()
        self._chosen = chosen
        self.boxes: list[QComboBox] = []
        """There is a box for each question that has a likeliest answer, with that answer chosen."""
        self.answers: list[QWidget] = []
        """These widgets offer answers to the problem that stops the import."""
        self._lines: list[QWidget] = []
        self._keys: list[tuple[str, ...]] = []
        self.recalled, self._assumed, self._stop = frame("info-banner"), frame("warning-banner"), frame("error-banner")
        self.afresh = text_button("Start afresh", chosen.forget, "link")
        reminder = label("Read with the answers that this project remembers for such a table.", wrap=True)
        row(reminder, self.afresh, on=self.recalled, margins=(14, 4, 8, 4)).setStretch(0, 1)
        self._assumptions = column(label("Please check", "heading"), on=self._assumed, margins=_MARGINS)
        self.problem, self._answer_row = label(wrap=True), row()
        column(self.problem, row(self._answer_row, STRETCH), on=self._stop, margins=_MARGINS, spacing=10)
        column(self.recalled, self._assumed, self._stop, on=self)
        self.recalled.hide()

    def display(self, assumed: Mapping[Question, Answer], problem: InputError | None) -> None:
        """Shows the questions and the problem. An unchanged question keeps its box, and so the focus."""
        keys = [(question.problem, *(answer.meaning for answer in question.answers)) for question in assumed]
        same = next((at for at, key in enumerate(keys) if self._keys[at : at + 1] != [key]), len(keys))
        for widget in (*self._lines[same:], *self.answers):
            widget.hide()
            widget.deleteLater()
        self._keys, self._lines, self.boxes = keys, self._lines[:same], self.boxes[:same]
        for question in list(assumed)[same:]:
            self.boxes.append(box := self._box(question, partial(self._chosen.pick, question)))
            self._lines.append(line := QWidget())
            row(label(question.problem, wrap=True), box, on=line, spacing=12).setStretch(0, 1)
            self._assumptions.addWidget(line)
        for (question, answer), box in zip(assumed.items(), self.boxes, strict=True):
            box.setCurrentIndex(question.answers.index(answer))
        self._assumed.setVisible(bool(assumed))
        self._ask(problem)

    def _ask(self, problem: InputError | None) -> None:
        self._stop.setVisible(problem is not None)
        self.problem.setText(str(problem or ""))
        answers = problem.answers if isinstance(problem, Question) else ()
        theme.set_kind(self._stop, "warning-banner" if answers else "error-banner")
        if isinstance(problem, Question) and len(answers) > _MOST_ANSWER_BUTTONS:
            self.answers = [self._box(problem, self._chosen.answer)]
        else:
            self.answers = [text_button(each.meaning[:40], partial(self._chosen.answer, each)) for each in answers]
        for widget in self.answers:
            self._answer_row.addWidget(widget)

    def _box(self, question: Question, take: Callable[[Answer], None]) -> QComboBox:
        box = combo_box()
        box.setAccessibleName(question.problem)
        box.setFixedWidth(17 * self.fontMetrics().height())
        box.addItems([answer.meaning for answer in question.answers])
        box.activated.connect(lambda position: take(question.answers[position]))
        return box

"""One goal: its measure and target, what the plan reaches, and a grip to drag it by."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from lotwise.model import Goal
from lotwise.plan import GoalValue
from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.panels.goals.measures import MEASURES, amount
from lotwise_gui.panels.number_box import NumberBox
from lotwise_gui.widgets.combo_box import SteadyComboBox
from lotwise_gui.widgets.controls import column, icon_button, row
from lotwise_gui.widgets.plain_text import label, tooltip


class _Grip(QToolButton):
    """A card is dragged by this handle. It passes the mouse to the card, and takes the arrow keys itself."""

    stepped = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Priority")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        theme.set_icon(self, "grip")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.stepped.emit(-1 if event.key() == Qt.Key.Key_Up else 1)
        else:
            super().keyPressEvent(event)


class GoalCard(QFrame):
    """Shows whichever goal is at one position in the order of priority."""

    dragged = Signal(int)
    """Carries the y, within the parent, to which the card's top is dragged."""
    dropped = Signal()

    def __init__(self, document: Document, position: int) -> None:
        super().__init__()
        self._document, self.position = document, position
        self._held_at: int | None = None
        self.grip, self.measure, self.remove = _Grip(), SteadyComboBox(), icon_button("close", "Remove this goal")
        self.problem, self.reached, self.miss = label(style="error", wrap=True), label(style="heading"), label()
        self.target = self._number_box("target", "Met at or below this value. 0 means as low as possible.")
        self.under = self._number_box("under", "The weight of each unit by which arrivals fall short of demand.")
        self.over = self._number_box("over", "The weight of each unit by which arrivals exceed demand.")
        self._weights = QWidget()
        for entry, (name, measure) in enumerate(MEASURES.items()):
            self.measure.addItem(measure.title, name)
            self.measure.setItemData(entry, tooltip(measure.tip), Qt.ItemDataRole.ToolTipRole)
        self._lay_out()
        self.measure.activated.connect(self._choose_measure)
        self.remove.clicked.connect(self._remove)

    def _number_box(self, field: str, tip: str) -> NumberBox:
        box = NumberBox(f"Goal.{field}", tip, partial(self._edit, field), self.problem)
        box.setAccessibleName(field.title())
        return box

    def _lay_out(self) -> None:
        self.setProperty("kind", "card")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setToolTip(tooltip("Drag to change the priority, or press ↑ and ↓ on the grip."))
        self.grip.setText(str(self.position + 1))
        self.measure.setObjectName("Goal.measure")
        self.measure.setAccessibleName("Measure")
        self.measure.setMaxVisibleItems(len(MEASURES))
        for control in (self.measure, self.remove):
            control.setCursor(Qt.CursorShape.ArrowCursor)
        self.problem.hide()
        self.target.setFixedWidth(76)
        for figure in (self.reached, self.miss):
            figure.setAlignment(Qt.AlignmentFlag.AlignRight)
            figure.setWordWrap(True)
        aim = row(label("Target", "muted"), self.target, margins=(4, 0, 4, 0))
        aim.addLayout(column(self.reached, self.miss, spacing=0), 1)
        weights = (label("Too few ×", "muted"), self.under, label("Too many ×", "muted"), self.over)
        row(*weights, on=self._weights, margins=(4, 0, 4, 0))
        head = row(self.grip, self.measure, self.remove)
        column(head, aim, self._weights, self.problem, on=self, margins=(6, 6, 6, 7), spacing=5)

    def show_goal(self, goal: Goal, reached: GoalValue | None, *, stale: bool, proven: bool) -> None:
        self.measure.setCurrentIndex(self.measure.findData(goal.measure))
        self.measure.setToolTip(tooltip(MEASURES[goal.measure].tip))
        self.target.show_value(goal.target)
        self.under.show_value(goal.under)
        self.over.show_value(goal.over)
        self._weights.setVisible(goal.measure == "mismatch")
        self.reached.setEnabled(not stale)
        self.reached.setText(f"Reached {amount(goal, reached.value)}" if reached else "")
        if reached is None or not reached.miss:
            text, kind = "Target met" if reached else "", "good"
        elif goal.target:
            text, kind = f"{amount(goal, reached.miss)} over target", "warning"
        else:  # A target of 0 asks for the least, so to be above it is no failure.
            text, kind = "As low as it can be" if proven and not stale else "The lowest so far", "muted"
        self.miss.setText(text)
        theme.set_kind(self.miss, "muted" if stale else kind)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.grip.setFocus()
            self._held_at = round(event.position().y())
            self.raise_()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_at is not None:
            self.dragged.emit(self.y() + round(event.position().y()) - self._held_at)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._held_at is not None:
            self._held_at = None
            self.dropped.emit()

    def _choose_measure(self) -> None:
        self._edit("measure", self.measure.currentData())

    def _edit(self, field: str, value: object) -> None:
        if self.position < len(self._document.scenario.goals):
            self._document.edit(("goals", self.position, field), value, "Change goal")

    def _remove(self) -> None:
        scenario = self._document.scenario
        goals = scenario.goals[: self.position] + scenario.goals[self.position + 1 :]
        self._document.set_scenario(replace(scenario, goals=goals), "Remove goal")

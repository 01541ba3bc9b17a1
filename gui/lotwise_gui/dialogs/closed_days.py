"""Asks on which weekdays nothing is ordered, delivered or sold."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QGridLayout, QWidget

from lotwise.model import Scenario, expand
from lotwise.model.calendar import WEEKDAYS
from lotwise.week.weekdays import WEEK, ClosedDay, Closure, closed_shares, has_weekdays, with_closed_days
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.formatting import number
from lotwise_gui.shell.actions import Action
from lotwise_gui.widgets.choice_buttons import ChoiceButtons
from lotwise_gui.widgets.controls import STRETCH, column, row
from lotwise_gui.widgets.plain_text import ElidedLabel, label

Button, Tick = QDialogButtonBox.StandardButton, Qt.CheckState
TITLES = {
    Closure.ORDERS: "No orders are placed",
    Closure.DELIVERIES: "No deliveries arrive",
    Closure.DEMAND: "There is no demand",
}
THIS_ITEM = 1


class ClosedDaysDialog(QDialog):
    """The ticks are read back from a draft after each click, so they always show what OK would give."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._draft = document, document.scenario
        self._wishes: dict[ClosedDay, bool] = {}
        self._at_first: dict[ClosedDay, float] = {}
        self.setWindowTitle("Closed Days")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.scope, self._name = ChoiceButtons(("All items", "This item")), ElidedLabel("", "muted")
        self.scope.chosen.connect(self._change_scope)
        self.boxes: dict[ClosedDay, QCheckBox] = {}
        grid = QGridLayout()
        grid.setSpacing(10)
        for weekday, name in enumerate(WEEKDAYS):
            grid.addWidget(label(name, "muted"), 0, weekday + 1, Qt.AlignmentFlag.AlignHCenter)
        for line, (closure, title) in enumerate(TITLES.items(), 1):
            grid.addWidget(label(title), line, 0)
            for day in (ClosedDay(closure, weekday) for weekday in range(WEEK)):
                box = self.boxes[day] = QCheckBox()
                box.setAccessibleName(f"{title}, {WEEKDAYS[day.weekday]}")
                box.clicked.connect(partial(self._switch, day))
                grid.addWidget(box, line, day.weekday + 1, Qt.AlignmentFlag.AlignHCenter)
        self.note = label("", "muted", wrap=True)
        self.note.setMinimumSize(440, 6 * self.fontMetrics().lineSpacing())
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._name.setMaximumWidth(240)
        scope = row(self.scope, self._name, STRETCH)
        layout = column(scope, grid, self.note, buttons, on=self, margins=(20, 18, 20, 16), spacing=14)
        layout.setSizeConstraint(layout.SizeConstraint.SetFixedSize)
        self.scope.setVisible(len(document.scenario.items) > 1)
        self._change_scope()

    def accept(self) -> None:
        self._document.set_scenario(self._draft, "Change closed days")
        super().accept()

    @property
    def _positions(self) -> Sequence[int]:
        document = self._document
        return [document.item_position] if self.scope.position == THIS_ITEM else range(len(document.scenario.items))

    def _change_scope(self) -> None:
        scenario = self._document.scenario
        self._name.setText(self._document.item.name if self.scope.position == THIS_ITEM else "")
        self._at_first = closed_shares(scenario, scenario.part(self._positions).items)
        self._redraft()

    def _switch(self, day: ClosedDay, _: bool = False) -> None:
        """A day that only some had closed goes round: closed for all, open for all, and as it was."""
        was_closed, wish = self._shares.get(day) == 1, self._wishes.pop(day, None)
        if not (wish is False and not was_closed and 0 < self._at_first[day] < 1):
            self._wishes[day] = not was_closed
        self._redraft()

    def _redraft(self) -> None:
        scenario, positions = self._document.scenario, self._positions

        def draft() -> tuple[Scenario, dict[ClosedDay, float]]:
            changed = with_closed_days(scenario, positions, self._wishes) if self._wishes else scenario
            return changed, closed_shares(changed, changed.part(positions).items)

        self._draft, shares = wait_for(draft)
        self._shares = {day: shares.get(day, 1) for day in self._at_first}  # Absent once no demand is left.
        for day, box in self.boxes.items():
            share = self._shares.get(day, 0)
            box.setEnabled(day in self._shares)
            box.setCheckState(Tick.Checked if share == 1 else Tick.PartiallyChecked if share else Tick.Unchecked)
        self.note.setText(" ".join(self._remarks()))

    def _remarks(self) -> list[str]:
        scenario, shares = self._document.scenario, self._shares
        pairs = [(scenario.items[position], self._draft.items[position]) for position in self._positions]
        changes = [
            (expand(new.demand, scenario.horizon) - expand(old.demand, scenario.horizon))
            for old, new in pairs
            if new.demand is not old.demand
        ]
        added, removed = (sum(float((sign * change).clip(min=0).sum()) for change in changes) for sign in (1, -1))
        delayed = any(supplier.lead_time % WEEK for old, _ in pairs for supplier in old.suppliers)
        offered = (
            (True, "The pattern holds in every week, also after Move On or with a longer horizon."),
            (True, "Orders and deliveries go together, a lead time apart." if delayed else _SAME_DAY),
            (any(0 < share < 1 for share in shares.values()), "A grey box is closed for only some."),
            (all(day.closure is not Closure.DEMAND for day in shares), "There is no demand to close yet."),
            (removed, f"Demand of {number(removed)} on closed days is removed."),
            (added, f"Reopened days get the middle demand of the others, {number(added)} in all."),
        )
        return [text for wanted, text in offered if wanted]


_SAME_DAY = "Orders and deliveries go together, since they fall on the same weekday."


def edit_closed_days(document: Document, parent: QWidget) -> ClosedDaysDialog:
    dialog = ClosedDaysDialog(document, parent)
    dialog.open()
    return dialog


def closed_days_action(document: Document, parent: QWidget) -> Action:
    tip = "Weekdays without orders, deliveries or demand. It needs a horizon of days with dates"
    run = partial(edit_closed_days, document, parent)
    return Action(
        "closed-days", "C&losed Days…", "horizon", run, tip=tip, enabled=lambda: has_weekdays(document.scenario)
    )

"""Asks on which day stock was counted, if a table states it for a plan whose first period is over."""

from dataclasses import replace
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QRadioButton, QWidget

from lotwise.files.tables.table import Table
from lotwise.model import Scenario, clock
from lotwise.model.calendar import date_text
from lotwise.week.move_draft import periods_behind
from lotwise_gui.widgets.controls import column
from lotwise_gui.widgets.plain_text import label


def counted_items(table: Table) -> set[str]:
    """Returns the items whose stock on hand a table states. A workbook from Lotwise states that of its own start."""
    return set() if table.inputs else {row.item for row in table.item_rows if "opening_stock" in row.figures}


class CountDay(QWidget):
    """Today's count at the old start would have the demand since then taken off a second time."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.today, self.old_start = QRadioButton("Today: move on with it"), QRadioButton()
        self._has_forecast = self._is_read_as_today = False
        self.today.setChecked(True)
        self.today.toggled.connect(self.changed)
        column(label("The stock was counted", "heading"), self.today, self.old_start, on=self)
        self.hide()

    @property
    def moves_on(self) -> bool:
        return not self.isHidden() and self.today.isChecked()

    def read_into(self, scenario: Scenario | None) -> Scenario | None:
        """Returns the scenario to preview the table with. Today's count goes by the calendar after moving on."""
        self._is_read_as_today = self._wants_today
        if not (self._wants_today and scenario and scenario.calendar):
            return scenario
        return replace(scenario, start=scenario.calendar.first_day(periods_behind(scenario, clock.today())))

    def ask_about(self, table: Table | None, before: Scenario | None, after: Scenario | None) -> None:
        """`before` is the scenario that the table updates, if any, and `after` what that would make of it."""
        today, self._has_forecast = clock.today(), bool(table and table.forecast)
        start = (after and after.start) if self._has_forecast else (before and before.start)
        is_late = before and table and periods_behind(before, today) and counted_items(table)
        if is_late and isinstance(start, date) and start <= today:
            self.old_start.setText(f"On {date_text(start)}: just import it")
            self.show()
        else:
            self.hide()
        self.changed.emit()

    @property
    def needs_reading(self) -> bool:
        return self._wants_today != self._is_read_as_today

    @property
    def _wants_today(self) -> bool:
        return self.moves_on and not self._has_forecast  # A forecast would be matched to the wrong periods.

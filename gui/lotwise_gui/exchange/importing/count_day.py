"""Asks on which day stock was counted, if a table states it for a plan whose first period is over."""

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
        self.today.setChecked(True)
        self.today.toggled.connect(self.changed)
        column(label("The stock was counted", "heading"), self.today, self.old_start, on=self)
        self.hide()

    @property
    def moves_on(self) -> bool:
        return not self.isHidden() and self.today.isChecked()

    def ask_about(self, table: Table | None, before: Scenario | None, after: Scenario | None) -> None:
        """`before` is the scenario that the table updates, if any, and `after` what that would make of it."""
        today = clock.today()
        is_late = before and table and periods_behind(before, today) and counted_items(table)
        if is_late and after and after.start and after.start <= today:
            self.old_start.setText(f"On {date_text(after.start)}: just import it")
            self.show()
        else:
            self.hide()
        self.changed.emit()

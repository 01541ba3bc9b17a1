"""Asks when orders that are on their way will come."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCalendarWidget, QComboBox, QDialog, QDialogButtonBox, QWidget

from lotwise.model import Scenario, clock
from lotwise.model.errors import quoted
from lotwise.model.lot_dates import due_date
from lotwise.week.moving_on import LotKey
from lotwise_gui.editors.dates import from_qt, to_qt
from lotwise_gui.formatting import counted, number
from lotwise_gui.widgets.controls import column
from lotwise_gui.widgets.plain_text import label

Button = QDialogButtonBox.StandardButton


class DueDialog(QDialog):
    """Offers the days of the horizon or, without a calendar, its periods."""

    def __init__(self, parent: QWidget, scenario: Scenario, lots: Sequence[LotKey]) -> None:
        super().__init__(parent)
        self.setWindowTitle("New Date")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        item = scenario.items[lots[0][0]]
        lot = item.opening_stock[lots[0][1]]
        what = counted(len(lots), "order") if len(lots) > 1 else f"{number(lot.quantity)} of {quoted(item.name)}"
        self.picker: QCalendarWidget | QComboBox
        if calendar := scenario.calendar:
            self.picker = QCalendarWidget()
            self.picker.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
            self.picker.setDateRange(to_qt(calendar.start), to_qt(calendar.last_day(scenario.horizon - 1)))
            self.picker.setSelectedDate(to_qt(max(clock.today(), due_date(calendar, lot))))
            self.picker.activated.connect(self.accept)
        else:
            self.picker = QComboBox()
            self.picker.addItems([scenario.period_title(period) for period in range(scenario.horizon)])
            self.picker.setCurrentIndex(lot.arrives - 1)
        self.picker.setAccessibleName("Due")
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        question = label(f"When will the {what} come?", "heading", wrap=True)
        column(question, self.picker, buttons, on=self, margins=(20, 18, 20, 16), spacing=12)

    @property
    def due(self) -> date | int:
        if isinstance(self.picker, QComboBox):
            return self.picker.currentIndex()
        return from_qt(self.picker.selectedDate())

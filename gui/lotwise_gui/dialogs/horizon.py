"""Asks for the number of periods, their unit and their labels."""

from typing import get_args

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtWidgets import QComboBox, QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QPlainTextEdit, QWidget

from lotwise.model import InputError, Scenario, limits
from lotwise.model.horizon import with_periods
from lotwise.model.scenario import PeriodUnit
from lotwise_gui import theme
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.formatting import counted
from lotwise_gui.widgets.controls import STRETCH, column, row
from lotwise_gui.widgets.plain_text import label
from lotwise_gui.widgets.spin_boxes import CountBox

NUMBERS, DATES, OWN = "Numbers", "Dates", "My own"
Button = QDialogButtonBox.StandardButton


class HorizonDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, scenario = document, document.scenario
        self.setWindowTitle("Horizon")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.count = CountBox(1, limits.PERIODS)
        self.count.setValue(scenario.horizon)
        self.count.setObjectName("Scenario.periods")
        self.unit = QComboBox()
        self.unit.setObjectName("Scenario.period_unit")
        for unit in get_args(PeriodUnit):
            self.unit.addItem(f"{unit}s", unit)
        self.unit.setCurrentIndex(self.unit.findData(scenario.period_unit))
        self.labels = QComboBox()
        self.labels.addItems([NUMBERS, DATES, OWN])
        self.first = QDateEdit(QDate.currentDate())
        self.first.setCalendarPopup(True)
        self.first.setDisplayFormat("d MMM yyyy")
        self.own = QPlainTextEdit(tabChangesFocus=True, placeholderText="One a line, or paste a row from Excel")
        if isinstance(scenario.periods, tuple):
            self.labels.setCurrentText(OWN)
            known = _known_labels(scenario.periods, document.entry.longest)
            self.own.setPlainText("\n".join(" ".join(text.split()) for text in known))
        self.note = label("", "muted", wrap=True)
        self.note.setMinimumSize(360, 4 * self.fontMetrics().lineSpacing())
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)

        self._form = QFormLayout(horizontalSpacing=16, verticalSpacing=8)
        self._form.addRow("Length", row(self.count, self.unit))
        self._form.addRow("Labels", self.labels)
        self._form.addRow("Starting on", self.first)
        self._form.addRow("", self.own)
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column(self._form, self.note, STRETCH, buttons, on=self, margins=(20, 18, 20, 16), spacing=12)
        layout.setSizeConstraint(layout.SizeConstraint.SetFixedSize)
        for signal in (self.count.valueChanged, self.unit.currentIndexChanged, self.labels.currentIndexChanged):
            signal.connect(self._explain)
        self.own.textChanged.connect(self._explain)
        self._explain()
        self.count.selectAll()

    def accept(self) -> None:
        entry, periods, unit = self._document.entry, self._periods(), self.unit.currentData()
        try:
            changed = wait_for(lambda: with_periods(entry.scenario, periods, unit, longer=entry.longest))
        except InputError as error:
            self.note.setText(str(error))
            theme.set_kind(self.note, "error")
            return
        self._document.set_scenario(changed, "Change horizon")
        super().accept()

    def _periods(self) -> int | tuple[str, ...]:
        count = self.count.value()
        if self.labels.currentText() == DATES:
            return _date_labels(self.first.date(), self.unit.currentData(), count)
        if self.labels.currentText() == OWN:
            return (*self._own_labels(), *[""] * count)[:count]
        return count

    def _own_labels(self) -> list[str]:
        return [text.strip() for text in self.own.toPlainText().rstrip().replace("\t", "\n").splitlines()]

    def _explain(self) -> None:
        scenario, count = self._document.scenario, self.count.value()
        self._form.setRowVisible(self.first, self.labels.currentText() == DATES)
        self._form.setRowVisible(self.own, self.labels.currentText() == OWN)
        if count < scenario.horizon:
            last = scenario.period_name(count - 1)
            text = f"Values after {last} are set aside. Until you close the project, a longer horizon restores them."
        elif count > scenario.horizon:
            text = "New periods start without demand, and repeat the costs and limits of the last one."
        else:
            text = "The unit and the labels change no number."
        if self.labels.currentText() == OWN and (typed := len(self._own_labels())) not in (0, count):
            rest = "are left out" if typed > count else "get numbers"
            text += f" {counted(typed, 'label')} for {counted(count, self.unit.currentData())}: the rest {rest}."
        self.note.setText(text)
        theme.set_kind(self.note, "muted")


def _date_labels(first: QDate, unit: str, count: int) -> tuple[str, ...]:
    locale = QLocale()
    if unit == "month":
        return tuple(locale.toString(first.addMonths(step), "MMM yyyy") for step in range(count))
    days = 7 if unit == "week" else 1
    pattern = "d MMM yy" if days * count > 366 else "d MMM"
    return tuple(locale.toString(first.addDays(days * step), pattern) for step in range(count))


def _known_labels(labels: tuple[str, ...], longest: Scenario | None) -> tuple[str, ...]:
    """Returns the labels with those that a shorter horizon cut off, unless the labels have changed since."""
    earlier = longest.periods if longest else 0
    return earlier if isinstance(earlier, tuple) and earlier[: len(labels)] == labels else labels


def edit_horizon(document: Document, parent: QWidget) -> HorizonDialog:
    dialog = HorizonDialog(document, parent)
    dialog.open()
    return dialog

"""Asks for the number of periods, their unit and their dates or labels."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QPlainTextEdit, QWidget

from lotwise.model import InputError, Scenario, limits
from lotwise.model.horizon import with_periods
from lotwise.model.scenario import PeriodUnit
from lotwise.week.weekdays import WEEK
from lotwise_gui import theme
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.editors.dates import from_qt, start_of_current, to_qt
from lotwise_gui.editors.dating import has_lot_dates, with_start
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
        self._suggested = None if scenario.start else start_of_current(scenario.period_unit)
        """The start follows the unit for as long as it is the one that was suggested."""
        self.first = QDateEdit(to_qt(scenario.start or start_of_current(scenario.period_unit)))
        self.first.setObjectName("Scenario.start")
        self.first.setCalendarPopup(True)
        self.first.setDisplayFormat("ddd d MMM yyyy")
        self.own = QPlainTextEdit(tabChangesFocus=True, placeholderText="One a line, or paste a row from Excel")
        if scenario.start:
            self.labels.setCurrentText(DATES)
        elif isinstance(scenario.periods, tuple):
            self.labels.setCurrentText(OWN)
            known = _known_labels(scenario.periods, document.entry.longest)
            self.own.setPlainText("\n".join(" ".join(text.split()) for text in known))
        self.note = label("", "muted", wrap=True)
        self.note.setMinimumSize(360, 6 * self.fontMetrics().lineSpacing())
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
        for signal in (self.count.valueChanged, self.first.dateChanged, self.own.textChanged):
            signal.connect(lambda *_: self._explain())
        self.unit.currentIndexChanged.connect(self._follow_unit)
        self.labels.currentIndexChanged.connect(self._follow_labels)
        self._explain()
        self.count.selectAll()

    def accept(self) -> None:
        entry, periods, unit, start = self._document.entry, self._periods(), self.unit.currentData(), self._start()

        def change() -> Scenario:
            undated = replace(entry.scenario, start=None) if entry.scenario.start else entry.scenario
            return with_start(
                with_periods(undated, periods, unit, longer=entry.longest), start, entry.scenario.calendar
            )

        try:
            changed = wait_for(change)
        except InputError as error:
            self.note.setText(str(error))
            theme.set_kind(self.note, "error")
            return
        self._document.set_scenario(changed, "Change horizon")
        super().accept()

    def _periods(self) -> int | tuple[str, ...]:
        count = self.count.value()
        return (*self._own_labels(), *[""] * count)[:count] if self.labels.currentText() == OWN else count

    def _start(self) -> date | None:
        return from_qt(self.first.date()) if self.labels.currentText() == DATES else None

    def _own_labels(self) -> list[str]:
        return [text.strip() for text in self.own.toPlainText().rstrip().replace("\t", "\n").splitlines()]

    def _follow_labels(self) -> None:
        needs_unit = self.labels.currentText() == DATES and self.unit.currentData() == "period"
        if needs_unit:
            self.unit.setCurrentIndex(self.unit.findData("week"))
        self._explain("Dates need days, weeks or months, so the periods are now weeks." if needs_unit else "")

    def _follow_unit(self) -> None:
        if from_qt(self.first.date()) == self._suggested:
            self._suggested = start_of_current(self.unit.currentData())
            self.first.setDate(to_qt(self._suggested))
        loses_dates = self.labels.currentText() == DATES and self.unit.currentData() == "period"
        if loses_dates:
            self.labels.setCurrentText(NUMBERS)
        self._explain("Dates need days, weeks or months, so the labels are now numbers." if loses_dates else "")

    def _explain(self, first_remark: str = "") -> None:
        scenario, count, unit = self._document.scenario, self.count.value(), self.unit.currentData()
        self._form.setRowVisible(self.first, self.labels.currentText() == DATES)
        self._form.setRowVisible(self.own, self.labels.currentText() == OWN)
        if count < scenario.horizon:
            last = scenario.period_name(count - 1)
            text = f"Values after {last} are set aside. Until you close the project, a longer horizon restores them."
        elif count > scenario.horizon:
            source = (
                "the same weekday" if scenario.period_unit == "day" and scenario.horizon >= WEEK else "the last one"
            )
            text = f"New periods start without demand, and repeat the costs and limits of {source}."
        else:
            text = "The unit and the labels change no number."
        if self.labels.currentText() == OWN and (typed := len(self._own_labels())) not in (0, count):
            rest = "are left out" if typed > count else "get numbers"
            text += f" {counted(typed, 'label')} for {counted(count, unit)}: the rest {rest}."
        self.note.setText(" ".join(filter(None, (first_remark, text, *self._calendar_remarks()))))
        theme.set_kind(self.note, "muted")

    def _calendar_remarks(self) -> Iterator[str]:
        scenario, start = self._document.scenario, self._start()
        if scenario.start and (start, self.unit.currentData()) != (scenario.start, scenario.period_unit):
            if start and start != scenario.start:
                yield "Another start only renames the periods: stock, demand and orders stay in their columns."
                yield "To go on to a later date, use Plan > Move On."
            if any(map(has_lot_dates, scenario.items)):
                yield "Lots keep their periods, but lose their exact due and expiry dates."


def _known_labels(labels: tuple[str, ...], longest: Scenario | None) -> tuple[str, ...]:
    """Returns the labels with those that a shorter horizon cut off, unless the labels have changed since."""
    earlier = longest.periods if longest else 0
    return earlier if isinstance(earlier, tuple) and earlier[: len(labels)] == labels else labels


def edit_horizon(document: Document, parent: QWidget) -> HorizonDialog:
    dialog = HorizonDialog(document, parent)
    dialog.open()
    return dialog

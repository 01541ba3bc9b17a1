"""Shows what was understood of a table, asks what is in doubt, and then imports it as one step."""

import dataclasses
import itertools
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QProgressBar, QPushButton, QWidget

from lotwise.files.project import Project
from lotwise.files.tables.remembering import with_answers
from lotwise.files.tables.sources.source import Source
from lotwise.model import InputError, Scenario
from lotwise.week.move_draft import StockCount
from lotwise.week.moving_on import due_deliveries
from lotwise_gui.background.progress import progress_of
from lotwise_gui.background.runner import Runner
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.exchange.importing.attempt import Attempt, Reader, scenario_from
from lotwise_gui.exchange.importing.choices_form import ChoicesForm
from lotwise_gui.exchange.importing.chosen import Chosen
from lotwise_gui.exchange.importing.count_day import CountDay, counted_items
from lotwise_gui.exchange.importing.previews import Preview, SourcePreviewModel, demand_model, details_model
from lotwise_gui.exchange.importing.questions import Questions
from lotwise_gui.exchange.importing.selection_form import SelectionForm
from lotwise_gui.exchange.importing.target_form import Target, TargetForm
from lotwise_gui.widgets.controls import STRETCH, column, row, scrolling
from lotwise_gui.widgets.plain_text import ElidedLabel, label

Button = QDialogButtonBox.StandardButton


class ImportDialog(QDialog):
    imported = Signal(str)
    """Carries a summary of what was imported."""
    counted = Signal(StockCount)
    """Carries a stock count that is for the scenario once it has moved on, and so was not imported."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        title: str,
        opener: Callable[[], Source],
        confirm_discard: Callable[[], bool],
        moved: Scenario | None = None,
    ) -> None:
        """With `moved`, the table is a stock count for that scenario, which is not in the project yet."""
        super().__init__(parent)
        self._moved, self.count_day = moved, CountDay()
        self._document, self._confirm_discard = document, confirm_discard
        self._reader, self.runner, self.attempt = Reader(opener), Runner(self), Attempt()
        self.setWindowTitle(f"Import from {title}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        has_work = document.has_project and bool(document.modified or document.path)
        self._remembered = document.imports if document.has_project else ()
        self._chosen = chosen = Chosen(self)
        self.form, self.selection, self.questions = ChoicesForm(chosen), SelectionForm(chosen), Questions(chosen)
        self.destination = TargetForm(document.scenario if document.has_project and not moved else None, has_work)
        self.cells = Preview("The table as it is in the file")
        self.items = Preview("The items as they will be imported")
        self.summary = ElidedLabel("", "heading")
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What was skipped or changed")
        self.notes.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 18)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setFixedWidth(220)
        self._busy_text = label("Reading…", "muted")
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel)
        self.import_button: QPushButton = buttons.button(Button.Ok)
        self.import_button.setText("Import")
        self.import_button.setMinimumWidth(100)
        for button in buttons.buttons():
            button.setIcon(QIcon())
        self._lay_out(buttons)
        room = parent.screen().availableGeometry()
        self.resize(min(1100, room.width() - 40), min(700, room.height() - 60))

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.runner.cancel)
        self.runner.busy_changed.connect(self._show_busy)
        chosen.changed.connect(self._read)
        self.questions.afresh.clicked.connect(self.questions.recalled.hide)
        self.destination.box.activated.connect(self._read)
        self.count_day.changed.connect(self._follow_count_day)
        self._display(self.attempt)
        self._read()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        controls = QWidget()
        heading = label("How the table is read", "heading")
        parts = (column(heading, self.form), self.selection, self.destination, self.count_day, STRETCH)
        column(*parts, on=controls, margins=(0, 0, 12, 0), spacing=14)
        side = scrolling(controls)
        side.setFixedWidth(max(310, 23 * self.fontMetrics().height() - 60))
        self._outcome = QWidget()
        column(self.summary, self.items, self.notes, on=self._outcome, margins=(0, 8, 0, 0))
        main = column(self.questions, label("Your table", "heading"), self.cells, self._outcome)
        main.setStretch(2, 2)
        main.setStretch(3, 3)
        footer = row(self._busy_text, self._bar, STRETCH, buttons, spacing=10)
        column(row(side, main, spacing=8), footer, on=self, margins=(20, 18, 20, 16), spacing=12)

    @property
    def _into(self) -> Scenario | None:
        return self._moved or (self._document.scenario if self.destination.target is Target.UPDATE else None)

    def _read(self) -> None:
        reader, choices, remembered = self._reader, self._chosen.choices, self._remembered
        picks, into = self._chosen.picks, self.count_day.read_into(self._into)
        self._bar.setValue(0)
        self.runner.start(
            lambda job: reader.attempt(choices, picks, into, remembered, progress_of(job)),
            self._display,
            self._bar.setValue,
            self._failed,
        )

    def _follow_count_day(self) -> None:
        imported = self.attempt.imported
        plain = "Import and Move On" if imported and imported.moved_by else "Import"
        self.import_button.setText("Move On…" if self.count_day.moves_on else plain)
        if self.count_day.needs_reading:
            self._read()

    def _failed(self, error: Exception) -> None:
        self._display(Attempt(problem=InputError("The table could not be read, because of a fault in Lotwise.")))

    def _show_busy(self, busy: bool) -> None:
        self._bar.setVisible(busy)
        self._busy_text.setVisible(busy)
        self.import_button.setEnabled(not busy and self.attempt.imported is not None)

    def _display(self, attempt: Attempt) -> None:
        is_first = self.attempt.reading is None
        self.attempt, reading, table, imported = attempt, attempt.reading, attempt.table, attempt.imported
        if reading:
            self._remembered = ()  # From here on, the answers are the planner's to change.
        if attempt.recalled:
            self._chosen.choices = attempt.recalled
            self.questions.recalled.show()
        if reading and table and table.forecast and self.destination.suit(reading.item_names):
            self.attempt = Attempt() if is_first else attempt
            self._read()
            return
        self.form.display(attempt)
        self.selection.display(attempt)
        self.cells.display(SourcePreviewModel(reading) if reading and reading.sheet else None)
        self.questions.display(reading.answers if reading else {}, attempt.problem)
        if is_first and (asking := [*self.questions.boxes, *self.questions.answers]):
            asking[0].setFocus()
        self._outcome.setVisible(imported is not None)
        self.count_day.ask_about(table, None if self._moved else self._into, imported.scenario if imported else None)
        if table and imported:
            scenario, known = imported.scenario, len(self._into.items) if self._into else 0
            self.summary.setText(table.summary)
            self.items.display(demand_model(scenario) if table.forecast else details_model(scenario))
            self.notes.setPlainText("\n".join(f"•  {note}" for note in imported.notes))
            self.notes.setVisible(bool(imported.notes))
            stated = {field for each in table.item_rows for field in each.figures}
            needs_costs = len(scenario.items) > known and not stated >= {"order_cost", "holding_cost"}
            own_workbook = bool(reading and reading.source.written_by_lotwise and table.item_rows)
            new_items = scenario.items[known:] if needs_costs and not own_workbook else ()
            example = min(new_items, key=lambda item: item.holding_cost.unit is not None, default=None)
            self.destination.show_costs(example, scenario.period_unit)

    def accept(self) -> None:
        reading, table, choices, into = self.attempt.reading, self.attempt.table, self._chosen.choices, self._into
        if not self.import_button.isEnabled() or not (reading and table) or (costs := self.destination.costs()) is None:
            return
        try:
            imported = wait_for(lambda: scenario_from(table, choices, into, costs))
        except InputError as error:
            self.questions.display(reading.answers, error)
            return
        scenario, is_count = imported.scenario, bool(self._moved) or self.count_day.moves_on
        # What has arrived is asked, rather than left overdue beside a count that may hold it.
        asks = not self._moved and imported.moved_by > 0 and bool(into and _has_past_due(into, imported.moved_by))
        if is_count or asks:
            if not (asks or counted_items(table)):
                self.questions.display(reading.answers, InputError("The table has no column of stock on hand."))
                return
        elif into and imported.moved_by:
            self._document.move_on(scenario, imported.moved_by, "Import")
        elif into:
            self._document.set_scenario(scenario, "Import")
        elif self.destination.target is Target.SCENARIO:
            taken = {other.name for other in self._document.scenarios}
            names = itertools.chain([scenario.name], (f"{scenario.name} {number}" for number in itertools.count(2)))
            name = next(name for name in names if name not in taken)
            self._document.add_scenarios([dataclasses.replace(scenario, name=name)], "Import")
        elif self._confirm_discard():
            self._document.open(Project((scenario,)), title=scenario.name, modified=True)
        else:
            return
        self._document.remember(wait_for(partial(with_answers, self._document.imports, reading)))
        super().accept()
        if is_count or asks:

            def apply(moved: Scenario) -> Scenario:
                return scenario_from(table, choices, moved, costs).scenario

            self.counted.emit(StockCount(counted_items(table), apply, imported.moved_by if asks else 0))
        else:
            self.imported.emit(table.summary)


def _has_past_due(scenario: Scenario, periods: int) -> bool:
    return any(each.period < periods for each in due_deliveries(scenario, None, periods, proposals_placed=False))

"""Solves for many pairs of tolerances in the background, and fills a heat map cell by cell."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QHideEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QTableView,
    QWidget,
)

from lotwise.files.tables.numbers import plain_signs
from lotwise.model import InputError, Scenario
from lotwise.objectives.sweep import SweepCell, sweep, with_tolerances
from lotwise.result import Options, Status
from lotwise.solving import solve
from lotwise_gui import theme
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.document import Document
from lotwise_gui.formatting import editable, parse_number, sentence
from lotwise_gui.panels.tolerances.heat_map import HeatMap, OutlinedSelection
from lotwise_gui.widgets.controls import STRETCH, column, row
from lotwise_gui.widgets.plain_text import label, tooltip
from lotwise_gui.widgets.table_parts import ReadOnlyTable

DEMAND_PERCENTS = (10, 15, 20, 25, 30)
BUDGET_PERCENTS = (0.25, 0.5, 1, 2, 3, 4, 5)
MOST_STEPS = 30
CELL_SECONDS = 10.0


class SweepWindow(QDialog):
    chosen = Signal(float, float)
    """Carries the demand tolerance and the budget tolerance of the chosen cell."""

    def __init__(self, document: Document, time_limit: Callable[[], float | None], parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._time_limit = document, time_limit
        self._swept: Scenario | None = None
        self.runner, self.heat_map, self.table = Runner(self), HeatMap(self), ReadOnlyTable("Heat map", "boxed")
        self.demand = QLineEdit("  ".join(map(editable, DEMAND_PERCENTS)))
        self.budget = QLineEdit("  ".join(map(editable, BUDGET_PERCENTS)))
        self.satisfaction, self.cost = QRadioButton("Satisfaction"), QRadioButton("Cost")
        self.satisfaction.setChecked(True)
        self.run, self.copy = QPushButton("Start", default=True), QPushButton("Copy", autoDefault=False)
        self.status = label(style="muted", wrap=True)
        self._lay_out()

        self.run.clicked.connect(self._start_or_stop)
        self.copy.clicked.connect(self._copy)
        QShortcut(QKeySequence.StandardKey.Copy, self.table, self._copy, context=Qt.ShortcutContext.WidgetShortcut)
        self.cost.toggled.connect(self.heat_map.show_cost)
        self.table.clicked.connect(self._choose)
        self.table.activated.connect(self._choose)
        self.runner.busy_changed.connect(self._show_progress)
        document.inputs_changed.connect(self._follow_inputs)

    def _lay_out(self) -> None:
        self.setWindowTitle("Sweep over tolerances")
        self.resize(720, 420)
        self.copy.setToolTip(tooltip("Copy the table, to paste into a spreadsheet."))
        self.table.setModel(self.heat_map)
        self.table.setItemDelegate(OutlinedSelection(self))
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setMinimumSectionSize(72)
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.setSectionsClickable(False)
        self.run.setMinimumWidth(self.run.sizeHint().width() + 16)  # The default button turns bold.
        form, foot, caption = QFormLayout(), row(self.status, self.copy, self.run), label("Budget tolerance", "caption")
        for title, box in (("Demand tolerances (%)", self.demand), ("Budget tolerances (%)", self.budget)):
            box.setToolTip(tooltip("Percentages, with spaces between them."))
            form.addRow(title, box)
        form.addRow("Show", row(self.satisfaction, self.cost, STRETCH, spacing=18))
        foot.setStretch(0, 1)
        column(form, row(STRETCH, caption, STRETCH), self.table, foot, on=self, margins=(14, 14, 14, 12), spacing=8)

    def start_if_empty(self) -> None:
        if not self.heat_map.cells and not self.runner.busy:
            self._start_or_stop()

    def hideEvent(self, event: QHideEvent) -> None:
        self.runner.cancel()

    def _start_or_stop(self) -> None:
        if self.runner.busy:
            self.runner.cancel()
            return
        scenario = self._document.scenario
        try:
            demand, budget = _shares(self.demand), _shares(self.budget)
            if scenario.fuzzy is None:
                raise InputError("Switch on tolerances for this scenario first.")
        except InputError as error:
            self._say(sentence(error.problem), "error")
            return
        seconds = min(self._time_limit() or CELL_SECONDS, CELL_SECONDS)
        options = Options(time_limit=seconds, previous=self._document.result)

        def work(job: BackgroundJob) -> None:
            for cell in sweep(solve, scenario, demand, budget, options, job):
                job.report(cell)

        self._swept = with_tolerances(scenario, 0, 0)
        self.heat_map.reset(demand, budget)
        self.runner.start(work, lambda _: None, self._add)

    def _add(self, cell: SweepCell) -> None:
        self.heat_map.add(cell)
        self._show_progress()
        self._mark_current()

    def _follow_inputs(self) -> None:
        """Clears the map when the scenario changes in anything but the two tolerances."""
        scenario = self._document.scenario
        if self._swept and (scenario.fuzzy is None or with_tolerances(scenario, 0, 0) != self._swept):
            self._swept = None
            self.heat_map.reset(self.heat_map.demand, self.heat_map.budget)
            self.runner.cancel()
            self.copy.setEnabled(False)
            self._say("The scenario has changed. Press Start to sweep it.")
        self._mark_current()

    def _mark_current(self) -> None:
        fuzzy, heat_map = self._document.scenario.fuzzy, self.heat_map
        if fuzzy and fuzzy.demand_tolerance in heat_map.demand and fuzzy.budget_tolerance in heat_map.budget:
            down, across = heat_map.demand.index(fuzzy.demand_tolerance), heat_map.budget.index(fuzzy.budget_tolerance)
            self.table.setCurrentIndex(heat_map.index(down, across))
        else:
            self.table.clearSelection()

    def _show_progress(self) -> None:
        cells, total = self.heat_map.cells, len(self.heat_map.demand) * len(self.heat_map.budget)
        self.run.setText("Stop" if self.runner.busy else "Start")
        self.copy.setEnabled(bool(cells))
        state = "Solved" if self.runner.busy else "Stopped at"
        done = "" if len(cells) == total else f"{state} {len(cells)} of {total}. "
        unproven = " * Not proven best in the time allowed." * any(cell.status == Status.FEASIBLE for cell in cells)
        self._say(f"{done}Stronger colour is better. Click a cell to plan with its tolerances.{unproven}")

    def _say(self, text: str, kind: str = "muted") -> None:
        self.status.setText(text)
        theme.set_kind(self.status, kind)

    def _choose(self, index: QModelIndex) -> None:
        if cell := self.heat_map.cell(index):
            self.chosen.emit(cell.demand_tolerance, cell.budget_tolerance)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.heat_map.as_text())


def _shares(box: QLineEdit) -> Sequence[float]:
    """Reads a list of percentages as shares. A comma separates only before a space, as it may be a decimal mark."""
    theme.set_kind(box, "invalid")
    words = re.split(r",\s|[\s;%]", plain_signs(box.text()))
    percents = {value for word in words if (value := parse_number(word)) is not None}
    if not 1 <= len(percents) <= MOST_STEPS:
        raise InputError(f"Give 1 to {MOST_STEPS} percentages, with spaces between them.")
    if not all(0 <= value <= 100 for value in percents):
        raise InputError("A tolerance is between 0 and 100%.")
    theme.set_kind(box, "")
    return [round(value / 100, 8) for value in sorted(percents)]

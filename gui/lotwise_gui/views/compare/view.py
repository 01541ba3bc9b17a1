"""The Compare tab. A comparison runs in the background and fills in row by row."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton

from lotwise.own_plan import whole_own_plan
from lotwise_gui import theme
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.document import Document
from lotwise_gui.document.state import State
from lotwise_gui.views.compare import contenders
from lotwise_gui.views.compare.chart import StandingsChart
from lotwise_gui.views.compare.contenders import Contender
from lotwise_gui.views.compare.model import StandingsModel
from lotwise_gui.views.compare.standings import REFUSED, Standing, compare
from lotwise_gui.views.compare.table import StandingsTable
from lotwise_gui.views.view import View
from lotwise_gui.widgets.choice_buttons import ChoiceButtons
from lotwise_gui.widgets.controls import scrolling
from lotwise_gui.widgets.panes import FittedSplitter
from lotwise_gui.widgets.plain_text import tooltip

SECONDS_EACH = 20


class Comparison(IntEnum):
    RULES = 0
    CONSUMPTION = 1
    METHODS = 2
    SCENARIOS = 3


_TITLES = {
    "Rules of thumb": "The best plan against the textbook rules and your own plan",
    "Consumption": "What it costs when the oldest, the newest, the shortest or the longest date goes first",
    "Methods": "Every method and formulation, with its time and the size of its model",
    "Scenarios": "The scenarios of this project against each other",
}


class CompareView(View):
    chart: StandingsChart

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kind = ChoiceButtons(tuple(_TITLES))
        for button, tip in zip(self.kind.buttons, _TITLES.values(), strict=True):
            button.setToolTip(tooltip(tip))
        self.kind.chosen.connect(self.run)
        self.runner = Runner(self)
        self.runner.busy_changed.connect(self._show_state)
        self.action = QPushButton()
        theme.set_kind(self.action, "link")
        self.action.clicked.connect(self._run_or_stop)
        self.model, self.chart = StandingsModel(), StandingsChart()
        self.table = StandingsTable(self.model)
        self._chart_pane = scrolling(self.chart)
        self._splitter = FittedSplitter(self.table, self._chart_pane)
        self.body.addWidget(self._splitter)
        self.strip.addWidget(self.kind)
        self.strip.addWidget(self.caption, 1)
        self.strip.addWidget(self.action)
        self.add_tool("duplicate", "Copy the table for Excel", self.table.copy)
        self._compared: State | None = None
        self._entry_key: object = None
        self._was_left = self._unasked = False
        document.edited.connect(self.runner.cancel)
        document.opened.connect(self.runner.cancel)

    def run(self) -> None:
        document, self._unasked = self.document, False
        self._compared, self._entry_key, self._was_left = document.state, document.entry.key, False
        results = (document.result_of(position) for position in range(len(document.state)))
        known = {result.scenario.name: result for result in results if result}
        line_up, afresh = self._line_up(), self.kind.position == Comparison.METHODS

        def work(job: BackgroundJob) -> None:
            for standings in compare(line_up(), SECONDS_EACH, job.should_stop, {} if afresh else known):
                job.report(standings)

        self.show_notice("Comparing…")
        self.table.show_standings((), technical=False)
        self.runner.start(work, lambda _: None, self._show_standings)
        self._show_state()

    def refresh(self) -> None:
        """Marks the table as old after an edit. Comparing again would slow the solve that the planner waits for."""
        outdated = self.document.state is not self._compared
        if self.document.entry.key is not self._entry_key or (outdated and self._was_left):
            self.run()
            self._unasked = True
        else:
            self._was_left = False
            if self.model.standings:
                self._show_standings(self.model.standings)
            self._show_state()

    def hideEvent(self, event: QHideEvent) -> None:
        """Cancels a comparison that began only because the tab opened. One that the planner asked for goes on."""
        self._was_left = True
        if self._unasked and self.runner.busy:
            self._entry_key = None
            self.runner.cancel()
            self.invalidate_later()

    def _line_up(self) -> Callable[[], list[Contender]]:
        """Returns a function that lists the contenders. Call it in the background, as it is slow for many items."""
        document = self.document
        scenario, own_orders, result = document.scenario, document.own_orders, document.result
        match Comparison(self.kind.position):
            case Comparison.RULES:
                return lambda: contenders.against_rules(
                    scenario, whole_own_plan(scenario, own_orders, result) if own_orders else None
                )
            case Comparison.CONSUMPTION:
                return partial(contenders.consumption_orders, scenario)
            case Comparison.METHODS:
                return partial(contenders.methods, scenario)
            case Comparison.SCENARIOS:
                return partial(contenders.scenarios, scenario, document.scenarios)

    def _run_or_stop(self) -> None:
        if self.runner.busy:
            self.runner.stop()
        else:
            self.run()

    def _show_standings(self, standings: Sequence[Standing]) -> None:
        technical = self.kind.position == Comparison.METHODS
        self.table.show_standings(standings, technical=technical)
        self.chart.show_standings(standings, by_time=technical)
        self._chart_pane.setVisible(bool(self.chart.rows))
        reasons = {standing.note if standing.verdict == REFUSED else None for standing in standings}
        self.show_notice(reasons.pop() if len(reasons) == 1 else None)
        self._share_height()
        self._show_state()

    def _share_height(self) -> None:
        """The table gets what it needs, and gives way to the chart down to two fifths of the height."""
        standings, height = self.model.standings, self._splitter.height()
        table = self.table.verticalHeader().length() + 1.3 * self.table.verticalHeader().defaultSectionSize()
        chart = self.chart.height_for(sum(standing.verdict != REFUSED for standing in standings)) + 2
        share = int(min(table, max(0.4 * height, min(height - chart, 0.7 * height))))
        self._splitter.offer(share, height - share)

    def _show_state(self) -> None:
        busy, outdated = self.runner.busy, self.document.state is not self._compared
        self.action.setText("Stop" if busy else "Run again")
        self.chart.stale = outdated
        self.chart.viewport().update()
        if not busy and not self.model.standings:
            self.show_notice("The comparison was interrupted. Run it again.")
        self.caption.setText("Comparing…" if busy else "From before the last edit." if outdated else "")

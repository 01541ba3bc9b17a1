"""The tolerance panel: two sliders and a budget above, and what the plan makes of them below."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from lotwise.model import Cell, Fuzzy
from lotwise.model.errors import quoted
from lotwise.objectives.sweep import with_tolerances
from lotwise.result import Result
from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.editors.changes import vary_by_period
from lotwise_gui.formatting import money
from lotwise_gui.panels.number_box import NumberBox
from lotwise_gui.panels.tolerances.outcome import ToleranceOutcome
from lotwise_gui.panels.tolerances.slider import ToleranceSlider
from lotwise_gui.panels.tolerances.sweep_window import SweepWindow
from lotwise_gui.panels.tolerances.verdict import Verdict, plain_cost_of
from lotwise_gui.widgets.controls import STRETCH, column, row, text_button
from lotwise_gui.widgets.panes import LazyPane
from lotwise_gui.widgets.plain_text import label, show_or_hide

FIRST_TOLERANCES = Fuzzy(demand_tolerance=0.1, budget_tolerance=0.02)
DEMAND_STOPS = range(51)
BUDGET_STOPS = (*(quarter / 4 for quarter in range(20)), *(half / 2 for half in range(10, 20)), *range(10, 31))
INTRODUCTION = (
    "Forecasts and budgets are never exact. Say how far the demand may leave the forecast and how much you would like "
    "to save, and Lotwise finds the plan that comes nearest to both wishes."
)
DEMAND_TIP = "How far the planned demand may leave the forecast. The grid can set another for one item or period."
SAVING_TIP = "The saving on the budget that would satisfy you fully."
SWEEP_TIP = "Solve for many pairs of tolerances, and pick one from a heat map."
BY_PERIOD_TIP = "Adds a row to the grid for this item’s own demand tolerances."
BUDGET_TIP = "No plan may cost more. Leave it blank for the cost of the best plan without tolerances."


class TolerancePanel(LazyPane):
    tolerances_moved = Signal()

    def __init__(self, document: Document, time_limit: Callable[[], float | None] = lambda: None) -> None:
        super().__init__()
        self._document, self._time_limit = document, time_limit
        self._in_drag = False
        self._result: Result | None = None
        self._verdict: Verdict | None = None
        self.sweep_window: SweepWindow | None = None
        self.switch = QCheckBox("Plan with tolerances")
        self.switch.setObjectName("Scenario.fuzzy")
        self.introduction, self.problem = label(style="muted", wrap=True), label(style="error", wrap=True)
        self.demand = ToleranceSlider("Demand tolerance", "Fuzzy.demand_tolerance", DEMAND_TIP, DEMAND_STOPS)
        self.saving = ToleranceSlider("Budget tolerance", "Fuzzy.budget_tolerance", SAVING_TIP, BUDGET_STOPS)
        self.budget = NumberBox("Fuzzy.budget", BUDGET_TIP, self._set_budget, self.problem)
        self.message, self.raise_budget = label(wrap=True), QPushButton()
        self.sweep = text_button("Sweep both…", self._open_sweep, "link", tip=SWEEP_TIP)
        self.by_period = text_button("By item or period", self._vary_by_period, "link", tip=BY_PERIOD_TIP)
        self.outcome, self._settings = ToleranceOutcome(document), QWidget()
        self._lay_out()

        self.switch.clicked.connect(self._switch)
        for slider, field in ((self.demand, "demand_tolerance"), (self.saving, "budget_tolerance")):
            slider.changed.connect(partial(self._move, slider, field))
            slider.slider.sliderReleased.connect(self._end_drag)
        self.raise_budget.clicked.connect(self._use_needed_budget)
        document.inputs_changed.connect(self.refresh)
        document.result_changed.connect(self.refresh)

    def _lay_out(self) -> None:
        self.budget.setAccessibleName("Budget")
        self.setFocusProxy(self.budget)
        self.budget.setFixedWidth(180)
        self.problem.hide()
        budget, links = row(label("Budget"), self.budget), row(self.by_period, STRETCH, self.sweep)
        column(self.demand, self.saving, budget, self.problem, links, on=self._settings, spacing=4)
        parts = (self.switch, self.introduction, self._settings, self.message, self.raise_budget, self.outcome)
        column(*parts, STRETCH, on=self, margins=(12, 10, 12, 2), spacing=6).setStretchFactor(self.outcome, 1000)

    def hideEvent(self, event: QHideEvent) -> None:
        self._end_drag()

    def _update(self) -> None:
        scenario = self._document.scenario
        fuzzy, priced = scenario.fuzzy, next((item for item in scenario.items if item.market), None)
        self.switch.setChecked(fuzzy is not None)
        self.switch.setEnabled(priced is None)
        obstacle = "Switching this on removes the goals: a scenario has one or the other." if scenario.goals else ""
        if priced:
            obstacle = f"The demand for {quoted(priced.name)} depends on its price, so there is no forecast to leave."
        self.introduction.setText(f"{INTRODUCTION}\n\n{obstacle}".strip())
        self.introduction.setVisible(fuzzy is None)
        self._settings.setVisible(fuzzy is not None)
        if fuzzy:
            self.demand.show_value(fuzzy.demand_tolerance)
            self.saving.show_value(fuzzy.budget_tolerance)
            self.budget.show_value(fuzzy.budget)
        self._show_result(self._document.result if fuzzy else None)

    def _show_result(self, result: Result | None) -> None:
        stale = self._document.stale
        if result is not self._result:
            self._result, self._verdict = result, Verdict.of(result)
        if self._verdict:
            self.outcome.show_verdict(self._verdict, stale=stale)
        self.outcome.setVisible(self._verdict is not None)
        plain_cost = plain_cost_of(result) if result else None
        placeholder = "plain optimum" if plain_cost is None else f"{money(plain_cost)} (plain optimum)"
        self.budget.setPlaceholderText(placeholder)

        current = None if stale else result
        message = (current.message or "") if current else ""
        if self._document.scenario.fuzzy and not self._verdict and not message:
            message = "The satisfaction appears here once the scenario is solved."
        needed = current.statistics.get("budget_needed") if current else None
        show_or_hide(self.message, message)
        theme.set_kind(self.message, "error" if current and not current.audit else "muted")
        self.raise_budget.setText("" if needed is None else f"Set the budget to {money(needed)}")
        self.raise_budget.setVisible(needed is not None)

    def _switch(self, on: bool) -> None:
        scenario = replace(self._document.scenario, fuzzy=FIRST_TOLERANCES if on else None, goals=())
        self._document.set_scenario(scenario, f"Switch tolerances {'on' if on else 'off'}")

    def _move(self, slider: ToleranceSlider, field: str, share: float) -> None:
        step = f"Change {field.replace('_', ' ')}"
        if slider.slider.isSliderDown() and not self._in_drag:
            self._in_drag = True
            self._document.undo_stack.beginMacro(step)  # A whole drag is one step of undo.
        self._document.edit(("fuzzy", field), share, step)
        self.tolerances_moved.emit()

    def _end_drag(self) -> None:
        if self._in_drag:
            self._in_drag = False
            self._document.undo_stack.endMacro()

    def _set_budget(self, budget: float | None) -> None:
        if self._document.scenario.fuzzy:
            self._document.edit(("fuzzy", "budget"), budget, "Change budget")

    def _use_needed_budget(self) -> None:
        if self._result:
            self._set_budget(self._result.statistics["budget_needed"])

    def _vary_by_period(self) -> None:
        path = (*self._document.item_path, "demand_tolerance")
        if isinstance(self._document.item.demand_tolerance, tuple):
            self._document.reveal(Cell(path, 0))
        else:
            vary_by_period(self._document, path, True)

    def _open_sweep(self) -> None:
        if self.sweep_window is None:
            self.sweep_window = SweepWindow(self._document, self._time_limit, self)
            self.sweep_window.chosen.connect(self._apply)
        self.sweep_window.show()
        self.sweep_window.raise_()
        self.sweep_window.start_if_empty()

    def _apply(self, demand: float, budget: float) -> None:
        self._document.set_scenario(with_tolerances(self._document.scenario, demand, budget), "Change tolerances")
        self.tolerances_moved.emit()

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lotwise.files.project import dumps, loads
from lotwise.model import Fuzzy
from lotwise_gui.panels.tolerances.panel import TolerancePanel
from tests.support.build import item, scenario
from tests.support.cases import cases
from tests.support.slow_solve import solve_until_stopped
from tests.support.window import click, click_cell, fill_in, press, settle, show, type_text

GREWAL = cases("papers/fuzzy")[0].scenario  # 10% of demand, 0.25% of the budget


@pytest.fixture
def panel(bench):
    show(bench, GREWAL)
    return bench.hold(TolerancePanel)


@pytest.fixture
def in_window(window):
    show(window, GREWAL)
    return window.desk.show_panel("Tolerances")


@pytest.fixture
def sweep(panel, qtbot):
    click(panel.sweep)
    qtbot.waitUntil(lambda: not panel.sweep_window.runner.busy, timeout=60_000)
    return panel.sweep_window


def rows(view):
    model = view.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def test_it_says_what_holds_the_satisfaction_down_and_what_the_saving_rests_on(panel):
    outcome = panel.outcome
    assert outcome.figure.text() == "50%"
    assert outcome.limits.text() == "Held down by the demand in period 6."
    assert "1 less than the plain plan (245) only because it plans for 1 unit fewer" in outcome.saving.text()
    assert rows(outcome.changes) == [["6", "20", "−1", "50%"]]
    assert [(p.across, p.membership) for p in outcome.demand_chart.shape.points if p.limiting] == [(0.25, 0.5)]
    assert [(p.membership, p.limiting) for p in outcome.cost_chart.shape.points] == [(1, False)]
    assert panel.budget.placeholderText() == "245 (plain optimum)"
    assert not panel.grab().isNull()


def test_the_number_boxes_solve_again(window, in_window):
    panel = in_window
    fill_in(panel.demand.box, "30")
    assert settle(window).satisfaction == pytest.approx(5 / 6)
    assert (panel.outcome.figure.text(), panel.demand.slider.value()) == ("83.3%", 30)
    fill_in(panel.demand.box, "10")
    fill_in(panel.saving.box, "5")
    settle(window)
    assert (panel.outcome.figure.text(), panel.outcome.limits.text()) == ("20.4%", "Held down by the budget.")
    press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert panel.saving.box.value() == 0.25


def test_a_drag_solves_on_the_way_and_is_one_step_of_undo(window, in_window):
    panel = in_window
    window.solver.set_as_i_edit(False)  # A slider solves even so.
    slider = panel.demand.slider
    slider.setSliderDown(True)
    for percent, satisfaction in ((15, 2 / 3), (20, 0.75)):
        slider.setSliderPosition(percent)
        assert settle(window).satisfaction == pytest.approx(satisfaction)
    slider.setSliderDown(False)
    window.document.undo_stack.undo()
    assert (window.document.scenario, slider.value()) == (GREWAL, 10)


def test_a_budget_that_cannot_be_met_offers_the_one_that_can(window, in_window):
    panel = in_window
    fill_in(panel.budget, "200")
    settle(window)
    assert "costs 235" in panel.message.text()
    assert not panel.outcome.isVisible()
    panel.switch.setFocus()
    window.document.reveal(window.document.result.cells[0])
    assert panel.budget.hasFocus()
    click(panel.raise_budget)
    assert (settle(window).cost, panel.budget.text()) == (235, "235")
    fill_in(panel.budget, "")
    assert settle(window).budget == 245


@pytest.mark.parametrize(("typed", "problem"), [("abc", "not a number"), ("-5", "negative")])
def test_a_bad_budget_is_refused_in_place(bench, panel, typed, problem):
    fill_in(panel.budget, typed)
    assert problem in panel.problem.text()
    assert (panel.budget.text(), bench.document.scenario) == (typed, GREWAL)
    press(Qt.Key.Key_Escape)
    assert (panel.budget.text(), panel.problem.isVisible()) == ("", False)


def test_one_period_gets_its_own_tolerance_in_the_grid(window, in_window):
    panel = in_window
    click(panel.by_period)
    type_text("50\n")
    assert window.document.item.demand_tolerance == (0.5, None, None, None, None, None)
    assert settle(window).satisfaction == pytest.approx(0.5 / (245 * 0.0025))


def test_switching_on_replaces_goals_and_can_be_undone(bench, panel):
    with_goals = replace(GREWAL, fuzzy=None, goals=[{"measure": "cost"}])
    show(bench, with_goals)
    assert "removes the goals" in panel.introduction.text()
    panel.switch.click()
    assert settle(bench).satisfaction == pytest.approx(0.4)
    bench.document.undo_stack.undo()
    assert (bench.document.scenario, panel.switch.isChecked(), panel.outcome.isVisible()) == (with_goals, False, False)


def test_a_market_has_no_tolerances_and_its_name_stays_text(bench, panel):
    bench.solver.set_as_i_edit(False)
    show(bench, scenario(item(name="<b>Milk", market={"max_demand": 10, "slope": 1}), periods=2))
    assert not panel.switch.isEnabled()
    assert '"<b>Milk" depends on its price' in panel.introduction.text()
    assert panel.introduction.textFormat() == Qt.TextFormat.PlainText


def test_the_changes_fill_the_width_of_their_table(panel):
    changes = panel.outcome.changes
    assert changes.horizontalHeader().length() == changes.viewport().width()


def test_a_change_leads_to_its_item_and_period(bench, panel):
    fixed = replace(GREWAL.items[0], name="Fixed", demand_tolerance=0)
    show(bench, replace(GREWAL, items=(fixed, *GREWAL.items)))
    click_cell(panel.outcome.changes, 0, 0)
    assert (bench.document.item.name, bench.document.selection.period) == ("Item", 5)


def test_a_saved_project_shows_the_same_without_solving(bench, panel):
    before = panel.outcome.saving.text()
    bench.document.open(loads(dumps(bench.document.project())))
    assert not bench.solver.busy
    assert (panel.outcome.figure.text(), panel.outcome.saving.text()) == ("50%", before)


def test_the_sweep_gives_grewals_table_and_copies_it(sweep):
    assert rows(sweep.table)[3] == ["80%", "80%", "76%", "68%", "60%", "60%", "60%"]
    assert not sweep.grab().isNull()
    sweep.cost.click()
    click(sweep.copy)
    lines = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert lines[0][1:4] == ["0.25%", "0.5%", "1%"]
    assert lines[1] == ["10%", "244", "244", "243.5", "242.5", "242.5", "242.5", "242.5"]


def test_a_click_applies_a_cell_and_another_edit_clears_the_map(bench, sweep):
    click_cell(sweep.table, 3, 2)
    assert bench.document.scenario.fuzzy == Fuzzy(demand_tolerance=0.25, budget_tolerance=0.01)
    assert settle(bench).satisfaction == pytest.approx(0.76)
    assert len(sweep.heat_map.cells) == 35
    bench.document.edit_item(("holding_cost",), 2, "Change holding cost")
    assert (sweep.heat_map.cells, sweep.copy.isEnabled()) == ([], False)


def test_the_sweep_can_be_stopped_and_keeps_its_cells(sweep, qtbot, monkeypatch):
    monkeypatch.setattr("lotwise_gui.panels.tolerances.sweep_window.solve", solve_until_stopped(after=2))
    for box in (sweep.demand, sweep.budget):
        box.setText(", ".join(map(str, range(1, 31))))
    click(sweep.run)
    qtbot.waitUntil(lambda: len(sweep.heat_map.cells) == 2, timeout=60_000)
    click(sweep.run)
    assert (len(sweep.heat_map.cells), sweep.runner.busy) == (2, False)
    assert sweep.status.text().startswith("Stopped at 2 of 900")


def test_bad_steps_are_refused_and_the_map_stays(sweep):
    for typed, problem in (("5 x", "not a number"), ("", "1 to 30"), ("150", "between 0 and 100")):
        sweep.demand.setText(typed)
        click(sweep.run)
        assert problem in sweep.status.text()
        assert len(sweep.heat_map.cells) == 35

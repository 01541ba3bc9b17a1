from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QGuiApplication

from lotwise.solving import solve
from lotwise_gui.views.compare import contenders
from lotwise_gui.views.compare.standings import REFUSED, Standing, compare
from lotwise_gui.views.compare.view import Comparison
from tests.support.build import single
from tests.support.charts import open_tab
from tests.support.slow_solve import solve_until_stopped
from tests.support.window import click, show

TEXTBOOK = single([20, 30, 25, 40, 15], {"cost": {"fixed": 200}}, holding_cost=4)


def final(line_up, **options):
    return list(compare(line_up, 20, **options))[-1]


def costs(standings):
    return {standing.title: standing.audit.cost for standing in standings if standing.audit}


def test_the_consumption_orders_cost_what_onal_found():
    case = single([20] * 5, {"cost": {"fixed": 50, "unit": [0, 5, 10, 0, 10]}, "shelf_life": [2, 4, 3, 1, 1]})
    assert list(costs(final(contenders.consumption_orders(case))).values()) == [350, 350, 400, 450, 500]


def test_without_ageing_the_consumption_orders_say_why_they_are_not_compared():
    assert all("makes no difference" in standing.note for standing in final(contenders.consumption_orders(TEXTBOOK)))


def test_a_method_that_does_not_apply_says_why_and_a_formulation_gives_its_size():
    line_up = contenders.methods(single([5, 5], {"cost": {"fixed": 9}, "capacity": 7}, holding_cost=1))
    refused, general = final(
        [next(entry for entry in line_up if entry.method == name) for name in ("wagner-whitin", "milp")]
    )
    assert (refused.verdict, "capacity" in refused.note) == (REFUSED, True)
    assert general.audit.cost == pytest.approx(18)
    assert general.statistics["variables"] > 0


def test_a_stop_keeps_what_is_done_and_starts_nothing_more():
    stop, line_up = [], contenders.against_rules(TEXTBOOK, None)
    for standings in compare(line_up, 20, lambda: bool(stop)):
        stop.extend([True] if standings[0].audit else [])
    assert standings[0].audit.cost == 760
    assert [standing.verdict for standing in standings].count("Stopped") > 5


def test_opening_the_tab_compares_the_rules_and_the_planners_own_plan(window):
    show(window, TEXTBOOK)
    window.document.set_own_orders(np.array([[130.0, 0, 0, 0, 0]]), "Change order")
    view = open_tab(window, "Compare")
    found = costs(view.model.standings)
    assert (found["Best plan"], found["Your own plan"], found["Silver-Meal"]) == (760, 1240, 800)
    assert view.chart.rows[0].total == 760
    view.table.copy()
    assert "Silver-Meal\t800.00\t+40.00\t+5.3%\t" in QGuiApplication.clipboard().text()

    window.document.edit_item(("holding_cost",), 1, "Change holding cost")
    assert view.caption.text() == "From before the last edit."
    click(view.action)
    assert costs(open_tab(window, "Compare").model.standings)["Your own plan"] == 460


def test_scenarios_are_compared_in_one_click(window):
    dearer = replace(TEXTBOOK, name="Dearer", items=(replace(TEXTBOOK.items[0], holding_cost=100),))
    show(window, TEXTBOOK, dearer)
    click(window.show_tab("Compare").kind.buttons[Comparison.SCENARIOS])
    assert costs(open_tab(window, "Compare").model.standings) == {"Base": 760, "Dearer": 1000}


def test_a_running_comparison_can_be_stopped(window, monkeypatch):
    show(window, TEXTBOOK)
    monkeypatch.setattr("lotwise_gui.views.compare.standings.solve", solve_until_stopped())
    view = window.show_tab("Compare")
    click(view.kind.buttons[Comparison.METHODS])
    assert view.action.text() == "Stop"
    click(view.action)
    assert "Stopped" in [standing.verdict for standing in open_tab(window, "Compare").model.standings]


def test_a_comparison_that_nobody_asked_for_rests_while_its_tab_is_hidden(window):
    show(window, TEXTBOOK)
    view = window.show_tab("Compare")
    assert view.runner.busy
    window.show_tab("Plan")
    assert not view.runner.busy
    assert costs(open_tab(window, "Compare").model.standings)["Groff"] == 800


def test_under_goals_the_rules_still_take_part():
    line_up = contenders.against_rules(replace(TEXTBOOK, goals=[{"measure": "holding"}]), None)
    assert costs(final([entry for entry in line_up if entry.method == "groff"])) == {"Groff": 800}


def test_under_tolerances_the_best_plan_for_the_forecast_stands_beside_the_rules():
    tolerant = replace(TEXTBOOK, fuzzy={"demand_tolerance": 0.2, "budget_tolerance": 0.05})
    found = costs(final(contenders.against_rules(tolerant, None)[:2], known={"Base": solve(tolerant)}))
    assert found["Best plan with the tolerances"] < found["Best plan without them"] == 760


def page(window, comparison):
    click(window.show_tab("Compare").kind.buttons[comparison])
    return open_tab(window, "Compare")


def test_a_comparison_with_nothing_to_draw_shows_no_chart(window):
    show(window, single([5, 5], {"lead_time": 1}))
    assert "makes no difference" in page(window, Comparison.CONSUMPTION).notice.text()
    view = page(window, Comparison.SCENARIOS)
    assert (view.table.isVisible(), view.visible_chart()) == (True, None)
    assert "Duplicate Scenario" in view.model.index(1, 1).data()
    show(window, TEXTBOOK)
    assert page(window, Comparison.SCENARIOS).visible_chart() is view.chart


def test_a_reason_wraps_again_when_the_table_narrows(window):
    show(window, TEXTBOOK)
    table, reason = page(window, Comparison.SCENARIOS).table, "It cannot plan with this. " * 9
    table.show_standings([Standing("Method", REFUSED, reason)], technical=True)
    for width in (700, 400):
        table.resize(width, 300)
        room = QRect(0, 0, width - table.columnWidth(0), 0)
        needed = table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, reason).height()
        assert needed < table.rowHeight(0) < 2 * needed

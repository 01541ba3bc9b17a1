from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.model import Goal
from lotwise_gui.panels.goals.panel import GoalsPanel
from tests.support.cases import cases
from tests.support.window import click, fill_in, press, settle, show

GREWAL = cases("papers/goals")[0].scenario
HOLDING_FIRST = replace(GREWAL, goals=GREWAL.goals[:3])


@pytest.fixture
def panel(bench):
    return bench.hold(GoalsPanel)


@pytest.fixture
def unsolved(bench, panel):
    bench.solver.set_as_i_edit(False)
    show(bench, GREWAL)
    return panel


def measures(bench):
    return [goal.measure for goal in bench.document.scenario.goals]


def drag(card, pixels):
    grip = card.grip.geometry().center()
    QTest.mousePress(card, Qt.MouseButton.LeftButton, pos=grip)
    QTest.mouseMove(card, grip + QPoint(0, pixels))
    QTest.mouseRelease(card, Qt.MouseButton.LeftButton, pos=grip)
    QApplication.processEvents()


def test_dragging_a_goal_up_shows_what_that_did_to_the_plan(window):
    show(window, HOLDING_FIRST)
    panel = window.desk.show_panel("Goals")
    settle(window)
    assert [card.reached.text() for card in panel.cards] == ["Reached 245", "Reached 20", "Reached 25"]
    assert not panel.effect.isVisible()
    drag(panel.cards[2], -panel.cards[1].height())
    settle(window)
    assert measures(window) == ["cost", "backlog", "holding"]
    assert [card.reached.text() for card in panel.cards[1:]] == ["Reached 15", "Reached 30"]
    assert {card.miss.text() for card in panel.cards} == {"As low as it can be"}
    assert panel.figures.text() == "Backlog cost: 25 → 15\nHolding cost: 20 → 30\nTotal cost stays at 245"
    assert panel.orders.text() == "Period 2: order 70 → 80\nPeriod 5: order 90 → 80"

    fill_in(panel.cards[1].target, "25")
    fill_in(panel.cards[2].target, "5")
    settle(window)
    assert [card.miss.text() for card in panel.cards[1:]] == ["Target met", "15 over target"]
    assert not panel.effect.isVisible()


def test_adding_goals_switches_tolerances_off_and_says_what_they_cost(bench, panel):
    show(bench, cases("papers/fuzzy")[0].scenario)
    assert "switches the tolerances off" in panel.introduction.text()
    click(panel.add)
    press(Qt.Key.Key_Down)
    fill_in(panel.cards[0].target, "1")
    assert (bench.document.scenario.fuzzy, bench.document.scenario.goals) == (
        None,
        (Goal(measure="orders", target=1),),
    )
    assert settle(bench).audit.orders == 1
    assert panel.summary.text() == "These goals cost 5 more than the best plan without them."


@pytest.mark.parametrize(
    ("position", "pixels", "order"), [(0, 2000, [1, 2, 3, 0]), (3, -2000, [3, 0, 1, 2]), (1, 9, [0, 1, 2, 3])]
)
def test_a_drag_ends_in_a_place_with_every_card_back_in_line(bench, unsolved, position, pixels, order):
    drag(unsolved.cards[position], pixels)
    assert bench.document.scenario.goals == tuple(GREWAL.goals[index] for index in order)
    QApplication.processEvents()
    gaps = {
        below.y() - above.geometry().bottom() for above, below in zip(unsolved.cards, unsolved.cards[1:], strict=False)
    }
    assert gaps == {7}


def test_the_keyboard_reorders_too(bench, unsolved):
    unsolved.cards[2].grip.setFocus()
    for _ in range(3):
        press(Qt.Key.Key_Up)
    assert measures(bench) == ["backlog", "cost", "holding", "mismatch"]


def test_only_a_mismatch_has_weights(bench, unsolved):
    assert [card.under.isVisible() for card in unsolved.cards] == [False, False, False, True]
    fill_in(unsolved.cards[3].over, "2")
    assert bench.document.scenario.goals[3] == Goal(measure="mismatch", under=0.5, over=2)


def test_removing_can_be_undone(bench, unsolved):
    click(unsolved.cards[1].remove)
    assert (measures(bench), len(unsolved.cards)) == (["cost", "backlog", "mismatch"], 3)
    bench.document.undo_stack.undo()
    assert [card.measure.currentData() for card in unsolved.cards] == ["cost", "holding", "backlog", "mismatch"]


def test_a_bad_target_is_refused_in_place(bench, unsolved):
    fill_in(unsolved.cards[0].target, "-3")
    assert "negative" in unsolved.cards[0].problem.text()
    assert bench.document.scenario == GREWAL

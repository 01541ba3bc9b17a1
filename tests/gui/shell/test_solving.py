import threading
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from lotwise import solving
from lotwise.model import Cell
from lotwise.result import Result, Status
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.theme import Role
from tests.support.build import item, scenario, single
from tests.support.window import click, settle, show

TEXTBOOK = single([10, 62, 12, 130, 154, 129, 88, 52, 124, 160, 238, 41], {"cost": {"fixed": 54}}, holding_cost=0.4)


def headline(window):
    QApplication.processEvents()  # It is drawn just before the next paint.
    wait_until(lambda: not window.savings.busy)
    return [tile.value.text() for tile in window.desk.headline.tiles.values() if not tile.isHidden()]


def test_the_headline_gives_the_cost_the_proof_and_the_saving(window):
    show(window, TEXTBOOK)
    assert headline(window) == ["501.20", "Proven best", "Saves 23%", "7"]  # Lot-for-lot costs 12 x 54.


def test_a_narrow_headline_keeps_the_gap_in_money_and_cuts_no_figure_short(window):
    result = show(window, single([5e5] * 12, {"cost": {"fixed": 2e6, "unit": 3}, "shelf_life": 4}, holding_cost=1))
    window.document.set_result(replace(result, status=Status.FEASIBLE, bound=result.cost - 2_561_807.2))
    tiles, counts = window.desk.headline.tiles, []
    for width in (1600, 1280, 1024, 1600):
        window.resize(width, 720)
        counts.append(len(headline(window)))
        labels = [label for tile in tiles.values() if tile.isVisible() for label in (tile.value, tile.caption)]
        assert [label.text() for label in labels if label.width() < label.sizeHint().width()] == []
        assert "at most 2,561,808 above the best" in [label.text() for label in labels]
    assert counts[0] == counts[3] == sum(tile.figure is not None for tile in tiles.values()) > counts[2]


def test_an_edit_solves_only_its_own_item_again(window):
    before = show(window, scenario(item([1, 2], {"cost": {"fixed": 5}}), item([3, 4], name="Cream")))
    window.document.edit_item(("demand",), [2, 2], "Change demand")
    after = settle(window)
    assert after.scenario is window.document.scenario and after.items[1].plan is before.items[1].plan
    window.commands["undo"].trigger()
    assert window.document.result is before and not window.solver.busy


def test_without_solve_as_i_edit_the_result_looks_stale_until_solve(window):
    show(window, TEXTBOOK)
    click(window.tool_bar.as_i_edit)
    window.document.edit_item(("holding_cost",), 100, "Change holding cost")
    assert not window.solver.busy and headline(window)[:2] == ["501.20", "Out of date"]
    window.commands["solve"].trigger()
    settle(window)
    assert headline(window)[:2] == ["648", "Proven best"]


@pytest.fixture
def endless_search(window, monkeypatch):
    """A solve that reports a plan within 1% and then searches until it is stopped."""
    settle(window)
    solve, limits = solving.solve, []

    def search(scenario, options, observer):
        result = solve(scenario, options)
        if options.method:
            return result
        limits.append(options.time_limit)
        observer.on_progress(unproven := replace(result, status=Status.FEASIBLE, bound=0.9905 * result.cost))
        while not observer.should_stop():
            threading.Event().wait(0.002)
        return unproven

    monkeypatch.setattr(solving, "solve", search)
    return limits


def test_a_proven_satisfaction_is_announced_before_the_later_stages(window):
    result = show(window, replace(TEXTBOOK, fuzzy={"demand_tolerance": 0.1, "budget_tolerance": 0.01}))
    for is_proven, words in ((False, "Valid plan"), (True, "λ is proven")):
        window.document.set_result(replace(result, status=Status.FEASIBLE, satisfaction_is_proven=is_proven))
        assert headline(window)[1] == words


def test_better_plans_stream_in_and_stop_keeps_the_best(window, endless_search):
    window.commands["time-limit-300"].trigger()
    window.document.set_scenario(TEXTBOOK, "Replace")
    wait_until(lambda: window.document.result_of(window.document.scenario_position))
    assert window.status.text.text() == "Solving: best 501.20, within 1%, at most 4.77 above the best"
    window.commands["stop"].trigger()
    assert settle(window).status == Status.FEASIBLE and endless_search[-1] == 300
    assert headline(window)[:2] == ["501.20", "Within 1%"]
    assert window.desk.headline.tiles["proof"].caption.text() == "at most 4.77 above the best"


def test_a_solve_that_was_left_for_another_scenario_goes_on_after_the_return(window, endless_search):
    window.document.set_scenario(TEXTBOOK, "Replace")
    wait_until(lambda: window.document.result_of(window.document.scenario_position))
    window.document.add_scenarios([replace(TEXTBOOK, name="Peak")], "Add scenario")
    wait_until(lambda: window.document.result_of(window.document.scenario_position))
    window.document.go_to(scenario=0)
    wait_until(lambda: len(endless_search) == 3)
    assert window.solver.busy


def test_the_explanation_of_an_infeasible_scenario_leads_to_its_cells(window):
    window.solver.set_as_i_edit(False)
    tight = scenario(item([1, 1], name="Cream"), item([5, 50], {"capacity": 10}))
    show(window, tight)
    cells = (Cell(("items", 1, "demand"), 1), Cell(("items", 1, "suppliers", 0, "capacity"), 1))
    items = tuple(replace(found, plan=None) for found in solving.solve(scenario(item([1, 1]))).items * 2)
    window.document.set_result(
        Result(scenario=tight, status=Status.INFEASIBLE, items=items, message="Why", cells=cells)
    )
    banner = window.banners.shown["infeasible"]
    assert (banner.text, list(banner.buttons)) == ("Why", ["Demand, Milk, period 2", "Capacity, Milk, period 2"])

    click(banner.buttons["Demand, Milk, period 2"])
    grid = window.desk.grid
    assert grid.view.spot == Spot(0, 1) and grid.model.look(Spot(0, 1)).fill == Role.WARNING_FILL
    click(banner.buttons["Capacity, Milk, period 2"])
    box = window.desk.item_form.editors[("suppliers", 0, "capacity")]
    assert box.hasFocus() and box.property("kind") == "blamed"
    window.document.edit_item(("suppliers", 0, "capacity"), 60, "Change capacity")
    assert "infeasible" not in window.banners.shown


def test_a_plan_that_is_lot_for_lot_is_not_said_to_save_nothing(window):
    show(window, single([5, 5], {"cost": {"fixed": 1}}, holding_cost=9))
    assert headline(window) == ["2", "Proven best", "Same cost", "2"]

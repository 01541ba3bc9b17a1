"""Jobs that a new user comes with, each of which once had a snag."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrinter

from lotwise.files.reports.report import Report
from lotwise.model import Fuzzy
from lotwise.result import Result, Status
from lotwise_gui.exchange.printed.blocks import PrintedTable
from lotwise_gui.exchange.printed.contents import contents
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.shell.status_line import progress_text
from lotwise_gui.views.compare import contenders
from lotwise_gui.views.demand_load import demand_loads
from lotwise_gui.views.plan.bars import Bar
from lotwise_gui.views.plan.verdict import against_best
from lotwise_resources.examples import EXAMPLES
from tests.support.build import item, scenario, single
from tests.support.charts import drag, open_tab
from tests.support.window import click, click_cell, fill_in, press, settle, show, type_text


def unfold(form, title):
    click(next(header for header in form.headers if header.button.text().strip() == title).button)


def test_the_manuals_first_plan_comes_out_as_it_says(window):
    page = (Path(__file__).parents[2] / "docs" / "first-plan.md").read_text("utf-8")
    form, tiles = window.desk.item_form, window.desk.headline.tiles
    settle(window)
    assert tiles["proof"].value.text() == "No demand yet"
    click_cell(window.desk.grid.view, 0, 0)
    type_text("\n".join(re.findall(r"\d+", re.search(r"^\| \d.*", page, re.M)[0])) + "\n")
    fill_in(form.editors[("holding_cost", "unit")], 2.5)
    fill_in(form.editors[("suppliers", 0, "cost", "fixed")], 320)
    assert settle(window).audit.orders == 5
    assert f"five orders, at a total cost of {tiles['cost'].value.text()}." in page


def test_a_value_typed_after_enter_replaces_the_last(window):
    fill_in(window.desk.item_form.editors[("holding_cost", "unit")], 2)
    type_text("3\n")
    assert window.document.item.holding_cost.unit == 3


def test_a_section_unfolded_at_the_bottom_scrolls_into_view(window):
    form = window.desk.item_form
    for title in ("Stock", "Shelf life"):
        unfold(form, title)
    assert not form.editors[("consumption",)].visibleRegion().isEmpty()


def test_one_weeks_orders_are_listed_and_exported(window, tmp_path):
    show(
        window, scenario(*(item([5] * 10, None, name, holding_cost=1) for name in ("Bread", "Jam")), period_unit="day")
    )
    view = open_tab(window, "Orders")
    view.span.setCurrentText("Day 8 to 10")
    view.search.setText("bread")
    assert view.totals.text().startswith("Total: 3 of 20 orders")
    names = []
    window.exports.ask_for_path = lambda name, _: names.append(name) or tmp_path / "orders.csv"
    click(view.export)
    wait_until(lambda: "export" in window.banners.shown)
    rows = list(csv.DictReader((tmp_path / "orders.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["Item"], row["Order in"]) for row in rows] == [("Bread", f"Day {day}") for day in (8, 9, 10)]
    assert "only the orders for Day 8 to 10, bread." in window.banners.shown["export"].text
    assert names[0].endswith(" orders Day 8 to 10, bread")


def test_a_new_project_keeps_nothing_of_the_last(window):
    for key in ("export", "import", "refused"):
        window.banners.show(key, "About the last project.")
    window.desk.show_panel("Scenario")
    window.files.new()
    assert (window.banners.shown, window.desk.panels.current_title) == ({}, "Item")


@pytest.mark.parametrize(("word", "field"), [("freshest", "consumption"), ("fifo", "consumption"), ("rises", "market")])
def test_the_search_finds_a_field_by_its_choices(window, word, field):
    window.desk.item_form.search.setText(word)
    assert list(window.desk.item_form.editors) == [(field,)]


def test_a_scenario_that_saves_by_its_tolerances_says_so():
    plain = single([5, 5], holding_cost=1)
    rough = replace(plain, name="Rough", fuzzy=Fuzzy(demand_tolerance=0.15, budget_tolerance=0.05))
    assert ["less demand" in found.remark for found in contenders.scenarios(plain, [plain, rough])] == [False, True]


def test_a_chosen_week_gives_way_to_a_shorter_project(window):
    show(window, single([5] * 9, holding_cost=1))
    open_tab(window, "Orders").span.setCurrentText("Period 9")
    show(window, single([5, 5], holding_cost=1))
    assert open_tab(window, "Orders").totals.text().startswith("Total: 2 orders, 10 units")


def test_under_a_market_the_rules_decline_once(window):
    show(window, scenario(item(market={"max_demand": 40, "slope": 2}), periods=2))
    titles = [standing.title for standing in open_tab(window, "Compare").model.standings]
    assert titles == ["Best plan", "Your own plan", "The textbook rules"]


def test_a_back_room_is_worth_what_the_shoppers_habit_costs_and_no_more(window):
    window.files.open_example(next(example for example in EXAMPLES if example.key == "dairy-shelf"))
    settle(window)
    view = open_tab(window, "Compare")
    click(view.kind.buttons[1])
    wait_until(lambda: not view.runner.busy)
    costs = {standing.title: standing.audit.cost for standing in view.model.standings}
    assert costs["LEFO with a back room"] == pytest.approx(costs["You pick the lot"])
    assert costs["LEFO with a back room"] < costs["Freshest: latest to expire (LEFO)"]

    window.desk.item_form.search.setText("back room")
    for position in range(2):
        window.document.go_to(item=position)
        window.desk.item_form.editors[("back_room",)].click()
    assert settle(window).cost == pytest.approx(costs["You pick the lot"])


def test_a_line_that_is_too_small_is_named_and_repaired_in_a_click(window):
    items = [item([10, 20], None, name, holding_cost=1) for name in ("Cola", "Soda", "Tonic")]
    show(window, scenario(*items, resources=[{"name": "Line", "capacity": 40}], period_unit="week"))
    click(window.desk.show_panel("Scenario").editors[("resources", 0)])
    assert settle(window).status == Status.INFEASIBLE
    banner = window.banners.shown["infeasible"]
    assert banner.text.startswith("Line, week 2: the items need 10 more than its capacity.")
    view = open_tab(window, "Resources")
    assert (view.chart.load.run.tolist(), view.caption.text()[:8]) == ([30, 60], "No plan.")
    click(banner.offers["Raise the capacity of Line to 50 in week 2."])
    assert settle(window).status == Status.OPTIMAL
    assert window.document.scenario.resources[0].capacity == (40, 50)
    assert window.desk.grid.view.spot.column == 1


def test_without_a_plan_the_load_allows_for_stock_lead_times_and_setups():
    supplier = {"lead_time": 1, "uses": {"Line": {"setup": 3, "unit": 2}}}
    made = item([10, 10, 10, 10], supplier, opening_stock=[{"quantity": 15}, {"quantity": 10, "arrives": 4}])
    (load,) = demand_loads(scenario(made, resources=[{"name": "Line", "capacity": 1}]))
    assert (load.run.tolist(), load.setup.tolist()) == ([10, 20, 0, 0], [3, 3, 0, 0])


def test_p_pins_an_order_in_the_grid_too(window):
    show(window, single([5, 5], {"cost": {"fixed": 50}}, holding_cost=1))
    click_cell(window.desk.grid.view, 1, 0)
    assert "Up and Down" not in window.show_tab("Plan").caption.text()
    for pinned in (True, False):
        type_text("p")
        assert settle(window).scenario.has_pins == pinned


@pytest.mark.parametrize(
    ("selling", "claim"),
    [
        ({"demand": [18, 18]}, r"only seems \d+ cheaper"),
        ({"market": {"max_demand": 40, "slope": 2}}, r"earns \d+ less than the best plan"),
    ],
)
def test_a_plan_that_runs_short_is_not_said_to_beat_the_best(window, selling, claim):
    show(window, scenario(item(supplier={"cost": 2}, holding_cost=1, **selling), periods=2))
    window.document.set_own_orders(np.array([[18.0, 10.0]]), "Change order")
    assert re.fullmatch(claim, against_best(window.document))


def test_the_report_marks_pinned_orders_and_gives_prices_their_cents(window, monkeypatch):
    made = item(None, {"cost": 3, "pinned": [None, 15]}, market={"max_demand": 40, "slope": 2}, holding_cost=9)
    report, rows = Report.of_result(show(window, scenario(made, periods=2))), []
    add_row = PrintedTable.row
    monkeypatch.setattr(
        PrintedTable, "row", lambda table, cells, *a, **k: rows.append(cells) or add_row(table, cells, *a, **k)
    )
    list(contents(report, 500))
    assert [row[4] for row in rows if row[0].startswith("Period ") and len(row) > 4] == ["17", "* 15"]
    assert ["Price", "11.50", "12.50"] in rows


def test_items_that_fail_separately_are_repaired_in_turn(window):
    late = [item([5, 5], {"lead_time": 1}, name) for name in ("Milk", "Cream")]
    show(window, scenario(item([1, 1], name="Oil"), *late))
    for several in (True, False):
        banner = window.banners.shown["infeasible"]
        assert banner.text.startswith("2 items have no plan.") == several
        click(next(button for offer, button in banner.offers.items() if offer.startswith("Add 5")))
        settle(window)
    assert [len(found.opening_stock) for found in window.document.result.scenario.items] == [0, 1, 1]
    assert window.document.result.status == Status.OPTIMAL


def test_the_wait_for_an_explanation_is_not_called_solving():
    assert "cause" in progress_text(Result(scenario=single([1]), status=Status.INFEASIBLE, items=()))


def test_under_a_market_a_worse_plan_earns_less_and_its_pin_stays_in_sight(window):
    show(window, scenario(item(None, {"cost": 2}, market={"max_demand": 40, "slope": 2}, holding_cost=1), periods=2))
    chart, grid = window.show_tab("Plan").chart, window.desk.grid
    unpinned = chart.picture.heights()[1] / 18
    drag(chart, Bar(1, 0), quantity=20)
    assert re.fullmatch(r"earns [\d.]+ less than the best plan", against_best(window.document))
    press(Qt.Key.Key_P)
    assert settle(window).scenario.has_pins
    assert grid.model.rows[grid.view.spot.row].title == "Order"
    assert chart.picture.heights()[1] / chart.picture.bars.orders.max() > 1.05 * unpinned


def test_a_pinned_plan_claims_no_more_than_is_proven(window, tmp_path):
    result = show(window, single([5, 5], {"cost": {"fixed": 50}, "pinned": [None, 5]}, holding_cost=1))
    report, printer = Report.of_result(result), QPrinter()
    assert window.desk.headline.tiles["proof"].caption.text() == "Given your pins"
    assert report.verdict == "Proven best: no plan that keeps the pinned orders is cheaper."
    printer.setOutputFileName(str(tmp_path / "report.pdf"))
    window.exports.print_on(printer, report)
    assert window.status.text.text().startswith("The report was saved as")

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from lotwise.files.reports.report import Report
from lotwise.model.horizon import with_periods
from lotwise.result import Status
from lotwise.solving import solve
from lotwise_gui.document import Selection
from lotwise_gui.views.plan_summary import CELLS_A_STEP
from tests.support.build import item, scenario, single
from tests.support.charts import LEFT, hover, open_tab, point
from tests.support.window import click, click_cell, settle, show, type_text

DEMAND = [20, 50, 10, 10, 50, 20]
SUPPLIER = {"cost": {"fixed": 100}}
TWO_ITEMS = scenario(
    item(DEMAND, SUPPLIER, holding_cost=1),
    item([0, 5, 5, 0, 0, 0], {"name": "Mill", "cost": {"fixed": 30, "unit": 2}}, "=Flour", holding_cost=1),
)


def column(view, position):
    return [view.model.index(row, position).data() for row in range(view.model.rowCount())]


def test_stock_is_shown_by_lot_and_age_with_its_expiry(window):
    show(window, single([10, 10, 10], SUPPLIER, holding_cost=1, opening_stock=[{"quantity": 35, "shelf_life": 2}]))
    chart = open_tab(window, "Stock").chart
    assert hover(chart, 0, 5).startswith("25 left after period 1\nOn hand: fresh")
    assert hover(chart, 1, 5).startswith("15 expire in period 2\nOn hand: 1 period old")
    click(chart.viewport(), point(chart, 1, 5))
    assert window.document.selection == Selection(0, 0)


def test_the_ages_are_in_the_unit_of_the_scenario_shown(window):
    for unit in ("week", "day"):
        show(window, scenario(item(DEMAND, SUPPLIER, holding_cost=1), period_unit=unit))
        assert open_tab(window, "Stock").chart.keys[1].text == f"1 {unit} old"


def test_costs_add_up_for_all_items_and_for_one(window):
    result = show(window, TWO_ITEMS)
    view = open_tab(window, "Costs")
    assert view.summary.costs.sum() == result.cost == 375
    click(view.scope.buttons[1])
    assert [key.text for key in view.chart.keys] == ["Ordering 200 (62%)", "Holding 120 (38%)"]


def test_a_market_shows_prices_and_profit(window):
    show(window, scenario(item(None, {"cost": 10}, market={"max_demand": 100, "slope": 2}, holding_cost=1), periods=3))
    view = open_tab(window, "Costs")
    click(view.mode.buttons[1])
    assert hover(view.chart, 1, 100).endswith("Revenue 1,200\nProfit 800\nPrice 30")


def test_an_own_order_can_overload_a_resource(window):
    supplier = {"cost": 1, "uses": {"Oven": {"setup": 2, "unit": 1}}}
    show(window, scenario(item([8, 8], supplier, holding_cost=1), resources=[{"name": "Oven", "capacity": 12}]))
    view = open_tab(window, "Resources")
    assert "Load 10 of 12" in hover(view.chart, 0, 5)
    window.document.set_own_orders(np.array([[16.0, 0]]), "Change order")
    assert view.caption.text() == "With your own orders. Over capacity in 1 period."
    assert hover(view.chart, 0, 5).endswith("6 over capacity")


def test_orders_are_sorted_searched_totalled_and_copied(window):
    show(window, TWO_ITEMS)
    view = open_tab(window, "Orders")
    assert column(view, 1) == ["Milk", "=Flour", "Milk"]
    assert view.totals.text() == "Total: 3 orders, 170 units, 250 for ordering and purchase"
    view.table.sortByColumn(3, Qt.SortOrder.AscendingOrder)
    assert column(view, 3) == ["10", "70", "90"]
    view.search.setFocus()
    type_text("mill")
    assert view.totals.text().startswith("Total: 1 of 3 orders, 10 units")
    view.table.copy()
    assert QGuiApplication.clipboard().text().splitlines()[1].startswith("2\t'=Flour\tMill\t10\t50.00")


def test_a_double_click_on_an_order_leads_to_the_chart(window):
    show(window, TWO_ITEMS)
    view = open_tab(window, "Orders")
    click_cell(view.table, 1, 1)
    QTest.mouseDClick(view.table.viewport(), LEFT, pos=view.table.visualRect(view.model.index(1, 1)).center())
    assert (window.document.item.name, window.document.selection) == ("=Flour", Selection(1, 1))
    assert window.desk.tabs.current_title == "Plan"


def test_many_items_are_added_up_in_the_background(window):
    count = CELLS_A_STEP // 60 + 1
    result = show(window, scenario(*(item(DEMAND * 10, SUPPLIER, f"Part {k}", holding_cost=1) for k in range(count))))
    view = window.show_tab("Orders")
    assert view.runner.busy
    assert open_tab(window, "Orders").model.rowCount() == result.audit.orders
    assert view.summary.costs.sum() == pytest.approx(result.cost)


def test_progress_follows_the_snapshots(window):
    result, view = show(window, TWO_ITEMS), open_tab(window, "Progress")
    window.document.set_result(replace(result, status=Status.FEASIBLE, seconds=1, bound=300))
    assert view.caption.text() == "Within 20%, at most 75 above the best, after 1 s."
    window.document.set_result(replace(result, seconds=2), continues=True)
    assert (view.chart.bound.tolist(), view.chart.best.tolist()) == ([300, 375], [375, 375])


def test_a_hidden_tab_waits_until_it_is_shown_again(window):
    show(window, TWO_ITEMS)
    view = open_tab(window, "Costs")
    before = view.summary
    window.show_tab("Plan")
    window.document.edit_item(("holding_cost",), 2, "Change holding cost")
    cost = settle(window).cost
    assert view.summary is before
    assert open_tab(window, "Costs").summary.costs.sum() == cost


def test_without_a_plan_each_view_says_why_and_offers_no_chart(window):
    show(window, single([5, 5], {"lead_time": 1}))
    for title in ("Flow", "Stock", "Costs", "Orders", "Progress"):
        assert "No plan can meet all the rules" in open_tab(window, title).notice.text()
        assert window.exports.visible_chart() is None
    assert open_tab(window, "Plan").chart is window.exports.visible_chart()


@pytest.mark.parametrize("demand", [[3, 1, 2], [0.3, 0.1, 0.2], [3e5, 1, 2e5]])
def test_orders_sort_either_way_without_a_reset(window, qtbot, demand):
    show(window, scenario(item(demand, holding_cost=1)))
    view = open_tab(window, "Orders")
    with qtbot.assertNotEmitted(view.model.modelReset):
        view.table.sortByColumn(3, Qt.SortOrder.AscendingOrder)
        assert view.model.rows.tolist() == [1, 2, 0]
        view.table.sortByColumn(3, Qt.SortOrder.DescendingOrder)
        assert view.model.rows.tolist() == [0, 2, 1]


def test_another_project_lists_all_its_orders(window):
    show(window, TWO_ITEMS)
    view = open_tab(window, "Orders")
    view.search.setText("mill")
    view.span.setCurrentIndex(2)
    show(window, single(DEMAND, SUPPLIER, holding_cost=1))
    assert (open_tab(window, "Orders").model.rowCount(), view.order_filter()) == (2, None)


def test_an_export_filters_by_the_search_even_before_the_list_has_caught_up(window):
    show(window, TWO_ITEMS)
    view = open_tab(window, "Orders")
    view.search.setText("MILK dai")
    newer = Report.of_result(solve(TWO_ITEMS.with_items({0: replace(TWO_ITEMS.items[0], holding_cost=99)})))
    assert [order.quantity for order in filter(view.order_filter(), newer.orders())] == DEMAND


@pytest.mark.parametrize("horizon", [4, 8])
def test_own_orders_for_a_new_horizon_are_not_added_to_the_plan_from_before(window, horizon):
    result = show(window, TWO_ITEMS)
    window.solver.set_as_i_edit(False)
    window.document.set_scenario(with_periods(TWO_ITEMS, horizon, "period"), "Change horizon")
    window.document.set_own_orders(np.full((1, horizon), 40.0), "Change order")
    assert open_tab(window, "Costs").summary.costs.sum() == result.cost

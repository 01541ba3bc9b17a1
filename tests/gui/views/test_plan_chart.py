import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lotwise_gui.document import Selection
from lotwise_gui.views.plan.bars import Bar
from tests.support.build import item, scenario, single
from tests.support.charts import LEFT, drag, hover, open_tab, pick_up, point
from tests.support.window import click, press, settle, show, type_text

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier
DEMAND = [20, 50, 10, 10, 50, 20]
BEST = [90, 0, 0, 0, 70, 0]  # It costs 320.


def plain(supplier=None, **fields):
    return single(DEMAND, {"cost": {"fixed": 100}, **(supplier or {})}, holding_cost=1, **fields)


def chart_of(window, case):
    show(window, case)
    chart = open_tab(window, "Plan").chart
    chart.setFocus()
    return chart


def orders(window, supplier=0):
    return window.document.shown.plan.orders[supplier].tolist()


def pins(window):
    return window.document.item.suppliers[0].pinned


def choose(window, bar):
    window.document.select(bar.selection(window.document.item))


@pytest.fixture
def chart(window):
    return chart_of(window, plain())


def test_the_plan_is_replayed_during_a_drag_and_the_drop_is_one_step_of_undo(window, chart):
    mouse = pick_up(chart, Bar(4, 0), period=2)
    assert orders(window) == [90, 0, 70, 0, 0, 0]
    assert window.document.shown.trace.shelf[0].tolist() == [70, 20, 80, 70, 20, 0]
    assert "+140 against the best plan" in chart.hint.text
    assert window.document.undo_stack.count() == 0

    QTest.mouseRelease(chart.viewport(), LEFT, pos=mouse)
    assert window.show_tab("Plan").difference.text() == "Your plan: +140 against the best plan"
    window.document.undo_stack.undo()
    assert orders(window) == BEST
    assert not window.document.own_orders


def test_a_broken_rule_is_shown_and_not_refused(window, chart):
    drag(chart, Bar(4, 0), period=5)
    assert orders(window) == [90, 0, 0, 0, 0, 70]
    assert window.show_tab("Plan").caption.text() == "Breaks 1 rule"
    assert "Period 5: 50 short." in hover(chart, 4, 80)


def test_a_dragged_order_snaps_to_what_is_just_enough(window, chart):
    drag(chart, Bar(0, 0), quantity=70 + 2 / chart.y_scale.pixels_a_unit)
    assert orders(window)[0] == 70


def test_a_dragged_order_keeps_to_whole_packs(window):
    chart = chart_of(window, plain({"pack_size": 30}))
    drag(chart, Bar(0, 0), quantity=orders(window)[0] - 26)
    assert orders(window)[0] == window.document.best.plan.orders[0, 0] - 30


def test_an_order_dropped_on_another_joins_it(window, chart):
    drag(chart, Bar(4, 0), period=0)
    assert orders(window) == [160, 0, 0, 0, 0, 0]


def test_dragging_back_returns_to_the_best_plan(window, chart):
    drag(chart, Bar(4, 0), period=2)
    drag(chart, Bar(2, 0), period=4)
    assert not window.document.own_orders


def test_escape_cancels_a_drag(window, chart):
    mouse = pick_up(chart, Bar(4, 0), period=2)
    press(Key.Key_Escape)
    QTest.mouseRelease(chart.viewport(), LEFT, pos=mouse)
    assert orders(window) == BEST
    assert window.document.undo_stack.count() == 0


def test_dragging_a_demand_bar_edits_the_demand(window, chart):
    drag(chart, Bar(2), quantity=60)
    assert window.document.item.demand == pytest.approx((20, 50, 60, 10, 50, 20), abs=1)
    assert settle(window).plan[0].demand[2] == window.document.item.demand[2]
    window.document.undo_stack.undo()
    assert window.document.item.demand == tuple(DEMAND)


def test_a_double_click_adds_an_order_and_delete_removes_it(window, chart):
    QTest.mouseDClick(chart.viewport(), LEFT, pos=point(chart, 2.2, 40))
    assert orders(window)[2] == pytest.approx(40, abs=1)
    press(Key.Key_Delete)
    assert orders(window) == BEST


def test_the_keyboard_selects_resizes_moves_adds_and_types(window, chart):
    window.document.select(Selection(4))
    press(Key.Key_Right)
    press(Key.Key_Up, SHIFT)
    press(Key.Key_Down)
    press(Key.Key_Left, SHIFT)
    assert orders(window) == [90, 0, 0, 79, 0, 0]
    press(Key.Key_Right)
    press(Key.Key_Insert)
    assert orders(window)[4] == 50
    type_text("12\n")
    press(Key.Key_Left)
    press(Key.Key_Up)
    assert (orders(window)[4], window.document.item.demand[4]) == (12, 51)
    window.document.undo_stack.setIndex(0)
    assert settle(window).cost == 320
    assert orders(window) == BEST


@pytest.mark.parametrize(("typed", "reason"), [("9x", "not a number"), ("1e99", "at most")])
def test_a_bad_quantity_stays_in_its_box_with_the_reason(window, chart, typed, reason):
    choose(window, Bar(4, 0))
    type_text(f"{typed}\n")
    assert chart.quantity_box.isVisible()
    assert reason in chart.quantity_box.toolTip()
    press(Key.Key_Escape)
    assert orders(window) == BEST
    assert chart.hasFocus()


def test_an_order_goes_to_the_next_supplier(window):
    suppliers = [{"name": "Near", "cost": {"fixed": 100}}, {"name": "Far", "cost": {"fixed": 130}}]
    chart_of(window, single(DEMAND, holding_cost=1, suppliers=suppliers))
    choose(window, Bar(4, 0))
    press(Key.Key_S)
    assert orders(window, supplier=1) == [0, 0, 0, 0, 70, 0]
    assert window.document.shown.net_cost == 350


def test_the_rest_is_optimised_round_a_pinned_order(window, chart):
    drag(chart, Bar(4, 0), period=2)
    press(Key.Key_P)
    assert pins(window) == (None, None, 70, None, None, None)
    settle(window)
    assert not window.document.shown.own
    assert orders(window)[2] == 70
    assert window.document.result.cost == pytest.approx(460)


def test_a_pinned_order_takes_its_pin_along_in_one_step(window, chart):
    choose(window, Bar(4, 0))
    press(Key.Key_P)
    settle(window)
    drag(chart, Bar(4, 0), period=3)
    assert pins(window) == (None, None, None, 70, None, None)
    window.document.undo_stack.undo()
    assert pins(window) == (None, None, None, None, 70, None)


def test_pinning_the_changes_keeps_a_deleted_order_away(window, chart):
    choose(window, Bar(4, 0))
    press(Key.Key_Delete)
    click(window.show_tab("Plan").pin_changes)
    assert pins(window) == (None, None, None, None, 0, None)
    assert settle(window).audit.valid
    assert orders(window)[4] == 0


def test_a_pin_that_makes_the_scenario_infeasible_can_be_taken_off_again(window):
    chart = chart_of(window, plain({"pinned": [0, None, None, None, None, None]}))
    assert window.document.shown is None
    window.commands["unpin"].trigger()
    settle(window)
    assert chart.picture.bars.orders[0].tolist() == BEST


def test_frozen_periods_keep_their_orders_when_demand_changes(window):
    both = [item(DEMAND, {"cost": {"fixed": 100}}, name, holding_cost=1) for name in ("Milk", "Cream")]
    chart_of(window, scenario(*both))
    window.document.select(Selection(2))
    window.commands["freeze-all"].trigger()
    assert [entry.suppliers[0].pinned for entry in window.document.scenario.items] == [(90, 0, 0, None, None, None)] * 2
    window.document.edit_item(("demand",), [20, 30, 10, 10, 50, 20], "Change demand")
    settle(window)
    assert orders(window)[:3] == [90, 0, 0]
    window.commands["unpin-all"].trigger()
    assert pins(window) is None


def test_the_menu_offers_what_fits_the_selection(window, chart):
    view = window.show_tab("Plan")
    window.document.select(Selection(2))
    menu = view.menu_at(point(chart, 2, 80))
    assert "&Delete Order" not in [action.text() for action in menu.actions()]
    menu.actions()[0].trigger()
    assert orders(window)[2] == 10


def test_each_period_stands_above_its_column_of_the_grid(window):
    chart = chart_of(window, single(DEMAND * 10, {"cost": {"fixed": 100}}, holding_cost=1))
    window.document.select(Selection(40))
    grid = window.desk.grid.view
    for period in (39, 40):
        column = grid.viewport().mapTo(window, grid.visualRect(grid.model().index(0, period)).center())
        assert chart.mapTo(window, point(chart, period, 0)).x() == pytest.approx(column.x(), abs=2)


def test_tolerances_show_a_band_and_a_market_its_prices(window):
    fuzzy = {"demand_tolerance": 0.2, "budget_tolerance": 0.05}
    chart = chart_of(window, scenario(item(DEMAND, {"cost": {"fixed": 100}}, holding_cost=1), fuzzy=fuzzy))
    assert {"Tolerance band", "Planned demand"} <= {key.text for key in chart.keys}
    assert "forecast 10" in hover(chart, 3, 60)

    show(window, scenario(item(None, {"cost": 10}, market={"max_demand": 100, "slope": 2}), periods=3))
    assert "Price 30" in hover(chart, 0.7, 10)
    drag(chart, Bar(1), quantity=10)
    assert window.document.undo_stack.count() == 0


def test_an_own_plan_keeps_the_best_plans_trips_from_the_back_room(window):
    room = {"holding_cost": 0.5, "transfer_cost": {"fixed": 60}}
    chart_of(window, single(DEMAND, {"cost": {"fixed": 500}}, holding_cost=1, back_room=room))
    choose(window, Bar(0, 0))
    press(Key.Key_Up)
    own, best = window.document.shown, window.document.best
    assert not own.violations
    assert own.net_cost - best.net_cost == pytest.approx(6 * 0.5)


def test_an_own_plan_holds_fresh_stock_back_as_the_best_plan_does(window):
    supplier = {"cost": [1, 2, 9], "shelf_life": [2, 2, 1]}
    chart_of(window, single([10, 10, 10], supplier, consumption="lefo", back_room={}))
    choose(window, Bar(1, 0))
    press(Key.Key_Up)
    assert orders(window) == [20, 11, 0]
    assert not window.document.shown.violations


def test_an_order_can_be_caught_where_a_period_is_two_pixels_wide(window):
    chart = chart_of(window, single(DEMAND * 60, {"cost": {"fixed": 100}}, holding_cost=1))
    chart.fit()
    drag(chart, Bar(0, 0), quantity=40)
    assert orders(window)[:2] == pytest.approx([40, 0], abs=1)

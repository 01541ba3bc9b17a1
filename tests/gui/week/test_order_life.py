from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QDate

from lotwise.week.count import on_hand, on_order
from lotwise_gui.views.orders.due_dialog import DueDialog
from tests.support.charts import open_tab
from tests.support.weekly_round import dated, drug, exported, opened, pick, rows, set_day
from tests.support.window import click, settle, show

TWO = dated(drug("Aspirin", 40, 40, 1), drug("Insulin", 50, 0, 0), periods=3)
COMING = [
    {"quantity": 7, "arrives": 2, "supplier": "Wholesaler", "due": "2026-12-16", "overdue": True},
    {"quantity": 9, "supplier": "Wholesaler", "due": "2026-12-23"},
]


def states(view):
    return [(cells[1], cells[3], cells[-1]) for cells in rows(view.table) if cells[0] in ("", "Mon 21 Dec")]


def test_one_click_places_this_weeks_orders_once(window):
    show(window, TWO)
    view = open_tab(window, "Orders")
    assert view.place.text() == "Place 2 Orders"
    click(view.place)
    settle(window)
    assert states(view) == [("Aspirin", "40", "Placed"), ("Insulin", "50", "Placed")]
    assert view.place.isHidden()
    window.commands["place"].trigger()
    assert "no order to place" in window.banners.shown["placing"].text
    assert window.document.undo_stack.count() == 1
    window.commands["undo"].trigger()
    assert window.document.scenario is TWO


def test_placing_in_a_week_that_is_over_is_pointed_out(window, monkeypatch):
    set_day(monkeypatch, 7)
    show(window, TWO)
    window.commands["place"].trigger()
    assert "the week of 21 Dec, which is over" in window.banners.shown["placing"].text
    window.commands["undo"].trigger()
    assert "placing" not in window.banners.shown


def test_an_order_is_placed_alone_exported_alone_and_taken_back(window, tmp_path):
    show(window, TWO)
    view = open_tab(window, "Orders")
    assert [line[0] for line in exported(window, view.export_now, tmp_path / "a.csv")] == ["Aspirin", "Insulin"]
    assert "not marked as placed" in window.banners.shown["export"].text
    pick(view.table, "Insulin", "Mon 21 Dec")
    click(view.buttons.place)
    settle(window)
    assert states(view) == [("Aspirin", "40", "Proposed"), ("Insulin", "50", "Placed")]
    assert [line[0] for line in exported(window, view.export_now, tmp_path / "a.csv")] == ["Insulin"]
    view.state.setCurrentText("Placed")
    assert len(rows(view.table)) == len(exported(window, view.export, tmp_path / "a.csv")) == 1
    pick(view.table, "Placed")
    assert view.buttons.place.isHidden()
    click(view.buttons.take_back)
    assert window.document.scenario == TWO


def test_an_order_that_comes_within_its_week_is_received_and_not_proposed_again(window):
    show(window, TWO)
    view = open_tab(window, "Orders")
    click(view.place)
    settle(window)
    pick(view.table, "Insulin", "Placed")
    click(view.buttons.receive)
    settle(window)
    assert on_hand(window.document.scenario.items[1]) == 50
    assert states(view) == [("Aspirin", "40", "Placed")]


def test_a_placed_order_takes_a_confirmed_date_and_can_then_be_removed(window):
    show(window, TWO)
    view = open_tab(window, "Orders")
    click(view.place)
    settle(window)
    pick(view.table, "Aspirin", "Placed")
    click(view.buttons.new_date)
    dialog = opened(window, DueDialog)
    dialog.picker.setSelectedDate(QDate(2026, 12, 30))
    dialog.accept()
    settle(window)
    assert states(view) == [("Aspirin", "40", "On its way"), ("Insulin", "50", "Placed")]
    pick(view.table, "Wed 30 Dec")
    click(view.buttons.remove)
    assert (on_hand(window.document.item), on_order(window.document.item)) == (40, 0)


@pytest.mark.parametrize(("field", "value"), [("lead_time", 2), ("pack_size", 25), ("min_order", 45)])
def test_new_terms_leave_a_placed_order_as_it_was_sent(window, field, value):
    show(window, TWO)
    window.commands["place"].trigger()
    window.document.edit(("items", 0, "suppliers", 0, field), value, "Change")
    assert settle(window).short == 0
    assert window.document.item.to_json()["opening_stock"][1] == {
        "quantity": 40,
        "arrives": 2,
        "supplier": "Wholesaler",
    }


def test_the_planners_own_order_is_placed_and_a_stale_plan_is_not(window):
    show(window, TWO)
    document, view = window.document, open_tab(window, "Orders")
    document.set_own_orders(np.array([[55.0, 40, 0]]), "Change order")
    window.solver.set_as_i_edit(False)
    document.edit(("items", 1, "demand"), 60, "Change demand")
    assert view.place.isHidden() and not window.commands["place"].isEnabled()
    window.commands["solve"].trigger()
    settle(window)
    click(view.place)
    settle(window)
    assert states(view) == [("Aspirin", "55", "Placed"), ("Insulin", "60", "Placed")]
    assert not document.own_orders and not document.stale


def test_orders_on_their_way_are_listed_received_and_given_a_new_date(window, monkeypatch):
    show(window, dated(drug("Aspirin", 0, COMING, 1)))
    view = open_tab(window, "Orders")
    assert rows(view.table) == [
        ("", "Aspirin", "Wholesaler", "7", "", "Wed 16 Dec", "Overdue"),
        ("", "Aspirin", "Wholesaler", "9", "", "Wed 23 Dec", "On its way"),
    ]
    set_day(monkeypatch, 3)
    pick(view.table, "7")
    click(view.buttons.new_date)
    dialog = opened(window, DueDialog)
    dialog.picker.setSelectedDate(QDate(2027, 1, 5))
    dialog.accept()
    settle(window)
    lot = window.document.item.opening_stock[0]
    assert (lot.due, lot.arrives, lot.overdue) == (date(2027, 1, 5), 3, False)
    assert states(view) == [("Aspirin", "7", "On its way"), ("Aspirin", "9", "Overdue")]
    pick(view.table, "9")
    click(view.buttons.receive)
    assert (on_hand(window.document.item), on_order(window.document.item)) == (9, 7)


def test_the_items_that_have_a_plan_are_placed_while_another_has_none(window):
    show(
        window,
        dated(drug("Short", 5, COMING[:1], 1), *(each.to_json() for each in TWO.items), periods=3, best_effort=False),
    )
    view = open_tab(window, "Orders")
    assert states(view) == [("Short", "7", "Overdue"), ("Aspirin", "40", "Proposed"), ("Insulin", "50", "Proposed")]
    pick(view.table, "Insulin", "Mon 21 Dec")
    click(view.buttons.place)
    assert [each.suppliers[0].placed for each in window.document.scenario.items] == [False, False, True]
    settle(window)
    lines = [cells[:2] for cells in rows(open_tab(window, "To do").table)]
    assert lines == [("No plan", "Short"), ("Overdue", "Short"), ("Order now", "Aspirin")]

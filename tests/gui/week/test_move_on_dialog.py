from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from lotwise.week.count import on_hand, on_order
from lotwise_gui.dialogs.move_on.counts import COUNT
from lotwise_gui.dialogs.move_on.dialog import MoveOnDialog
from lotwise_gui.document import NOTHING, Selection
from lotwise_gui.exchange.importing.dialog import ImportDialog
from lotwise_gui.self_test.checks import wait_until
from tests.support.build import single
from tests.support.weekly_round import (
    MONDAY,
    dated,
    double_click,
    drug,
    finish,
    move_dialog,
    opened,
    pick,
    rows,
    set_day,
    type_count,
)  # fmt: skip
from tests.support.window import click, click_cell, paste, press, settle, show

TWO = dated(drug("Aspirin", 40, 45, 1), drug("Insulin", 50, 0, 0), periods=4)


def stock(scenario):
    return [(on_hand(each), on_order(each)) for each in scenario.items]


def import_dialog(window):
    dialog = opened(window, ImportDialog)
    wait_until(lambda: not dialog.runner.busy)
    return dialog


@pytest.fixture
def count_file(tmp_path):
    (path := tmp_path / "count.csv").write_text("Item,Stock on hand\nAspirin,3\n")
    return path


def test_nothing_is_assumed_and_one_undo_brings_back_the_plan(window):
    result = show(window, TWO)
    window.commands["place"].trigger()
    placed, document = settle(window), window.document
    document.select(Selection(2))
    dialog = move_dialog(window)
    assert rows(dialog.deliveries) == [
        ("Insulin", "Wholesaler", "50", "Mon 21 Dec"),
        ("Aspirin", "Wholesaler", "35", "Mon 28 Dec"),
    ]
    assert dialog.proposals.isHidden() and dialog.too_soon.text() == "Today is only Mon 21 Dec 2026."
    assert "will stay on order, as overdue" in dialog.late.text()
    moved = finish(window, dialog)
    assert (moved.start, stock(moved), document.selection) == (date(2026, 12, 28), [(5, 35), (0, 50)], NOTHING)
    assert moved.items[1].opening_stock[0].overdue
    window.commands["undo"].trigger()
    assert document.current_result is placed and "moved-on" not in window.banners.shown
    window.commands["undo"].trigger()
    assert document.current_result is result


@pytest.mark.parametrize(
    ("button", "expected"),
    [(None, [(5, 0), (0, 0)]), ("proposals", [(5, 35), (0, 50)]), ("all_to_plan", [(5, 35), (0, 0)])],
)
def test_proposals_count_only_if_the_planner_says_so(window, button, expected):
    show(window, TWO)
    dialog = move_dialog(window)
    if button:
        getattr(dialog, button).click()
    assert stock(finish(window, dialog)) == expected


def test_an_old_project_offers_to_move_on_to_today(window, monkeypatch):
    set_day(monkeypatch, 15)
    show(window, TWO, replace(TWO, name="Later", start=date(2027, 1, 4)))
    assert window.banners.shown["move-on"].text == "This plan starts on Mon 21 Dec 2026, and 2 weeks of it are over."
    window.document.go_to(scenario=1)
    assert "move-on" not in window.banners.shown
    window.document.go_to(scenario=0)
    click(window.banners.shown["move-on"].buttons["Move On to Today…"])
    dialog = move_dialog(window, ask=False)
    click(dialog.all_to_plan)
    assert len(dialog.draft.past_due) == len(dialog.draft.arrived) == 3
    dialog.target.setCurrentIndex(1)
    assert len(dialog.draft.past_due) == len(dialog.draft.arrived) == 1
    dialog.target.setCurrentIndex(0)
    dialog.deliveries.selectAll()
    click_cell(dialog.deliveries, 0, 0)
    dialog.deliveries.selectAll()
    press(Qt.Key.Key_Space)
    assert dialog.late.text().startswith("Everything that was due has arrived.")
    assert finish(window, dialog).start == date(2027, 1, 4) and "move-on" not in window.banners.shown


def test_counts_are_typed_and_pasted_and_a_bad_one_holds_the_move(window):
    show(window, TWO)
    dialog = move_dialog(window)
    dialog.proposals.click()
    type_count(dialog, 0, "-2")
    assert "Aspirin" in dialog.complaint.label.text() and not dialog.move_button.isEnabled()
    click_cell(dialog.counts, 0, COUNT)
    paste("3\n48\n")
    assert rows(dialog.counts) == [("Aspirin", "5", "3", "−2", "35"), ("Insulin", "0", "48", "+48", "50")]
    assert dialog.counted.text().startswith('Is a delivery in the count of "Insulin"?')
    pick(dialog.deliveries, "Insulin")
    assert rows(dialog.counts)[1] == ("Insulin", "0", "48", "+48", "")
    click_cell(dialog.counts, 0, COUNT)
    paste("Name\tCount\ninsulin\t4\nInsulin\t2\nZinc\t1\n")
    assert '"Zinc"' in dialog.complaint.label.text() and "Name" not in dialog.complaint.label.text()
    dialog.confirm_discard = lambda: False
    dialog.reject()
    assert stock(finish(window, dialog)) == [(3, 35), (6, 0)]


def test_a_count_is_imported_within_the_dialog(window, count_file, monkeypatch):
    show(window, TWO)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(count_file), ""))
    dialog = move_dialog(window)
    click(dialog.import_count)
    click(import_dialog(window).import_button)
    assert window.document.scenario is TWO and rows(dialog.counts)[0][1:4] == ("5", "3", "−2")
    assert stock(finish(window, dialog))[0] == (3, 0)


@pytest.mark.parametrize("counted_today", [True, False])
def test_a_count_for_a_plan_that_is_behind_leads_to_moving_on(window, count_file, monkeypatch, counted_today):
    set_day(monkeypatch, 7)
    show(window, TWO)
    window.document.edit(("name",), "Pharmacy", "Rename")
    window.imports.from_file(count_file)
    importing = import_dialog(window)
    assert importing.import_button.text() == "Move On…"
    importing.count_day.old_start.setChecked(not counted_today)
    wait_until(lambda: not importing.runner.busy)
    assert importing.attempt.imported.scenario.start == (date(2026, 12, 28) if counted_today else MONDAY)
    click(importing.import_button)
    scenario = finish(window, move_dialog(window, ask=False)) if counted_today else window.document.scenario
    assert (scenario.start == MONDAY, on_hand(scenario.items[0])) == (not counted_today, 3)
    assert window.document.undo_stack.count() == 2


def test_expiry_dates_in_a_count_are_read_against_the_new_start(window, monkeypatch):
    set_day(monkeypatch, 7)
    show(window, TWO)
    dialog = move_dialog(window)
    click_cell(dialog.counts, 0, COUNT)
    paste("Item\tOn hand\tExpiry date\nAspirin\t3\t2027-01-10\nAspirin\t9\t2026-12-27\nInsulin\t4\t2027-01-17\n")
    click(import_dialog(window).import_button)
    dialog.activateWindow()
    wait_until(dialog.isActiveWindow)
    type_count(dialog, 1, 6)
    lots = [lot for each in finish(window, dialog).items for lot in each.opening_stock]
    assert [(lot.quantity, lot.shelf_life, lot.expiry.day) for lot in lots] == [(3, 2, 10), (6, 3, 17)]


def test_a_later_forecast_takes_own_orders_along_and_forgets_the_longer_horizon(window, tmp_path):
    show(window, dated(drug("Aspirin", 40, 45, 1), periods=5))
    document = window.document
    document.edit(("periods",), 3, "Change horizon")
    document.set_own_orders(np.array([[35.0, 44, 0]]), "Change order")
    settle(window)
    (path := tmp_path / "next.csv").write_text("Item,2026-12-28,2027-01-04,2027-01-11\nAspirin,41,42,43\n")
    window.imports.from_file(path)
    click(import_dialog(window).import_button)
    assert (document.scenario.start, document.entry.longest) == (date(2026, 12, 28), None)
    assert document.own_orders["Aspirin"].tolist() == [[44, 0, 0]]


def test_a_stale_plan_is_solved_first_and_own_orders_keep_their_dates(window):
    show(window, single([10, 10, 10, 10], {"lead_time": 1}, opening_stock=10, holding_cost=1))
    document = window.document
    window.solver.set_as_i_edit(False)
    document.set_own_orders(np.array([[14.0, 0, 16, 0]]), "Change order")
    document.edit_item(("opening_stock",), 12, "Change stock")
    window.commands["move-on"].trigger()
    dialog = window.findChild(MoveOnDialog)
    assert dialog.draft is None and not dialog.move_button.isEnabled()
    click(move_dialog(window, ask=False).all_to_plan)
    assert stock(finish(window, dialog)) == [(2, 14)]
    assert document.own_orders["Milk"].tolist() == [[0, 16, 0, 0]] and not document.stale


def test_the_changes_against_the_plan_before_are_announced_and_listed(window):
    show(window, TWO)
    dialog = move_dialog(window)
    click(dialog.all_to_plan)
    type_count(dialog, 1, 8)
    finish(window, dialog)
    banner = window.banners.shown["moved-on"]
    assert banner.text == "Moving on has changed 1 order: 1 smaller."
    click(banner.buttons["Show the Changes"])
    view = window.show_tab("Orders")
    wait_until(lambda: not view.changes.runner.busy)
    assert rows(view.changes) == [("Smaller", "Insulin", "Wholesaler", "Mon 28 Dec: 50", "Mon 28 Dec: 42")]
    double_click(view.changes, "Insulin")
    assert (window.document.item.name, window.document.selection) == ("Insulin", Selection(0, 1))
    window.commands["undo"].trigger()
    assert window.show_tab("Orders").table.isVisible() and view.state.findText("Changed") < 0


def test_this_mornings_delivery_is_ticked_and_counted_once(window):
    show(window, TWO)
    window.commands["place"].trigger()
    settle(window)
    dialog = move_dialog(window)
    click(dialog.tick_all)
    pick(dialog.deliveries, "Aspirin")
    type_count(dialog, 0, "40")
    assert rows(dialog.counts)[0] == ("Aspirin", "40", "40", "0", "")
    assert stock(finish(window, dialog)) == [(40, 0), (0, 0)]


def test_a_later_forecast_asks_what_has_arrived(window, tmp_path):
    show(window, TWO)
    window.commands["place"].trigger()
    settle(window)
    (path := tmp_path / "forecast.csv").write_text("Item,2026-12-28,2027-01-04,2027-01-11,2027-01-18\nInsulin,1,2,3,4")
    window.imports.from_file(path)
    click(import_dialog(window).import_button)
    dialog = move_dialog(window, ask=False)
    click(dialog.tick_all)
    moved = finish(window, dialog)
    assert (moved.start, stock(moved), moved.items[1].demand) == (date(2026, 12, 28), [(5, 35), (0, 0)], (1, 2, 3, 4))
    window.commands["undo"].trigger()
    assert window.document.scenario.start == MONDAY


def test_stock_that_nobody_expected_expires_too_and_a_weekend_is_one_move(window):
    show(window, dated(drug("Bread", 10, 0, 0, {"shelf_life": 3, "cost": 1}), period_unit="day"))
    dialog = move_dialog(window)
    dialog.target.setCurrentIndex(dialog.target.findData(2))
    type_count(dialog, 0, "500")
    moved = finish(window, dialog)
    assert (moved.start, moved.items[0].opening_stock[0].shelf_life) == (date(2026, 12, 23), 2)
    assert window.document.result.audit.waste == 480


def test_imported_batches_are_used_as_they_expire(window, tmp_path):
    show(window, dated(drug("Aspirin", 29, 0, 1)))
    window.files.write(tmp_path / "Pharmacy.lotwise")
    (path := tmp_path / "stock.csv").write_text("Item,On hand,Expiry\nAspirin,40,2026-12-24\nAspirin,30,2027-03-01\n")
    window.imports.from_file(path)
    click(import_dialog(window).import_button)
    assert settle(window).audit.waste == 11

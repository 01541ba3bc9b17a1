from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QDate, Qt

from lotwise.model import clock
from lotwise.week.moving_on import move_on
from lotwise.week.weekdays import ClosedDay, Closure
from lotwise_gui.dialogs.closed_days import ClosedDaysDialog, edit_closed_days
from lotwise_gui.dialogs.horizon import DATES, NUMBERS, edit_horizon
from lotwise_gui.editors.changes import add_entry, set_value
from lotwise_gui.tables.sheet_model import Spot
from tests.support.build import item, scenario
from tests.support.charts import open_tab
from tests.support.window import click, settle, show

MONDAY, SATURDAY, SUNDAY = 0, 5, 6
START = "2026-12-21"  # A Monday.


def days(*items, periods=14):
    return scenario(*items, periods=periods, period_unit="day", start=START, best_effort=True)


def ticked(dialog, closure, state=Qt.CheckState.Checked):
    return [day.weekday for day, box in dialog.boxes.items() if day.closure is closure and box.checkState() == state]


def closed(supplier):
    return [period for period, capacity in enumerate(supplier.capacity) if capacity == 0]


def test_dates_set_a_start_that_suits_the_unit(window, monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: date(2026, 12, 23))
    show(window, scenario(item([1, 2, 3])))
    dialog = edit_horizon(window.document, window)
    dialog.labels.setCurrentText(DATES)
    assert dialog.unit.currentText() == "weeks" and "now weeks" in dialog.note.text()
    for unit, day in (("days", 23), ("weeks", 21), ("months", 1)):
        dialog.unit.setCurrentText(unit)
        assert dialog.first.date() == QDate(2026, 12, day)
    dialog.accept()
    dated = window.document.scenario
    assert (dated.start, dated.periods, dated.period_label(1)) == (date(2026, 12, 1), 3, "Jan 2027")
    window.commands["add-scenario"].trigger()
    assert window.document.scenario.calendar == dated.calendar and window.document.scenario.best_effort


def test_another_start_only_renames_and_leaving_the_calendar_keeps_orders_on_order(window):
    order = {"quantity": 5, "due": "2026-12-23", "shelf_life": 2, "expiry": "2027-01-05"}
    before = scenario(item([1, 2, 3], opening_stock=[order]), period_unit="week", start=START)
    show(window, before)
    dialog = edit_horizon(window.document, window)
    assert (dialog.labels.currentText(), dialog.first.date()) == (DATES, QDate(2026, 12, 21))
    dialog.count.setValue(4)
    dialog.accept()
    assert window.document.item.opening_stock == before.items[0].opening_stock

    dialog = edit_horizon(window.document, window)
    dialog.first.setDate(QDate(2026, 12, 28))
    assert all(words in dialog.note.text() for words in ("only renames", "Move On", "exact due"))
    dialog.unit.setCurrentText("periods")
    assert dialog.labels.currentText() == NUMBERS
    dialog.accept()
    (lot,) = window.document.item.opening_stock
    assert window.document.scenario.start is None
    assert (lot.due, lot.expiry, lot.shelf_life, lot.is_on_hand) == (None, None, 2, False)


def test_twelve_weeks_fit_and_narrow_days_keep_their_weekday(window):
    show(window, scenario(item([120] * 12), period_unit="week", start=START))
    view = window.desk.grid.view
    assert view.horizontalScrollBar().maximum() == 0 and view.periods.heading(0) == ["21", "Dec"]
    show(window, days(item(120, {"cost": 1}), periods=28))
    assert view.periods.heading(1) == ["Tue", "22 Dec"]
    assert window.axis.column_width >= view.periods.label_width
    window.commands["zoom-fit"].trigger()
    weekday, number = view.periods.heading(1)
    assert "Tue".startswith(weekday) and number == "22"
    ticks = open_tab(window, "Costs").chart.x_ticks()
    assert ticks and all(label.startswith("Mon") for _, label in ticks)


def test_closed_days_are_written_shown_again_and_reopened(window):
    before = days(item(5, {"lead_time": 1, "capacity": 40}), item(3, name="Bread"))
    show(window, before)
    click(window.desk.show_panel("Scenario").editors[("start",)])
    dialog = window.findChild(ClosedDaysDialog)
    for closure in (Closure.DELIVERIES, Closure.DEMAND):
        click(dialog.boxes[ClosedDay(closure, SUNDAY)])
    assert "Demand of 16 on closed days is removed" in dialog.note.text()
    assert ticked(dialog, Closure.ORDERS, Qt.CheckState.PartiallyChecked) == [SATURDAY, SUNDAY]
    dialog.accept()
    milk, bread = window.document.scenario.items
    assert (closed(milk.suppliers[0]), closed(bread.suppliers[0])) == ([5, 12], [6, 13])
    assert milk.demand == (5, 5, 5, 5, 5, 5, 0) * 2 and window.document.undo_stack.count() == 1

    dialog = edit_closed_days(window.document, window)
    assert ticked(dialog, Closure.DELIVERIES) == ticked(dialog, Closure.DEMAND) == [SUNDAY]
    for closure in (Closure.DELIVERIES, Closure.DEMAND):
        click(dialog.boxes[ClosedDay(closure, SUNDAY)])
    dialog.accept()
    assert window.document.scenario == before


def test_a_day_that_only_some_have_closed_can_be_left_as_it_was(window):
    before = days(item(5, {"capacity": [0, 9, 9, 9, 9, 9, 9] * 2}), item(3, name="Bread"))
    show(window, before)
    dialog = edit_closed_days(window.document, window)
    box, states = dialog.boxes[ClosedDay(Closure.ORDERS, MONDAY)], []
    for _ in range(3):
        click(box)
        states.append(box.checkState())
    assert states == [Qt.CheckState.Checked, Qt.CheckState.Unchecked, Qt.CheckState.PartiallyChecked]
    click(dialog.scope.buttons[1])
    click(dialog.boxes[ClosedDay(Closure.ORDERS, SUNDAY)])
    dialog.accept()
    assert closed(window.document.item.suppliers[0]) == [0, 6, 7, 13]
    assert window.document.scenario.items[1] is before.items[1]


def test_the_pattern_outlasts_moving_on_and_passes_to_new_items_and_suppliers(window):
    moved = move_on(days(item(5, {"capacity": ([None] * 6 + [0]) * 2})), None, 3).scenario
    show(window, moved)
    add_entry(window.document, ("items", 0, "suppliers"))
    set_value(window.document, ("items", 0, "suppliers", 0, "capacity"), 50)
    assert set(window.document.item.suppliers[0].capacity) == {0, 50}
    window.commands["add-item"].trigger()
    assert [closed(each) for made in window.document.scenario.items for each in made.suppliers] == [[3, 10]] * 3
    show(window, replace(moved, start=None))
    assert not window.commands["closed-days"].isEnabled()


@pytest.mark.parametrize(
    ("command", "demand"),
    [("repeat_first_week", [0, 1, 2, 3, 4, 5, 6, 0, 1, 2]), ("fill_by_weekday", [0, 8, 2, 3, 4, 5, 6, 7, 8, 9])],
)
def test_a_row_repeats_its_first_week_or_a_weekday(window, command, demand):
    show(window, days(item(list(range(10))), periods=10))
    view = window.desk.grid.view
    view.go_to(Spot(0, 8))
    getattr(view, command)()
    assert list(settle(window).scenario.items[0].demand) == demand and window.document.undo_stack.count() == 1

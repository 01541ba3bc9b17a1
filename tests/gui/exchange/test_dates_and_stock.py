from datetime import date

import pytest
from PySide6.QtCore import QDate, QLocale

from lotwise.files.project import Project
from lotwise.files.reports.report import Report
from lotwise.files.reports.workbook import workbook
from lotwise.files.tables.label_dates import dating_of_labels
from lotwise.model import clock
from lotwise.solving import solve
from lotwise.week.count import on_order
from lotwise_gui.exchange.printed import blocks, contents
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.window.calendar_offer import KEY
from tests.support.build import item, scenario
from tests.support.window import show
from tests.support.workbooks import without_orders

MONDAY = date(2026, 12, 21)
LANGUAGES = "en_US en_GB de fr es it pt nl sv da nb fi pl cs hu ro tr ru uk el id vi ja zh ko"
WEEKS = {"period_unit": "week", "start": MONDAY}


@pytest.fixture(autouse=True)
def today(monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: MONDAY)


def preview(window, path, content):
    path.write_bytes(content)
    dialog = window.imports.from_file(path)
    wait_until(lambda: not dialog.runner.busy)
    return dialog


@pytest.mark.parametrize("language", LANGUAGES.split())
def test_the_first_releases_labels_are_recognised_in_the_users_language(language):
    first, locale = QDate(2026, 12, 21), QLocale(language)
    for pattern in ("d MMM", "d MMM yy"):
        weeks = [locale.toString(first.addDays(7 * step), pattern) for step in range(52)]
        assert dating_of_labels(weeks, "week").calendar.start == MONDAY
    months = [locale.toString(first.addMonths(step), "MMM yyyy") for step in range(12)]
    assert dating_of_labels(months, "month").calendar.start == date(2026, 12, 1)


def test_dated_labels_are_offered_a_calendar_in_one_step_of_undo(window):
    months = scenario(item([1, 2]), periods=["Jan", "Feb"], period_unit="month")
    labelled = scenario(item([1, 2]), periods=["21 Dec", "28 Dec"], period_unit="week", name="Old")
    document, shown = window.document, window.banners.shown
    document.open(Project((months, labelled)))
    assert KEY not in shown
    document.go_to(scenario=1)
    assert "weeks from Mon 21 Dec 2026. The labels have no year" in shown[KEY].text
    shown[KEY].buttons["Use a Calendar"].click()
    assert (document.scenario.start, document.scenario.periods, KEY in shown) == (MONDAY, 2, False)
    document.undo_stack.undo()
    assert (document.scenario, KEY in shown) == (labelled, True)
    window.banners.hide(KEY)
    document.edit_item(("safety_stock",), 1, "Change safety stock")
    assert KEY not in shown


def test_new_scenarios_have_best_effort_unless_a_workbook_says_otherwise(start_window, tmp_path):
    strict = scenario(item([1, 2], name="Rye"), **WEEKS)
    preview(start_window, tmp_path / "a.csv", b"Item,Jan,Feb\nMilk,1,2").import_button.click()
    assert start_window.document.scenario.best_effort
    preview(start_window, tmp_path / "a.xlsx", workbook(without_orders(strict))).import_button.click()
    assert start_window.document.scenario == strict


def test_open_orders_are_asked_about_and_shown_apart_from_stock(window, tmp_path):
    window.document.open(Project((scenario(item([1, 2], opening_stock=4), **WEEKS),)), modified=True)
    dialog = preview(window, tmp_path / "a.csv", b"Item,Qty,Due\nMilk,5,2026-12-29")
    assert (dialog.questions.boxes[0].currentText(), dialog.summary.text()) == (
        'On order, in "Qty"',
        "Open orders of 1 item",
    )
    assert [box.currentText() for box in dialog.form.details.boxes.values()] == ["On order", "Due date"]
    assert [dialog.items.model().index(0, at).data() for at in range(4)] == ["Milk", "4", "5", "Tue 29 Dec 2026"]
    dialog.import_button.click()
    assert (on_order(window.document.item), window.document.scenario.best_effort) == (5, False)


def test_the_other_items_are_exported_while_one_has_no_plan(window, tmp_path):
    show(window, scenario(item([5, 5], {"lead_time": 1}, name="Rye"), item([1, 2]), **WEEKS))
    window.exports.ask_for_path = lambda *_: tmp_path / "a.pdf"
    window.commands["export-report"].trigger()
    wait_until(lambda: "export" in window.banners.shown)
    assert window.banners.shown["export"].text == 'Exported "a.pdf". 1 item has no plan, and is left out: "Rye".'


def test_the_report_has_dates_with_years_and_lists_what_is_short(monkeypatch):
    rows, row = [], blocks.PrintedTable.row
    monkeypatch.setattr(
        blocks.PrintedTable, "row", lambda *given, **named: rows.append(given[1]) or row(*given, **named)
    )
    short = scenario(item([2, 3], {"lead_time": 1}), best_effort=True, **WEEKS)
    list(contents.contents(Report.of_result(solve(short)), 500))
    assert rows[:2] == [
        ["Milk", "Short", "Mon 21 Dec 2026", "Mon 21 Dec 2026", "2"],
        ["Mon 21 Dec 2026", "Dairy", "Milk", "Mon 28 Dec 2026", "3", "0.00", "proposed"],
    ]

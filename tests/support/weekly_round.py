"""A small pharmacy, and its buyer's clicks."""

from datetime import date, timedelta

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.model import clock
from lotwise_gui.dialogs.move_on.counts import COUNT
from lotwise_gui.dialogs.move_on.dialog import MoveOnDialog
from lotwise_gui.self_test.checks import wait_until
from tests.support.build import item, scenario
from tests.support.window import click, click_cell, settle, type_text

MONDAY = date(2026, 12, 21)


def set_day(monkeypatch, days):
    """Today becomes so many days after MONDAY."""
    monkeypatch.setattr(clock, "today", lambda: MONDAY + timedelta(days=days))


def drug(name, demand, stock, lead_time, supplier=None, **fields):
    wholesaler = {"name": "Wholesaler", "cost": {"fixed": 30}, "lead_time": lead_time, **(supplier or {})}
    return item(demand, wholesaler, name, **{"holding_cost": 1, "opening_stock": stock, **fields})


def dated(*items, periods=6, **fields):
    stated = {"period_unit": "week", "start": MONDAY.isoformat(), "best_effort": True, **fields}
    return scenario(*items, periods=periods, **stated)


def rows(table):
    model = table.model()
    return [tuple(model.index(r, c).data() for c in range(model.columnCount())) for r in range(model.rowCount())]


def pick(table, *words):
    """Clicks the first row that has all these cells."""
    row = next(row for row, cells in enumerate(rows(table)) if set(words) <= set(cells))
    click_cell(table, row, 0)
    return row


def double_click(table, *words):
    at = table.visualRect(table.model().index(pick(table, *words), 0)).center()
    QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)
    QApplication.processEvents()


def opened(window, kind):
    """The dialog of this class that is up, once it takes keys."""
    (dialog,) = [each for each in window.findChildren(kind) if each.isVisible()]
    dialog.activateWindow()
    wait_until(dialog.isActiveWindow)
    return dialog


def move_dialog(window, ask=True):
    if ask:
        window.commands["move-on"].trigger()
    dialog = opened(window, MoveOnDialog)
    wait_until(lambda: dialog.draft)
    return dialog


def type_count(dialog, row, text):
    click_cell(dialog.counts, row, COUNT)
    type_text(f"{text}\n")


def finish(window, dialog):
    click(dialog.move_button)
    settle(window)
    wait_until(lambda: not window.week.runner.busy)
    return window.document.scenario


def exported(window, button, path):
    window.exports.ask_for_path = lambda *_: path
    click(button)
    wait_until(lambda: "export" in window.banners.shown)
    return [line.split(",") for line in path.read_text("utf-8-sig").splitlines()[1:]]

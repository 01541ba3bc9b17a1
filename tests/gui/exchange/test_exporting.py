import contextlib
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrinter

from lotwise.files.reports.report import Report
from lotwise_gui.exchange import csv_format
from lotwise_gui.self_test.checks import wait_until
from tests.support.build import item, scenario, single
from tests.support.window import show


@pytest.fixture
def export(window, tmp_path):
    show(window, single([5, 7], {"cost": {"fixed": 10}}, holding_cost=1, name="<b>Milk"))

    def export(command, name):
        window.exports.ask_for_path = lambda *_: tmp_path / name
        window.commands[f"export-{command}"].trigger()
        wait_until(lambda: "export" in window.banners.shown)
        return tmp_path / name

    return export


@pytest.mark.parametrize(
    ("command", "name", "mark"),
    [("orders", "a.csv", b"<b>Milk,Dairy,Period 1,Period 1,12"), ("workbook", "a.xlsx", b"xl/workbook.xml"),
     ("report", "a.pdf", b"%PDF"), ("chart", "a.svg", b"Demand"), ("model", "a.mps", b"ENDATA")],
)  # fmt: skip
def test_each_export_writes_its_file(export, command, name, mark):
    assert mark in export(command, name).read_bytes()


def on_windows(monkeypatch, list_separator):
    def query(key, name):
        if (key, name) != (r"Control Panel\International", "sList") or list_separator is None:
            raise FileNotFoundError
        return list_separator, 1

    registry = SimpleNamespace(
        HKEY_CURRENT_USER=0, OpenKey=lambda _, key: contextlib.nullcontext(key), QueryValueEx=query
    )
    monkeypatch.setattr(csv_format, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "winreg", registry)


@pytest.mark.parametrize(
    ("locale", "list_separator", "expected"),
    [("de_CH", None, ";."), ("en_LI", ";", ";."), ("it_CH", None, ";."), ("de_DE", None, ";,"), ("en_US", None, ",."),
     ("de_CH", ",", ",."), ("en_US", "|", "|."), ("de_DE", ",", ";,"), ("en_US", ";;", ",.")],
)  # fmt: skip
def test_the_list_separator_is_that_of_windows_or_else_of_the_region(monkeypatch, locale, list_separator, expected):
    QLocale.setDefault(QLocale(locale))
    on_windows(monkeypatch, list_separator)
    assert csv_format.csv_format() == tuple(expected)


def test_a_swiss_order_list_has_semicolons_and_points_until_the_planner_picks_another(window, export, monkeypatch):
    QLocale.setDefault(QLocale("de_CH"))
    on_windows(monkeypatch, ";")
    show(window, single([5, 7], {"cost": {"fixed": 10.5}}, holding_cost=1))
    assert export("orders", "a.csv").read_bytes().endswith(b";12;;10.5\r\n")
    window.commands["csv-comma-point"].trigger()
    assert export("orders", "b.csv").read_bytes().endswith(b",12,,10.5\r\n")
    assert (window.commands["csv-comma-point"].isChecked(), window.commands["csv-system"].isChecked()) == (True, False)


def test_a_picture_shows_the_chart(export):
    image = QImage(str(export("chart", "a.png"))).scaled(60, 30)
    assert len({image.pixel(x, y) for x in range(60) for y in range(30)}) > 3


def test_orders_changed_by_hand_are_the_ones_exported(window, export):
    window.document.set_own_orders(np.array([[5.0, 7.0]]), "Move order")
    assert len(export("orders", "a.csv").read_text("utf-8").splitlines()) == 3


def test_a_plan_that_is_older_than_its_inputs_is_not_exported(window, export):
    window.solver.set_as_i_edit(False)
    window.document.edit_item(("demand",), [1, 1], "Change demand")
    assert not export("orders", "a.csv").exists()
    assert "Solve first" in window.banners.shown["export"].text


def test_a_failed_export_says_why(window, export):
    export("orders", "nowhere/a.csv")
    assert (window.banners.shown["export"].level, "not exported" in window.banners.shown["export"].text) == (
        "error",
        True,
    )


def test_the_report_prints_the_chosen_pages(window, tmp_path):
    report = Report.of_result(show(window, scenario(*(item([5, 7], name=f"Item {number}") for number in range(8)))))
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "a.pdf"))
    printer.setFromTo(2, 3)
    window.exports.print_on(printer, report)
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "a.pdf").read_bytes())) == 2

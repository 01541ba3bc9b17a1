"""Undo and Redo are the project's wherever the focus is, except in the middle of typing."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.build import item, scenario
from tests.support.window import click, click_cell, press, show, type_text

Keys = QKeySequence.StandardKey
BOXES = {
    "field search": lambda window: window.desk.item_form.search,
    "item search": lambda window: window.desk.sidebar.search,
    "order search": lambda window: window.show_tab("Orders").search,
    "number": lambda window: window.desk.item_form.editors["holding_cost", "unit"],
    "notes": lambda window: window.desk.show_panel("Scenario").editors[("description",)],
    "budget": lambda window: window.desk.show_panel("Tolerances").budget,
    "tolerance": lambda window: window.desk.show_panel("Tolerances").demand.box,
}


@pytest.fixture(autouse=True)
def document(window):
    suppliers = [{"name": "Near", "cost": 2}, {"name": "Far", "cost": 1}]
    show(window, scenario(item([5, 5], suppliers=suppliers), fuzzy={}))
    window.solver.set_as_i_edit(False)
    return window.document


def strike(keys):
    QTest.keySequence(QApplication.focusWidget(), QKeySequence(keys))
    QApplication.processEvents()


def text_of(box):
    return box.toPlainText() if hasattr(box, "toPlainText") else box.text()


@pytest.mark.parametrize("cleared", [False, True])
def test_a_supplier_that_was_searched_for_and_deleted_comes_back(window, document, cleared):
    form = window.desk.item_form
    form.search.setFocus()
    type_text("Far")
    click(next(header.delete for header in form.headers if header.delete and "Far" in header.button.text()))
    assert len(document.item.suppliers) == 1
    form.search.setFocus()
    for _ in range(3 * cleared):
        press(Qt.Key.Key_Backspace)
    strike(Keys.Undo)
    assert (len(document.item.suppliers), form.search.text()) == (2, "" if cleared else "Far")
    strike(Keys.Redo)
    assert len(document.item.suppliers) == 1


@pytest.mark.parametrize("name", BOXES)
def test_typing_is_undone_first_and_then_the_project(window, document, name):
    box = BOXES[name](window)
    document.edit(("name",), "Peak", "Rename")
    box.setFocus()
    box.selectAll()
    before = text_of(box)
    type_text("7")
    while text_of(box) != before:
        strike(Keys.Undo)
        assert document.scenario.name == "Peak"
    strike(Keys.Undo)
    assert document.scenario.name == "Base"


@pytest.mark.parametrize("name", BOXES)
def test_an_edit_that_came_after_the_typing_is_undone_first(window, document, name):
    (box := BOXES[name](window)).setFocus()
    type_text("7")
    window.commands["duplicate-scenario"].trigger()
    box = BOXES[name](window) if name != "number" else window.desk.show_panel("Item").editors["holding_cost", "unit"]
    box.setFocus()
    assert QApplication.focusWidget() is box
    strike(Keys.Undo)
    assert len(document.scenarios) == 1
    strike(Keys.Redo)
    assert len(document.scenarios) == 2


def test_a_cell_that_is_being_typed_keeps_the_key(window, document):
    click_cell(window.desk.grid.view, 0, 0)
    type_text("8\n9")
    strike(Keys.Undo)
    assert document.item.demand == (8, 5)
    press(Qt.Key.Key_Escape)
    strike(Keys.Undo)
    assert document.item.demand == (5, 5)


def test_it_works_from_a_window_beside_the_main_one(window, document, qtbot):
    panel = window.desk.show_panel("Tolerances")
    click(panel.sweep)
    sweep = panel.sweep_window
    sweep.runner.cancel()
    qtbot.waitUntil(sweep.isActiveWindow)
    sweep.table.setFocus()
    before = document.scenario
    sweep.chosen.emit(0.3, 0.01)
    assert document.scenario is not before
    strike(Keys.Undo)
    assert document.scenario is before

"""Clicking a number and typing replaces it, in every kind of box."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit

from lotwise_gui.dialogs.horizon import HorizonDialog
from lotwise_gui.exchange.importing.target_form import TargetForm
from lotwise_gui.widgets.number_edit import NumberEdit
from tests.support.build import single
from tests.support.window import click, show, type_text


def click_before_the_digits(box):
    click(box, QPoint(box.width() // 3, box.height() // 2))


def test_a_click_selects_a_cost_and_a_second_places_the_cursor(window):
    box = window.desk.item_form.editors[("suppliers", 0, "cost", "fixed")]
    for clicks, typed, cost in ((1, "300", 300), (1, "25", 25), (2, "1", 125)):
        for _ in range(clicks):
            click_before_the_digits(box)
        type_text(f"{typed}\n")
        assert window.document.item.suppliers[0].cost.fixed == cost


def test_a_click_leaves_a_name_unselected(window):
    click(box := window.desk.item_form.editors[("name",)])
    assert not box.hasSelectedText()


@pytest.mark.parametrize(("field", "value"), [("demand_tolerance", 0.15), ("budget", 15)])
def test_a_click_selects_a_tolerance_or_a_budget(window, field, value):
    show(window, single([5, 5], holding_cost=1))
    window.document.edit(("fuzzy",), {"demand_tolerance": 0.1, "budget_tolerance": 0.02, "budget": 90}, "Tolerances")
    box = window.desk.show_panel("Tolerances").findChild(QAbstractSpinBox if value < 1 else QLineEdit, f"Fuzzy.{field}")
    click_before_the_digits(box.findChild(QLineEdit) or box)
    type_text("15\n")
    assert getattr(window.document.scenario.fuzzy, field) == value


def test_the_dialogs_numbers_are_such_boxes_too(window):
    dialog, form = HorizonDialog(window.document, window), TargetForm(None, has_work=False)
    assert dialog.count.findChild(NumberEdit).text() == "12"
    assert len(form.findChildren(NumberEdit)) == len(form.findChildren(QLineEdit)) == 3

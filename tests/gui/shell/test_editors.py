import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lotwise.files.project import Project
from lotwise.plan import audit, replay_orders
from lotwise_gui.dialogs.horizon import OWN, edit_horizon
from lotwise_gui.editors.changes import remove_entry
from lotwise_gui.editors.curve_shapes import set_shape, shape_of
from lotwise_gui.editors.market_kinds import market_kind, set_market
from lotwise_gui.editors.plots import Sketch
from lotwise_gui.editors.wording import SHAPES
from lotwise_gui.tables.sheet_model import Spot
from tests.support.build import item, scenario, single
from tests.support.window import click, click_cell, fill_in, press, type_text

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier
COST = ("suppliers", 0, "cost")


@pytest.fixture
def document(window):
    """Three items, and no solving to wait for."""
    window.solver.set_as_i_edit(False)
    supplier = {"cost": {"fixed": 50, "unit": 4}, "uses": {"Line": {"unit": 1}}}
    items = [item([10, 20, 30], supplier, name, holding_cost=1) for name in ("Milk", "Cream", "<b>Butter</b>")]
    window.document.open(Project(scenarios=(scenario(*items, resources=[{"name": "Line", "capacity": [9, 8, 7]}]),)))
    return window.document


def test_a_new_item_shows_only_the_basics(window):
    shown = {path for path, editor in window.desk.item_form.editors.items() if editor.inherits("QLineEdit")}
    basics = {("name",), ("demand",), ("holding_cost", "unit"), ("suppliers", 0, "name")}
    assert shown == {*basics, (*COST, "fixed"), (*COST, "unit")}


def test_a_refused_value_stays_in_its_box_with_the_reason(window, document):
    box = window.desk.item_form.editors[("name",)]
    fill_in(box, "Cream")
    assert (box.text(), box.parent().remark) == ("Cream", 'Another item is already named "Cream".')
    press(Key.Key_Escape)
    assert (box.text(), box.parent().remark, document.modified) == ("Milk", "", False)


def test_undo_in_a_box_undoes_the_project(window, document):
    box = window.desk.item_form.editors[(*COST, "fixed")]
    fill_in(box, 75)
    assert window.commands["undo"].text() == "&Undo change cost per order"
    press(Key.Key_Z, CONTROL)
    assert (box.text(), document.modified) == ("50", False)


def test_a_value_is_spread_over_the_grid_and_gathered_again(window, document):
    box = window.desk.item_form.editors[(*COST, "fixed")]
    box.by_period.trigger()
    type_text("80\n")
    assert (document.item.suppliers[0].cost.fixed, box.placeholderText()) == ((80, 50, 50), "50–80")
    box.by_period.trigger()
    assert document.item.suppliers[0].cost.fixed == 50


def test_every_shape_of_curve_can_become_every_other(document):
    for first in SHAPES:
        for second in SHAPES:
            for shape in (first, second):
                set_shape(document, ("items", 0, *COST), shape)
            cost = document.item.suppliers[0].cost
            assert (shape_of(cost), cost.fixed) == (second, 50)


@pytest.mark.parametrize(
    "shape",
    [
        {"all_units": [{"from": 0, "unit": 5}, {"from": 20, "unit": 4}]},
        {"incremental": [{"from": 0, "unit": 5}, {"from": 20, "unit": 7}]},
        {"points": [[0, 0], [10, 50], [40, 90]]},
        {"power": {"scale": 3, "exponent": 0.5}},
    ],
)
def test_the_plot_of_a_curve_agrees_with_the_audit(window, document, shape):
    document.edit(("items", 0, "suppliers", 0, "cost"), {"fixed": 2, **shape}, "Change cost")
    (sketch,) = window.desk.item_form.findChildren(Sketch)
    assert sketch.lines[0].y[0] == pytest.approx(2, abs=0.001)
    for quantity, drawn in zip(sketch.x_values[1::9], sketch.lines[0].y[1::9], strict=True):
        one = single([quantity], {"cost": {"fixed": 2, **shape}})
        audited = audit(one, (replay_orders(one.items[0], np.array([[quantity]])),)).cost
        assert drawn == pytest.approx(audited)


def test_every_kind_of_demand_can_become_every_other(window, document):
    for kind in ("line", "segments", "forecast", "segments", "line", "forecast"):
        set_market(document, kind)
        assert market_kind(document.item) == kind and not window.grab().isNull()
    assert document.item.demand == (10, 20, 30)


def test_suppliers_follow_a_resource_that_is_renamed_or_deleted(window, document):
    form = window.desk.show_panel("Scenario")
    fill_in(form.editors[("resources", 0, "name")], "Filler")
    assert {name for item in document.scenario.items for name in item.suppliers[0].uses} == {"Filler"}
    click(form.headers[-1].delete)
    assert not document.scenario.resources and not document.item.suppliers[0].uses


def test_items_and_scenarios_are_added_renamed_duplicated_and_deleted(window, document):
    for command, name in (("add-item", "Whey"), ("duplicate-item", "Curd"), ("duplicate-scenario", "Peak")):
        window.commands[command].trigger()
        type_text(f"{name}\n")
    assert [item.name for item in document.scenario.items][-2:] == ["Whey", "Curd"]
    window.commands["delete-item"].trigger()
    assert [(found.name, len(found.items)) for found in document.scenarios] == [("Base", 5), ("Peak", 4)]
    window.commands["delete-scenario"].trigger()
    assert not window.commands["delete-scenario"].isEnabled()
    document.undo_stack.setIndex(0)
    assert not document.modified


def test_search_narrows_the_items_and_the_fields(window, document):
    fill_in(window.desk.sidebar.search, "butter")
    assert document.item.name == "<b>Butter</b>" and window.show_tab("Items").model.item_of_row == [2]
    fill_in(window.desk.item_form.search, "safety")
    assert list(window.desk.item_form.editors) == [("safety_stock",)]


def test_the_item_table_changes_many_items_in_one_step(window, document):
    table = window.show_tab("Items")
    titles = [table.model.headerData(column, Qt.Orientation.Horizontal) for column in range(table.model.shape.column)]
    click_cell(table.view, 0, titles.index("On hand"))
    QApplication.clipboard().setText("5\nnone at all\n7\n")
    press(Key.Key_V, CONTROL)
    assert [[lot.quantity for lot in item.opening_stock] for item in document.scenario.items] == [[5], [], [7]]
    assert list(table.model.refusals) == [Spot(1, titles.index("On hand"))]
    assert document.undo_stack.count() == 1
    table.view.select(Spot(0, titles.index("Demand")), Spot(2, titles.index("Demand")))
    press(Key.Key_D, CONTROL)
    assert document.undo_stack.count() == 1, "a series is not filled from its summary"


def change_horizon(window, count):
    dialog = edit_horizon(window.document, window)
    dialog.count.setValue(count)
    dialog.accept()


def test_the_horizon_shrinks_and_grows_without_losing_data(window, document):
    change_horizon(window, 1)
    change_horizon(window, 4)
    assert (document.item.demand, document.scenario.resources[0].capacity) == ((10, 20, 30, 0), (9, 8, 7, 7))


def test_values_that_were_set_aside_return_to_their_own_supplier(window, document):
    suppliers = [{"name": "Farm", "cost": {"unit": [1, 2, 3]}}, {"name": "Depot", "cost": {"unit": [7, 8, 9]}}]
    document.edit_item(("suppliers",), suppliers, "Change suppliers")
    change_horizon(window, 1)
    remove_entry(document, ("items", 0, "suppliers", 0))
    document.edit_item(("name",), "Whole milk", "Rename item")
    change_horizon(window, 3)
    assert (document.item.demand, document.item.suppliers[0].cost.unit) == ((10, 20, 30), (7, 8, 9))


def test_the_horizon_says_when_labels_and_periods_differ_in_number(window, document):
    dialog = edit_horizon(window.document, window)
    dialog.labels.setCurrentText(OWN)
    dialog.own.setPlainText("Jan\tFeb\tMar\tApr\n")
    assert "4 labels for 3 periods: the rest are left out." in dialog.note.text()
    dialog.count.setValue(5)
    assert "4 labels for 5 periods: the rest get numbers." in dialog.note.text()
    dialog.reject()


def test_a_section_does_not_fold_when_its_last_value_is_cleared(window, document):
    document.edit_item(("safety_stock",), 5, "Change safety stock")
    box = window.desk.item_form.editors[("safety_stock",)]
    fill_in(box, "")
    assert document.item.safety_stock is None and box.isVisible()


def test_what_is_being_typed_goes_to_its_own_supplier_before_a_button_acts(window, document):
    form = window.desk.item_form
    click(form.editors[("suppliers",)])
    type_text("Farm")
    click(form.headers[0].delete)
    assert [supplier.name for supplier in document.item.suppliers] == ["Farm"]

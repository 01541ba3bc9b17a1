"""A paste either lands, or says what was left out."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from lotwise_gui.tables.sheet_model import Spot
from tests.support.build import item, scenario
from tests.support.window import click_cell, paste, place_of, press, show, type_text


@pytest.fixture(autouse=True)
def document(window):
    window.solver.set_as_i_edit(False)
    show(window, scenario(item([5, 5, 5]), item([6, 6, 6], name="Tea"), period_unit="week"))
    return window.document


@pytest.fixture
def grid(window):
    click_cell(window.desk.grid.view, 0, 0)
    return window.desk.grid


def said(table):
    return table.complaint.label.text() if table.complaint.isVisible() else ""


def paste_into(box, text):
    box.setFocus()
    box.selectAll()
    paste(text)


def test_rows_that_fall_on_the_plan_are_named_until_the_next_step(document, grid):
    paste("1\t2\t3\r\n4\t5\t6\r\n7\t8\t9\r\n")
    assert {spot.row for spot in grid.view.selected_spots()} == {0}
    press(Qt.Key.Key_Right)
    assert (document.item.demand, document.own_orders) == ((1, 2, 3), {})
    assert said(grid).startswith("Left out 2 rows that fell on Order and Arrivals")
    assert "Import from Clipboard" in said(grid)
    document.undo_stack.undo()
    assert said(grid) == ""


def test_every_kind_of_loss_is_told_at_once(grid):
    paste("1\tlots\t3\t4\t5\n" + "1\t1\n" * 5)
    for part in ("3 rows that fell on", "2 rows did not fit", "2 weeks did not fit", '"lots" is not a number'):
        assert part in said(grid)
    press(Qt.Key.Key_Escape)
    assert said(grid) == ""


def test_blanks_beyond_the_edge_are_no_loss(document, grid):
    paste("1\t2\t3\t\t\n\t\t\n")
    assert (document.item.demand, said(grid)) == ((1, 2, 3), "")


def test_a_row_that_cannot_be_typed_in_says_so(document, grid):
    click_cell(grid.view, 3, 0)
    paste("9")
    assert "fell on Stock" in said(grid) and not document.modified


def test_a_block_pasted_into_a_cell_that_is_being_edited_goes_to_the_table(document, grid):
    type_text("9")
    paste("1\n200\n3\n")
    assert (document.item.demand, document.undo_stack.count()) == ((1, 200, 3), 1)


def test_the_item_table_names_its_shaded_cells_and_counts_what_is_beyond_it(window, document):
    table = window.show_tab("Items")
    click_cell(table.view, 0, place_of(table, "Plan cost"))
    paste("77\t1\n88\t2\n99\t3\n")
    assert [each.demand for each in document.scenario.items] == [1, 2]
    assert "plan cost of Milk and plan cost of Tea" in said(table) and "1 row did not fit" in said(table)
    click_cell(table.view, 0, table.model.columnCount() - 1)
    paste("1\t2\t3\n")
    assert said(table) == "2 columns did not fit."


def test_a_later_suppliers_row_loses_only_what_differs_from_its_items_first(window, document):
    show(window, scenario(item([5], suppliers=[{"name": "Dairy"}, {"name": "Farm"}])))
    table = window.show_tab("Items")
    click_cell(table.view, 0, place_of(table, "Holding cost"))
    paste("2\n2\n")
    assert (document.item.holding_cost.unit, said(table)) == (2, "")
    paste("3\n4\n")
    assert said(table).endswith("holding cost of Milk from Farm.")


def test_the_status_line_sums_the_table_that_is_in_sight(window, grid):
    paste("1\t2\t3\n")
    table = window.show_tab("Items")
    click_cell(table.view, 0, place_of(table, "Cost per order"))
    paste("40\n60\n")
    grid.refresh()
    assert window.status.totals.text().startswith("Sum 100")


def test_a_stray_quotation_mark_swallows_no_rows(window, document):
    table = window.show_tab("Items")
    click_cell(table.view, 0, place_of(table, "Supplier"))
    paste('"Big Dairy\nEstate\n')
    assert [each.suppliers[0].name for each in document.scenario.items] == ['"Big Dairy', "Estate"]


def test_cutting_leaves_a_series_that_the_clipboard_does_not_get(window, document):
    table = window.show_tab("Items")
    table.view.go_to(Spot(0, place_of(table, "Demand")))
    table.view.cut()
    assert document.item.demand == (5, 5, 5)


@pytest.mark.parametrize(
    ("text", "demand", "remark"),
    [("1\t2\t3\r\n", (1, 2, 3), ""), ("1\n200\n3", (1, 200, 3), ""), ("1\t2", (1, 2, 5), "Pasted into the first 2"),
     ("1\t2\t3\t4", (1, 2, 3), "1 week did not fit"), ("1\t2\n3\t4\n5\t6", (5, 5, 5), "Nothing was pasted"),
     ("1\tlots", (5, 5, 5), "Nothing was pasted. Week 2")],
)  # fmt: skip
def test_a_row_or_a_column_pasted_into_a_box_is_its_series(window, document, text, demand, remark):
    paste_into(box := window.desk.item_form.editors[("demand",)], text)
    assert (document.item.demand, box.text()) == (demand, "")
    assert box.parent().remark.startswith(remark) and bool(box.parent().remark) == bool(remark)


def test_a_box_for_one_value_takes_one_cell_and_refuses_more(window, document):
    box = window.desk.item_form.editors[("name",)]
    paste_into(box, "Rye\r\nOil\r\n")
    assert (box.text(), box.parent().remark) == ("Milk", "Nothing was pasted: this box takes one cell, not 2 cells.")
    paste_into(box, "Rye\r\n")
    assert box.text() == "Rye"
    type_text("\n")
    assert document.item.name == "Rye"


def test_two_cells_are_not_joined_into_one_number(window, document):
    document.edit(("fuzzy",), {}, "Tolerances")
    paste_into((panel := window.desk.show_panel("Tolerances")).budget, "1\n200\n")
    type_text("\n")
    assert "not several cells" in panel.problem.text() and document.scenario.fuzzy.budget is None


def test_a_paste_with_nowhere_to_go_says_so(window):
    window.desk.sidebar.items.setFocus()
    QApplication.clipboard().setText("1")
    window.commands["paste"].trigger()
    assert window.status.text.text().startswith("Nothing was pasted")

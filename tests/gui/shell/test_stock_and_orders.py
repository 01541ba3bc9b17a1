from datetime import date

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QPushButton

from lotwise.model import InputError
from lotwise.week.count import on_hand, on_order
from lotwise_gui.editors.dates import parse_date, short_date
from lotwise_gui.editors.lot_edits import PLACED
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.views.flow.graph import NodeKind
from lotwise_gui.views.flow.shortest_path import why_no_path_graph
from lotwise_gui.views.plan.bars import Bar
from tests.support.build import item, scenario, single
from tests.support.charts import drag, hover, open_tab
from tests.support.window import click, click_cell, fill_in, grid_rows, place_of, settle, show, type_text

LOTS = [{"quantity": 30, "shelf_life": 3, "age": 2}, {"quantity": 50, "arrives": 2, "supplier": "Dairy"}]
ORDER = ("opening_stock", 1)


@pytest.fixture
def form(window):
    milk = item([20] * 6, {"lead_time": 1, "cost": {"fixed": 50}}, holding_cost=1, opening_stock=LOTS)
    show(window, scenario(milk, period_unit="week", start="2026-12-21", best_effort=True))
    return window.desk.item_form


def link(form, text):
    return next(button for button in form.findChildren(QPushButton) if button.text() == text and button.isVisible())


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en_GB", "2/1/27"),
        ("en_US", "1/2/2027"),
        ("de_DE", "2.1.2027"),
        ("en_US", "2027-01-02"),
        ("en_US", "2 Jan 2027"),
    ],
)
def test_a_date_is_read_in_the_locale_or_in_iso(locale, text):
    QLocale.setDefault(QLocale(locale))
    assert parse_date(text) == parse_date(short_date(date(2027, 1, 2))) == date(2027, 1, 2)


@pytest.mark.parametrize("text", ["1/13/2027", "03/2027", "21 Dec", "3"])
def test_a_date_is_never_guessed(text):
    with pytest.raises(InputError, match="not a date"):
        parse_date(text)


def test_a_count_leaves_orders_alone_in_the_form_and_in_the_table(window, form):
    before = window.document.item.opening_stock
    fill_in(form.editors[("opening_stock",)], "25")
    counted, order = window.document.item.opening_stock
    assert (counted.quantity, counted.shelf_life, counted.age, order) == (25, 3, 2, before[1])
    table = window.show_tab("Items")
    click_cell(table.view, 0, place_of(table, "On hand"))
    type_text("0\n")
    assert window.document.item.opening_stock == (before[1],)
    spot = Spot(0, place_of(table, "On order"))
    assert table.model.look(spot).text == "50" and not table.model.editable(spot)


def test_an_order_is_dated_becomes_overdue_and_is_received(window, form):
    document = window.document
    assert form.editors[*ORDER, "due"].text() == "28/12/2026"
    fill_in(form.editors[*ORDER, "expiry"], "2027-01-20")
    fill_in(form.editors[*ORDER, "due"], "1/6/2027")
    assert "after the plan ends" in form.editors[*ORDER, "due"].parent().remark
    fill_in(form.editors[*ORDER, "due"], "18/12/2026")
    assert document.item.opening_stock[1].overdue and form.editors[*ORDER, "overdue"].isChecked()
    click(form.editors[*ORDER, "on_order"])
    assert (on_hand(document.item), on_order(document.item)) == (80, 0)
    assert form.editors[*ORDER, "expiry"].text() == "20/01/2027" and document.item.opening_stock[1].shelf_life == 4


def test_an_order_is_added_stays_on_order_and_is_cancelled(window):
    show(window, single([5, 5], opening_stock=4))
    form, document = window.desk.item_form, window.document
    assert [path[-1] for path in form.editors if path[0] == "opening_stock"] == ["opening_stock", "shelf_life"]
    click(link(form, "Add an order on its way"))
    type_text("9\n")
    supplier = form.editors[*ORDER, "supplier"]
    supplier.setCurrentText("Not known")
    supplier.activated.emit(1)
    assert (on_hand(document.item), on_order(document.item), document.item.opening_stock[1].supplier) == (4, 9, None)
    click(form.editors[*ORDER, "quantity"].parent().children()[-1])
    assert (on_order(document.item), document.undo_stack.undoText()) == (0, "Cancel order")


def test_a_renamed_supplier_keeps_its_orders(window, form):
    fill_in(form.editors["suppliers", 0, "name"], "Farm")
    assert form.editors[*ORDER, "supplier"].currentText() == "Farm"
    table = window.show_tab("Items")
    click_cell(table.view, 0, place_of(table, "Supplier"))
    type_text("Depot\n")
    assert window.document.item.opening_stock[1].supplier == "Depot"


def test_the_views_tell_stock_on_hand_from_orders_and_know_its_age(window, form):
    rows = grid_rows(window)
    assert rows["of which on order"] == [0, 50, 0, 0, 0, 0] and rows["Arrivals"][:2] == [0, 50]
    chart = open_tab(window, "Plan").chart
    assert "On hand at the start 30" in hover(chart, 0, 40) and "On order, arriving 50" in hover(chart, 0.8, 40)
    assert "On hand: 2 weeks old" in hover(open_tab(window, "Stock").chart, 0, 5)
    lanes = open_tab(window, "Flow").chart.picture.layout.lanes
    assert [lane.title for lane in lanes[:3]] == ["On order", "On hand", "Dairy"]


def test_waiting_demand_is_typed_and_shown_in_the_flow(window):
    show(window, single([5, 5], {"cost": {"fixed": 9}}, holding_cost=1, backlog_cost=50))
    form = window.desk.item_form
    click(form.editors[("waiting",)])
    fill_in(form.editors["waiting", 0], "7")
    shown = settle(window) and window.document.shown
    assert (shown.serving(-1), shown.served_by(0).tolist()) == ({0: 7}, [5, 5])
    chart = open_tab(window, "Flow").chart
    layout = chart.picture.layout
    (late,) = [arc for arc in layout.flow.arcs if arc.end.place is NodeKind.DEMAND and arc.end.period < 0]
    middle = layout.path(layout.row_of[late], chart.x_scale, chart.y_scale).pointAtPercent(0.7)
    assert "for demand that waited at the start" in chart.hint_at(middle).text
    assert "demand that waits at the start" in why_no_path_graph(single([5, 5], waiting=7), 0)


def test_a_placed_order_stays_whatever_is_tried(window):
    supplier = {"cost": {"fixed": 9}, "pinned": [30, None, 10], "placed": True}
    show(window, single([10, 10, 10], supplier, holding_cost=1))
    document, chart, grid, said = window.document, open_tab(window, "Plan").chart, window.desk.grid, []
    chart.edits.refused.connect(said.append)
    assert {"Placed", "Pinned"} <= {key.text for key in chart.keys}
    drag(chart, Bar(0, 0), period=1)
    window.commands["pin-order"].trigger()
    window.commands["delete-order"].trigger()
    drag(chart, Bar(2, 0), period=0)
    assert said == [PLACED] * 4
    for row in (1, 2):  # The pins, and the orders.
        assert grid.model.look(Spot(row, 0)).text == "✓30"
        click_cell(grid.view, row, 0)
        type_text("5\n")
        assert PLACED in grid.complaint.label.text()
    assert not document.modified
    window.commands["unpin-all"].trigger()
    assert document.item.suppliers[0].pinned == (30, None, None) and document.item.suppliers[0].placed

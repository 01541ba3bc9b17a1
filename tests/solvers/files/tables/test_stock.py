"""Stock on hand and stock on order import on their own."""

from dataclasses import replace
from datetime import date

import pytest

from lotwise.files.tables.choices import Detail, Question
from lotwise.model import InputError, OpeningLot, clock
from lotwise.model.paths import replace_at
from lotwise.week.count import on_hand, on_order
from tests.support.build import item, scenario
from tests.support.tables import demand_of, imported, write_xlsx

DUE_NOW = {"quantity": 130, "supplier": "Dairy"}
SHOP = scenario(
    item([40] * 4, {"lead_time": 1}, opening_stock=[{"quantity": 60, "shelf_life": 2, "age": 1}, DUE_NOW]),
    item([5] * 4, {"name": "Mill", "shelf_life": 9}, name="Rye", opening_stock=[{"quantity": 8, "arrives": 3}]),
    period_unit="week",
    start="2026-12-21",
)
PLACED = SHOP.with_items(
    {
        0: replace(
            SHOP.items[0],
            suppliers=[{"name": "Dairy", "lead_time": 1, "pinned": [70, None, None, None], "placed": True}],
        )
    }
)


@pytest.fixture(autouse=True)
def today(monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: date(2026, 12, 23))


def updated(text, into=SHOP, **choices):
    result = imported(text, into=into, **choices)
    return *result.scenario.items, " ".join(result.notes)


def orders(of):
    return [(lot.quantity, lot.arrives) for lot in of.opening_stock if not lot.is_on_hand]


def batches(of):
    return [(lot.quantity, lot.shelf_life, lot.expiry) for lot in of.opening_stock if lot.is_on_hand]


def test_a_count_keeps_a_delivery_that_is_due_in_period_1_and_the_age_of_stock():
    milk, rye, _ = updated("Item,On hand\nMilk,55")
    assert milk.opening_stock == (OpeningLot(quantity=55, shelf_life=2, age=1), OpeningLot(**DUE_NOW))
    assert rye is SHOP.items[1]


@pytest.mark.parametrize("headings", ["On hand,Expiry", "Qty,Best before", "Count,Use by", "Menge,MHD"])
def test_batches_have_their_expiry_dates(headings):
    rows = "Milk,A,20,3.1.2027\nMilk,B,4,22.12.2026\nMilk,C,30,03/2027\nMilk,D,20,3.1.2027\nMilk,E,1,"
    milk, _, notes = updated(f"Item,Batch,{headings}\n{rows}")
    assert batches(milk) == [(40, 2, date(2027, 1, 3)), (30, 14, date(2027, 3, 31)), (1, None, None)]
    assert (milk.opening_stock[0].age, orders(milk), milk.demand) == (1, [(130, 1)], (40,) * 4)
    assert 'expired, 4 in all, in row 3: "Milk"' in notes


def test_expiry_dates_may_be_date_cells(tmp_path):
    rows = [["Item", "Stock", "Expiry date"], ["Milk", 5, date(2027, 1, 2)], ["Rye", 3, date(9999, 12, 31)]]
    milk, rye, _ = updated(write_xlsx(tmp_path / "a.xlsx", Count=rows))
    assert (batches(milk), batches(rye)) == ([(5, 1, date(2027, 1, 2))], [(3, None, None)])


def test_a_batch_that_is_repeated_for_each_supplier_counts_once():
    text = "Item,Supplier,Stock,Expiry\nMilk,Dairy,5,2027-02-01\nMilk,Farm,5,2027-02-01"
    assert on_hand(updated(text)[0]) == 5


def test_doubtful_dates_are_asked_about():
    text = "Item,Stock,Expiry\nMilk,5,1/2/2027"
    with pytest.raises(Question, match="more than one way"):
        updated(text)
    assert batches(updated(text, date_order="mdy")[0]) == [(5, 1, date(2027, 1, 2))]
    with pytest.raises(Question, match='"soon" in row 2, column C is not a date'):
        updated("Item,Stock,Expiry\nMilk,5,soon")


def test_dates_need_a_calendar():
    undated = replace(SHOP, start=None)
    milk, _, notes = updated("Item,Stock,Expiry\nMilk,5,1/2/2027\nMilk,6,1/3/2027", undated)
    assert (on_hand(milk), '"Expiry" were not used, since they need a calendar' in notes) == (11, True)
    with pytest.raises(InputError, match='"Due" need a calendar'):
        updated("Item,On order,Due\nMilk,5,2027-01-04", undated)
    labelled = replace(undated, periods=("21 Dec", "28 Dec", "4 Jan", "11 Jan"))
    milk, _, notes = updated("Item,On order,Due\nMilk,5,2027-01-04", labelled)
    assert (orders(milk), "taken to start on Mon 21 Dec 2026" in notes) == ([(5, 3)], True)


@pytest.mark.parametrize(
    "headings", ["Note,On order,Due date", "Note,Quantity,Expected", "Supplier,Qty,Delivery date", "PO,Open qty,Due"]
)
def test_open_orders_replace_those_of_the_items_that_they_name(headings):
    rows = "Milk,dairy,10,2026-12-24\nMilk,dairy,20,2027-01-05\nMilk,dairy,30,2026-12-18\nMilk,dairy,40,2027-03-01"
    milk, rye, notes = updated(f"Item,{headings}\n{rows}")
    assert orders(milk) == [(10, 1), (30, 2), (20, 3)]
    assert [(lot.supplier, lot.overdue) for lot in milk.opening_stock[1:3]] == [("Dairy", False), ("Dairy", True)]
    assert replace(milk, opening_stock=()) == replace(SHOP.items[0], opening_stock=())
    assert (milk.opening_stock[0], rye) == (SHOP.items[0].opening_stock[0], SHOP.items[1])
    for said in ("overdue, in row 4", "after the plan ends, in row 5", 'keep those on their way: "Rye"'):
        assert said in notes


def test_an_orders_supplier_and_price_are_not_the_items():
    text = "Item,Supplier,Price,Qty,ETA,Expiry\nRye,Corner shop,9,4,28 Dec,2027-01-10\nRye,Mill,2,6,29 Dec,"
    _, rye, _ = updated(text)
    assert rye.suppliers == SHOP.items[1].suppliers
    assert [(lot.supplier, lot.arrives, lot.shelf_life) for lot in rye.opening_stock] == [
        ("Corner shop", 2, 2),
        ("Mill", 2, 9),
    ]


def test_due_dates_alone_may_be_demand_so_the_table_is_asked_about():
    text = "Item,Quantity,Due date\nMilk,5,2026-12-28\nMilk,6,2027-01-04"
    with pytest.raises(Question, match="orders from suppliers, or demand") as asked:
        updated(text)
    as_orders, as_demand = (updated(text, **answer.changes)[0] for answer in asked.value.answers)
    assert (orders(as_orders), as_orders.demand) == ([(5, 2), (6, 3)], (40,) * 4)
    assert (orders(as_demand), as_demand.demand) == ([(130, 1)], (40, 5, 6, 40))


def test_a_script_that_reads_due_dates_as_demand_goes_on_doing_so():
    labelled = scenario(item([40] * 2), periods=["2026-12-21", "2026-12-28"], period_unit="week")
    text = "Item,Quantity,Due date\nMilk,5,2026-12-21\nMilk,6,2026-12-28"
    assert demand_of(imported(text, into=labelled).scenario)["Milk"] == [5, 6]


def test_customers_orders_are_demand():
    text = "Customer,Item,Quantity,Due date\nAl,Milk,5,2026-12-28\nBo,Milk,6,2027-01-04"
    assert demand_of(imported(text, into=SHOP).scenario)["Milk"] == [40, 5, 6, 40]


def test_orders_that_have_come_are_asked_about():
    text = "Item,Qty,ETA,Status\nMilk,5,2026-12-28,Open\nMilk,6,2026-12-14,Received"
    with pytest.raises(Question, match='"Received" under "Status"') as asked:
        updated(text)
    assert orders(updated(text, **asked.value.answers[0].changes)[0]) == [(5, 2)]


def test_columns_under_any_heading_can_be_named():
    details = (Detail(field="on_order", column="N"), Detail(field="due", column="Wann"))
    assert orders(updated("Item,Placed,N,Wann\nMilk,2026-12-01,5,2026-12-28", details=details)[0]) == [(5, 2)]


@pytest.mark.parametrize(
    ("total", "expected"),
    [("130", [(130, 1)]), ("150", [(130, 1), (20, 2)]), ("30", [(30, 1)]), ("0", []), ("", [(130, 1)])],
)
def test_a_total_on_order_keeps_the_dates_that_are_known(total, expected):
    milk, _, _ = updated(f"Item,On hand,On order\nMilk,7,{total}")
    assert (on_hand(milk), orders(milk)) == (7, expected)


def test_a_total_on_order_that_stands_beside_each_batch_counts_once():
    milk, _, _ = updated("Item,On hand,Expiry,On order\nMilk,7,2027-02-01,150\nMilk,8,2027-03-01,150")
    assert (on_hand(milk), on_order(milk)) == (15, 150)


@pytest.mark.parametrize(
    ("rows", "expected", "is_listed"),
    [("130,2026-12-22\nMilk,70,2026-12-29", [(130, 1)], True), ("70,2027-01-05", [], True),
     ("30,2026-12-28\nMilk,50,2026-12-29", [(10, 2)], True), ("130,2026-12-22", [(130, 1)], False),
     ("200,", [(130, 1)], True), ("70,", [], True), ("130,", [(130, 1)], False)],
)  # fmt: skip
def test_a_placed_order_is_not_doubled(rows, expected, is_listed):
    milk, _, notes = updated(f"Item,On order,Due\nMilk,{rows}", PLACED)
    assert (orders(milk), milk.suppliers) == (expected, PLACED.items[0].suppliers)
    assert ("counts once" in notes, "The table lacks" in notes) == (is_listed, not is_listed)


def test_a_placed_order_is_found_under_another_spelling_of_its_supplier():
    assert orders(updated("Item,Supplier,Qty,Due\nMilk,Dairy Ltd.,70,2026-12-29", PLACED)[0]) == []


def test_a_row_without_its_quantity_is_told():
    milk, _, notes = updated("Item,On order,Due\nMilk,,2026-12-29\nMilk,4,2026-12-30")
    assert (orders(milk), "Skipped row 2: a date, but no quantity." in notes) == ([(4, 2)], True)


def test_an_earlier_order_of_the_same_size_is_not_taken_for_the_placed_one():
    alike = replace_at(PLACED, ("items", 0, "suppliers", 0, "pinned"), [130, None, None, None])
    assert orders(updated("Item,On order,Due\nMilk,130,2026-12-22", alike)[0]) == [(130, 1)]


def test_a_forecast_moves_on_before_the_stock_beside_it_is_set():
    text = "Item,On hand,On order,2026-12-28,2027-01-04,2027-01-11,2027-01-18\nMilk,150,0,1,2,3,4"
    milk, _, _ = updated(text)
    assert (on_hand(milk), orders(milk), milk.demand) == (150, [], (1, 2, 3, 4))

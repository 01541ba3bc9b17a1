"""What each column is for: settled by evidence, or else asked about with the right answer as the likeliest."""

from datetime import date

import pytest

from lotwise.files.tables.choices import Choices, Condition, Detail, Question, Shape
from lotwise.model import InputError
from tests.support.tables import demand, demand_of, imported, likeliest, notes, write_xlsx

D1, D2, D3 = "2026-05-04", "2026-05-05", "2026-05-06"
TEA_AND_RYE = {"Tea": [4, 0, 7], "Rye": [0, 9, 2]}
SALES = [(D1, "Tea", 4), (D2, "Rye", 9), (D3, "Tea", 7), (D3, "Rye", 2)]


def table(headings, rows):
    return "\n".join([headings, *(",".join(map(str, row)) for row in rows)])


def beside(headings, *others):
    """The usual sales, with more columns."""
    return table(headings, [(*sale, *more) for sale, *more in zip(SALES, *others, strict=True)])


SETTLED = {
    "a branch and a customer": beside("Date,Ware,Qty,Branch,Customer", "NSNS", "abcd"),
    "words within headings": beside("Belegdatum,Artikel-Bez.,Verkaufsmenge,Einzelpreis", [3, 5, 3, 5]),
    "words without spaces": beside("販売日,商品名,販売数量,得意先名", "NSNS"),
    "a day of shipping": beside("Order date,Item,Qty,Ship date", [D3] * 4),
    "a category": beside("Date,Item,Qty,Zorp", "xyxy"),
    "money by its sign": beside("Date,Item,Boxes,Zorp", ["$8", "$9", "$14", "$2"]),
    "a month beside the day": beside("Sale date,Item,Qty,Month", ["2026-05"] * 4),
    "an expiry date": beside("Sold on,Item,Qty,Expiry date", ["2027-01-09", "2027-02-09", "2027-01-19", "2028-01-01"]),
    "stages of an order": beside("Date,Item,Unit Sales,Status", ["Shipped", "Paid", "Delivered", "Paid"]),
    "words in capitals, joined": beside("ORDERDATE,PRODUCTCODE,QUANTITYORDERED,ORDERNUMBER", [11, 12, 13, 13]),
    "dates as numbers": table("Zorp,Item,Qty", [(day.replace("-", ""), *rest) for day, *rest in SALES]),
}


@pytest.mark.parametrize("name", SETTLED)
def test_evidence_settles_the_roles(name):
    assert demand(SETTLED[name]) == TEA_AND_RYE


LEDGER = [*((*sale, "Out") for sale in SALES), (D2, "Tea", 80, "In")]
ASKED = {
    "receipts and issues": (table("Date,Item,Qty,Zorp", LEDGER), "Rows differ"),
    "kinds in unknown words": (table("Date,Item,Qty,Zorp", LEDGER).replace("Out", "Ki").replace("In", "Be"), "differ"),
    "a cancelled line": (beside("Date,Item,Qty,State", [""] * 4) + f"\n{D2},Tea,1,Cancelled", "Rows differ"),
    "a refund": (beside("Date,Item,Qty,Event Type", ["Payment"] * 4) + f"\n{D2},Tea,1,Refund", "Rows differ"),
    "a day of cancelling": (beside("Date,Item,Qty,Cancelled at", [""] * 4) + f"\n{D2},Tea,1,{D3}", "Rows differ"),
    "references": (beside("Date,Item,Qty,Ref", [f"WH/OUT/{n}" for n in "1234"]) + f"\n{D2},Tea,1,WH/IN/5", "differ"),
    "a flag": (table("Date,Item,Qty,Voided", [*((*s, 0) for s in SALES), (D2, "Tea", 1, 1)]), "Rows differ"),
    "a ledger with signs": (table("Date,Item,Qty", [*((d, i, -q) for d, i, q in SALES), (D2, "Tea", 80)]), "negative"),
    "two dates": (beside("Ordered,Item,Qty,Shipped", [D3] * 4), "dates of the demand"),
    "quantities and amounts": (beside("Date,Item,Zorp,Blip", [440, 270, 770, 60]), "quantities"),
    "an order number": (beside("Date,Zorp,Qty,Blip", ["A-1", "A-2", "A-3", "A-4"]), "names the items"),
}  # fmt: skip


@pytest.mark.parametrize("name", ASKED)
def test_a_doubt_is_asked_about_and_the_likeliest_answer_is_right(name):
    text, cause = ASKED[name]
    with pytest.raises(Question, match=cause):
        imported(text)
    assert likeliest(text) == TEA_AND_RYE


@pytest.mark.parametrize(
    ("text", "cause", "expected"),
    [
        (f"Date,Zorp,Qty\n{D1},7,4\n{D1},8,1\n{D2},7,5\n{D2},7,1", "names the", {"7": [4, 6], "8": [1, 0]}),
        (f"Date,Item,Zorp\n{D1},Tea,6\n{D1},Tea,6\n{D2},Rye,9", "price", {"Tea": [2, 0], "Rye": [0, 1]}),
        (table("Date,Zorp", [(D1, 40117), (D1, 40118), (D2, 40117)]), "numbers", {"40117": [1, 1], "40118": [1, 0]}),
        (table("Date,Shop,Qty", [(D1, "N", 1), (D1, "S", 2), (D2, "N", 4)]), "names them", {"Qty": [3, 4]}),
        ("Zorp,Part 1,Part 2\n1,5,8\n2,6,1\n3,2,2", "which way", {"Part 1": [5, 6, 2], "Part 2": [8, 1, 2]}),
        ("Zorp,Brand,Jan,Feb\nS,Ax,1,2\nS,Bo,3,5\nL,Ax,9,1", "Brand",
         {"S / Ax": [1, 2], "S / Bo": [3, 5], "L / Ax": [9, 1]}),
        ("Week,1,2,3\nDemand,9,4,7\nSetup cost,50,50,60", "Rows differ", {"Demand": [9, 4, 7]}),
        (f"Date,Buns,Zorp\n{D1},31,5\n{D2},12,5\n{D3},40,5", "follows from the date", {"Buns": [31, 12, 40]}),
    ],
)  # fmt: skip
def test_numbers_that_are_no_demand(text, cause, expected):
    with pytest.raises(Question, match=cause):
        imported(text)
    assert likeliest(text) == expected


def test_one_items_sales_stand_out_in_a_table_of_other_things():
    text = f"Date,MadeBuns,SoldBuns,mean_temp,rain\n{D1},9,7,-1.5,0\n{D2},8,3,2.5,4"
    assert demand(text) == {"SoldBuns": [7, 3]}


@pytest.mark.parametrize("text", ["Ürün,Miktar,Zorp\nUn,14,5\nYağ,3,2", "Zorp,Blip\nM8,14\nP3,3"])
def test_a_list_of_stock_is_no_demand(text):
    with pytest.raises(Question, match="No heading is a period") as asked:
        imported(text)
    items = imported(text, **asked.value.answers[0].changes).scenario.items
    assert [(item.opening_stock[0].quantity, sum(item.demand)) for item in items] == [(14, 0), (3, 0)]


def test_headings_alone_are_refused():
    with pytest.raises(InputError, match="nothing below the headings in row 2"):
        imported("Forecast\nZorp,Jan 2026,Feb 2026")


def test_the_first_note_names_the_sheet_and_the_columns(tmp_path):
    lines = [["Due", "Item", "Qty"], [date(2026, 5, 4), "Tea", 4]]
    path = write_xlsx(tmp_path / "a.xlsx", Forecast=[["Item", "Rule", "Rank"], ["Tea", "auto", 2]], Lines=lines)
    said = 'Read sheet "Lines" as a list of sales: items from "Item"; periods from "Due"; quantities from "Qty".'
    assert imported(path).notes[0] == said


def test_whoever_names_a_column_is_stopped_only_by_evidence_and_loses_no_row_on_a_guess():
    text = beside("Date,Item,Qty,Type", ["Dine in", "Dine in", "Parcel", "Parcel"])
    assert demand(text, item="B") == TEA_AND_RYE
    with pytest.raises(Question):
        imported(text)
    with pytest.raises(Question):
        imported(table("Date,Item,Qty,Zorp", LEDGER).replace("Out", "Ki").replace("In", "Be"), item="Item")


@pytest.mark.parametrize("heading", ["Weight", "Order size", "Line count", "Number"])
def test_rows_are_not_counted_while_a_column_of_numbers_is_unexplained(heading):
    with pytest.raises(Question, match="quantities"):
        imported(text := table(f"Date,Item,{heading}", SALES))
    assert likeliest(text) == TEA_AND_RYE


def test_amounts_of_money_and_a_second_table_are_not_taken_unasked():
    with pytest.raises(Question, match="amounts of money"):
        imported("Item,Jan,Feb\nTea,$12.50,$9.25")
    with pytest.raises(Question, match="side by side") as asked:
        imported(text := "Item,Jan,Feb,,Item,Jan,Feb\nTea,1,2,,Rye,3,5")
    assert [demand(text, **each.changes) for each in asked.value.answers] == [{"Tea": [1, 2]}, {"Rye": [3, 5]}]
    with pytest.raises(InputError, match="Row 3 begins another table"):
        imported("Item,Jan,Feb\nTea,1,2\nItem,Mar,Apr\nTea,3,5", skip_unreadable=True)


def test_days_under_an_unknown_heading_are_asked_about():
    with pytest.raises(Question, match="What is the time") as asked:
        imported(text := "Item,Zorp (working days),Week 1,Week 2\nTea,6,1,2")
    assert imported(text, **asked.value.answers[0].changes).scenario.items[0].suppliers[0].lead_time == 2


@pytest.mark.parametrize(
    ("text", "cost"),
    [("Item,Price,Cost per item\nTea,9,4", 4), ("Item,Price,Per\nTea,12,100", 0.12), ("Item,Price,Per\nTea,12,kg", 12)],
)
def test_the_unit_cost_is_what_one_unit_costs_to_buy(text, cost):
    assert imported(text).scenario.items[0].suppliers[0].cost.unit == cost


def where(*conditions):
    return tuple(
        Condition(column=column, value=value.lstrip("!"), wanted=value[:1] != "!") for column, value in conditions
    )


def test_conditions_on_one_column_are_alternatives_and_on_several_must_all_hold():
    text = beside("Date,Item,Qty,Shop", ["N", "S", "W", "n"])
    assert demand(text, where=where(("Shop", "n"), ("D", "W"))) == {"Tea": [4, 0, 7], "Rye": [0, 0, 2]}
    assert demand(text, where=where(("Shop", "!W"), ("Item", "Tea"))) == {"Tea": [4]}
    assert 'Left out 1 row in which "Shop" is "W".' in notes(text, where=where(("Shop", "!W")))
    with pytest.raises(InputError, match='Did you mean "Tea"'):
        imported(text, where=where(("Item", "Teas")))


def test_items_and_dates_can_be_chosen():
    text = table("Date,Item,Qty", SALES)
    assert demand(text, only=("rye", "Oats")) == {"Rye": [0, 9, 2]}
    assert 'lacks these chosen items: "Oats"' in notes(text, only=("rye", "Oats"))
    assert demand(text, first_date=D2, last_date=D2) == {"Rye": [9]}
    assert demand(f"Item,{D1},{D2},{D3}\nTea,1,2,3", first_date=D2) == {"Tea": [2, 3]}
    with pytest.raises(InputError, match=f"runs from {D1} to {D3}"):
        imported(text, last_date="2025-01-01")
    with pytest.raises(InputError, match="no full dates"):
        imported("Item,Jan,Feb\nTea,1,2", first_date=D1)


def test_a_heading_with_a_comma_is_one_column():
    assert demand('"Name, short",Shop,Jan,Feb\nTea,N,1,2', item="Name, short") == {"Tea": [1, 2]}
    assert demand('"Name, short",Shop,Jan,Feb\nTea,N,1,2', item="A,Shop") == {"Tea / N": [1, 2]}


def test_any_column_can_hold_any_detail():
    details = (Detail(field="lead_time", column="Zorp"), Detail(field="unit_cost"), Detail(field="supplier", column=3))
    (tea,) = imported("Item,Zorp,Price,Blip\nTea,2,9,Leaf", details=details).scenario.items
    assert tea.suppliers[0].to_json() == {"name": "Leaf", "lead_time": 2}


def test_a_list_gives_the_details_of_each_items_last_row():
    text = beside("Date,Item,Qty,Price", [3, 5, 4, 6])
    scenario = imported(text, details=(Detail(field="unit_cost", column="Price"),)).scenario
    assert (demand_of(scenario), [item.suppliers[0].cost.unit for item in scenario.items]) == (TEA_AND_RYE, [4, 6])


@pytest.mark.parametrize("starts", [("1", "50"), ("1-49", "50+")])
def test_quantities_with_which_the_price_falls_are_price_breaks(starts):
    (cork,) = imported("Item,Qty,Price\nCork,{},9\nCork,{},7".format(*starts)).scenario.items
    assert [(tier.start, tier.unit) for tier in cork.suppliers[0].cost.all_units] == [(0, 9), (50, 7)]


def test_a_choice_drops_those_that_it_outdates():
    choices = Choices(item=1, count_rows=True, date_order="dmy")
    assert choices.changed(quantity=2) == Choices(item=1, quantity=2, date_order="dmy")
    assert choices.changed(layout=Shape.ITEMS_DOWN) == Choices(layout=Shape.ITEMS_DOWN, date_order="dmy")

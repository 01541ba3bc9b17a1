import pytest

from lotwise.files.tables.choices import Question, Shape
from lotwise.model import InputError
from tests.support.tables import demand, demand_of, imported, notes

EXPECTED = {"Milk": [10, 0, 13.75], "Rye": [1, 2, 3]}
SHAPES = {
    "items down": "Item,Jan,Feb,Mar\nMilk,10,,13.75\nRye,1,2,3",
    "blank corner": ",Jan,Feb,Mar\nMilk,10,0,13.75\nRye,1,2,3",
    "numbered periods": "Ware,1,2,3\nMilk,10,0,13.75\nRye,1,2,3",
    "week numbers over new year": "Item,51,52,1\nMilk,10,0,13.75\nRye,1,2,3",
    "no headings": "Milk\t10\t0\t13.75\nRye\t1\t2\t3",
    "items across": "Week,Milk,Rye\n1,10,1\n2,0,2\n3,13.75,3",
    "months down": "When,Milk,Rye\nJan,10,1\nFeb,0,2\nMar,13.75,3",
    "newest first": "Date,Milk,Rye\n2026-01-03,13.75,3\n2026-01-02,0,2\n2026-01-01,10,1",
    "list": "Date,Item,Qty,Price\n2026-01-01,Milk,4,2\n2026-01-01,Milk,6,2\n2026-01-03,Milk,13.75,2\n"
    "2026-01-01,Rye,1,5\n2026-01-02,Rye,2,5\n2026-01-03,Rye,3,5",
    "list without headings": "2026-01-01,Milk,10\n2026-01-03,Milk,13.75\n2026-01-01,Rye,1\n2026-01-02,Rye,2\n"
    "2026-01-03,Rye,3",
    "list by week": "Item,Week,Demand\nMilk,W9,10\nMilk,W11,13.75\nRye,W9,1\nRye,W10,2\nRye,W11,3",
    "year and month apart": "Year,Month,Item,Qty\n2025,12,Milk,10\n2026,2,Milk,13.75\n2025,12,Rye,1\n2026,1,Rye,2\n"
    "2026,2,Rye,3",
    "titles": "Forecast 2026\nExported:,2026-01-01\n\nItem,Jan,Feb,Mar\n\nMilk,10,0,13.75\nRye,1,2,3\n,,,\nSource: ERP",
    "two rows of headings": ",2026,,\nItem,Jan,Feb,Mar\n,kg,kg,kg\nMilk,10,0,13.75\nRye,1,2,3",
    "years above months": "Item,2025,,2026\n,Nov,Dec,Jan\nMilk,10,0,13.75\nRye,1,2,3",
    "worded periods": "Item,Demand Jan,Demand Feb,Demand Mar,Price\nMilk,10,0,13.75,2\nRye,1,2,3,2",
    "totals": "Item,Jan,Feb,Mar,Q1,Total\nMilk,10,0,13.75,23.75,23.75\nDairy total,10,0,13.75,23.75,23.75\n"
    "Rye,1,2,3,6,6\nGrand Total,11,2,16.75,29.75,29.75",
    "a total without a label": "Item,Jan,Feb,Mar\nMilk,10,0,13.75\nRye,1,2,3\n,11,2,16.75",
    "a total across": "Week,Milk,Rye,Total sold\n1,10,1,11\n2,0,2,2\n3,13.75,3,16.75\nSum,23.75,6,29.75",
    "semicolons": "sep=;\r\nArtikel;Jan;Feb;Mär;\r\n Milk ; 10,00 € ;-;13,75;\r\nRye;1;2;3;\r\n",
    "semicolons and many commas": "Sales, by month, 2026\nItem;Jan;Feb;Mar\nMilk;10,0;0,0;13,75\nRye;1,0;2,0;3,0",
    "page breaks": "Item,Jan,Feb,Mar\nMilk,10,0,13.75\nItem,Jan,Feb,Mar\nRye,1,2,3",
    "a misspelt month": "Item,Note,Jan,Febuary,Mar\nMilk,fresh,10,0,13.75\nRye,,1,2,3",
    "a Markdown table": "| Item | Jan | Feb | Mar |\n|---|---|---|---|\n| Milk | 10 | 0 | 13.75 |\n| Rye | 1 | 2 | 3 |",
}


@pytest.mark.parametrize("name", SHAPES)
def test_every_shape_gives_the_same_demand(name):
    assert demand(SHAPES[name]) == EXPECTED


@pytest.mark.parametrize("text", ["10\n20\n35", "10\t20\t35", "Demand\n10\n20\n35", "Week,1,2,3\nDemand,10,20,35"])
def test_a_lone_row_or_column_is_one_item(text):
    assert list(demand(text).values()) == [[10, 20, 35]]


def test_a_lone_column_is_not_split_at_its_decimal_commas():
    assert list(demand("13,75\n2,5\n3").values()) == list(demand("Milk\n13,75\n2,5\n3").values()) == [[13.75, 2.5, 3]]


def test_part_codes_keep_their_zeros_and_are_not_quantities():
    scenario = imported("Part,Dec-99,Jan-00,Feb-00\n00421,0,2,\n421,1,,\n").scenario
    assert demand_of(scenario) == {"00421": [0, 2, 0], "421": [1, 0, 0]}
    assert (scenario.periods, scenario.period_unit) == (("Dec 1999", "Jan 2000", "Feb 2000"), "month")


def test_part_codes_may_head_the_columns():
    assert demand("Date,1001,2005\n2026-01-01,1,2\n2026-01-02,3,4") == {"1001": [1, 3], "2005": [2, 4]}


def test_a_till_log_counts_repeated_rows_and_fills_missing_days():
    log = "Date,Time,Transaction,Item\n2026-01-01,09:00,1,Tea\n2026-01-01,09:00,1,Tea\n2026-01-03,09:05,2,TEA \n"
    assert demand(log) == {"Tea": [2, 0, 1]}
    assert "Filled 1 day" in notes(log)


def test_calendar_columns_are_not_items():
    text = (
        "datum,A1,B2,Year,Month,Hour,Weekday Name\n1/12/2014,1.5,2,2014,1,248,Sunday\n1/13/2014,3,4,2014,1,276,Monday"
    )
    assert demand(text) == {"A1": [1.5, 3], "B2": [2, 4]}


def test_columns_pick_the_items():
    text = "Date;Made;Sold;temp;holiday\n07.02.2020;9;4;-0,3;no\n08.02.2020;;;1,5;no\n09.02.2020;3;2,5;2;yes"
    assert demand(text, columns=("sold",)) == {"Sold": [4, 0, 2.5]}
    with pytest.raises(InputError, match='Did you mean "Sold"'):
        demand(text, columns=("Sould",))


def test_the_layout_can_be_overruled():
    text = "Ware,North,South\nMilk,1,2\nRye,3,4"
    assert demand(text, layout=Shape.ITEMS_ACROSS) == {"North": [1, 3], "South": [2, 4]}


def test_an_item_is_not_a_total_for_its_name_alone():
    assert list(demand("Item,Jan,Feb\nFloss,1,2\nColgate Total,5,6")) == ["Floss", "Colgate Total"]
    assert list(demand("Item,Jan,Feb\nFloss,1,2\nTotal,5,6", keep_totals=True)) == ["Floss", "Total"]


def test_skipped_rows_are_named():
    assert "Skipped rows 1–2: above the headings." in notes(SHAPES["titles"])
    assert "Skipped row 9: no quantities." in notes(SHAPES["titles"])
    assert "Skipped row 3: totals." in notes(SHAPES["totals"])


def test_returns_are_taken_off_and_reported():
    text = "Date,Item,Qty\n2026-01-01,Tea,5\n2026-01-01,Tea,(2)\n2026-01-02,Tea,-1"
    assert demand(text) == {"Tea": [3, 0]}
    assert demand(text, skip_returns=True) == {"Tea": [5, 0]}
    assert "of 3 in all were taken off the demand of their period: rows 3–4" in notes(text)
    assert "Returns exceed sales in 1 period" in notes(text)


@pytest.mark.parametrize(
    ("text", "cause", "choice"),
    [
        ('Item,Jan,Feb\nMilk,"1,234",5', '"1,234" in row 2, column B could be 1234 or 1.234', "decimal_mark"),
        ("Item;Jan;Feb;Mar\nMilk;1.234;0,5;0.5", '"1.234" in row 2', "decimal_mark"),
        ("Date,Milk\n1/2/2026,1\n1/3/2026,2", '"1/2/2026" in row 2, column A', "date_order"),
        ("Date,Milk\n13/1/2026,1\n1/14/2026,2", "order their dates differently", "date_order"),
        ("Item,Jan,Feb\nMilk,1,2\nRye,3,lots", '"lots" in row 3, column C', "skip_unreadable"),
        ("Item,Jan,Feb\nMilk,13,75,2\nRye,1,2", "Row 2 has more cells", "skip_unreadable"),
        ("Date,Item,Qty\n2026-01-01,Tea,2\n,Rye,2", "Row 3 has no date", "skip_unreadable"),
        ("Item,Jan,Feb\nMilk,some,lots\nRye,1,2", '"some" in row 2', "skip_unreadable"),
        ("Item,Jan,Feb\nMilk,1,2\n,7,9", "Row 3 has no item", "skip_unreadable"),
        ("Date,Milk\n2026-02-27,1\n2026-02-28,1\n2026-02-30,2", '"2026-02-30" in row 4', "skip_unreadable"),
        ("Date,Item,Forecast,Sold\n2026-01-01,Milk,1,2", "Which column has the quantities", "quantity"),
        ("Date,Stall,Ware,Qty\n2026-01-01,A,Milk,1\n2026-01-01,B,Rye,2", "Which column names the items", "item"),
    ],
)
def test_doubts_are_asked_about_and_the_first_answer_settles_them(text, cause, choice):
    with pytest.raises(Question, match=cause) as asked:
        imported(text)
    changes = asked.value.answers[0].changes
    assert list(changes) == [choice]
    assert demand(text, **changes | {"skip_unreadable": True})


def test_other_cells_settle_the_decimal_mark():
    assert demand("Item;Jan;Feb\nMilk;1.234;13,75") == {"Milk": [1234, 13.75]}
    assert demand("Item;Jan;Feb\nMilk;1.234;13.75") == {"Milk": [1.234, 13.75]}
    assert demand("Item;Jan;Feb\nMilk;1,234;13,75", decimal_mark=".") == {"Milk": [1234, 13.75]}


def test_an_open_quote_does_not_swallow_rows_silently():
    with pytest.raises(InputError, match="Row 2 has a quotation mark"):
        imported('Item,Jan,Feb\n"Milk,1,2\nRye,3,4\n')
    assert demand('Item,Jan,Feb\n3" cap,1,2\n"Rye" bread,3,4') == {'3" cap': [1, 2], "Rye bread": [3, 4]}

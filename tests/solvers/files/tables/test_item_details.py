"""Item tables as businesses keep them: several rows an item, working days, blanks and negatives."""

from itertools import permutations

import pytest

from lotwise.files.tables.time_spans import span_in
from lotwise.model import Curve, InputError
from tests.support.build import item, scenario
from tests.support.tables import imported, notes

BREAKS = Curve(all_units=[{"from": 0, "unit": 8}, {"from": 50, "unit": 7}, {"from": 200, "unit": 5.5}])


def items(text, **choices):
    return imported(text, **choices).scenario.items


def stock(text):
    return [sum(lot.quantity for lot in each.opening_stock) for each in items(text)]


@pytest.mark.parametrize("heading", ["MOQ", "From quantity", "Break qty", "Staffelmenge", "ab Menge"])
def test_rows_with_quantities_and_prices_are_price_breaks_in_any_order(heading):
    for rows in permutations(["Cork,Oak,10,8", "Cork,Oak,50,7", "Cork,Oak,200,5.5"]):
        (supplier,) = items("\n".join([f"Item,Supplier,{heading},Price", *rows]))[0].suppliers
        assert (supplier.cost, supplier.min_order) == (BREAKS, 10)


@pytest.mark.parametrize("first", ["1", "0", ""])
def test_breaks_from_the_first_unit_make_no_minimum(first):
    (supplier,) = items(f"Item,MOQ,Price\nCork,{first},8\nCork,50,7\nCork,100,7\nCork,200,5.5")[0].suppliers
    assert (supplier.cost, supplier.min_order) == (BREAKS, None)


def test_each_supplier_has_its_own_breaks_and_the_stock_counts_once():
    rows = "Cork,Oak,1,5,8,9,30\nCork,Elm,1,,6,,30\nCork,Oak,50,5,7,9,30"
    text = f"Item,Supplier,Qty from,MOQ,Price,Order cost,Stock\n{rows}"
    oak, elm = items(text)[0].suppliers
    assert (oak.cost, oak.min_order) == (Curve(fixed=9, all_units=BREAKS.all_units[:2]), 5)
    assert (elm.cost, elm.min_order, stock(text)) == (Curve(unit=6), None, [30])


def test_a_price_that_rises_names_its_row():
    with pytest.raises(InputError, match=r'Row 2: the price of "Cork" rises to 9 from a quantity of 50.* row 3'):
        items("Item,MOQ,Price\nCork,50,9\nCork,1,8")


def test_rows_that_contradict_each_other_are_named():
    text = "Item,Price,Pack size\nCork,8,6\nCap,1,\nCork,9,6"
    assert items(text)[0].suppliers[0].cost == Curve(unit=9)
    assert 'The unit cost of "Cork" differs between rows 2, 4. Row 4 counts.' in notes(text)
    assert "The pack size" not in notes(text)


def test_a_holding_rate_is_of_the_first_tier():
    text = "Item,MOQ,Price,Holding cost\nCork,50,24,25%\nCork,1,48,25%"
    assert items(text, bucket="month")[0].holding_cost == Curve(unit=1)
    assert "price of the first tier" in notes(text, bucket="month")


@pytest.mark.parametrize(
    "words",
    ["working days", "business days", "workdays", "WD", "Arbeitstage", "Werktage", "jours ouvrés", "días hábiles",
     "dias úteis", "giorni lavorativi", "werkdagen"],
)  # fmt: skip
def test_five_working_days_are_a_week(words):
    for text in (f"Item,Lead time ({words})\nA,10\nB,11 days", f"Item,Lead time\nA,10 {words}\nB,11 {words}"):
        for bucket, periods in (("week", [2, 3]), ("day", [14, 16])):
            assert [each.suppliers[0].lead_time for each in items(text, bucket=bucket)] == periods
        assert "five working days to the week" in notes(text, bucket="week")


def test_a_shelf_life_in_working_days_is_rounded_down():
    assert items("Item,Shelf life\nA,14 working days", bucket="week")[0].suppliers[0].shelf_life == 2


def test_spans_are_known_in_other_languages():
    spans = {"Plazo (días)": "day", "giorni": "day", "dagen": "day", "Délai d'achat (semaines)": "week",
             "semanas": "week", "weken": "week", "mois": "month", "% par an": "year", "an item": None}  # fmt: skip
    assert {text: span_in(text) for text in spans} == spans


def test_a_negative_stock_is_none():
    text = "Item,Stock\nCork,-4\nCap,2"
    assert stock(text) == [0, 2]
    assert 'Read a negative stock as 0 in row 2: "Cork".' in notes(text)


def test_another_negative_detail_is_left_out_only_on_request():
    text = "Item,Price,Pack size\nCork,-4,6"
    with pytest.raises(InputError, match="row 2, column B is negative"):
        items(text)
    (supplier,) = items(text, skip_unreadable=True)[0].suppliers
    assert (supplier.cost, supplier.pack_size) == (Curve(), 6)
    assert "negative" in notes(text, skip_unreadable=True)


@pytest.mark.parametrize(
    "end", ["", "Source: ERP", "Printed on 3 March", "\nLager Nord", "* estimated", "Total,6\nJ. Smith",
            "Ask the buyer before you change any of these"],
)  # fmt: skip
def test_blank_details_lose_no_item_and_a_remark_makes_none(end):
    text = f"Item,Pack size\nLid,\nCork,6\nCap,\nPrinted label,\n{end}"
    assert [each.name for each in items(text)] == ["Lid", "Cork", "Cap", "Printed label"]
    assert ("a remark" in notes(text)) == bool(end)


def test_details_without_an_item_are_not_dropped_unasked():
    text = "Item,Price\nCork,6\n,7\nCap,2"
    with pytest.raises(InputError, match="Row 3 has details but no item"):
        items(text)
    assert "Left out 1 row in row 3" in notes(text, skip_unreadable=True)
    assert stock("Item,Stock\nCork,6\nCap,2\n,8") == [6, 2]


def test_a_limit_of_zero_is_no_limit():
    text = "Item,Largest order,Maximum stock\nCork,0,0\nCap,5,9"
    assert [(each.suppliers[0].capacity, each.max_stock) for each in items(text)] == [(None, None), (5, 9)]
    assert "A maximum stock of 0 usually stands for no limit" in notes(text)


@pytest.mark.parametrize(
    ("text", "warned"),
    [("Item,Freight\nCork,20", True), ("Item,Supplier,Order cost\nCork,Oak,20\nCap,Oak,20", True),
     ("Item,Supplier,Order cost\nCork,Oak,20\nCap,Oak,25\nLid,Elm,20", False), ("Item,Shipping\nCork,0", False)],
)  # fmt: skip
def test_a_charge_that_may_be_for_a_whole_delivery_is_pointed_out(text, warned):
    assert ("vendor" in notes(text)) == warned


@pytest.mark.parametrize("heading", ["Shipping (days)", "Freight per unit"])
def test_shipping_by_the_day_or_the_unit_is_no_order_cost(heading):
    assert items(f"Item,Price,{heading}\nCork,2,5")[0].suppliers[0].cost == Curve(unit=2)


@pytest.mark.parametrize(
    ("text", "totals", "said"),
    [("Item,Warehouse,Stock\nCork,North,5\nCork,South,5", [10], "Added up the stock"),
     ("Item,Zone,Stock\nCork,N,5\nCork,S,5\nCap,N,0.1\nCap,S,0.2", [10, 0.3], "Added up the stock"),
     ("Item,Colour,Stock\nCork,Red,5\nCork,Blue,5", [5], "counts once"),
     ("Item,Warehouse,Stock\nCork,North,5\nCork,North,5", [5], "counts once"),
     ("Item,Supplier,Site,Stock\nCork,Oak,N,5\nCork,Oak,S,2\nCork,Elm,N,5\nCork,Elm,S,2", [7], "Added up the stock"),
     ("Item,Supplier,Stock\nCork,Oak,5\nCork,Elm,2", [2], "Row 3 counts")],
)  # fmt: skip
def test_stock_adds_up_over_places_but_not_over_repeats(text, totals, said):
    assert stock(text) == totals
    assert said in notes(text)


def test_breaks_replace_the_price_of_an_open_scenario_and_keep_the_rest():
    before = scenario(item([1, 2], {"cost": {"fixed": 4, "unit": 9}, "lead_time": 1}, name="Cork"))
    (supplier,) = items("Item,Break qty,Price\ncork,1,8\ncork,50,7\ncork,200,5.5", into=before)[0].suppliers
    assert (supplier.cost, supplier.lead_time) == (Curve(fixed=4, all_units=BREAKS.all_units), 1)

"""A percentage is a share of the price for a year where it is a holding cost, and is no number anywhere else."""

import pytest
import xlsxwriter

from lotwise.files.tables.choices import Question
from lotwise.files.tables.holding_rate import HoldingRate, read_rate
from lotwise.model import Curve, InputError, Supplier
from tests.support.build import single
from tests.support.tables import imported, write_ods

RATES = {
    "25%": (0.25, "year"), "12,5 %": (0.125, "year"), "%25": (0.25, "year"), "25% p.a.": (0.25, "year"),
    "25 % a year": (0.25, "year"), "2%/month": (0.02, "month"), "1% per period": (0.01, "period"),
    "\u0662\u0665\u066a": (0.25, "year"),
}  # fmt: skip


def holding(content, **choices):
    return [item.holding_cost.unit for item in imported(content, **choices).scenario.items]


def test_a_rate_is_for_a_year_unless_it_says_otherwise():
    assert {text: read_rate(text) for text in RATES} == {text: HoldingRate(*rate) for text, rate in RATES.items()}
    assert [read_rate(text) for text in ("25", "", "%", "25% a fortnight", "25% in 2 years", "25%%")] == [None] * 6


@pytest.mark.parametrize(("unit", "amount"), [("day", 0.05), ("week", 0.35), ("month", 18.25 / 12)])
def test_a_year_is_shared_out_among_its_periods(unit, amount):
    assert HoldingRate(0.25).amount(Supplier(name="Mill", cost=Curve(unit=73)), unit) == pytest.approx(amount)


def test_a_price_that_varies_gives_a_holding_cost_that_varies():
    assert HoldingRate(0.25).amount(Supplier(name="Mill", cost=Curve(unit=(48, 0))), "month") == (1, 0)


@pytest.mark.parametrize(
    ("cost", "unit", "said"),
    [({"fixed": 5}, "week", "needs a price"), ({"unit": 5}, "period", "days, weeks or months"),
     ({"power": {"scale": 2, "exponent": 0.5}}, "week", "depends on the quantity")],
)  # fmt: skip
def test_nothing_unknown_is_guessed(cost, unit, said):
    with pytest.raises(InputError, match=said):
        HoldingRate(0.25).amount(single([1], {"cost": cost}).items[0].suppliers[0], unit)


def test_a_table_states_rates_and_amounts_side_by_side():
    assert holding("Item,Holding cost,Price\nA,25%,48\nB,2% a month,50\nC,0.25,9", bucket="month") == [1, 1, 0.25]
    with pytest.raises(InputError, match="Row 2: a holding cost in percent needs a price"):
        holding("Item,Holding cost\nA,25%", bucket="month")


def test_a_table_with_numbered_periods_is_asked_how_long_they_are():
    text = "Item,Price,Holding cost,1,2,3\nA,48,25%,5,5,5"
    with pytest.raises(Question, match="periods have no length"):
        holding(text)
    assert holding(text, bucket="month") == [1]


@pytest.mark.parametrize(
    ("form", "stored", "amount"),
    [(9, 0.25, 1), ("0.0 %", 0.12125, 0.485), ('0.0"%"', 25, 1), ("0.00", 0.25, 0.25)],
)
def test_a_workbook_keeps_its_percent_sign_in_the_format(tmp_path, form, stored, amount):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Item", "Price", "Holding cost"])
        sheet.write_row(1, 0, ["A", 48])
        sheet.write(1, 2, stored, book.add_format({"num_format": form}))
    assert holding(tmp_path / "a.xlsx", bucket="month") == [amount]


def test_so_does_an_open_document(tmp_path):
    path = write_ods(tmp_path / "a.ods", [["Item", "Price", "Holding cost"], ["A", 48, (0.25, "25%")]])
    assert holding(path, bucket="month") == [1]


@pytest.mark.parametrize(
    "text", ["Item,Jan-26,Feb-26\nA,5,25%", "Item,Price,Order cost,Holding cost\nA,48,25%,25%", "Item,MOQ\nA,25%"]
)
def test_a_percentage_elsewhere_does_not_become_a_hundredth(text):
    with pytest.raises(Question, match=r'"25%" in row 2, column [BC] is not a number that Lotwise can use'):
        imported(text, bucket="month")

import pytest

from lotwise.model import Curve, InputError, OpeningLot
from tests.support.build import item, scenario
from tests.support.tables import demand_of, imported, write_xlsx

MONTHS = ["Jan 2026", "Feb 2026", "Mar 2026"]


@pytest.fixture
def dairy():
    supplier = {"cost": {"fixed": [10, 20, 30]}, "pinned": [None, 7, 8]}
    stock = [{"quantity": 5}, {"quantity": 9, "arrives": 3}]
    milk = item([1, 2, 3], supplier, holding_cost=0.5, opening_stock=stock)
    return scenario(milk, item([4, 5, 6], name="Rye"), periods=MONTHS, period_unit="month")


def test_a_new_forecast_changes_only_the_demand(dairy):
    updated = imported("Item,Jan-26,Feb-26,Mar-26\nMILK ,7,8,9\nOats,1,1,1", into=dairy).scenario
    assert demand_of(updated) == {"Milk": [7, 8, 9], "Rye": [4, 5, 6], "Oats": [1, 1, 1]}
    assert updated.items[0].suppliers == dairy.items[0].suppliers
    assert updated.items[1] is dairy.items[1]


def test_a_forecast_for_some_periods_leaves_the_others(dairy):
    updated = imported("Item,2026-02,2026-03\nMilk,8,9", into=dairy).scenario
    assert (updated.periods, demand_of(updated)["Milk"]) == (tuple(MONTHS), [1, 8, 9])
    assert demand_of(imported("Item,2026-01,2026-02\nMilk,8,9", into=dairy).scenario)["Milk"] == [8, 9, 3]


def test_a_rolling_forecast_moves_everything_with_its_period(dairy):
    result = imported("Item,Feb-26,Mar-26,Apr-26\nMilk,7,8,9", into=dairy)
    milk = result.scenario.items[0]
    assert demand_of(result.scenario) == {"Milk": [7, 8, 9], "Rye": [5, 6, 6]}
    assert (milk.suppliers[0].cost.fixed, milk.suppliers[0].pinned) == ((20, 30, 30), (7, 8, None))
    assert [lot.arrives for lot in milk.opening_stock] == [1, 2]
    assert "moved on by 1 month" in " ".join(result.notes)


def test_days_are_summed_into_the_scenarios_months(dairy):
    text = "Date,Milk\n2026-01-05,1\n2026-01-06,1\n2026-03-09,4"
    assert demand_of(imported(text, into=dairy).scenario)["Milk"] == [2, 0, 4]


def test_an_item_table_is_matched_by_usual_names(dairy):
    text = (
        "SKU;Vendor;Unit price (EUR);Setup cost;LeadTime (days);Case size;MOQ;Shelf life;On hand;Safety Stock;"
        "Holding cost %\nrye;Mill;2,40 €;15;45;12;24;10 weeks;30;4;25\nUnknown;X;1;;;;;;;;"
    )
    result = imported(text, into=dairy)
    assert result.scenario.items[1].to_json() == {
        "name": "Rye", "demand": [4, 5, 6], "holding_cost": 0.05, "opening_stock": 30, "safety_stock": 4,
        "suppliers": [{"name": "Mill", "cost": {"fixed": 15, "unit": 2.4}, "lead_time": 2, "shelf_life": 2,
                       "min_order": 24, "pack_size": 12}],
    }  # fmt: skip
    assert "Converted the lead time from days to months." in result.notes
    assert 'no forecast, in row 3: "Unknown"' in " ".join(result.notes)


def test_a_stock_count_keeps_what_is_on_its_way(dairy):
    milk = imported("Item,Stock\nMilk,2", into=dairy).scenario.items[0]
    assert milk.opening_stock == (OpeningLot(quantity=2), OpeningLot(quantity=9, arrives=3))


def test_an_item_table_may_have_no_text_at_all():
    (part,) = imported("Part,Unit cost\n1001,2").scenario.items
    assert (part.name, part.suppliers[0].cost) == ("1001", Curve(unit=2))


def test_several_rows_give_an_item_several_suppliers():
    (milk,) = imported("Item,Supplier,Price\nMilk,Farm,2\nMilk,Depot,3").scenario.items
    assert [(each.name, each.cost) for each in milk.suppliers] == [("Farm", Curve(unit=2)), ("Depot", Curve(unit=3))]


def test_details_may_stand_beside_the_demand_or_on_their_own_sheet(tmp_path):
    beside = imported("Item,Lead time,Jan,Feb\nMilk,1,5,6").scenario
    path = write_xlsx(
        tmp_path / "a.xlsx",
        Products=[["Item", "Lead time"], ["milk", 1]],
        Data=[["Item", "Jan", "Feb"], ["Milk", 5, 6]],
    )
    assert imported(path).scenario.items == beside.items
    assert (beside.items[0].demand, beside.items[0].suppliers[0].lead_time) == ((5, 6), 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Item,Price\nMilk,-2", "row 2, column B is negative"), ("Item,Lead time (days)\nMilk,3", "have no length"),
     ("Item,Cost per pack\nMilk,3", "Row 2: .*pack_size")],
)  # fmt: skip
def test_impossible_details_name_their_row(text, cause):
    with pytest.raises(InputError, match=cause):
        imported(text)


def test_days_are_summed_into_the_scenarios_own_weeks():
    sundays = imported("Date,Milk\n2026-03-01,1\n2026-03-09,2", bucket="week", week_start="sunday").scenario
    updated = imported("Date,Milk\n2026-03-08,5\n2026-03-09,4", into=sundays)
    assert (updated.scenario.periods, demand_of(updated.scenario)) == (sundays.periods, {"Milk": [1, 9]})
    assert "replace that whole week's demand" in " ".join(updated.notes)

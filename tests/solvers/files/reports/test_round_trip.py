"""An exported workbook imports again whole, with a planner's edits."""

import dataclasses

import pytest

from lotwise.files.project import load
from lotwise.files.reports.workbook import workbook
from lotwise.files.tables.choices import Choices
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.scenarios import Costs, new_scenario
from lotwise.files.tables.sources.source import open_source
from lotwise.model import Curve, Feature, InputError, OpeningLot, Resource, Scenario
from lotwise.model.paths import replace_at
from lotwise_resources.examples import EXAMPLES
from tests.support.build import item, scenario
from tests.support.cases import cases
from tests.support.random_scenarios import random_scenario
from tests.support.tables import demand_of, imported
from tests.support.workbooks import exported_sheets, saved, without_orders

TIERS = [{"from": 0, "unit": 3}, {"from": 20, "unit": 2}]
MILL = {"name": "Mill", "cost": {"fixed": [5, 6, 7], "all_units": TIERS}, "pinned": [None, 9, None], "pack_size": 3}
LOTS = [{"quantity": 4}, {"quantity": 8, "arrives": 3}]
BAKERY = Scenario(
    name="Bakery",
    periods=("Jan", "Feb", "Mar"),
    period_unit="month",
    resources=[{"name": "Oven", "capacity": 40}],
    items=[
        {"name": "Rye", "demand": [1, 2, 3], "holding_cost": 1, "opening_stock": LOTS,
         "suppliers": [MILL, {"name": "Shop"}]},
        {"name": "Salt", "demand": 2, "suppliers": [{"name": "Pit", "uses": {"Oven": {"unit": 2}}}]},
    ],
)  # fmt: skip


def assert_comes_back(original, tmp_path):
    path = tmp_path / "a.xlsx"
    path.write_bytes(workbook(without_orders(original)))
    assert imported(path).scenario == original
    assert imported(path, into=original).scenario == original


def test_random_scenarios_come_back(tmp_path):
    for seed in range(15):
        assert_comes_back(random_scenario(seed, Feature, periods=1 + seed % 4, chance=0.6), tmp_path)


def test_examples_and_published_cases_come_back(tmp_path):
    examples = [load(example.path, plans=False).scenarios[0] for example in EXAMPLES]
    for original in (*examples, *(case.scenario for case in cases("papers/goals", "papers/fuzzy")[::3])):
        assert_comes_back(original, tmp_path)


@pytest.mark.parametrize("name", ['a: "b" 2', "007", "=A1", "Cost", "by period", "see Inputs", " Total\n"])
def test_awkward_names_come_back(tmp_path, name):
    supplier = {**MILL, "name": name, "uses": {name: {"setup": 1}}}
    fields = {"resources": [{"name": name}], "description": name, "periods": [name + "x", "7", ""]}
    assert_comes_back(
        dataclasses.replace(scenario(item([1, 2, 3], supplier, name=name), **fields), name=name), tmp_path
    )


def test_empty_parts_zeros_and_long_values_come_back(tmp_path):
    supplier = {"capacity": 0, "pinned": [None], "cost": {"fixed": 0.1 + 0.2, "points": [[0, 0], [5, 1 / 3]]}}
    fields = {"backlog_cost": {}, "back_room": {}, "holding_by_age": [{}, 0], "max_stock": 1e30, "opening_stock": 0}
    assert_comes_back(scenario(item([2 / 7], supplier, **fields), fuzzy={}, description="long " * 9000), tmp_path)


@pytest.fixture
def sheets():
    return exported_sheets(BAKERY)


@pytest.fixture
def read(tmp_path, sheets):
    return lambda **choices: imported(saved(tmp_path / "a.xlsx", sheets), **choices)


def titled(sheets, title):
    return next(row for row in sheets["Inputs"] if row[2] == title)


def type_on_items(sheets, row, heading, value):
    sheets["Items"][row][sheets["Items"][0].index(heading)] = value


def test_inputs_has_only_what_items_cannot_hold(sheets):
    assert [row[:5] for row in sheets["Inputs"] if row[0] != "Rye" or row[1]] == [
        ["Item", "Supplier", "Input", "Value", "Jan"],
        ["", "", "Name", "Bakery", ""],
        ["", "", 'Resources "Oven": capacity', 40, ""],
        ["Rye", "Mill", "Cost: fixed charge", "by period", 5],
        ["Rye", "Mill", "Cost: all units 1: from", 0, ""],
        ["Rye", "Mill", "Cost: all units 1: per unit", 3, ""],
        ["Rye", "Mill", "Cost: all units 2: from", 20, ""],
        ["Rye", "Mill", "Cost: all units 2: per unit", 2, ""],
        ["Rye", "Mill", "Pinned", "by period", ""],
        ["Salt", "", "Demand", "one for all periods, see Demand", ""],
        ["Salt", "Pit", 'Uses "Oven": per unit', 2, ""],
    ]
    assert [row[4] for row in sheets["Items"]] == ["Holding cost", 1, "", ""]


@pytest.mark.parametrize("into", [None, BAKERY])
def test_edits_of_all_three_sheets_count(sheets, read, into):
    sheets["Demand"][3][2] = 9
    type_on_items(sheets, 1, "Pack size", "")
    titled(sheets, "Cost: all units 2: per unit")[3] = "1,5"
    sheets["Inputs"].remove(titled(sheets, "Pinned"))
    sheets["Inputs"] += [["salt", "", "whole units", "Yes"], ["", "", "Goals 1: measure", "waste"]]
    sheets["Inputs"][1:] = reversed(sheets["Inputs"][1:])
    expected = BAKERY
    for path, value in {
        ("items", 1, "demand"): [2, 9, 2],
        ("items", 1, "whole_units"): True,
        ("items", 0, "suppliers", 0, "pack_size"): None,
        ("items", 0, "suppliers", 0, "pinned"): None,
        ("items", 0, "suppliers", 0, "cost", "all_units", 1, "unit"): 1.5,
        ("goals",): [{"measure": "waste"}],
    }.items():
        expected = replace_at(expected, path, value)
    assert read(into=into).scenario == expected


def test_items_are_added_and_deleted_on_demand(tmp_path, sheets, read):
    sheets["Demand"][2] = ["Oats", 7, 7, 8]
    result = read()
    assert [each.name for each in result.scenario.items] == ["Oats", "Salt"]
    assert "Skipped the inputs of items that have no forecast" in " ".join(result.notes)
    assert read(into=BAKERY).scenario.items[:2] == BAKERY.items
    table = Reading(open_source(tmp_path / "a.xlsx"), Choices()).read()
    assert new_scenario(table, Costs(order=30)).scenario.items[0].suppliers[0].cost == Curve(fixed=30)


def test_values_stay_with_their_periods_when_demand_rolls_on(sheets, read):
    for row, added in zip(sheets["Demand"][1:], ("Apr", 4, 2), strict=True):
        row[1:] = [*row[2:], added]
    for into in (None, BAKERY):
        rye, salt = read(into=into).scenario.items
        assert (rye.demand, salt.demand, rye.opening_stock[1].arrives) == ((2, 3, 4), 2, 2)
        assert (rye.suppliers[0].cost.fixed, rye.suppliers[0].pinned) == ((6, 7, 7), (9, None, None))


def test_a_renamed_period_keeps_its_values(sheets, read):
    sheets["Demand"][1][2] = "Carnival"
    assert read().scenario.items == BAKERY.items


def test_an_update_keeps_the_periods_that_the_workbook_lacks(sheets, read):
    for row in sheets["Demand"][1:]:
        del row[1]
    sheets["Demand"][2][1] = 20
    titled(sheets, "Cost: fixed charge")[4:] = [50, 60, 70]
    rye, salt = read(into=BAKERY).scenario.items
    assert (rye.demand, rye.suppliers[0].cost.fixed, salt) == ((1, 20, 3), (5, 60, 70), BAKERY.items[1])
    assert rye.opening_stock == BAKERY.items[0].opening_stock


def test_an_update_brings_the_details_and_keeps_the_name_and_other_items(read):
    cake = item([1, 1, 1], {"uses": {"Mixer": {"unit": 1}}}, name="Cake")
    before = scenario(cake, item([0, 0, 0], name="Rye"), periods=BAKERY.periods, resources=[{"name": "Mixer"}])
    after = read(into=before).scenario
    assert (after.name, after.items) == (before.name, (before.items[0], *BAKERY.items))
    assert after.resources == (*BAKERY.resources, Resource(name="Mixer"))


def test_a_number_typed_over_see_inputs_counts_and_is_noted(sheets, read):
    type_on_items(sheets, 1, "Unit cost", 4)
    type_on_items(sheets, 1, "Opening stock", 1)
    result = read()
    rye = result.scenario.items[0]
    assert rye.suppliers[0].cost == Curve(fixed=(5, 6, 7), unit=4)
    assert rye.opening_stock == (OpeningLot(quantity=1), OpeningLot(quantity=8, arrives=3))
    assert "To use rows 4–6, 8–11 of Inputs instead" in " ".join(result.notes)


def test_a_rate_on_items_takes_its_price_from_inputs(sheets, read):
    type_on_items(sheets, 1, "Holding cost", "100%")
    assert read().scenario.items[0].holding_cost == Curve(unit=0.25)


@pytest.mark.parametrize(
    ("title", "column", "typed", "said"),
    [("Cost: fixed charge", 5, "six", 'row 7 .*column F: "six" is not a number'),
     ("Cost: fixed charge", 6, "", "row 7 .*column G: is blank"),
     ("Cost: fixed charge", 4, -1, "row 7 .*column E: must not be negative"),
     ("Cost: fixed charge", 3, 8, "row 7 .*also values by period"),
     ("Cost: all units 2: per unit", 3, 4, "row 11 .*cannot raise the price"),
     ("Cost: all units 2: per unit", 3, "", "row 10 .*is missing"),
     ("Cost: all units 2: from", 2, "Cost: all units 1: from", "row 10 .*row 8 states this too"),
     ("Opening stock 2: arrives", 3, 9, "row 6 .*after the last period"),
     ("Pinned", 2, "Pined", 'row 12 .*Did you mean "pinned"'),
     ("Pinned", 1, "", "row 12 .*belongs to a supplier"),
     ("Pinned", 1, "Mil", 'row 12: Items has no supplier "Mil"'),
     ('Uses "Oven": per unit', 2, 'Uses "Ofen": per unit', 'row 14 .*no resource is named "Ofen"')],
)  # fmt: skip
def test_a_wrong_cell_is_named(sheets, read, title, column, typed, said):
    titled(sheets, title)[column] = typed
    with pytest.raises(InputError, match=f'^Sheet "Inputs", {said}'):
        read()


def test_a_spreadsheet_that_forgets_the_author_loses_nothing(tmp_path, sheets):
    assert imported(saved(tmp_path / "a.xlsx", sheets, author="")).scenario == BAKERY


@pytest.fixture
def first_release(sheets):
    sheets["Inputs"] = [
        ["Item", "Input", "Value, or one for each period"],
        ["", "Oven: capacity", 40],
        ["Rye", "Holding cost", 1],
        ["Rye", "Opening stock 1: quantity", 4],
        ["Rye", "Opening stock 2: quantity", 8],
        ["Rye", "Opening stock 2: arrives", 3],
        ["Rye", "Mill: cost: fixed charge", 5, 6, 7],
        ["Rye", "Mill: cost: all units 1: from", 0],
        ["Rye", "Mill: cost: all units 1: per unit", 3],
        ["Rye", "Mill: cost: all units 2: from", 20],
        ["Rye", "Mill: cost: all units 2: per unit", 2],
        ["Rye", "Mill: pack size", 3],
        ["Rye", "Mill: pinned", "", 9],
        ["Salt", "Pit: uses: Oven: per unit", 2],
    ]
    return sheets


def test_a_workbook_of_the_first_release_comes_back(first_release, read):
    assert read().scenario == replace_at(BAKERY, ("items", 1, "demand"), [2, 2, 2])
    assert read(into=BAKERY).scenario == BAKERY


@pytest.mark.parametrize("wrong", ["a lot", 9])
def test_its_inputs_never_stop_the_import(first_release, read, wrong):
    first_release["Inputs"][10][2] = wrong
    result = read()
    assert demand_of(result.scenario) == {"Rye": [1, 2, 3], "Salt": [2, 2, 2]}
    assert 'Sheet "Inputs" was left out' in " ".join(result.notes)

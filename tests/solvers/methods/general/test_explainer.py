import pytest

from lotwise.methods.general.explaining.diagnosis import diagnose
from lotwise.methods.general.explaining.relaxation import apply
from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.model import Cell
from lotwise.plan import audit
from lotwise.search import Search
from lotwise.solving import solve
from tests.support.build import item, scenario, single
from tests.support.cases import cases

ON_LINE = {"uses": {"Line": {"setup": 5, "unit": 1}}}
LINE = [{"name": "Line", "capacity": 25}]


def priced(supplier=None, **market):
    return scenario(item(None, supplier, market={"max_demand": [40, 20], "slope": 2, **market}), periods=2)


IMPOSSIBLE = {
    "Raise the capacity of Dairy to 15 in period 2": single([10, 15], {"capacity": 10}),
    "Raise the capacity of Line to 30 in period 1": scenario(
        item([10], ON_LINE), item([10], ON_LINE, "Oil"), resources=LINE
    ),
    "extend the shelf life of Dairy by 1 period": single([5, 5, 5], {"capacity": [None, 0, 0], "shelf_life": 2}),
    "The opening lot of 20 expires in period 1": single(
        [5, 5], {"lead_time": 2}, opening_stock=[{"quantity": 20, "shelf_life": 1}]
    ),
    "stock is 15 over the limit": single([5, 5], opening_stock=30, max_stock=10),
    "the safety stock of 9 is above the stock limit of 4": single([5], safety_stock=9, max_stock=4),
    "lower the minimum order of Dairy to 15": single([5], {"min_order": 50}, max_stock=10),
    "order loose units from Dairy": single([5], {"pack_size": 50, "pack_cost": 1}, max_stock=10),
    "Change the pinned order of Dairy to 8 in period 1": single([8, 5], {"pinned": [3, None]}),
    "order of 7 from Dairy is not whole packs of 5": single([5], {"pinned": 7, "pack_size": 5}),
    "would arrive after the last period": single([0, 5], {"pinned": [None, 5], "lead_time": 1}),
    "the demand of 2.5 is not whole": single([1, 2.5], whole_units=True),
    "Extend the curve of the order cost of Dairy to 12": single([12], {"cost": {"points": [[0, 0], [10, 30]]}}),
    "demand already ends at a price of 10": priced(min_price=12),
    "raise the highest price to 15": priced({"capacity": 10}, max_price=8),
    "let the price change by period": priced({"capacity": 10}, single_price=True),
    " and raise the stock limit to 15": single(
        [5, 40],
        {"capacity": 0, "pinned": [20, 0]},
        max_stock=1,
        lost_sale_cost=1,
        whole_units=True,
        safety_stock=[2, 0],
    ),
}


def check_repairs(group):
    *_, diagnosis = diagnose(group, Search())
    assert diagnosis.repairs
    for repair in diagnosis.repairs:
        changed = apply(group, repair)
        assert audit(changed, GeneralMilp().solve(changed, Search(gap=1)).plan).valid
    return diagnosis.explanation()


@pytest.mark.parametrize("words", IMPOSSIBLE)
def test_the_cause_is_named_and_each_repair_gives_a_plan(words):
    assert GeneralMilp().solve(IMPOSSIBLE[words], Search()).infeasible
    assert words in check_repairs(IMPOSSIBLE[words]).message


@pytest.mark.parametrize("case", [c for c in cases() if c.plain and c.answer["status"] == "infeasible"], ids=repr)
def test_each_infeasible_case_has_a_repair(case):
    assert check_repairs(case.scenario).cells


def test_a_year_with_packs_and_a_consumption_order_is_explained_as_precisely():
    supplier = {"lead_time": 3, "pack_size": 12, "min_order": 60, "shelf_life": 8}
    year = single([30, 41] * 26, supplier, opening_stock=50, safety_stock=7, consumption="fifo", whole_units=True)
    *_, diagnosis = diagnose(year, Search())
    assert diagnosis.explanation().message.startswith("Milk, period 2: 21 short (51 short over all periods).")
    assert "add 51 to opening stock" in diagnosis.explanation().message.lower()


def test_solve_says_why_and_points_at_the_cells():
    late = item([10, 10, 10], {"lead_time": 2}, opening_stock=10)
    result = solve(scenario(item([1, 1, 1], name="Oil"), late, period_unit="week"))
    assert result.message == (
        "Milk, week 2: 10 short. The first order can arrive in week 3. "
        "Add 10 to opening stock, allow backlog, or cut the lead time of Dairy to 1 week."
    )
    assert result.cells[0] == Cell(("items", 1, "demand"), 1)
    assert Cell(("items", 1, "suppliers", 0, "lead_time")) in result.cells

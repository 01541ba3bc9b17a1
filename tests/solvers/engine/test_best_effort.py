"""A shortage is news: the plan is as little short as it can be, then as little outside its limits, then cheapest."""

from dataclasses import replace

import pytest

from lotwise import Options, Project, Status, result_to_json, solve
from lotwise.files.project import dumps, loads
from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.model import Feature
from lotwise.model.features import BASE_FEATURES, OBJECTIVES
from lotwise.plan import audit
from lotwise.search import Search
from tests.support.build import item, scenario
from tests.support.random_scenarios import SHAPES, random_scenario

LATE = {"cost": {"fixed": 50}, "lead_time": 1}


def trying(*items, **fields):
    return scenario(*items, best_effort=True, **fields)


def figures(result):
    return result.status, result.short, result.outside_limits, result.cost


def test_one_item_that_is_short_leaves_the_others_their_plans_and_the_fast_method():
    result = solve(trying(item([10, 10, 10], LATE, opening_stock=8, holding_cost=1), item([0, 5, 5], LATE, "Tea")))
    assert (*figures(result), result.method) == ("optimal", 2, 0, 110, "wagner-whitin")
    printed = result_to_json(result)
    assert (printed["short"], printed["outside_limits"]) == (2, 0)
    assert [each["short"] for each in printed["items"]] == [[2, 0, 0], [0, 0, 0]]
    assert printed["items"][0]["demand"] == [10, 10, 10]


def test_what_a_placed_order_leaves_short_or_under_the_safety_stock_needs_no_general_model():
    placed = LATE | {"pinned": [6, None, None], "placed": True}
    result = solve(trying(item([0, 10, 10], placed, safety_stock=3)))
    assert figures(result) == ("optimal", 4, 3, 100)
    assert result_to_json(result)["items"][0]["outside_limits"] == [0, 3, 0]
    assert result.method != "milp"


def test_opening_stock_above_the_maximum_is_sold_down():
    result = solve(trying(item([10, 10, 10], {"cost": 1}, opening_stock=28, max_stock=5)))
    assert figures(result) == ("optimal", 0, 13 + 3, 2)
    assert result.method != "milp"


def test_demand_is_served_before_the_safety_stock_is_kept_whatever_it_costs():
    result = solve(trying(item([10, 10], {"cost": 1000, "capacity": 9}, safety_stock=5)))
    assert figures(result) == ("optimal", 2, 4 + 5, 18_000)


def test_stock_is_held_back_for_the_safety_stock_where_that_makes_nothing_shorter():
    closed = {"capacity": [0, 0, None]}
    assert figures(solve(trying(item([5, 5, 0], closed, opening_stock=5, safety_stock=[5, 0, 0])))) == (
        "optimal",
        5,
        0,
        0,
    )


def test_a_sale_that_may_be_lost_is_not_short():
    assert figures(solve(trying(item([10, 10], LATE, lost_sale_cost=7)))) == ("optimal", 0, 0, 120)


def test_a_market_pays_nothing_for_what_it_does_not_get():
    market = {"max_demand": 100, "slope": 2, "max_price": 40}
    result = solve(trying(item(None, {"capacity": 15}, market=market), periods=1))
    assert (result.status, result.short, result.revenue) == ("optimal", 5, 15 * 40)


def test_other_rules_stay_hard_and_are_explained():
    result = solve(trying(item([10, 99], {"capacity": 20, "pinned": [30, None]})))
    assert result.status == Status.INFEASIBLE
    assert {cell.path[-1] for cell in result.cells} <= {"pinned", "capacity"}
    assert solve(result.explanation.repairs[0].applied_to(result.scenario)).status == Status.OPTIMAL


def test_a_method_chosen_by_name_hands_over_what_it_finds_impossible():
    result = solve(trying(item([10, 10], {"capacity": 6, "cost": 1})), Options(method="everyday"))
    assert (*figures(result), result.method) == ("optimal", 8, 0, 12, "milp")


def test_a_plan_from_before_an_edit_does_not_excuse_a_shortage():
    before = solve(trying(item([10, 10], {"cost": 1})))
    assert figures(solve(trying(item([10, 15], {"cost": 1})), Options(previous=before))) == ("optimal", 0, 0, 25)


@pytest.mark.parametrize("supplier", [LATE, {"capacity": 6, "cost": 1}])
def test_a_short_plan_keeps_its_proof_in_a_file_and_beside_an_edit(supplier):
    problem = trying(item([10, 10], supplier), item([1, 1], name="Tea"))
    result = solve(problem)
    saved = loads(dumps(Project((problem,), {"Base": result}))).results["Base"]
    assert figures(saved) == figures(result)
    edited = problem.with_items({1: replace(problem.items[1], demand=(2, 2))})
    assert solve(edited, Options(previous=saved)).items[0].plan is saved.items[0].plan


@pytest.mark.parametrize("seed", range(12))
def test_where_a_plan_exists_nothing_changes(seed):
    strict = random_scenario(
        seed, BASE_FEATURES, always=sorted(OBJECTIVES)[seed % 3 :][:1], periods=3, chance=0.2, shapes=SHAPES[:-1]
    )
    without, with_it = solve(strict), solve(replace(strict, best_effort=True))
    if without.plan:
        assert figures(with_it) == ("optimal", 0, 0, pytest.approx(without.cost, rel=1e-3))
        assert with_it.satisfaction == pytest.approx(without.satisfaction, abs=1e-5)
    elif with_it.plan:
        assert with_it.short + with_it.outside_limits > 0


def test_goals_are_planned_round_the_shortage():
    result = solve(trying(item([10, 10, 10], LATE | {"cost": 0}, holding_cost=1), goals=[{"measure": "orders"}]))
    assert (*figures(result), result.audit.orders) == ("optimal", 10, 0, 10, 1)


def test_tolerances_are_planned_round_the_shortage():
    fuzzy = {"demand_tolerance": 0.2, "budget_tolerance": 0.2}
    result = solve(trying(item([10, 10], LATE | {"cost": 1}, opening_stock=4), fuzzy=fuzzy))
    assert figures(result) == ("optimal", 6, 0, pytest.approx(9))
    assert (result.satisfaction, *result.plan[0].demand) == pytest.approx((0.5, 10, 9))


def test_nothing_is_short_where_the_tolerances_give_a_plan_within_their_own_budget():
    fuzzy = {"demand_tolerance": 0.2, "budget_tolerance": 0.1, "budget": 1000}
    result = solve(trying(item([10, 10], LATE, opening_stock=9), fuzzy=fuzzy))
    assert (result.status, result.short, result.satisfaction) == ("optimal", 0, pytest.approx(0.5))


@pytest.mark.parametrize("seed", range(10))
def test_the_reduction_gives_what_the_general_model_gives(seed):
    always = [Feature.BEST_EFFORT, Feature.LEAD_TIME, Feature.OPENING_STOCK]
    may_use = {Feature.SHELF_LIFE, Feature.PINS, Feature.SAFETY_STOCK, Feature.MAX_STOCK, Feature.WAITING_DEMAND}
    problem = random_scenario(seed, may_use | {Feature.CONSUMPTION_ORDER}, always=always, periods=4, chance=0.6)
    result, whole = solve(problem), GeneralMilp().solve(problem, Search())
    assert whole.infeasible == (result.status == Status.INFEASIBLE)
    if whole.plan:
        report = audit(problem, whole.plan)
        assert figures(result)[1:] == pytest.approx((*report.shortfalls, report.cost), abs=1e-4)

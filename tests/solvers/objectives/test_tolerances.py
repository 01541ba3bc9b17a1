import itertools
import math
import random
from dataclasses import replace

import pytest

from lotwise.model import Feature, expand
from lotwise.objectives.parametric.method import COVERED
from lotwise.objectives.root_search.monotonicity import least_saving
from lotwise.plan import memberships
from lotwise.result import Options
from lotwise.solving import list_methods, solve
from tests.support.brute_force import brute_force
from tests.support.build import item, scenario, single
from tests.support.cases import cases
from tests.support.random_scenarios import random_scenario

pytestmark = pytest.mark.usefixtures("in_process")

METHODS = ("parametric-recursion", "lower-edge-search", "milp")
SMALL = item([20, 50, 10], {"cost": {"fixed": 30, "unit": 2}}, holding_cost=1)  # The plain optimum is 230.


def scores(result):
    reached = memberships(result.scenario, result.plan, result.cost, result.budget)
    assert reached.satisfaction == pytest.approx(result.satisfaction)
    return reached.satisfaction, reached.distance, result.cost


def with_some_tolerances(plain, seed):
    r = random.Random(seed)
    return replace(plain, fuzzy={"demand_tolerance": r.choice([0.1, 0.3]), "budget_tolerance": r.choice([0.01, 0.1])})


@pytest.mark.parametrize("case", cases("papers/fuzzy", "combinations/fuzzy"), ids=repr)
def test_every_case_gives_its_answer(case):
    result = solve(case.scenario)
    case.check(result)
    assert result.bound is None
    if result.plan:
        assert result.satisfaction == pytest.approx(case.answer["satisfaction"], abs=2e-6)
        assert result.budget == pytest.approx(case.answer["budget"])


@pytest.mark.parametrize("seed", range(6))
def test_the_recursion_agrees_with_the_general_model(seed):
    features = COVERED - {Feature.FUZZY, Feature.SHELF_LIFE if seed % 2 else Feature.BACKLOG, Feature.WHOLE_UNITS}
    for attempt in itertools.count():
        plain = random_scenario(
            f"{seed}/{attempt}", features, always=[Feature.WHOLE_UNITS] * (seed % 3 == 0), periods=4
        )
        tolerant = with_some_tolerances(plain, seed)
        if list_methods(tolerant)[0].applies and solve(plain).plan:
            break
    fast, general = (solve(tolerant, Options(method=name)) for name in ("parametric-recursion", "milp"))
    assert fast.status == general.status == "optimal"
    assert scores(fast) == pytest.approx(scores(general), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(
    ("supplier", "fields"),
    [
        ({"capacity": 60}, {}),
        ({"lead_time": 1}, {"opening_stock": 40, "safety_stock": 5}),
        ({"shelf_life": [3, 1, 2, 1]}, {"consumption": "lefo", "lost_sale_cost": 6}),
        ({"cost": {"fixed": 40, "incremental": [{"from": 0, "unit": 5}, {"from": 50, "unit": 4}]}}, {}),
    ],
)
def test_the_root_search_proves_what_the_general_model_proves(supplier, fields):
    plain = single([20, 50, 10, 30], {"cost": {"fixed": 40, "unit": 5}, **supplier}, holding_cost=1, **fields)
    tolerant = replace(plain, fuzzy={"demand_tolerance": 0.1, "budget_tolerance": 0.03})
    crisp, general = (solve(tolerant, Options(method=name)) for name in ("lower-edge-search", "milp"))
    assert crisp.status == general.status == "optimal"
    assert scores(crisp) == pytest.approx(scores(general), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(
    ("supplier", "fields"),
    [
        ({"pack_size": 6}, {}),
        ({"cost": {"all_units": [{"from": 0, "unit": 5}, {"from": 30, "unit": 1}]}}, {}),
        ({"cost": {"points": [[0, 0], [10, 50], [30, 40]]}}, {}),
        ({}, {"opening_stock": 100}),
        ({}, {"opening_stock": 25, "holding_cost": 9}),
        ({}, {"safety_stock": [30, 0]}),
    ],
)
def test_less_demand_is_not_taken_for_a_saving_where_it_may_cost_more(supplier, fields):
    milk = single([20, 20], {"cost": 5, **supplier}, **fields).items[0]
    assert least_saving(milk, expand(milk.demand, 2)) < 0


@pytest.mark.parametrize(
    ("supplier", "fields"),
    [({}, {"backlog_cost": 1}), ({"pack_size": 4}, {}), ({}, {"opening_stock": 7}), ({"min_order": 4}, {})],
)
def test_whole_units_match_trying_every_demand(supplier, fields):
    forecast = (2, 3)
    plain = single(forecast, {"cost": {"fixed": 4, "unit": 1}, **supplier}, holding_cost=2, whole_units=True, **fields)
    budget, ranked = brute_force(plain, 6), []
    for demand in itertools.product(range(1, 4), range(2, 5)):
        cost = brute_force(replace(plain, items=[replace(plain.items[0], demand=demand)]), 6)
        shares = [abs(planned - due) / (0.6 * due) for planned, due in zip(demand, forecast, strict=True)]
        satisfaction = min(1 - max(shares), (budget - cost) / (0.3 * budget))
        ranked.append((-round(satisfaction, 9), sum(map(abs, map(int.__sub__, demand, forecast))), cost))
    result = solve(replace(plain, fuzzy={"demand_tolerance": 0.6, "budget_tolerance": 0.3}))
    least, distance, cost = min(ranked)
    assert (result.status, scores(result)) == ("optimal", pytest.approx((-least, distance, cost)))


@pytest.mark.parametrize("method", METHODS)
def test_a_budget_that_cannot_be_met_says_how_much_is_needed(method):
    result = solve(scenario(SMALL, fuzzy={"demand_tolerance": 0.1, "budget": 200}), Options(method=method))
    assert result.status == "infeasible"
    assert "costs 213. Raise the budget by 13." in result.message
    assert [cell.path for cell in result.cells] == [("fuzzy", "budget")]
    enough = solve(scenario(SMALL, fuzzy={"demand_tolerance": 0.1, "budget": 213}), Options(method=method))
    assert (enough.satisfaction, enough.cost) == pytest.approx((0, 213), abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_plans_are_clean(method):
    result = solve(scenario(SMALL, fuzzy={"demand_tolerance": 0.1, "budget": 226.6}), Options(method=method))
    assert (result.status, result.plan[0].demand.tolist()) == ("optimal", [19.6, 49, 9.8])


@pytest.mark.parametrize(
    ("fuzzy", "expected"),
    [
        ({}, (1, 0, 230)),
        ({"budget_tolerance": 0.1}, (0, 0, 230)),
        ({"demand_tolerance": 0.2, "budget_tolerance": 0.1, "budget": 1000}, (1, 0, 230)),
        ({"budget_tolerance": 0.2, "budget": 250}, (0.4, 0, 230)),
        ({"demand_tolerance": 1, "budget": 0}, (0, 80, 0)),
    ],
)
def test_the_edges_of_the_scales(fuzzy, expected):
    result = solve(scenario(SMALL, fuzzy=fuzzy))
    assert (result.status, scores(result)) == ("optimal", pytest.approx(expected, abs=1e-6))


def test_a_tolerance_can_make_an_impossible_forecast_possible_once_there_is_a_budget():
    short = item([10, 10], {"cost": 1, "capacity": 9})
    without_budget = solve(scenario(short, fuzzy={"demand_tolerance": 0.2}))
    assert without_budget.status == "infeasible"
    assert "state a budget" in without_budget.message
    assert scores(solve(scenario(short, fuzzy={"demand_tolerance": 0.2, "budget": 50}))) == pytest.approx((0.5, 2, 18))
    too_narrow = solve(scenario(short, fuzzy={"demand_tolerance": 0.05, "budget": 50}))
    assert too_narrow.status == "infeasible"
    assert "budget" not in too_narrow.message


def test_many_items_in_whole_units_are_proven_without_the_general_model():
    r = random.Random(1)
    items = [
        item([r.randint(0, 200) for _ in range(20)], {"cost": {"fixed": 400, "unit": n}}, f"Item {n}", holding_cost=1)
        for n in range(1, 13)
    ]
    whole = [each | {"whole_units": True} for each in items]
    result = solve(scenario(*whole, fuzzy={"demand_tolerance": 0.15, "budget_tolerance": 0.05}))
    assert (result.status, result.method) == ("optimal", "parametric-recursion")


def test_whole_units_can_round_a_fractional_forecast():
    result = solve(scenario(item([9.6], {"cost": 1}, whole_units=True), fuzzy={"demand_tolerance": 0.1, "budget": 20}))
    assert scores(result) == pytest.approx((1 - 0.4 / 0.96, 0.4, 10))


def test_a_period_with_its_own_tolerance():
    result = solve(
        scenario(SMALL | {"demand_tolerance": [0, None, 0.5]}, fuzzy={"demand_tolerance": 0.1, "budget": 220})
    )
    assert result.plan[0].demand.tolist() == [20, 48, 8]
    assert math.isclose(result.satisfaction, 0.6)


@pytest.mark.parametrize("method", [None, "parametric-recursion", "milp"])
def test_a_satisfaction_that_is_only_rounding_leaves_the_forecast_as_it_is(method):
    """The order cost is nearly all of the budget, so no change of demand buys a millionth of satisfaction."""
    dear = item([10, 20], {"cost": {"fixed": 1e12, "unit": 2}}, holding_cost=1)
    result = solve(scenario(dear, fuzzy={"demand_tolerance": 0.1, "budget_tolerance": 0.05}), Options(method=method))
    assert (result.status, result.plan[0].demand.tolist()) == ("optimal", [10, 20])

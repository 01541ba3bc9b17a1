import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from lotwise.model import MEASURES
from lotwise.plan import audit, goal_values, replay_orders
from lotwise.solving import solve
from tests.support.build import item, scenario
from tests.support.cases import cases

pytestmark = pytest.mark.usefixtures("in_process")


def ranked(with_goals, report):
    return *(at.miss for at in goal_values(with_goals, report)), report.net_cost


@pytest.mark.parametrize("case", cases("papers/goals", "combinations/goals"), ids=repr)
def test_every_case_gives_its_answer(case):
    result = solve(case.scenario)
    case.check(result)
    assert (result.bound, result.satisfaction) == (None, None)
    for part, cost in case.answer.get("costs", {}).items():
        assert result.costs[part] == cost


@pytest.mark.parametrize("seed", range(4))
def test_goals_match_trying_every_order(seed):
    r = random.Random(seed)
    supplier = {"cost": {"fixed": 4, "unit": [1, 3, 2]}, "shelf_life": 2, "capacity": 4, "pack_size": r.choice([1, 2])}
    milk = item([1, 3, 2], supplier, holding_cost=1, disposal_cost=2, whole_units=True, opening_stock=r.choice([0, 2]))
    milk["consumption"] = "fefo"  # So that the orders alone decide the plan.
    measures = r.sample(["orders", "waste", "mismatch", "holding", "purchase", "cost"], 3)
    with_goals = scenario(milk, goals=[{"measure": m, "target": r.choice([0, 2]), "under": 3} for m in measures])
    tables = (np.array([row], dtype=float) for row in itertools.product(range(5), repeat=3))
    reports = (audit(with_goals, (replay_orders(with_goals.items[0], orders),)) for orders in tables)
    best = min(ranked(with_goals, report) for report in reports if report.valid)
    result = solve(with_goals)
    assert (result.status, ranked(with_goals, result.audit)) == ("optimal", best)


def test_every_measure_can_be_a_goal():
    milk = item([4, 6], {"cost": {"fixed": 9, "unit": 1}}, holding_cost=1)
    result = solve(scenario(milk, goals=[{"measure": measure} for measure in MEASURES]))
    reached = {at.goal.measure: at.value for at in goal_values(result.scenario, result.audit) if at.miss}
    assert result.status == "optimal"
    assert reached == {"cost": 25, "ordering": 9, "purchase": 10, "holding": 6, "orders": 1, "mismatch": 12}


def test_a_goal_ties_independent_items_together():
    items = [item([10, 10], {"cost": {"fixed": 5}}, name, holding_cost=rate) for name, rate in (("A", 1), ("B", 2))]
    result = solve(scenario(*items, goals=[{"measure": "orders", "target": 3}]))
    assert [plan.orders.tolist() for plan in result.plan] == [[[20, 0]], [[10, 10]]]


def test_goals_without_targets_give_the_same_apart_as_together():
    items = [
        item([9, 4 * n, 7], {"cost": {"fixed": 12}}, f"Item {n}", holding_cost=n, backlog_cost=2) for n in (1, 2, 3)
    ]
    apart, together = (
        solve(scenario(*items, goals=[{"measure": "orders", "target": target}, {"measure": "holding"}]))
        for target in (0, 0.5)
    )
    assert apart.status == together.status == "optimal"
    assert (apart.audit.orders, apart.costs) == (3, together.costs)


def test_a_cost_target_limits_what_a_market_is_sold():
    milk = item(supplier={"cost": 2}, market={"max_demand": 20, "slope": 1})
    result = solve(scenario(milk, periods=1, goals=[{"measure": "cost", "target": 10}]))
    assert (result.status, result.cost, result.revenue) == ("optimal", pytest.approx(10), pytest.approx(75))


def test_an_impossible_scenario_is_explained_as_it_is_without_goals():
    plain = scenario(item([10], {"capacity": 4}))
    result = solve(replace(plain, goals=[{"measure": "orders"}]))
    assert (result.status, result.message, result.cells) == ("infeasible", solve(plain).message, solve(plain).cells)

import math

import pytest

from tests.support.build import single
from tests.support.checking import BY_NAME, check_agreement, check_method, milp_optimum, proven_cost
from tests.support.single_items import single_item

both = pytest.mark.parametrize("name", ["stock-levels", "constant-capacity"])


@both
def test_stock_is_built_up_ahead_of_a_peak(name):
    assert proven_cost(name, single([0, 0, 0, 4], {"capacity": 1}, holding_cost=1)) == 1 + 2 + 3


@both
def test_too_little_capacity_is_proven_so(name):
    assert proven_cost(name, single([0, 0, 0, 5], {"capacity": 1})) == math.inf


@both
def test_whole_units_leave_the_fraction_of_a_capacity_unused(name):
    assert proven_cost(name, single([0, 4], {"capacity": 2.5}, holding_cost=1)) == 1.5
    assert proven_cost(name, single([0, 4], {"capacity": 2.5}, holding_cost=1, whole_units=True)) == 2


@both
def test_full_orders_may_add_up_to_the_demand_only_but_for_rounding(name):
    assert proven_cost(name, single([0, 0, 0.3], {"cost": {"fixed": 1}, "capacity": 0.1})) == 3


def test_shelf_life_limits_how_far_ahead_stock_can_be_built():
    scenario = single([0, 0, 3], {"capacity": 1, "shelf_life": 2}, consumption="fifo")
    assert proven_cost("constant-capacity", scenario) == math.inf


def test_a_plan_buys_more_than_it_needs_to_reach_a_discount():
    cost = {"all_units": [{"from": 0, "unit": 10}, {"from": 12, "unit": 5}]}
    assert proven_cost("stock-levels", single([9], {"cost": cost, "capacity": 20}, holding_cost=1)) == 60 + 3


def test_a_plan_buys_more_than_it_needs_rather_than_wait_for_stock_on_its_way():
    scenario = single([8, 1], {"cost": 1}, backlog_cost=5, opening_stock=[{"quantity": 20, "arrives": 2}])
    assert proven_cost("stock-levels", scenario) == 8


def test_round_quantities_of_any_size_need_few_levels():
    scenario = single([3e9, 7e9], {"cost": {"fixed": 5}, "capacity": [8e9, 4e9]}, holding_cost=1)
    assert proven_cost("stock-levels", scenario) == 3e9 + 10


@pytest.mark.parametrize("demand", [[1 / 3, 5], [1e9 + 1, 5e9]])
def test_quantities_without_a_coarse_common_step_are_declined(demand):
    assert "too many" in BY_NAME["stock-levels"].fit(single(demand, {"capacity": [9e9, 4e9]})).reason


def test_the_two_recursions_agree():
    scenarios = [single_item("constant-capacity", seed, longest=14) for seed in range(100)]
    check_agreement(["constant-capacity", "stock-levels"], scenarios, at_least=12)


@both
def test_they_find_the_general_models_optimum(name):
    method = BY_NAME[name]
    suited = [each for seed in range(10, 24) if method.fit(each := single_item(name, seed, longest=6)).applies]
    assert len(suited) >= 6
    for scenario in suited:
        check_method(method, scenario, milp_optimum(scenario))

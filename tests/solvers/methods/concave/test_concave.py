import math

import pytest

from tests.support.build import single
from tests.support.checking import BY_NAME, check_agreement, check_method, milp_optimum, proven_cost
from tests.support.single_items import single_item

ROOT = {"power": {"scale": 10, "exponent": 0.5}}


def test_a_falling_price_gathers_demand_into_one_order():
    assert proven_cost("concave-costs", single([9, 16], {"cost": ROOT}, holding_cost=1)) == 50 + 16
    assert proven_cost("concave-costs", single([9, 16], {"cost": ROOT}, holding_cost=2)) == 30 + 40


def test_opening_stock_that_already_pays_a_fixed_holding_charge_makes_more_stock_free():
    scenario = single([5, 20], {"cost": [1, 2]}, holding_cost={"fixed": 100}, opening_stock=10)
    assert proven_cost("concave-costs", scenario) == 100 + 15


def test_tenths_leave_no_rounding_error_to_draw_a_fixed_charge():
    scenario = single([0.1, 0.2, 0, 0.7], {"cost": {"fixed": 9}}, holding_cost={"fixed": 50}, opening_stock=0.3)
    assert proven_cost("concave-costs", scenario) == 50 + 9


def test_demand_before_the_first_arrival_has_no_plan_unless_it_may_wait():
    assert proven_cost("concave-costs", single([4, 5], {"cost": ROOT, "lead_time": 1})) == math.inf
    assert proven_cost("concave-costs", single([4, 5], {"cost": ROOT, "lead_time": 1}, backlog_cost=ROOT)) == 30 + 20


@pytest.mark.parametrize(
    ("cost", "cause"),
    [
        ({"all_units": [{"from": 0, "unit": 5}, {"from": 9, "unit": 4}]}, "all units"),
        ({"incremental": [{"from": 0, "unit": 4}, {"from": 9, "unit": [3, 5]}]}, "prices that rise"),
        ({"points": [[0, 0], [9, 20]]}, "last point"),
    ],
)
def test_curves_that_are_not_concave_are_declined(cost, cause):
    assert cause in BY_NAME["concave-costs"].fit(single([5, 5], {"cost": cost})).reason


def test_concave_costs_agree_with_trying_every_stock_level():
    scenarios = [single_item("concave-costs", seed, longest=14) for seed in range(60)]
    check_agreement(["concave-costs", "stock-levels"], scenarios, at_least=25)


def test_one_order_can_feed_several_transfers():
    room = {"holding_cost": 0.1, "transfer_cost": {"fixed": 5}}
    scenario = single([10, 10, 10], {"cost": {"fixed": 100}}, holding_cost=1, back_room=room)
    assert proven_cost("two-echelons", scenario) == pytest.approx(100 + 3 * 5 + 2 + 1)


@pytest.mark.parametrize("seed", range(10, 16))
def test_two_echelons_find_the_general_models_optimum(seed):
    scenario = single_item("two-echelons", seed, longest=5)
    check_method(BY_NAME["two-echelons"], scenario, milp_optimum(scenario))

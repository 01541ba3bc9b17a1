from dataclasses import replace

import pytest

from lotwise import solve
from lotwise.model import BackRoom
from tests.support.build import single
from tests.support.checking import BY_NAME, check_agreement, check_method, milp_optimum, proven_cost
from tests.support.single_items import ORDERS, single_item


def changed(scenario, **fields):
    return replace(scenario, items=(replace(scenario.items[0], **fields),))


def lots(*offers):
    """A supplier from a (fixed, unit, shelf life) for each period; None closes it."""
    fixed, unit, life = zip(*[offer or (0, 0, 1) for offer in offers], strict=True)
    capacity = [None if offer else 0 for offer in offers]
    return {"cost": {"fixed": fixed, "unit": unit}, "shelf_life": life, "capacity": capacity}


@pytest.mark.parametrize(("order", "cost"), {"any": 23, "fefo": 23, "lifo": 23, "fifo": 50, "lefo": 50}.items())
def test_a_chain_of_cheap_lots_fits_inside_the_life_of_a_dear_one(order, cost):
    supplier = lots((0, 10, 5), (0, 2, 2), (0, 0.5, 2), None, None)
    assert proven_cost("shelf-life", single([1] * 5, supplier, consumption=order)) == cost


def test_stock_is_kept_back_while_demand_waits_for_a_cheaper_lot():
    scenario = single([0, 1, 0, 1], lots((0, 10, 4), None, (0, 0, 1), None), backlog_cost=1)
    assert proven_cost("shelf-life", scenario) == 1 + 10


def test_under_lifo_a_lot_may_arrive_during_a_wait_and_lie_beneath_the_lot_that_ends_it():
    scenario = single([1, 0, 0, 1], lots(None, (0, 10, 3), (0, 0, 1), None), backlog_cost=1, consumption="lifo")
    assert proven_cost("shelf-life", scenario) == 2 + 10


def test_every_arrival_that_finds_stock_pays_for_insertion_even_at_the_back_of_the_queue():
    scenario = single([1, 1, 1], lots((0, 1, 2), (0, 5, 2), None), insertion={"fixed": 3})
    assert proven_cost("shelf-life", scenario) == 1 + 1 + 5 + 3


def test_opening_stock_that_expires_pays_disposal_but_no_holding_in_its_last_period():
    opening = [{"quantity": 10, "shelf_life": 2}]
    scenario = single([2, 2, 2], {"cost": 7, "shelf_life": 3}, opening_stock=opening, holding_cost=1, disposal_cost=5)
    assert proven_cost("shelf-life", scenario) == 8 + 6 * 5 + 2 * 7


def test_opening_stock_that_outlives_orders_is_declined_where_it_could_be_saved_for_later():
    scenario = single([0, 5, 5], {"cost": [1, 9, 9], "shelf_life": 1, "lead_time": 1}, opening_stock=5)
    assert "opening stock" in BY_NAME["shelf-life"].fit(scenario).reason
    assert milp_optimum(scenario) == pytest.approx(5)
    assert proven_cost("shelf-life", changed(scenario, consumption="fifo")) == 45


def test_opening_lots_are_declined_where_letting_one_expire_could_save_holding_cost():
    opening = [{"quantity": 1, "shelf_life": 1}, {"quantity": 1, "shelf_life": 2}]
    scenario = single([1, 1], {"cost": 2, "shelf_life": 2}, opening_stock=opening, holding_cost=3)
    assert not BY_NAME["shelf-life"].fit(scenario).applies
    assert milp_optimum(scenario) == pytest.approx(2)
    assert proven_cost("shelf-life", changed(scenario, holding_cost=1)) == 1


@pytest.mark.parametrize("seed", range(10, 30))
def test_blocks_find_the_general_models_optimum(seed):
    scenario = changed(single_item("shelf-life", seed), opening_stock=(), whole_units=False)
    check_method(BY_NAME["shelf-life"], scenario, milp_optimum(scenario))


@pytest.mark.parametrize("seed", range(12))
def test_the_orders_rank_from_free_choice_to_lefo(seed):
    scenario = changed(single_item("shelf-life", seed, longest=40), opening_stock=(), whole_units=False)
    cost = {order: round(proven_cost("shelf-life", changed(scenario, consumption=order)), 6) for order in ORDERS}
    assert cost["any"] == cost["fefo"] <= min(cost["fifo"], cost["lifo"])
    assert max(cost["fifo"], cost["lifo"]) <= cost["lefo"]


def test_blocks_agree_with_the_recursion_for_concave_costs():
    scenarios = [single_item("shelf-life", seed, longest=20) for seed in range(100)]
    check_agreement(["shelf-life", "shelf-life-concave"], scenarios, at_least=15)


def test_a_free_back_room_gives_free_choice_to_a_shop_whose_customers_take_the_freshest():
    for seed in range(20):
        scenario = changed(single_item("hold-back", seed, longest=24), whole_units=False, holding_cost=0)
        free = proven_cost("shelf-life", changed(scenario, back_room=None, consumption="any"))
        assert proven_cost("hold-back", changed(scenario, back_room=BackRoom())) == pytest.approx(free)


@pytest.mark.parametrize("order", ORDERS)
def test_solve_takes_the_recursion_for_a_year_of_days(order):
    supplier = {"cost": {"fixed": 90, "unit": [day % 7 for day in range(365)]}}
    supplier["shelf_life"] = [1 + day * 5 % 11 for day in range(365)]
    result = solve(single([day * 37 % 50 for day in range(365)], supplier, holding_cost=0.2, consumption=order))
    assert (result.status, result.method) == ("optimal", "shelf-life")

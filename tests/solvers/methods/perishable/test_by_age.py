import itertools

import pytest

from lotwise.methods.perishable import consecutive
from lotwise.search import Search
from tests.support.build import single
from tests.support.cases import cases
from tests.support.checking import BY_NAME, check_method, milp_optimum, proven_cost
from tests.support.single_items import single_item

HSU = BY_NAME["hsu"]


def test_what_decays_is_bought_held_and_disposed_of_as_well():
    scenario = single([0, 8], {"cost": [1, 100]}, decay_by_age=[0.2], holding_cost=2, disposal_cost=5)
    assert proven_cost("hsu", scenario) == pytest.approx(10 + 10 * 2 + 2 * 5)


def test_a_lot_that_decays_entirely_serves_only_its_own_period():
    assert proven_cost("hsu", single([3, 4], {"cost": {"fixed": 10}}, decay_by_age=[1])) == 20


def test_only_hsus_second_example_meets_the_conditions():
    examples = {case.scenario.name: case.scenario for case in cases("papers/decay")}
    assert HSU.fit(examples["Hsu example 2"]).exact
    assert not HSU.fit(examples["Hsu example 1"]).exact
    outcome = HSU.solve(examples["Hsu example 1"], Search())
    assert outcome.plan
    assert outcome.bound is None


def test_nothing_is_claimed_where_a_longer_delay_is_cheaper():
    assert not HSU.fit(single([5, 5, 5], {"cost": {"fixed": 40}}, backlog_by_delay=[9, 1])).exact


def test_price_breaks_are_exact_only_if_older_stock_is_worse():
    supplier = {"cost": {"incremental": [{"from": 0, "unit": 5}, {"from": 12, "unit": 2}]}}
    assert HSU.fit(single([5] * 4, supplier, decay_by_age=[0.1, 0.3], backlog_by_delay=[1, 4])).exact
    assert not HSU.fit(single([5] * 4, supplier, decay_by_age=[0.3, 0.1])).exact


def test_claims_hold_against_the_general_model():
    suited = [each for seed in range(10, 30) if HSU.fit(each := single_item("hsu", seed, longest=6)).applies]
    assert {HSU.fit(scenario).exact for scenario in suited} == {True, False}
    for scenario in suited:
        check_method(HSU, scenario, milp_optimum(scenario))


def test_a_long_comparison_of_lots_waits_for_the_run_where_it_can_be_stopped(monkeypatch):
    group = single([10] * 8, {"cost": {"fixed": 50, "unit": 2}}, holding_cost=1, decay_by_age=[0.02, 0.001])
    assert HSU.fit(group).exact
    optimum = HSU.solve(group, Search()).bound

    monkeypatch.setattr(consecutive, "_QUICKLY_COMPARED", 0)
    assert HSU.fit(group).applies
    assert not HSU.fit(group).exact
    assert HSU.solve(group, Search()).bound == optimum
    asked = itertools.count()
    stopped_in_the_comparison = HSU.solve(group, Search(stop_requested=lambda: next(asked) > 8))
    assert stopped_in_the_comparison.plan
    assert stopped_in_the_comparison.bound is None

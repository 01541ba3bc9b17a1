import math
from dataclasses import replace

import numpy as np
import pytest

from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.milp import Solver
from lotwise.milp.general import GeneralModel, item_program, model
from lotwise.model import Feature
from lotwise.model.features import BASE_FEATURES
from lotwise.plan import audit, replay_orders
from lotwise.search import Search, within_gap
from tests.support.brute_force import brute_force
from tests.support.build import item, scenario, single
from tests.support.cases import cases
from tests.support.random_scenarios import random_scenario

LARGEST_ORDER = 7


def proven(group, search=None):
    """The plan and its cost minus revenue, which is infinite if there is none."""
    outcome = GeneralMilp().solve(group, search or Search())
    if outcome.infeasible:
        return None, math.inf
    report = audit(group, outcome.plan)
    assert report.valid
    assert within_gap(report.net_cost, outcome.bound, 1e-6)
    return outcome.plan, report.net_cost


@pytest.mark.parametrize(
    "case", [case for case in cases() if case.plain and case.file != "combinations/multi-item-pricing"][::7], ids=repr
)
def test_a_sample_of_the_cases_gives_its_answers(case):
    assert proven(case.scenario)[1] == case.approx


@pytest.mark.parametrize("seed", range(18))
def test_tiny_scenarios_match_brute_force(seed):
    tiny = random_scenario(
        seed,
        BASE_FEATURES - {Feature.SEVERAL_SUPPLIERS, Feature.BACK_ROOM} if seed % 3 else BASE_FEATURES,
        always=[Feature.WHOLE_UNITS],
        periods=3 if seed % 3 else 2,
        size=2,
    )
    plan, cost = proven(tiny)
    largest = max([LARGEST_ORDER, *(int(item_plan.orders.max()) for item_plan in plan or ())])
    assert cost == pytest.approx(brute_force(tiny, largest), rel=1e-6, abs=1e-7)


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_limits_and_shares_rule_out_no_better_plan(seed, monkeypatch):
    group = random_scenario(seed, periods=4, shapes=("incremental", "all_units", "points"))
    cost = proven(group)[1]
    find_limits = item_program.find_limits

    def roomier(builder, item, lots, most_demand):
        tight, wide = (
            find_limits(builder, item, lots, most_demand),
            find_limits(builder, item, lots, 2 * most_demand + 60),
        )
        return replace(wide, deliverable=tight.deliverable + 1)

    monkeypatch.setattr(item_program, "find_limits", roomier)
    monkeypatch.setattr(item_program, "add_shares", lambda *arguments: None)
    assert proven(group)[1] == pytest.approx(cost, rel=1e-6)


@pytest.mark.parametrize(
    ("supplier", "fields", "order"),
    [
        ({"cost": {"points": [[0, 0], [20, 100], [50, 30], [60, 40]]}}, {}, 50),
        ({"cost": {"all_units": [{"from": 0, "unit": 9}, {"from": 70, "unit": 1}]}}, {}, 70),
        ({"cost": 0.1}, {"holding_cost": {"all_units": [{"from": 0, "unit": 9}, {"from": 70, "unit": 0}]}}, 80),
        ({"cost": 0.1}, {"back_room": {"transfer_cost": {"points": [[0, 0], [5, 99], [40, 0]]}}}, 40),
        ({"cost": 1}, {"decay_by_age": [0.75], "safety_stock": [0, 5]}, 45),
        ({"cost": 1, "pack_size": 2.5, "min_order": 11}, {"whole_units": True}, 15),
    ],
)
def test_an_order_may_go_beyond_demand(supplier, fields, order):
    plan, _ = proven(single([5, 5], {"capacity": [None, 0], **supplier}, **fields))
    assert plan[0].orders.tolist() == [[order, 0]]


def test_each_lot_may_be_kept_large_for_its_own_holding_rate():
    dear_if_small = {"all_units": [{"from": 0, "unit": 100}, {"from": 20, "unit": 0}]}
    group = single([0, 0, 0], {"cost": 1}, holding_by_age=[dear_if_small], holding_cost={"fixed": 1}, safety_stock=1)
    assert proven(group)[1] == 23


def test_nothing_is_ordered_in_vain_where_it_would_be_free():
    plan, _ = proven(single([0.1, 0.2, 0.7], {"cost": {"fixed": 5}, "shelf_life": 2, "min_order": 0.05}))
    assert plan[0].orders.sum() == pytest.approx(1)
    assert set(plan[0].orders.ravel()) <= {0, 0.1, 0.3, 0.7, 0.9}


def test_prices_come_out_round():
    market = {"max_demand": [100, 90], "slope": 2}
    plan, _ = proven(
        scenario(item(None, {"cost": {"fixed": 200, "unit": 4}}, market=market, holding_cost=1), periods=2)
    )
    assert plan[0].prices.tolist() == [27, 25]
    assert plan[0].orders.tolist() == [[86, 0]]


@pytest.mark.parametrize(
    ("demand", "supplier", "fields", "orders"),
    [
        ([0.001, 1e7, 0.001], {}, {"holding_cost": 1}, [0.001, 10_000_000.001, 0]),
        ([0.001, 1e7, 0.001], {"shelf_life": 1}, {}, [0.001, 1e7, 0.001]),
        ([1e7, 0.001], {"capacity": [1e7, 1e7]}, {"holding_cost": 1e6}, [1e7, 0.001]),
        ([1e7, 0.001], {"capacity": [1e7, 1e7], "cost": {"fixed": 50, "unit": [0, 1]}}, {}, [1e7, 0.001]),
        ([5, 6], {"pack_size": 1e-9}, {}, [11, 0]),
        ([3e9, 1e9, 0, 2.5e8], {}, {"back_room": {}}, [4.25e9, 0, 0, 0]),
        ([3e12, 4e11, 1e12], {}, {"whole_units": True}, [4.4e12, 0, 0]),
    ],
)
def test_small_and_huge_quantities_stay_exact(demand, supplier, fields, orders):
    plan, _ = proven(single(demand, {"cost": {"fixed": 50}, **supplier}, **fields))
    assert plan[0].orders.tolist() == [orders]


def test_the_size_grows_linearly_with_the_horizon():
    def terms(horizon):
        group = single([50] * horizon, {"cost": {"fixed": 300}}, holding_cost=1, backlog_cost=3, decay_by_age=[0.02])
        return GeneralModel(group).program.term_count

    assert terms(2000) < 10.5 * terms(200)


def test_the_relaxation_is_exact_with_packs_and_safety_stock():
    supplier = {"cost": {"fixed": 90}, "pack_size": 12}
    group = single([35, 29, 47, 28, 5, 10, 30], supplier, holding_cost=1, safety_stock=9, opening_stock=50)
    assert Solver(GeneralModel(group).program, relaxed=True).solve().objective == pytest.approx(proven(group)[1])


def test_heavy_decay_over_a_long_horizon_is_still_proven():
    decaying = {"decay_by_age": [0.5], "holding_cost": 1}
    assert proven(single([10] * 40, {"cost": {"fixed": 5, "unit": 1}}, **decaying))[1] == pytest.approx(600)
    assert proven(single([10] * 40, {"cost": {"fixed": 5}, "lead_time": 1}, **decaying))[1] == math.inf


def test_no_proof_is_claimed_where_an_absurd_order_would_be_cheaper():
    group = single([1] * 30, {"cost": {"fixed": 5}}, decay_by_age=[0.5])
    outcome = GeneralMilp().solve(group, Search())
    assert outcome.bound <= 5 < audit(group, outcome.plan).cost
    assert "proof" in outcome.note


def test_a_model_too_large_for_memory_is_declined(monkeypatch):
    monkeypatch.setattr(model, "most_terms", lambda: 10_000_000)
    outcome = GeneralMilp().solve(scenario(item(5, holding_by_age=[1, 2]), periods=100_000), Search())
    assert outcome.plan is None
    assert "memory" in outcome.note


def test_a_stop_keeps_the_start():
    group = single([5, 5], {"cost": {"fixed": 9}})
    start = (replay_orders(group.items[0], np.array([[5.0, 5.0]])),)
    assert GeneralMilp().solve(group, Search(start=start, stop_requested=lambda: True)).plan is start
    assert proven(group, Search(start=start))[1] == 9

import pickle
import random

import pytest

from benchmarks.workloads import assortment
from lotwise.methods.rules import METHODS
from lotwise.model import Scenario
from lotwise.plan import audit
from lotwise.result import Options
from lotwise.search import Search
from lotwise.solving import solve
from tests.support.build import item, scenario, single
from tests.support.cases import cases

RULES = {method.name: method for method in METHODS}
TWELVE = [10, 62, 12, 130, 154, 129, 88, 52, 124, 160, 238, 41]


def plan_of(rule, group):
    return RULES[rule].solve_batch([group], Search())[0].plan


def cost_of(rule, group):
    report = audit(group, plan_of(rule, group))
    assert report.valid
    return report.net_cost


def orders_of(rule, group):
    return plan_of(rule, group)[0].orders[0].tolist()


def textbook(demand, setup, holding):
    return single(demand, {"cost": {"fixed": setup}}, holding_cost=holding)


@pytest.mark.parametrize(
    ("group", "costs"),
    [
        (
            textbook(TWELVE, 54, 0.4),
            {"silver-meal": 501.2, "groff": 501.2, "part-period": 501.2, "period-order-quantity": 553.6}
            | {"least-unit-cost": 558.8, "part-period-nearest": 600, "lot-for-lot": 648},
        ),
        (textbook([18, 30, 42, 5, 20], 80, 2), {"silver-meal": 310, "least-unit-cost": 340}),
        (
            textbook([20, 30, 25, 40, 15], 200, 4),
            {"silver-meal": 800, "groff": 800, "least-unit-cost": 880, "period-order-quantity": 880},
        ),
        (textbook([35, 29, 47, 28, 5, 10, 30, 19], 100, 3), {"groff": 691}),
    ],
)
def test_rules_give_the_textbook_figures(group, costs):
    assert {rule: cost_of(rule, group) for rule in costs} == pytest.approx(costs)


def test_grewals_pull_tags_cost_4100():
    group = single(
        [500, 900, 700, 900, 800, 500], {"pack_size": 600, "pack_cost": 300}, holding_cost=1, backlog_cost=0.5
    )
    result = solve(group, Options(method="fixed-quantity"))
    assert result.plan[0].orders[0].tolist() == [600, 1200, 600, 600, 1200, 600]
    assert (result.cost, result.status) == (4100, "feasible")


def test_a_minimum_order_is_a_tag_and_without_one_there_is_no_fixed_quantity():
    assert orders_of("fixed-quantity", single([50, 0, 40], {"min_order": 40})) == [80, 0, 40]
    assert not RULES["fixed-quantity"].fit(single([50])).applies


def test_eoq_orders_the_square_root_or_the_shortfall():
    assert orders_of("eoq", textbook([10, 10, 10, 70], 32, 1)) == [40, 0, 0, 60]


def test_the_global_minimum_looks_past_the_first_rise():
    group = textbook([10, 120, 1, 1, 1], 100, 1)
    assert orders_of("silver-meal", group)[0] == 10
    assert orders_of("silver-meal-global", group)[0] == 133


def test_incremental_stops_at_a_need_that_costs_an_order_to_carry():
    assert orders_of("incremental", textbook([10, 40, 40, 30, 25], 100, 1)) == [120, 0, 0, 0, 25]


@pytest.mark.parametrize(
    ("improved", "original"),
    [
        ("part-period-look-ahead", "part-period"),
        ("incremental-splitting", "incremental"),
        ("incremental-shifting", "incremental"),
        ("maximum-part-period-gain", "lot-for-lot"),
    ],
)
def test_an_improvement_pass_often_helps_and_never_hurts(improved, original):
    draw = random.Random(1)
    groups = [textbook([draw.choice([0, 5, 20, 40, 90]) for _ in range(14)], 150, 1) for _ in range(20)]
    savings = [cost_of(original, group) - cost_of(improved, group) for group in groups]
    assert min(savings) >= 0
    assert sum(saving > 0 for saving in savings) >= 4


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_plans_a_wholesalers_items_and_can_go_to_a_worker(rule):
    whole = Scenario.from_json(assortment(2, 12, 16))
    outcomes = pickle.loads(pickle.dumps(RULES[rule])).solve_batch([whole.part([k]) for k in range(12)], Search())
    assert audit(whole, tuple(outcome.plan[0] for outcome in outcomes)).valid


def test_a_lot_covers_no_more_than_its_shelf_life():
    assert orders_of("silver-meal", single([5] * 6, {"cost": {"fixed": 99}, "shelf_life": 3})) == [15, 0, 0, 15, 0, 0]


def test_a_full_line_makes_the_rule_order_earlier():
    items = [item([0, 0, 8], {"uses": {"Line": {"setup": 1, "unit": 1}}}, name=name) for name in "AB"]
    plan = plan_of("lot-for-lot", scenario(*items, resources=[{"name": "Line", "capacity": 12}]))
    assert [each.orders[0].tolist() for each in plan] == [[0, 0, 8], [0, 6, 2]]


def test_a_rule_without_a_valid_plan_says_so():
    result = solve(single([10, 10], {"lead_time": 1}), Options(method="lot-for-lot"))
    assert result.status == "stopped"
    assert result.message == 'The rule "Lot for lot" finds no valid plan. Milk, period 1: 10 short.'


def test_lot_for_lot_as_arrays_agrees_with_the_walk():
    whole = Scenario.from_json(assortment(3, 60, 12))
    groups = [whole.part([k]) for k in range(60)]
    groups += [case.scenario for case in cases() if len(case.scenario.items) == 1][::2]
    for group in groups:
        if RULES["lot-for-lot"].fit(group).applies:
            fast, slow = plan_of("lot-for-lot", group), RULES["lot-for-lot"].solve(group, Search()).plan
            assert (fast is None) == (slow is None), group.name
            if fast:
                assert audit(group, fast).valid, group.name
                assert fast[0].orders == pytest.approx(slow[0].orders), group.name


SHOP = {"name": "Shop", "cost": {"unit": 5}}
LOT_SIZERS = sorted(RULES.keys() - {"lot-for-lot", "fixed-quantity"})


def with_a_shop(demand=(10,) * 12, **factory):
    suppliers = [SHOP, {"name": "Factory", "cost": {"fixed": 80, "unit": 1}, **factory}]
    return single(list(demand), suppliers=suppliers, holding_cost=1)


@pytest.mark.parametrize("rule", LOT_SIZERS)
def test_lots_are_sized_for_a_supplier_who_is_cheaper_only_in_bulk(rule):
    alone = single([10] * 8, {"cost": {"fixed": 80, "unit": 1}}, holding_cost=1)
    assert plan_of(rule, with_a_shop([10] * 8))[0].orders[1, 0] == orders_of(rule, alone)[0] > 10


def test_until_the_regular_supplier_can_deliver_lots_are_sized_for_the_one_who_can():
    shop, factory = plan_of("silver-meal", with_a_shop([10] * 7, lead_time=3))[0].orders.tolist()
    assert (shop, factory) == ([10, 10, 10, 0, 0, 0, 0], [40, 0, 0, 0, 0, 0, 0])


@pytest.mark.parametrize(
    "factory", [{"capacity": 0}, {"shelf_life": 1}, {"pack_size": 1, "pack_cost": 9}, {"min_order": 5000}]
)
def test_lots_are_not_sized_for_a_supplier_who_is_of_no_use(factory):
    assert orders_of("silver-meal", with_a_shop(**factory)) == [10] * 12

"""Each figure here is worked out on paper from the rules of the model."""

from dataclasses import replace

import numpy as np
import pytest

from lotwise.model import expand
from lotwise.plan import Deliveries, ItemPlan, Transfers, audit, replay_orders, trace
from tests.support.build import item, scenario, single
from tests.support.cases import cases


def replayed(problem, *orders):
    return replay_orders(problem.items[0], np.array(orders, dtype=float))


def costs(problem, plan):
    report = audit(problem, (plan,))
    assert report.valid, report.violations
    return {part: pytest.approx(cost) for part, cost in report.costs.items() if cost}


def complaints(problem, plan):
    return " ".join(violation.message for violation in audit(problem, (plan,)).violations)


def by_hand(problem, orders, deliveries, transfers=()):
    demand = expand(problem.items[0].demand, problem.horizon)
    return ItemPlan(
        np.array(orders, dtype=float), demand, Deliveries.from_rows(deliveries), Transfers.from_rows(transfers)
    )


TIERS = [{"from": 0, "unit": 5}, {"from": 10, "unit": 3}]


@pytest.mark.parametrize(
    ("curve", "quantity", "purchase"),
    [
        ({"unit": 2}, 16, 32),
        ({"incremental": TIERS}, 16, 68),
        ({"all_units": TIERS}, 10, 30),
        ({"all_units": TIERS}, 9.999, 49.995),
        ({"points": [[0, 0], [10, 50], [20, 60]]}, 16, 56),
        ({"power": {"scale": 3, "exponent": 0.5}}, 16, 12),
    ],
)
def test_each_curve(curve, quantity, purchase):
    problem = single([quantity, 0], {"cost": {"fixed": 7, **curve}})
    assert costs(problem, replayed(problem, [quantity, 0])) == {"ordering": 7, "purchase": purchase}


def test_waste_pays_disposal_and_no_holding_in_its_last_period():
    problem = single([2, 3, 0], {"shelf_life": 2}, holding_cost=1, disposal_cost=[0, 10, 0])
    assert costs(problem, replayed(problem, [9, 0, 0])) == {"holding": 7, "disposal": 40}


def test_stock_pays_holding_before_it_decays():
    problem = single([0, 40, 0], holding_by_age=[1, 10], decay_by_age=[0.5, 0.1], disposal_cost=1)
    plan = replayed(problem, [100, 0, 0])
    assert trace(problem, 0, plan).shelf.tolist() == [[100, 10, 9]]
    assert costs(problem, plan) == {"holding": 290, "disposal": 51.9}


def test_backlog_by_period_adds_to_backlog_by_delay():
    problem = single([4, 6, 0], backlog_cost={"fixed": 1, "unit": 2}, backlog_by_delay=[[0, 10, 0], {"fixed": 100}])
    assert costs(problem, replayed(problem, [0, 0, 10])) == {"backlog": 9 + 21 + 60 + 100}


def test_lost_demand_does_not_wait():
    problem = single([4, 6], backlog_cost=1, lost_sale_cost=[5, 7])
    assert costs(problem, by_hand(problem, [[0, 7]], [(1, 1, 0, 1), (1, 1, 1, 6)])) == {"backlog": 1, "lost_sales": 15}


def test_the_back_room_has_its_own_rates():
    problem = single([2, 3, 5], holding_cost=10, back_room={"holding_cost": 1, "transfer_cost": {"fixed": 4}})
    plan = by_hand(problem, [[10, 0, 0]], [(0, t, t, q) for t, q in enumerate([2, 3, 5])], [(0, 0, 5), (0, 2, 5)])
    assert costs(problem, plan) == {"holding": 40, "transfer": 8}
    assert "on the shelf" in complaints(problem, replace(plan, transfers=Transfers.from_rows([(0, 0, 4), (0, 2, 6)])))


def test_an_order_is_inserted_among_lots_that_came_before_it_that_period():
    suppliers = [{"name": "A"}, {"name": "B"}]
    problem = single([5, 6], suppliers=suppliers, opening_stock=5, insertion={"fixed": 100, "unit": 1})
    assert costs(problem, replayed(problem, [0, 2], [0, 4])) == {"insertion": 106}


def test_segments_are_served_from_the_best_price_down():
    market = {"segments": [{"price": 2, "quantity": 10}, {"price": 5, "quantity": 3}]}
    problem = scenario(item(market=market), periods=1)
    assert audit(problem, (replay_orders(problem.items[0], np.array([[7.0]]), np.array([7.0])),)).revenue == 23


@pytest.mark.parametrize(
    ("supplier", "fields", "orders", "expected"),
    [
        ({}, {}, [5, 2], "Milk, period 2: 3 short."),
        ({"capacity": 8}, {}, [10, 0], "above the capacity of 8"),
        ({"min_order": 6}, {}, [5, 5], "below the minimum of 6"),
        ({"pack_size": 4}, {}, [10, 0], "not whole packs of 4"),
        ({"pinned": [None, 1]}, {}, [10, 0], "is pinned at 1"),
        ({"lead_time": 1}, {"opening_stock": 10}, [0, 1], "after the last period"),
        ({"cost": {"points": [[0, 0], [9, 9]]}}, {}, [10, 0], "past the last point"),
        ({}, {"safety_stock": 1}, [10, 0], "period 2: stock of 0 is below the safety stock of 1"),
        ({}, {"max_stock": 4}, [10, 0], "period 1: stock of 5 is above the limit of 4"),
        ({}, {"whole_units": True}, [10.5, 0], "not whole units"),
        ({}, {}, [10, -1], "not a quantity"),
    ],
)
def test_each_broken_rule_is_named(supplier, fields, orders, expected):
    problem = single([5, 5], supplier, **fields)
    assert expected in complaints(problem, replayed(problem, orders))


@pytest.mark.parametrize(
    ("deliveries", "expected"),
    [
        ([(1, 0, 0, 5), (1, 1, 1, 5)], "not there"),
        ([(7, 0, 0, 5), (1, 1, 1, 5)], "not there"),
        ([(0, 0, 0, 5), (0, 1, 1, 5)], "has expired"),
        ([(1, 1, 0, 5), (1, 1, 1, 5)], "longest delay allowed is 0"),
        ([(0, 0, 0, 5), (0, 0, 1, 5)], "has not come yet"),
        ([(0, 0, 0, 6), (1, 1, 1, 5)], "1 too many"),
    ],
)
def test_each_impossible_delivery_is_named(deliveries, expected):
    problem = single([5, 5], {"shelf_life": 1})
    assert expected in complaints(problem, by_hand(problem, [[10, 10]], deliveries))


@pytest.mark.parametrize(("order", "first"), [("fifo", 0), ("lifo", 3), ("fefo", 2), ("lefo", 1)])
def test_only_the_lot_ahead_may_be_drawn_from(order, first):
    problem = single([0, 0, 0, 1], {"shelf_life": [6, 9, 2, 4]}, consumption=order)
    allowed = [lot for lot in range(4) if not complaints(problem, by_hand(problem, [[2] * 4], [(lot, 3, 3, 1)]))]
    assert allowed == [first] == replayed(problem, [2] * 4).deliveries.lot.tolist()


def test_a_shortage_of_a_thousandth_shows_beside_ten_million():
    problem = single([1e7, 0.001])
    assert "0.001 short" in complaints(problem, replayed(problem, [1e7, 0]))
    assert not complaints(problem, replayed(problem, [1e7 + 0.001, 0]))


@pytest.mark.parametrize("large", [1e9, 1e11])
def test_the_last_of_a_huge_lot_pays_for_its_keep(large):
    problem = single([large, 0.001], holding_cost=1000)
    plan = by_hand(problem, [[large + 0.001, 0]], [(0, 0, 0, large), (0, 1, 1, 0.001)])
    assert costs(problem, plan) == {"holding": 1}

    problem = single([large, 0.001], holding_cost=1000, back_room={"holding_cost": 3000})
    late = replace(plan, transfers=Transfers.from_rows([(0, 0, large), (0, 1, 0.001)]))
    early = replace(plan, transfers=Transfers.from_rows([(0, 0, large + 0.001)]))
    assert (costs(problem, late), costs(problem, early)) == ({"holding": 3}, {"holding": 1})


def test_only_a_huge_total_excuses_a_shortage_of_millionths():
    huge, ordinary = single([1e10, 0, 5]), single([1e8, 0, 5])
    assert not complaints(huge, replayed(huge, [1e10, 0, 5 - 5e-6]))
    assert "0.001 short" in complaints(huge, replayed(huge, [1e10, 0, 5 - 0.001]))
    assert "0.000005 short" in complaints(ordinary, replayed(ordinary, [1e8, 0, 5 - 5e-6]))


def test_a_resource_carries_the_orders_of_all_items():
    uses = {"uses": {"Line": {"setup": 2, "unit": 3}}}
    problem = scenario(item([1, 1], uses), item([2, 0], uses, "Cream"), resources=[{"name": "Line", "capacity": 12}])
    report = audit(problem, tuple(replay_orders(each, np.array([each.demand], float)) for each in problem.items))
    assert (report.loads[0].setup.tolist(), report.loads[0].run.tolist()) == ([4, 2], [9, 3])
    assert [each.message for each in report.violations] == [
        "Line, period 1: the orders take 13, but the capacity is 12."
    ]


def test_an_item_audits_the_same_in_any_company():
    alone = [
        case.scenario for case in cases() if case.plain and case.scenario.horizon == 5 and not case.scenario.resources
    ]
    items = [replace(each.items[0], name=str(number)) for number, each in enumerate(alone)]
    draw = np.random.default_rng(1)
    plan = tuple(replay_orders(each, draw.choice([0.0, 30.0, 55.0], (len(each.suppliers), 5))) for each in items)
    problem = replace(alone[0], items=tuple(items))
    together, apart = audit(problem, plan), [audit(problem.part([n]), plan[n : n + 1]) for n in range(len(items))]
    assert together.item_costs == pytest.approx(np.concatenate([report.item_costs for report in apart]))
    assert sorted(v.message for v in together.violations) == sorted(v.message for r in apart for v in r.violations)

import itertools
import random

import numpy as np
import pytest

from lotwise.methods.formulations import METHODS
from lotwise.model import expand
from lotwise.plan import audit, replay_orders
from lotwise.result import Options
from lotwise.search import Search
from lotwise.solving import solve
from tests.support.build import item, scenario, single
from tests.support.cases import cases

BY_NAME = {method.name: method for method in METHODS}
ORDERS = ("fifo", "lifo", "fefo", "lefo")


def drawn(seed, consumption, perishable=True):
    """Short lives and few distinct prices, so that ties and idle periods are common."""
    r = random.Random(seed)

    def series(*values):
        return [r.choice(values) for _ in range(5)]

    supplier = {"cost": {"fixed": series(0, 5, 30), "unit": series(0, 1, 4, 9)}}
    if perishable:
        supplier["shelf_life"] = series(1, 2, 3, 4, None)
    return single(series(0, 3, 10, 12.5), supplier, holding_cost=series(0, 0, 0.5), consumption=consumption)


def cheapest_by_trying_all(group):
    demand = expand(group.items[0].demand, group.horizon)
    sources = itertools.product(*(range(period + 1) for period in range(group.horizon)))
    orders = {tuple(np.bincount(source, demand, group.horizon)) for source in sources}
    audits = (audit(group, (replay_orders(group.items[0], np.array([row])),)) for row in orders)
    return min(found.cost for found in audits if found.valid)


def assert_proves(method, group, optimum):
    outcome = method.solve(group, Search())
    found = audit(group, outcome.plan)
    assert found.valid, (method.name, found.violations)
    assert (found.cost, outcome.bound) == pytest.approx((optimum, optimum), rel=2e-6, abs=1e-6), method.name


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("order", ORDERS)
def test_the_formulations_of_an_order_match_brute_force(order, seed):
    group = drawn(f"{order}/{seed}", order)
    methods, optimum = [method for method in METHODS if method.fit(group).applies], cheapest_by_trying_all(group)
    assert len(methods) == (4 if order.endswith("efo") else 2)
    for method in methods:
        assert_proves(method, group, optimum)


@pytest.mark.parametrize("seed", range(4))
def test_all_sixteen_agree_without_a_shelf_life(seed):
    group = drawn(seed, ORDERS[seed], perishable=False)
    optimum = cheapest_by_trying_all(group)
    assert sum(method.fit(group).exact for method in METHODS) == 16
    for method in METHODS:
        assert_proves(method, group, optimum)


@pytest.mark.parametrize("case", cases("papers/consumption-orders"), ids=repr)
def test_the_papers_examples(case):
    for method in METHODS:
        if method.fit(case.scenario).applies:
            assert_proves(method, case.scenario, case.answer["cost_minus_revenue"])


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_no_demand_costs_nothing(method):
    assert_proves(method, single([0, 0], {"cost": {"fixed": 5}}), 0)


def test_a_formulation_chosen_by_name_reports_its_size_and_gap():
    group = single([10, 10, 10], {"cost": {"fixed": 30}}, holding_cost=5)
    result = solve(group, Options(method="aggregate-big-m"))
    assert (result.status, result.cost) == ("optimal", 90)
    assert [result.statistics[key] for key in ("variables", "constraints", "nonzeros")] == [9, 6, 14]
    assert result.statistics["lp_gap"] == pytest.approx(1 - (10 + 15 + 30) / 90)
    assert result.statistics["seconds"] > 0
    assert solve(group, Options(method="facility-location")).statistics["lp_gap"] == pytest.approx(0)


def test_several_items_add_their_sizes_but_not_their_gaps():
    items = [item([10, 10, 10], {"cost": {"fixed": 30}}, name, holding_cost=5) for name in "ABC"]
    statistics = solve(scenario(*items), Options(method="aggregate-big-m")).statistics
    assert (statistics["variables"], statistics["lp_gap"]) == pytest.approx((27, 1 - 55 / 90))


@pytest.mark.parametrize(
    ("name", "group", "reason"),
    [
        ("shortest-path", single([1], {"shelf_life": 1}), "shelf life"),
        ("lifo-first", single([1], {"shelf_life": 1}), "LIFO"),
        ("fefo-second", single([1], backlog_cost=1), "backlog"),
        ("interval-lp", single([1.5], whole_units=True), "not whole"),
    ],
)
def test_a_refusal_gives_its_reason(name, group, reason):
    fit = BY_NAME[name].fit(group)
    assert not fit.applies
    assert reason in fit.reason


def test_a_model_that_would_not_fit_is_not_built():
    with pytest.raises(MemoryError):
        BY_NAME["interval-lp"].solve(scenario(item(1), periods=5000), Search())

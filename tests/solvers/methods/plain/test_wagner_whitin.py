import itertools
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.methods import plain
from lotwise.methods.plain.lower_envelope import LowerEnvelope
from lotwise.model import expand
from lotwise.result import Options
from lotwise.search import Search
from lotwise.solving import solve
from tests.support.build import item, scenario, single
from tests.support.cases import cases


def random_item(draw, periods, name="Milk", *, most=4):
    def series(high):
        return [draw.choice([0, draw.randint(0, high)]) for _ in range(periods)]

    suppliers = [
        {
            "name": f"S{k}",
            "cost": {"fixed": series(20), "unit": series(5)},
            "lead_time": draw.choice([0, 0, 0, 1, 2]),
            "capacity": [draw.choice([None] * 5 + [0]) for _ in range(periods)],
        }
        for k in range(draw.randint(1, 2))
    ]
    optional = {
        "backlog_cost": series(3),
        "safety_stock": draw.choice([2, series(3), sorted(series(3), reverse=True)]),
        "opening_stock": [{"quantity": draw.randint(0, 5), "arrives": draw.choice([1, draw.randint(1, periods)])}],
        "consumption": draw.choice(["fifo", "lifo", "fefo", "lefo"]),
    }
    chosen = {key: value for key, value in optional.items() if draw.random() < 0.5}
    return item(series(most), name=name, suppliers=suppliers, holding_cost=series(3), **chosen)


def cheapest_by_enumeration(milk, periods):
    """Tries every whole order and delivery in every period."""
    costs, demand = {(0, 0): 0.0}, expand(milk.demand, periods)
    for t in range(periods):
        offers = [(0, 0.0)]
        for supplier in milk.suppliers:
            if (placed := t - supplier.lead_time) >= 0 and supplier.capacity[placed] is None:
                cost = supplier.cost
                offers += [(q, cost.fixed[placed] + cost.unit[placed] * q) for q in range(1, int(demand.sum()) + 4)]
        given_stock = sum(lot.quantity for lot in milk.opening_stock if lot.arrives == t + 1)
        least = expand(milk.safety_stock, periods)[t] if t >= milk.first_arrival else 0
        following = {}
        for ((stock, late), cost), (quantity, price) in itertools.product(costs.items(), offers):
            supply, due = stock + quantity + given_stock, int(late + demand[t])
            for delivered in range(0 if milk.backlog_cost else due, due + 1):
                if least <= (left := supply - delivered) <= demand.sum() + 8:
                    total = cost + price + milk.holding_cost.unit[t] * left
                    total += milk.backlog_cost.unit[t] * (due - delivered) if milk.backlog_cost else 0
                    following[left, due - delivered] = min(total, following.get((left, due - delivered), math.inf))
        costs = following
    return min((cost for (_, late), cost in costs.items() if not late), default=math.inf)


def results(problem):
    methods = [method for method in plain.METHODS if method.fit(problem.part([0])).applies]
    return [solve(problem, Options(method=method.name)) for method in methods]


@pytest.mark.parametrize("case", cases("papers/classic", "papers/backlog"), ids=repr)
def test_each_variant_gives_the_published_optimum(case):
    found = results(case.scenario)
    assert len(found) >= 2
    for result in found:
        case.check(result)


def test_each_variant_matches_enumeration(monkeypatch):
    monkeypatch.setattr("lotwise.solving.EXPLAINER", None)
    seen = set()
    for seed in range(250):
        draw = random.Random(seed)
        periods = draw.randint(1, 4)
        problem = scenario(random_item(draw, periods, most=3))
        least = cheapest_by_enumeration(problem.items[0], periods)
        for result in results(problem):
            seen.add((result.method, result.status))
            assert result.status == ("infeasible" if least == math.inf else "optimal"), seed
            assert least == math.inf or result.cost == pytest.approx(least), seed
    assert len(seen) == 2 * len(plain.METHODS)


def test_the_variants_agree_on_longer_horizons(monkeypatch):
    monkeypatch.setattr("lotwise.solving.EXPLAINER", None)
    for seed in range(25):
        found = results(scenario(random_item(random.Random(seed), 60, most=100)))
        assert len({(result.status, result.cost) for result in found}) <= 1, seed
        assert all(result.status in ("optimal", "infeasible") for result in found)


def test_a_batch_of_unlike_items_gives_what_each_gives_alone():
    draw = random.Random(1)
    problem = scenario(*(random_item(draw, 12, f"Item {n}") for n in range(80)))
    method = plain.METHODS[1]
    groups = [group for n in range(80) if method.fit(group := problem.part([n])).applies]
    together = method.solve_batch(groups, Search())
    assert [found.bound for found in together] == [method.solve(group, Search()).bound for group in groups]


@pytest.mark.parametrize("method", ["wagner-whitin", "wagner-whitin-long"])
def test_rounding_in_the_netting_calls_for_no_order(method):
    problem = single([0.1, 0.2, 0.001, 1e7], {"cost": {"fixed": 10}}, opening_stock=0.3, holding_cost=1e5)
    assert solve(problem, Options(method=method)).plan[0].orders.tolist() == [[0, 0, 0.001, 1e7]]


def test_a_long_horizon_takes_the_fast_version():
    result = solve(scenario(item(10, {"cost": {"fixed": 45}}, holding_cost=1), periods=3000))
    assert (result.method, result.status, result.cost) == ("wagner-whitin-long", "optimal", 1000 * (45 + 30))


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-60, 60)), min_size=1, max_size=25))
def test_the_envelope_is_the_least_of_its_lines(lines):
    envelope = LowerEnvelope()
    for label, (slope, intercept) in enumerate(lines):
        envelope.add(slope, intercept, label)
    for x in range(-40, 41):
        value, label = envelope.lowest(x)
        assert value == lines[label][0] * x + lines[label][1] == min(a * x + b for a, b in lines)

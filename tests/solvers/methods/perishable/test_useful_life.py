import random

import numpy as np
import pytest

from lotwise.methods.perishable import useful_life
from lotwise.methods.perishable.shelf_life import ShelfLife
from lotwise.methods.single_item.offers import Offers
from lotwise.plan import audit
from lotwise.search import Search
from tests.support.build import single


def test_a_lot_keeps_only_the_periods_that_it_could_pay_to_serve():
    milk = single([10] * 5, {"cost": {"fixed": 25}, "shelf_life": 5}, holding_cost=1).items[0]
    shorter = useful_life.with_useful_lives(Offers.of(milk, 5), np.full(5, 10.0), np.ones(5), np.zeros(5))
    assert shorter.ends.tolist() == [3, 4, 5, 5, 5]


def drawn(seed):
    draw = random.Random(seed)

    def series(most, least=0):
        return [draw.choice([least, draw.randint(least, most), draw.randint(least, most)]) for _ in range(16)]

    suppliers = [
        {
            "name": f"S{k}",
            "cost": {"fixed": series(60), "unit": series(6)},
            "shelf_life": series(9, 1),
            "lead_time": k // 2,
            "capacity": [draw.choice([None, None, None, 0]) for _ in range(16)],
        }
        for k in range(draw.randint(1, 3))
    ]
    more = draw.choice(
        [{}, {"insertion": {"fixed": series(20)}}, {"opening_stock": [{"quantity": 9, "shelf_life": 1}]}]
    )
    order = draw.choice(["any", "fefo", "lifo"])
    return single(series(20), suppliers=suppliers, holding_cost=series(2), consumption=order, **more)


def check_same_optimum(seed, monkeypatch):
    problem, method = drawn(seed), ShelfLife()
    if not method.fit(problem).applies:
        return False
    shortened = method.solve(problem, Search())
    with monkeypatch.context() as whole_lives:
        whole_lives.setattr(useful_life, "MOST_LOT_PERIODS", -1)
        assert shortened.bound == pytest.approx(method.solve(problem, Search()).bound), seed
    if shortened.plan:
        report = audit(problem, shortened.plan)
        assert (report.violations, report.cost) == ((), pytest.approx(shortened.bound)), seed
    return shortened.plan is not None


def test_shorter_lives_leave_the_optimum_as_it_is(monkeypatch):
    assert sum(check_same_optimum(seed, monkeypatch) for seed in range(200)) > 100

"""Quantities of very different sizes, and horizons so long that a stop must be heard early."""

import random

import pytest

from lotwise.methods.perishable.block_costs import BlockCosts
from lotwise.methods.single_item.offers import Offers
from lotwise.model import expand
from lotwise.plan import audit
from lotwise.search import Search
from lotwise.solving import solve
from tests.support.build import single
from tests.support.checking import BY_NAME


def test_a_thousandth_beside_a_billion_is_planned_and_proven():
    result = solve(single([1e9, 0.001], {"cost": {"fixed": 5}}, holding_cost=1))
    assert (result.status, result.method) == ("optimal", "wagner-whitin")
    assert result.cost == pytest.approx(5.001, abs=1e-6)


@pytest.mark.parametrize("name", ["wagner-whitin-backlog", "wagner-whitin-long", "concave-costs", "shelf-life"])
@pytest.mark.parametrize("fields", [{}, {"opening_stock": 7654321098.76}, {"backlog_cost": 2}])
def test_fractions_among_billions_pass_the_audit(name, fields):
    for seed in range(10):
        draw = random.Random(seed)
        demand = [round(draw.random() * draw.choice([1e10, 1e10, 100, 0.01]), 3) for _ in range(12)]
        problem = single(demand, {"cost": {"fixed": draw.choice([5, 3e10])}}, holding_cost=1, **fields)
        outcome = BY_NAME[name].solve(problem, Search())
        report = audit(problem, outcome.plan)
        assert report.violations == ()
        assert report.cost == pytest.approx(outcome.bound, rel=1e-6)


def test_preparing_the_blocks_hears_a_stop():
    (item,) = single([1] * 40, {"shelf_life": 5}, backlog_cost=0).items
    terms = BlockCosts(item, Offers.of(item, 40), expand(item.demand, 40), expand(1, 40))
    assert terms.break_even_when_nested(Search(stop_requested=lambda: True)) is None

from itertools import product

import numpy as np
import pytest

from lotwise.methods.shared_line.line import read_line
from lotwise.methods.shared_line.schedules import Restriction
from lotwise.methods.shared_line.subproblems import respond
from tests.support.shared_lines import small_line


def tolled_costs(line, tolls, restriction):
    response = respond(line, tolls, restriction)
    costs = response.schedules.net_costs(line) + response.schedules.loads(line) @ tolls
    return response, costs


def random_terms(line, seed):
    draw = np.random.default_rng(seed)
    chance = draw.random(line.shape)
    allowed = line.possible & ((chance < 0.85) | (np.arange(line.shape[1]) == 0))
    return draw.choice([0, 1, 6], len(line.limits)).astype(float), Restriction(allowed & (chance < 0.15), allowed)


@pytest.mark.parametrize("kind", ["fixed", "free", "single"])
@pytest.mark.parametrize("seed", range(12))
def test_the_response_is_the_best_of_all_setups(kind, seed):
    line = read_line(small_line(seed, items=1, periods=5, kinds=[kind]))
    tolls, restriction = random_terms(line, seed)
    tables = [np.array([setups]) for setups in product([False, True], repeat=5)]
    admitted = [
        table for table in tables if (restriction.required <= table).all() and (table <= restriction.allowed).all()
    ]
    best = min(respond(line, tolls, Restriction(table, table)).bound for table in admitted)
    assert respond(line, tolls, restriction).bound == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_the_schedules_of_a_mixed_batch_attain_the_bound_within_the_restriction(seed):
    line = read_line(small_line(seed, items=5, periods=6))
    tolls, restriction = random_terms(line, seed)
    response, costs = tolled_costs(line, tolls, restriction)
    assert restriction.admits(response.schedules).all()
    if response.bound < np.inf:
        assert costs.sum() + line.unavoidable_cost - tolls @ line.limits == pytest.approx(response.bound)


@pytest.mark.parametrize("seed", range(6))
def test_a_coarse_search_for_single_prices_only_lowers_the_bound(seed):
    line = read_line(small_line(seed, items=4, periods=8, kinds=["single"]))
    tolls, restriction = np.ones(len(line.limits)), Restriction.none(line)
    exact = respond(line, tolls, restriction).bound
    assert exact - 200 <= respond(line, tolls, restriction, tolerance=200).bound <= exact + 1e-9

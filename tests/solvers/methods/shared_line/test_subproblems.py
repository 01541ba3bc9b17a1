from itertools import product

import numpy as np
import pytest

from lotwise.methods.shared_line.line import read_line
from lotwise.methods.shared_line.schedules import SetupFixing
from lotwise.methods.shared_line.subproblems import solve_subproblems
from tests.support.shared_lines import small_line


def lagrangian_costs(line, duals, fixing):
    subproblems = solve_subproblems(line, duals, fixing)
    costs = subproblems.schedules.net_costs(line) + subproblems.schedules.loads(line) @ duals
    return subproblems, costs


def random_duals_and_fixing(line, seed):
    draw = np.random.default_rng(seed)
    chance = draw.random(line.shape)
    allowed = line.possible & ((chance < 0.85) | (np.arange(line.shape[1]) == 0))
    return draw.choice([0, 1, 6], len(line.limits)).astype(float), SetupFixing(allowed & (chance < 0.15), allowed)


@pytest.mark.parametrize("kind", ["fixed", "free", "single"])
@pytest.mark.parametrize("seed", range(12))
def test_the_subproblem_solution_is_the_best_of_all_setups(kind, seed):
    line = read_line(small_line(seed, items=1, periods=5, kinds=[kind]))
    duals, fixing = random_duals_and_fixing(line, seed)
    tables = [np.array([setups]) for setups in product([False, True], repeat=5)]
    admitted = [table for table in tables if (fixing.required <= table).all() and (table <= fixing.allowed).all()]
    best = min(solve_subproblems(line, duals, SetupFixing(table, table)).bound for table in admitted)
    assert solve_subproblems(line, duals, fixing).bound == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_the_schedules_of_a_mixed_batch_attain_the_bound_and_respect_fixed_setups(seed):
    line = read_line(small_line(seed, items=5, periods=6))
    duals, fixing = random_duals_and_fixing(line, seed)
    subproblems, costs = lagrangian_costs(line, duals, fixing)
    assert fixing.admits(subproblems.schedules).all()
    if subproblems.bound < np.inf:
        assert costs.sum() + line.unavoidable_cost - duals @ line.limits == pytest.approx(subproblems.bound)


@pytest.mark.parametrize("seed", range(6))
def test_a_coarse_search_for_single_prices_only_lowers_the_bound(seed):
    line = read_line(small_line(seed, items=4, periods=8, kinds=["single"]))
    duals, fixing = np.ones(len(line.limits)), SetupFixing.none(line)
    exact = solve_subproblems(line, duals, fixing).bound
    assert exact - 200 <= solve_subproblems(line, duals, fixing, tolerance=200).bound <= exact + 1e-9

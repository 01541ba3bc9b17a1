import math
from dataclasses import replace

import numpy as np
import pytest

from lotwise.milp import Ending, Program, Solver
from lotwise.milp.proof import Prover
from lotwise.milp.scaling import QuantityRange
from lotwise.search import Search


def prover(money=1.0, last_resort=30.0, bounds=None):
    """Ten units from a supplier with a fixed charge, for 70 in all, or from a last resort."""
    program = Program()
    order, setup = program.variables("order", 2), program.binaries("setup", 1)
    program.at_most("needs_setup", order[:1], 40 * setup)
    program.equal("demand", order.total(), 10)
    program.minimise(money * ((np.array([2, last_resort]) * order).total() + 50 * setup))
    return Prover(program, QuantityRange(10, 40), Search(), on_bound=(bounds if bounds is not None else []).append)


@pytest.mark.parametrize("money", [1e-3, 1, 1e13])
@pytest.mark.parametrize("last_resort", [30, 1e9])
def test_values_and_bounds_come_back_in_the_programs_units(money, last_resort):
    solution = prover(money, last_resort).solve()
    assert (solution.objective, solution.bound) == pytest.approx((70 * money, 70 * money))
    assert solution.values.tolist() == pytest.approx([10, 0, 1])


def with_presolve_wrong(monkeypatch, **claims):
    solve = Solver.solve

    def wrong(self, search, on_solution, on_bound):
        solution = solve(self, search, on_solution, on_bound)
        if self._options.get("presolve") == "off":
            return solution
        on_bound(2 * solution.bound)
        return replace(solution, bound=2 * solution.bound, **claims)

    monkeypatch.setattr(Solver, "solve", wrong)


def test_over_a_wide_range_one_run_alone_proves_nothing(monkeypatch):
    with_presolve_wrong(monkeypatch)
    streamed = []
    assert prover(last_resort=1e9, bounds=streamed).solve(70).bound == pytest.approx(70)
    assert max(streamed, default=0) <= 70 + 1e-9


def test_a_stop_before_the_second_run_leaves_no_bound(monkeypatch):
    with_presolve_wrong(monkeypatch, ending=Ending.STOPPED)
    solution = prover(last_resort=1e9).solve(70)
    assert (solution.objective, solution.bound) == (pytest.approx(70), -math.inf)

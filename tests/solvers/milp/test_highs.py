import doctest

import numpy as np
import pytest

from lotwise.milp import Ending, Linear, Program, Solver, program
from lotwise.search import Search


def knapsack(count=30):
    values, sizes = np.random.default_rng(1).integers(10, 99, (2, count))
    built = Program()
    taken = built.binaries("taken", count)
    built.at_most("room", (sizes * taken).total(), sizes.sum() // 2)
    built.minimise(7 - values * taken)
    return built


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(program) == (0, 5)


def test_expressions_behave_like_arrays():
    values = np.array([1.0, 2.0, 4.0])
    x = Linear.of_columns(np.arange(3))
    mixed = np.array([1, 0, 3]) * x - x.shifted() + 1
    assert mixed.at(values).tolist() == [2, 0, 11]
    assert mixed[np.array([2, 2, 0])].at(values).tolist() == [11, 11, 2]
    assert mixed.sum_by(np.array([1, 0, 1]), 3).at(values).tolist() == [0, 13, 0]
    assert Linear.join([5 - x[1:], mixed.total()]).at(values).tolist() == [3, 1, 13]


def test_a_linear_program_gives_duals_and_can_be_changed():
    built = Program()
    x = built.variables("x", 2)
    need = built.at_least("need", x.total() + x.total(), 10)
    built.minimise(np.array([4, 6]) * x)
    solver = Solver(built)
    first = solver.solve()
    assert (first.objective, first.row_duals[need[0]], first.reduced_costs[1]) == (20, 2, 2)
    added = solver.add_columns(np.array([1.0]), np.array([0]), need, np.array([1.0]))
    assert solver.solve().objective == 10
    solver.set_bounds(added, 0, 4)
    solver.add_rows(x[:1], upper=1)
    assert solver.solve().objective == 4 + 4 + 12
    solver.set_costs(x.column, 1)
    solver.set_row_bounds(need, 2, np.inf)
    solver.delete_columns(added)
    assert solver.solve().objective == 1
    solver.add_rows(x.total(), upper=0.5)
    assert solver.solve().ending is Ending.INFEASIBLE


def test_better_solutions_are_streamed_and_the_bound_includes_the_constant():
    built, found, bounds = knapsack(), [], []
    solution = Solver(built).solve(on_solution=found.append, on_bound=bounds.append)
    assert built.objective.at(found[-1])[0] == pytest.approx(solution.objective) == solution.bound
    assert Solver(built, relaxed=True).solve().objective - 1e-6 <= max(bounds) <= solution.bound + 1e-6


def test_a_stopped_solver_keeps_its_start_and_can_run_again():
    built = knapsack()
    solver, asked = Solver(built, presolve="off"), iter([False])
    solver.start_from(np.zeros(built.column_count))
    stopped = solver.solve(Search(stop_requested=lambda: next(asked, True)))
    assert stopped.ending is Ending.STOPPED
    assert stopped.values is not None
    assert solver.solve().objective == pytest.approx(Solver(built).solve().objective)


def test_an_error_in_a_listener_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        Solver(knapsack()).solve(on_solution=lambda values: 1 / 0)


def test_a_program_without_variables_is_judged_by_its_constants():
    built = Program()
    built.minimise(Linear.of_constants(3))
    assert Solver(built).solve().objective == 3
    built.at_least("impossible", Linear.zeros(), 1)
    assert Solver(built).solve().ending is Ending.INFEASIBLE

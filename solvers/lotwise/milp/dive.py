"""A first look at a program: its relaxation, rounded up a few variables at a time."""

import time
from collections.abc import Callable

import numpy as np

from lotwise.milp.highs import Solver
from lotwise.milp.program import Program
from lotwise.milp.solution import Ending
from lotwise.model import Floats
from lotwise.model.precision import ROUNDING
from lotwise.search import Search

LARGE_PROGRAM = 20_000
SHORTEST_DIVE_SECONDS = 2.0
SHARE_A_ROUND = 0.15
SLIVER = 0.1
_DEVEX = 1


def dive(program: Program, search: Search, on_bound: Callable[[float], None]) -> Floats | None:
    """Whole values, if rounding leads to any. HiGHS can spend many seconds on cuts before it looks for a solution."""
    started, integers = time.thread_time(), np.flatnonzero(program.integers())
    solver = Solver(program, relaxed=True, simplex_dual_edge_weight_strategy=_DEVEX)
    solver.set_options(solver="ipm" if program.term_count > LARGE_PROGRAM else "simplex")
    solution = solver.solve(search)
    if solution.ending is not Ending.OPTIMAL:
        return None
    on_bound(solution.bound)
    solver.set_options(solver="simplex", presolve="off")
    give_up_at = time.thread_time() + max(SHORTEST_DIVE_SECONDS, 2 * (time.thread_time() - started))
    lower, upper = (bounds[integers] for bounds in program.column_bounds())
    while solution.ending is Ending.OPTIMAL and solution.values is not None and time.thread_time() < give_up_at:
        values = solution.values[integers]
        fractional = np.flatnonzero(np.abs(values - np.rint(values)) > ROUNDING)
        if not len(fractional):
            return solution.values
        # More setups and packs nearly always leave a solution; fewer often lead to a dead end.
        nearest = fractional[np.argsort(-(values[fractional] % 1))][: 1 + int(SHARE_A_ROUND * len(fractional))]
        batch, first, none = nearest[: max(1, (values[nearest] % 1 >= 0.5).sum())], nearest[:1], nearest[:0]
        attempts = [(batch, none), (first, none)] if len(batch) > 1 else [(first, none)]
        attempts.insert(0 if values[first] % 1 < SLIVER else len(attempts), (none, first))
        for raised, lowered in attempts:
            least, most = lower.copy(), upper.copy()
            least[raised], most[lowered] = np.ceil(values[raised]), np.floor(values[lowered])
            solver.set_bounds(integers, least, most)
            if (solution := solver.solve(search)).ending is not Ending.INFEASIBLE:
                lower, upper = least, most
                break
    return None

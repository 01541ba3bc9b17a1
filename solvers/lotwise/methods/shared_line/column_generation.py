"""Column generation at one node (Önal 2009, 3.5.1 and 3.5.2).

The master and the subproblems alternate until the master's value meets the best Lagrangian bound. The subproblems get
the mean of the master's duals and the best so far (Wentges 1997), or the master's own if that yields no column.
Any duals give a valid bound, so it may stop at any time.
"""

import math
from dataclasses import dataclass

from lotwise.methods.shared_line.master import LinearMaster, MasterSolution
from lotwise.methods.shared_line.schedules import SetupFixing
from lotwise.methods.shared_line.subproblems import solve_subproblems
from lotwise.model import Floats
from lotwise.search import Search

_SMOOTHING = 0.5
_PENALTY_RAISES = 7
_MOST_STALLS = 20


@dataclass(frozen=True, eq=False, slots=True)
class NodeRelaxation:
    fixing: SetupFixing
    bound: float
    duals: Floats
    """The duals that gave the bound."""
    solution: MasterSolution | None = None
    """It is None if the bound has reached the cutoff, after a stop, or if the solver fails."""


@dataclass(frozen=True, slots=True)
class ConvergenceCriteria:
    tolerance: float
    """How far the master's value may stay above the bound."""
    cutoff: float = math.inf
    """A bound at which the node is pruned."""
    within_limits: bool = True
    """Whether the penalty is raised until the master's solution violates no limit."""


def relax(
    master: LinearMaster, fixing: SetupFixing, duals: Floats, criteria: ConvergenceCriteria, search: Search
) -> NodeRelaxation:
    """Solves the relaxation, starting from `duals`, and leaves the master's penalty as it was."""
    usual_penalty = master.penalty
    found = _converge(master, NodeRelaxation(fixing, -math.inf, duals), criteria, search)
    for _ in range(_PENALTY_RAISES):
        if not (criteria.within_limits and found.solution and found.solution.violates_limits):
            break
        master.set_penalty(10 * master.penalty)
        found = _converge(master, found, criteria, search)
    master.set_penalty(usual_penalty)
    return found


def _converge(
    master: LinearMaster, start: NodeRelaxation, criteria: ConvergenceCriteria, search: Search, is_retry: bool = False
) -> NodeRelaxation:
    fixing, duals = start.fixing, start.duals
    subproblems = solve_subproblems(master.subproblem_line, duals, fixing, criteria.tolerance / 2)
    bound, lowest_value, stalls = max(start.bound, subproblems.bound), math.inf, 0
    if bound >= criteria.cutoff:
        return NodeRelaxation(fixing, bound, duals)
    master.restrict(fixing)
    master.add(subproblems.schedules)
    while solution := master.solve(search):
        stalls, lowest_value = (0, solution.value) if solution.value < lowest_value else (stalls + 1, lowest_value)
        added = 0
        for smoothing in (_SMOOTHING, 0.0):
            if added or solution.value - bound <= criteria.tolerance:
                break
            trial = smoothing * duals + (1 - smoothing) * solution.duals
            tolerance = max(criteria.tolerance, (solution.value - bound) / 5) / 2
            subproblems = solve_subproblems(master.subproblem_line, trial, fixing, tolerance)
            if subproblems.bound > bound:
                bound, duals = subproblems.bound, trial
            if bound >= criteria.cutoff:
                return NodeRelaxation(fixing, bound, duals)
            added = master.add(subproblems.schedules, improving=solution)
        if not added or stalls > _MOST_STALLS + len(duals):
            return NodeRelaxation(fixing, bound, duals, solution)
    reached = NodeRelaxation(fixing, bound, duals)
    if is_retry or search.should_stop():
        return reached
    # HiGHS gives up on some degenerate quadratic programs, and on a basis that has gone bad.
    return _converge(LinearMaster(master.line, master.penalty), reached, criteria, search, is_retry=True)

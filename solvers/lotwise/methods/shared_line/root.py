"""The relaxation at the root node, in two phases (Önal 2009, 3.5.1.2).

Phase one minimises the violation of the limits by the least demand, to prove infeasibility or find first columns.
"""

import math

import numpy as np

from lotwise.methods.shared_line.column_generation import ConvergenceCriteria, NodeRelaxation, relax
from lotwise.methods.shared_line.line import SharedLine
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.schedules import SetupFixing
from lotwise.methods.shared_line.subproblems import solve_subproblems
from lotwise.model.precision import NEGLIGIBLE
from lotwise.search import Search

_LEAST_SCALE = 1e-3  # Keeps penalties and tolerances positive on a line without costs.
_PENALTY_FACTOR = 20.0


def objective_scale(line: SharedLine) -> float:
    """Sums the items' absolute net costs without the limits, as a scale for tolerances and penalties."""
    unconstrained = solve_subproblems(line, np.zeros(len(line.limits)), SetupFixing.none(line), tolerance=math.inf)
    return _LEAST_SCALE + float(np.abs(unconstrained.schedules.net_costs(line)).sum())


def initial_penalty(line: SharedLine) -> float:
    return _PENALTY_FACTOR * objective_scale(line) / line.shape[1]


def relax_root(master: LinearMaster, tolerance: float, search: Search) -> NodeRelaxation:
    """An infinite bound proves that there is no plan. The master's penalty is left above the scaled duals."""
    line = master.line
    fixing, zero_duals = SetupFixing.none(line), np.zeros(len(line.limits))
    if (line.demand.lowest > line.demand.highest).any():
        return NodeRelaxation(fixing, math.inf, zero_duals)
    if line.demand.least.any():
        criteria = ConvergenceCriteria(NEGLIGIBLE / 10, cutoff=NEGLIGIBLE, within_limits=False)
        phase_one = relax(LinearMaster(line.without_costs(), penalty=1.0), fixing, zero_duals, criteria, search)
        if phase_one.bound >= NEGLIGIBLE:
            return NodeRelaxation(fixing, math.inf, zero_duals)
        if phase_one.solution:
            master.add(phase_one.solution.schedules[phase_one.solution.weights > 0])
    root = relax(master, fixing, zero_duals, ConvergenceCriteria(tolerance, line.trivial_upper_bound), search)
    master.set_penalty(max(master.penalty, 2 * float((root.duals * line.limit_scales).max())))
    return root

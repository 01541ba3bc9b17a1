"""The restricted master problem of Önal's infinite formulation (2009, 3.3.2.2), with a weight w[k] for schedule k.

    minimise    sum of net_cost[k] w[k] + penalty × sum of v[j] / scale[j]
    subject to  sum of load[k, j] w[k] - v[j] <= limit[j]   for each capacity or opening stock j (linking)
                sum of w[k] over the item's schedules = 1   for each item (convexity), with w, v >= 0

The artificial variables v make it feasible as soon as every item has a schedule.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.line import SharedLine
from lotwise.methods.shared_line.schedules import ConvexCombination, Schedules, SetupFixing
from lotwise.milp import Ending, Linear, Program, Solution, Solver
from lotwise.model import Floats
from lotwise.model.precision import NEGLIGIBLE, ROUNDING, SOLVER_TOLERANCE, STRICT_TOLERANCE
from lotwise.search import Search

_COLUMNS_A_ROW = 6
_PRIMAL_SIMPLEX = 4
# How negative a new column's reduced cost must be. Less would admit duplicates, and more would weaken the bound.
_ENTRY_ABSOLUTE, _ENTRY_RELATIVE = STRICT_TOLERANCE, 1e-10


@dataclass(frozen=True, eq=False, slots=True)
class MasterSolution:
    value: float
    duals: Floats
    """The dual prices of the linking constraints, signed so that they are not negative."""
    convexity_duals: Floats
    """A schedule's reduced cost is its net cost + duals · load, less its item's entry here."""
    violates_limits: bool
    schedules: Schedules
    weights: Floats

    def combination(self) -> ConvexCombination:
        return ConvexCombination.of(self.schedules, self.weights)


class LinearMaster:
    def __init__(self, line: SharedLine, penalty: float) -> None:
        self.line, self.penalty = line, penalty
        self.subproblem_line = line
        """The data for the pricing subproblems. The quadratic master linearises its revenue after each solve."""
        program = Program()
        self._violations = program.variables("violation", len(line.limits))
        program.at_most("limit", -self._violations, line.limits)
        program.equal("convexity", Linear.zeros(line.shape[0]), 1.0)
        program.minimise(penalty / line.limit_scales * self._violations)
        self._most_columns = _COLUMNS_A_ROW * program.row_count
        self._solver = self._open_solver(program)
        self._first_column = program.column_count
        self._schedules = Schedules.none(line.shape[1])
        self._reduced_costs, self._admitted = np.zeros(0), np.zeros(0, dtype=bool)

    def set_penalty(self, penalty: float) -> None:
        if penalty != self.penalty:
            self.penalty = penalty
            self._solver.set_costs(self._violations.column, penalty / self.line.limit_scales)

    def restrict(self, fixing: SetupFixing) -> None:
        admitted = fixing.admits(self._schedules)
        changed = np.flatnonzero(admitted != self._admitted)
        self._solver.set_bounds(self._first_column + changed, 0.0, np.where(admitted[changed], np.inf, 0.0))
        self._admitted = admitted

    def add(self, schedules: Schedules, improving: MasterSolution | None = None) -> int:
        """Adds schedules, which must respect the fixed setups, and returns how many it added.

        Given `improving`, it adds only those with a negative reduced cost in that solution.
        """
        costs, loads = schedules.net_costs(self.subproblem_line), schedules.loads(self.line)
        if improving:
            convexity_duals = improving.convexity_duals[schedules.item]
            threshold = convexity_duals - _ENTRY_ABSOLUTE - _ENTRY_RELATIVE * np.abs(convexity_duals)
            better = costs + loads @ improving.duals < threshold
            schedules, costs, loads = schedules[better], costs[better], loads[better]
        self._add_columns(schedules, costs, loads)
        self._schedules += schedules
        self._admitted = np.append(self._admitted, np.ones(len(costs), dtype=bool))
        self._reduced_costs = np.append(self._reduced_costs, np.zeros(len(costs)))
        return len(costs)

    def solve(self, search: Search) -> MasterSolution | None:
        """Returns None after a stop, or if the solver fails."""
        if len(self._schedules) > 1.5 * self._most_columns:
            self._drop_columns()
        lp, limits = self._solver.solve(search), len(self._violations)
        if lp.ending is not Ending.OPTIMAL:
            return None
        assert lp.values is not None and lp.row_duals is not None and lp.reduced_costs is not None
        self._reduced_costs = lp.reduced_costs[self._first_column :]
        duals, weights = np.maximum(-lp.row_duals[:limits], 0), lp.values[self._first_column :]
        violates_limits = bool(lp.values[:limits].max() > SOLVER_TOLERANCE)
        value = lp.objective + self.line.unavoidable_cost
        return MasterSolution(value, duals, self._convexity_duals(lp, duals), violates_limits, self._schedules, weights)

    def _open_solver(self, program: Program) -> Solver:
        return Solver(program, presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, primal_feasibility_tolerance=ROUNDING)

    def _add_columns(self, schedules: Schedules, costs: Floats, entries: Floats) -> None:
        """`entries` are for the linking rows and, if there are more of them, for the rows after the convexity rows."""
        limits, count = len(self._violations), len(costs)
        column, place = np.nonzero(entries)
        rows = np.concatenate([place + self.line.shape[0] * (place >= limits), limits + schedules.item])
        weights = np.concatenate([entries[column, place], np.ones(count)])
        self._solver.add_columns(costs, np.concatenate([column, np.arange(count)]), rows, weights)

    def _convexity_duals(self, lp: Solution, duals: Floats) -> Floats:
        assert lp.row_duals is not None
        return lp.row_duals[len(duals) :]

    def _drop_columns(self) -> None:
        """Drops the columns whose reduced costs are furthest from 0."""
        distance = np.abs(self._reduced_costs)
        kept = distance <= max(NEGLIGIBLE, np.partition(distance, self._most_columns)[self._most_columns])
        self._solver.delete_columns(self._first_column + np.flatnonzero(~kept))
        self._schedules, self._admitted = self._schedules[kept], self._admitted[kept]
        self._reduced_costs = self._reduced_costs[kept]

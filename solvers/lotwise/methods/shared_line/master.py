"""The restricted master problem of Önal's infinite formulation (2009, 3.3.2.2): a linear program over schedules."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.line import Line
from lotwise.methods.shared_line.schedules import Blend, Restriction, Schedules
from lotwise.milp import Ending, Linear, Program, Solution, Solver
from lotwise.model import Floats
from lotwise.search import Search

_COLUMNS_A_ROW = 6
_PRIMAL_SIMPLEX = 4


@dataclass(frozen=True, eq=False, slots=True)
class Mix:
    """The best mix of the schedules at hand."""

    value: float
    tolls: Floats
    """The worth of one more unit of each limit."""
    item_values: Floats
    """What a schedule must undercut, tolls included, to improve the mix."""
    overruns: bool
    schedules: Schedules
    weights: Floats

    def blend(self) -> Blend:
        return Blend.of(self.schedules, self.weights)


class LinearMaster:
    """Limits may be overrun at a fine, so there is a mix as soon as every item has a schedule."""

    def __init__(self, line: Line, fine: float) -> None:
        """`fine` is for overrunning a limit by its usual size."""
        self.line, self.fine = line, fine
        self.line_to_price = line
        """The line whose best schedules improve the last mix."""
        program = Program()
        self._overruns = program.variables("overrun", len(line.limits))
        program.at_most("limit", -self._overruns, line.limits)
        program.equal("one_schedule", Linear.zeros(line.shape[0]), 1.0)
        program.minimise(fine / line.usual_limits * self._overruns)
        self._most_columns = _COLUMNS_A_ROW * program.row_count
        self._solver = self._open_solver(program)
        self._first_column = program.column_count
        self._schedules = Schedules.none(line.shape[1])
        self._reduced_costs, self._admitted = np.zeros(0), np.zeros(0, dtype=bool)

    def set_fine(self, fine: float) -> None:
        if fine != self.fine:
            self.fine = fine
            self._solver.set_costs(self._overruns.column, fine / self.line.usual_limits)

    def restrict(self, restriction: Restriction) -> None:
        admitted = restriction.admits(self._schedules)
        changed = np.flatnonzero(admitted != self._admitted)
        self._solver.set_bounds(self._first_column + changed, 0.0, np.where(admitted[changed], np.inf, 0.0))
        self._admitted = admitted

    def add(self, schedules: Schedules, improving: Mix | None = None) -> int:
        """Takes schedules within the restriction, or only those that improve a mix, and says how many."""
        costs, loads = schedules.net_costs(self.line_to_price), schedules.loads(self.line)
        if improving:
            to_beat = improving.item_values[schedules.item]
            better = costs + loads @ improving.tolls < to_beat - 1e-8 - 1e-10 * np.abs(to_beat)
            schedules, costs, loads = schedules[better], costs[better], loads[better]
        self._add_columns(schedules, costs, loads)
        self._schedules += schedules
        self._admitted = np.append(self._admitted, np.ones(len(costs), dtype=bool))
        self._reduced_costs = np.append(self._reduced_costs, np.zeros(len(costs)))
        return len(costs)

    def solve(self, search: Search) -> Mix | None:
        """None after a stop, or if the solver fails."""
        if len(self._schedules) > 1.5 * self._most_columns:
            self._forget()
        solution, limits = self._solver.solve(search), len(self._overruns)
        if solution.ending is not Ending.OPTIMAL:
            return None
        assert solution.values is not None and solution.row_duals is not None and solution.reduced_costs is not None
        self._reduced_costs = solution.reduced_costs[self._first_column :]
        tolls, weights = np.maximum(-solution.row_duals[:limits], 0), solution.values[self._first_column :]
        overruns = bool(solution.values[:limits].max() > 1e-7)
        value = solution.objective + self.line.unavoidable_cost
        return Mix(value, tolls, self._item_values(solution, tolls), overruns, self._schedules, weights)

    def _open_solver(self, program: Program) -> Solver:
        return Solver(program, presolve="off", simplex_strategy=_PRIMAL_SIMPLEX, primal_feasibility_tolerance=1e-9)

    def _add_columns(self, schedules: Schedules, costs: Floats, entries: Floats) -> None:
        """`entries` are for the limits' rows and, if there are more of them, for the rows after the items'."""
        limits, count = len(self._overruns), len(costs)
        column, place = np.nonzero(entries)
        rows = np.concatenate([place + self.line.shape[0] * (place >= limits), limits + schedules.item])
        weights = np.concatenate([entries[column, place], np.ones(count)])
        self._solver.add_columns(costs, np.concatenate([column, np.arange(count)]), rows, weights)

    def _item_values(self, solution: Solution, tolls: Floats) -> Floats:
        assert solution.row_duals is not None
        return solution.row_duals[len(tolls) :]

    def _forget(self) -> None:
        """Drops the schedules that are furthest from being used."""
        distance = np.abs(self._reduced_costs)
        kept = distance <= max(1e-6, np.partition(distance, self._most_columns)[self._most_columns])
        self._solver.delete_columns(self._first_column + np.flatnonzero(~kept))
        self._schedules, self._admitted = self._schedules[kept], self._admitted[kept]
        self._reduced_costs = self._reduced_costs[kept]

"""The one adapter to HiGHS. A solver keeps its basis between solves, so small changes are solved quickly."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lotwise.milp.linear import Linear, Numbers, spread
from lotwise.milp.listener import Listener
from lotwise.milp.program import Program, SparseLines
from lotwise.milp.solution import Ending, Solution
from lotwise.model import Flags, Floats, Ints
from lotwise.model.precision import ROUNDING, STRICT_TOLERANCE
from lotwise.search import Search

Option = bool | int | float | str

START_NODES = 50
_NO_LIMIT = 2**31 - 1
_DEFAULTS = {"output_flag": False, "mip_abs_gap": STRICT_TOLERANCE, "large_matrix_value": math.inf}


_ENDINGS = {
    "kOptimal": Ending.OPTIMAL,
    "kInfeasible": Ending.INFEASIBLE,
    "kUnboundedOrInfeasible": Ending.INFEASIBLE,
    "kUnbounded": Ending.UNBOUNDED,
} | dict.fromkeys(
    ("kTimeLimit", "kIterationLimit", "kSolutionLimit", "kInterrupt", "kObjectiveBound", "kObjectiveTarget"),
    Ending.STOPPED,
)


class Solver:
    """A copy of a program inside HiGHS. `options` are HiGHS's own. Use it from one thread at a time."""

    def __init__(self, program: Program, *, relaxed: bool = False, **options: Option) -> None:
        import highspy  # Only scenarios that need it pay for loading it.

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._options: dict[str, Option] = {}
        self.set_options(**(_DEFAULTS | options))
        self._offset = float(program.objective.constant[0])
        self._integer = program.integers() & (not relaxed)
        self._start: tuple[Ints, Floats] | None = None
        matrix, by_rows, minimise = program.matrix(), 2, 1
        shape = (program.column_count, program.row_count, len(matrix.value), by_rows, minimise, self._offset)
        bounds = (*program.column_bounds(), *program.row_bounds())
        _check(self._highs.passModel(*shape, program.costs(), *bounds, *_arrays(matrix), _indices(self._integer)))

    def set_options(self, **options: Option) -> None:
        for name, value in options.items():
            _check(self._highs.setOptionValue(name, value))
        self._options |= options

    def add_rows(self, terms: Linear, lower: Numbers = -np.inf, upper: Numbers = np.inf) -> Ints:
        first, count = self._highs.getNumRow(), len(terms)
        matrix = SparseLines.compress(terms.entry, terms.column, terms.weight, count)
        bounds = (lower - terms.constant, upper - terms.constant)
        _check(self._highs.addRows(count, *bounds, len(matrix.value), *_arrays(matrix)))
        return np.arange(first, first + count)

    def add_columns(
        self, costs: Floats, column: Ints, row: Ints, weight: Floats, lower: Numbers = 0.0, upper: Numbers = np.inf
    ) -> Ints:
        """Continuous variables, one a cost. `column` says for each weight whose it is, counting these from 0."""
        first, count = self._highs.getNumCol(), len(costs)
        matrix = SparseLines.compress(column, row, weight, count)
        bounds = (spread(lower, count), spread(upper, count))
        _check(self._highs.addCols(count, spread(costs, count), *bounds, len(matrix.value), *_arrays(matrix)))
        self._integer = np.append(self._integer, np.zeros(count, dtype=bool))
        return np.arange(first, first + count)

    def delete_columns(self, columns: Ints) -> None:
        """Later columns move up."""
        _check(self._highs.deleteCols(len(columns), _indices(np.sort(columns))))
        self._integer = np.delete(self._integer, columns)

    def set_bounds(self, columns: Ints, lower: Numbers, upper: Numbers) -> None:
        count = len(columns)
        _check(self._highs.changeColsBounds(count, _indices(columns), spread(lower, count), spread(upper, count)))

    def set_row_bounds(self, rows: Ints, lower: Numbers, upper: Numbers) -> None:
        """Bounds the rows' variable terms alone, without the constants that they were stated with."""
        for row, least, most in zip(rows.tolist(), spread(lower, len(rows)), spread(upper, len(rows)), strict=True):
            _check(self._highs.changeRowBounds(row, least, most))

    def set_costs(self, columns: Ints, costs: Numbers) -> None:
        _check(self._highs.changeColsCost(len(columns), _indices(columns), spread(costs, len(columns))))

    def minimise(self, terms: Linear) -> None:
        count, self._offset = self._highs.getNumCol(), float(terms.constant.sum())
        self.set_costs(np.arange(count), np.bincount(terms.column, terms.weight, count))
        _check(self._highs.changeObjectiveOffset(self._offset))

    def forget_basis(self) -> None:
        """Makes the next solve presolve from scratch, which is faster after large changes."""
        self._highs.clearSolver()

    def start_from(self, values: Floats, columns: Ints | None = None) -> None:
        """Gives the next solve a start. With values for only some columns, a short search looks for the rest."""
        self._start = (np.arange(len(values)) if columns is None else columns, np.array(values, dtype=float))

    def solve(
        self,
        search: Search | None = None,
        on_solution: Callable[[Floats], None] | None = None,
        on_bound: Callable[[float], None] | None = None,
    ) -> Solution:
        """Runs within the search's gap, deadline and stop. With integers, it streams better values and bounds."""
        search = search or Search()
        if search.should_stop():
            return Solution(Ending.STOPPED)
        if not self._highs.getNumCol():
            return self._solve_without_variables()
        if self._start is not None and self._integer.any():
            self._hand_over_start(*self._start, search)
        self._start = None
        ending = self._run(search, on_solution, on_bound)
        if ending in (Ending.INFEASIBLE, Ending.FAILED) and self._options.get("presolve") != "off":
            self._highs.setOptionValue("presolve", "off")  # Presolve has been wrong about infeasibility.
            ending = self._run(search, on_solution, on_bound)
            self._highs.setOptionValue("presolve", self._options.get("presolve", "choose"))
        return self._read(ending)

    def _hand_over_start(self, columns: Ints, values: Floats, search: Search) -> None:
        """HiGHS can complete a start itself, but then reports that search's bounds as if they held for all."""
        highs = self._highs
        columns, first = np.unique(columns, return_index=True)
        values = np.where(self._integer[columns], np.rint(values[first]), values[first])
        if len(columns) < highs.getNumCol():
            _, _, _, lower, upper, _ = highs.getCols(len(columns), _indices(columns))
            lower, upper = lower[: len(columns)], upper[: len(columns)]
            self.set_bounds(columns, values.clip(lower, upper), values.clip(lower, upper))
            highs.setOptionValue("mip_max_nodes", START_NODES)
            completed = self._read(self._run(search, None, None)).values
            highs.setOptionValue("mip_max_nodes", self._options.get("mip_max_nodes", _NO_LIMIT))
            self.set_bounds(columns, lower, upper)
            highs.clearSolver()
            if completed is None:
                return
            values = np.where(self._integer, np.rint(completed), completed)
        highs.setSolution(len(values), _indices(np.arange(len(values))), values)

    def _run(
        self, search: Search, on_solution: Callable[[Floats], None] | None, on_bound: Callable[[float], None] | None
    ) -> Ending:
        highs, listener = self._highs, Listener(search, on_solution, on_bound)
        has_integers = self._integer.any()
        # The simplex method measures its limit on a clock that runs on through all solves.
        highs.setOptionValue("time_limit", search.seconds_left() + (0 if has_integers else highs.getRunTime()))
        highs.setOptionValue("mip_rel_gap", self._options.get("mip_rel_gap", search.gap))
        if has_integers:
            highs.cbMipInterrupt.subscribe(listener.check_in)
            highs.cbMipImprovingSolution.subscribe(listener.improved)
        try:
            highs.run()
        finally:
            if has_integers:
                highs.cbMipInterrupt.clear()
                highs.cbMipImprovingSolution.clear()
        if listener.error:
            raise listener.error
        if highs.getModelStatus().name == "kMemoryLimit":
            raise MemoryError
        return _ENDINGS.get(highs.getModelStatus().name, Ending.FAILED)

    def _read(self, ending: Ending) -> Solution:
        if ending not in (Ending.OPTIMAL, Ending.STOPPED):
            return Solution(ending, bound=math.inf if ending is Ending.INFEASIBLE else -math.inf)
        info, found, feasible = self._highs.getInfo(), self._highs.getSolution(), 2
        has_values = ending is Ending.OPTIMAL or info.primal_solution_status == feasible
        values = np.array(found.col_value) if has_values else None
        objective = info.objective_function_value if has_values else math.inf
        if self._integer.any():
            bound = info.mip_dual_bound if info.mip_node_count >= 0 else -math.inf
            return Solution(ending, values, objective, bound, nodes=max(info.mip_node_count, 0))
        if ending is Ending.STOPPED:
            return Solution(ending, values, objective)
        duals, reduced_costs = np.array(found.row_dual), np.array(found.col_dual)
        return Solution(ending, values, objective, objective, duals, reduced_costs)

    def _solve_without_variables(self) -> Solution:
        rows = self._highs.getLp()
        if max(rows.row_lower_, default=0) > ROUNDING or min(rows.row_upper_, default=0) < -ROUNDING:
            return Solution(Ending.INFEASIBLE, bound=math.inf)
        return Solution(Ending.OPTIMAL, np.zeros(0), self._offset, self._offset, np.zeros(rows.num_row_), np.zeros(0))


def _indices(values: Ints | Flags) -> Any:
    return np.ascontiguousarray(values, dtype=np.int32)


def _arrays(matrix: SparseLines) -> tuple[Any, Any, Floats]:
    return _indices(matrix.start[:-1]), _indices(matrix.index), matrix.value


def _check(status: Any) -> None:
    if status.name == "kError":
        raise ValueError("HiGHS refused a number, an index or an option.")

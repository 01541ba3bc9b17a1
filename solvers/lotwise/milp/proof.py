"""Solving a program for a bound that can be called a proof."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lotwise.milp.highs import Option, Solver
from lotwise.milp.program import Program
from lotwise.milp.scaling import QuantityRange, Rescaled, guess_at_optimum, rescale
from lotwise.milp.solution import Ending, Solution
from lotwise.model import Floats, Ints
from lotwise.model.precision import STRICT_TOLERANCE
from lotwise.search import Search

MOST_RESCALINGS = 3
_SECOND_OPINION: dict[str, Option] = {"presolve": "off", "mip_feasibility_tolerance": STRICT_TOLERANCE}


@dataclass
class Prover:
    """HiGHS on a rescaled copy of `program`. Values and bounds come and go in the program's own units.

    Where the copy still has a wide range of numbers, presolve can cut off the optimum. The program is then solved a
    second time without it, and only the lower of the two bounds counts.
    """

    program: Program
    quantities: QuantityRange
    search: Search
    on_solution: Callable[[Floats], None] = lambda values: None
    on_bound: Callable[[float], None] = lambda bound: None
    options: Mapping[str, Option] = field(default_factory=dict)
    start: tuple[Floats, Ints] | None = None
    """Values for some columns, and those columns."""
    ranges: Sequence[tuple[int, float, float]] = ()
    """Columns, each with narrower bounds than the program's."""

    def solve(self, value: float = math.inf) -> Solution:
        """`value` is that of the best solution known. The bound is -inf unless it can be trusted."""
        value = value if value < math.inf else guess_at_optimum(self.program, self.quantities)
        for _ in range(MOST_RESCALINGS):
            scaled = rescale(self.program, self.quantities, value)
            first = self._run(scaled, self.options, scaled.is_well_scaled)
            if first.values is not None:
                value, self.start = first.objective, (first.values, np.arange(len(first.values)))
            if scaled.is_well_scaled(value) and first.ending is not Ending.FAILED:
                return first
            if first.ending is Ending.STOPPED:
                break
            if scaled.suits(value):
                return self._confirmed(scaled, first)
        return replace(first, bound=-math.inf)

    def _confirmed(self, scaled: Rescaled, first: Solution) -> Solution:
        second = self._run(scaled, {**self.options, **_SECOND_OPINION}, lambda bound: bound <= first.bound)
        better = first if first.objective < second.objective else second
        return replace(better, bound=min(first.bound, second.bound), nodes=first.nodes + second.nodes)

    def _run(self, scaled: Rescaled, options: Mapping[str, Option], is_trusted: Callable[[float], bool]) -> Solution:
        unit, worth = scaled.unit, scaled.objective_unit

        def on_bound(bound: float) -> None:
            if is_trusted(bound * worth):
                self.on_bound(bound * worth)

        solver = Solver(scaled.program, relaxed=False, **options)
        for column, lower, upper in self.ranges:
            solver.set_bounds(np.array([column]), lower / unit[column], upper / unit[column])
        if self.start is not None:
            values, columns = self.start
            solver.start_from(values / unit[columns], columns)
        found = solver.solve(self.search, lambda values: self.on_solution(values * unit), on_bound)
        found = replace(found, objective=found.objective * worth, bound=found.bound * worth)
        return found if found.values is None else replace(found, values=found.values * unit)

"""What the formulations have in common as methods: where they apply, and how they are solved and measured."""

import math
import time
from abc import abstractmethod
from collections.abc import Callable

from lotwise.methods.formulations.problem import LotSizingData
from lotwise.methods.method import EXACT, Family, Fit, Method, Pace, refuse_beyond
from lotwise.methods.single_item.conditions import refuse_fractions
from lotwise.milp import Ending, Program, Solver
from lotwise.milp.proof import Prover
from lotwise.milp.scaling import QuantityRange, guess_at_optimum, rescale
from lotwise.model import Feature, Floats, Scenario
from lotwise.model.precision import STRICT_TOLERANCE
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

MOST_TERMS = 10_000_000
PLAIN = frozenset({Feature.WHOLE_UNITS, Feature.CONSUMPTION_ORDER})
"""Whole demand gives whole orders, and lots that keep cost the same in any order."""

OrderReader = Callable[[Floats], Floats]
"""Turns the values of a solution into the order of each period."""


class Formulation(Method):
    """One item from one supplier, with a setup, a unit and a holding cost that may change by period."""

    family = Family.FORMULATION
    pace = Pace.SLOW
    automatic = False
    covers = PLAIN

    @abstractmethod
    def build(self, program: Program, problem: LotSizingData) -> OrderReader: ...

    def quantities(self, problem: LotSizingData) -> QuantityRange:
        """The range of its continuous variables."""
        return QuantityRange.of(problem.demand)

    def fit(self, group: Scenario) -> Fit:
        return refuse_beyond(group, self.covers) or refuse_fractions(group.items[0]) or EXACT

    def solve(self, group: Scenario, search: Search) -> Outcome:
        started, item, program = time.monotonic(), group.items[0], Program(MOST_TERMS)
        problem = LotSizingData(item, group.horizon)
        read_orders, quantities = self.build(program, problem), self.quantities(problem)
        sizes, relaxing = program.statistics(), time.monotonic()
        lp_bound = _relaxed_optimum(program, quantities, search) if program.integers().any() else math.inf
        started += time.monotonic() - relaxing

        def outcome(values: Floats, bound: float | None = None) -> Outcome:
            cost = float(program.objective.at(values)[0])
            statistics = sizes | {"seconds": time.monotonic() - started}
            if lp_bound is not None:
                statistics["lp_gap"] = max(0.0, 1 - lp_bound / cost) if cost > 0 else 0.0
            return Outcome((replay_orders(item, read_orders(values)[None, :]),), bound, statistics=statistics)

        found = Prover(
            program,
            quantities,
            search,
            on_solution=lambda values: search.report(outcome(values)),
            on_bound=lambda bound: search.report(Outcome(bound=bound)),
            # Half the gap and a strict idea of "whole" leave room for what a big-M makes of a setup of nearly 0.
            options={"mip_rel_gap": search.gap / 2, "mip_feasibility_tolerance": STRICT_TOLERANCE},
        ).solve()
        if found.values is not None:
            return outcome(found.values, found.bound if math.isfinite(found.bound) else None)
        note = None if found.ending is Ending.STOPPED else "The numbers are too far apart in size for this formulation."
        return Outcome(note=note, statistics=sizes | {"seconds": time.monotonic() - started})


def _relaxed_optimum(program: Program, quantities: QuantityRange, search: Search) -> float | None:
    scaled = rescale(program, quantities, guess_at_optimum(program, quantities))
    relaxation = Solver(scaled.program, relaxed=True).solve(search)
    return relaxation.objective * scaled.objective_unit if relaxation.ending is Ending.OPTIMAL else None

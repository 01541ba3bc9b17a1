"""Solves the general model to a proof: solve, polish, refine the curves where the solution landed, and again."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from lotwise.milp.dive import LARGE_PROGRAM, dive
from lotwise.milp.general.model import GeneralModel
from lotwise.milp.general.polish import Polisher
from lotwise.milp.highs import Option
from lotwise.milp.linear import Linear
from lotwise.milp.proof import Prover
from lotwise.milp.scaling import guess_at_optimum, rescale
from lotwise.milp.solution import Ending, Solution
from lotwise.model import Floats, Scenario
from lotwise.model.precision import RELATIVE_ROUNDING, STRICT_TOLERANCE
from lotwise.plan import Audit, Plan, audit, replay_orders
from lotwise.search import Search, contradicts, within_gap

MOST_BRANCHES = 200

Judge = Callable[[Plan, Audit], float | None]
"""The true objective of a plan that has passed the audit, or None if it breaks a constraint added to the model."""


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best that is known. It is proven if `within_gap(value, bound, gap)`."""

    plan: Plan | None = None
    audit: Audit | None = None
    value: float = math.inf
    bound: float = -math.inf
    statistics: dict[str, float] = field(default_factory=dict)

    @property
    def infeasible(self) -> bool:
        return self.plan is None and self.bound == math.inf


def optimise(
    model: GeneralModel,
    objective: Linear,
    search: Search,
    judge: Judge = lambda plan, report: report.net_cost,
    on_progress: Callable[[Optimum], None] = lambda best: None,
) -> Optimum:
    """Minimises `objective`, from `search.start` if the judge accepts it. It reports only to `on_progress`.

    Refinements stay in the model, so it can be solved again with more constraints or another objective.
    """
    model.program.minimise(objective)
    reach = model.least_left_out if objective is model.net_cost or model.least_left_out == math.inf else -math.inf
    return _BranchAndRefine(model, search, judge, on_progress, reach).run()


def _with_deliveries_replayed(scenario: Scenario, plan: Plan, report: Audit) -> Plan:
    """Repairs a plan that uses lots out of turn, by keeping its orders and using them in turn."""
    broken = {violation.item for violation in report.violations}
    return tuple(
        replay_orders(item, found.orders, found.demand, found.prices) if position in broken else found
        for position, (item, found) in enumerate(zip(scenario.items, plan, strict=True))
    )


@dataclass(frozen=True)
class _Branch:
    """A part of the search, with some integer variables held in ranges."""

    bound: float = -math.inf
    ranges: tuple[tuple[int, float, float], ...] = ()


class _BranchAndRefine:
    """HiGHS takes 0.000001 for 0. Where that buys something, the variable is branched on here, with exact bounds."""

    def __init__(
        self, model: GeneralModel, search: Search, judge: Judge, on_progress: Callable[[Optimum], None], reach: float
    ) -> None:
        self._model, self._search, self._judge, self._on_progress = model, search, judge, on_progress
        self._best = Optimum()
        self._open = [_Branch()]
        self._closed_bound = reach

    def run(self) -> Optimum:
        if self._search.start is not None:
            self._consider(self._search.start, announce=False)
        if self._dive_from_relaxation():
            self._dive_from_relaxation()
        branchings = 0
        while self._open and not self._search.should_stop() and branchings < MOST_BRANCHES:
            branch = self._open.pop()
            followers = self._explore(branch)
            branchings += len(followers) > 1
            self._open += followers
            self._raise_bound(math.inf)
        return self._best

    def _dive_from_relaxation(self) -> bool:
        """A strong relaxation gives a good plan at once, and often the proof. True if it is worth another dive."""
        program, quantities = self._model.program, self._model.quantities()
        self._best = replace(self._best, statistics=program.statistics())
        value = self._best.value if self._best.plan else guess_at_optimum(program, quantities)
        scaled = rescale(program, quantities, value)

        def on_bound(scaled_bound: float) -> None:
            if scaled.suits(bound := scaled_bound * scaled.objective_unit):
                self._open = [_Branch(bound)]
                self._raise_bound(bound)

        values = dive(scaled.program, self._search, on_bound)
        polished = None if values is None else Polisher(self._model).finish(values * scaled.unit, self._search)
        if polished is None:
            return False
        self._consider(self._model.plan(polished))
        return self._best.plan is None and self._model.refine(polished)

    def _explore(self, branch: _Branch) -> list[_Branch]:
        if self._is_proven_by(branch.bound):
            self._closed_bound = min(self._closed_bound, branch.bound)
            return []
        polisher = Polisher(self._model)
        solution = self._solve(branch, polisher)
        branch = replace(branch, bound=max(branch.bound, solution.bound))
        if solution.values is not None:
            if (polished := polisher.finish(solution.values, self._search)) is not None:
                self._consider(self._model.plan(polished))
            if solution.ending is Ending.OPTIMAL and not self._is_proven_by(branch.bound):
                landed = [values for values in (polished, solution.values) if values is not None]
                if sum(map(self._model.refine, landed)):
                    return [branch]
                if halves := self._split(branch, solution.values):
                    return halves
        self._closed_bound = min(self._closed_bound, branch.bound)
        return []

    def _solve(self, branch: _Branch, polisher: Polisher) -> Solution:
        model, best = self._model, self._best

        def on_solution(values: Floats) -> None:
            if (polished := polisher.polish(values)) is not None:
                self._consider(model.plan(polished))

        def on_bound(bound: float) -> None:
            self._raise_bound(max(bound, branch.bound))

        options: dict[str, Option] = {"mip_rel_gap": self._search.gap * (0.5 if model.approximations else 0.9)}
        if best.plan is not None or model.program.term_count < LARGE_PROGRAM:
            options["mip_heuristic_run_feasibility_jump"] = False  # It only looks for a first solution.
        start = None if best.plan is None else model.orders_of(best.plan)
        prover = Prover(
            model.program, model.quantities(), self._search, on_solution, on_bound, options, start, branch.ranges
        )
        solution = prover.solve(best.value)
        nodes = best.statistics.get("nodes", 0) + solution.nodes
        self._best = replace(self._best, statistics=model.program.statistics() | {"nodes": nodes})
        return solution

    def _split(self, branch: _Branch, values: Floats) -> list[_Branch]:
        program = self._model.program
        matrix, (lower, upper) = program.matrix(), program.column_bounds()
        for column, least, most in branch.ranges:
            lower[column], upper[column] = least, most
        leverage = np.zeros(program.column_count)
        np.maximum.at(leverage, matrix.index, np.abs(matrix.value))
        leak = np.abs(values - np.rint(values)) * leverage * (program.integers() & (lower < upper))
        if leak.max(initial=0) < STRICT_TOLERANCE:
            return []
        column = int(leak.argmax())
        below = min(max(math.floor(values[column]), lower[column]), upper[column] - 1)
        sides = ((column, lower[column], below), (column, below + 1, upper[column]))
        return [_Branch(branch.bound, (*branch.ranges, side)) for side in sides]

    def _consider(self, plan: Plan, *, announce: bool = True) -> None:
        report = audit(self._model.scenario, plan)
        if not report.valid:
            plan = _with_deliveries_replayed(self._model.scenario, plan, report)
            report = audit(self._model.scenario, plan)
        value = self._judge(plan, report) if report.valid else None
        if value is not None and value <= self._best.value + RELATIVE_ROUNDING * abs(value):
            bound = -math.inf if contradicts(self._best.bound, value) else self._best.bound
            self._best = replace(self._best, plan=plan, audit=report, value=value, bound=bound)
            if announce:
                self._on_progress(self._best)

    def _is_proven_by(self, bound: float) -> bool:
        return self._best.plan is not None and within_gap(self._best.value, bound, self._search.gap)

    def _raise_bound(self, current: float) -> None:
        bound = min(current, self._closed_bound, *(branch.bound for branch in self._open))
        if bound > self._best.bound and not contradicts(bound, self._best.value):
            self._best = replace(self._best, bound=min(bound, self._best.value))
            self._on_progress(self._best)

"""What a running method is told, and what it reports."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from lotwise.model import Cell, Path, Scenario
from lotwise.model.paths import replace_at
from lotwise.model.precision import NEGLIGIBLE, ROUNDING, SOLVER_TOLERANCE
from lotwise.plan import Plan

DEFAULT_GAP = 1e-6

Scores = tuple[float, ...]
"""A plan's score on each stage of a lexicographic objective: lower is better, and earlier stages come first."""


@dataclass(frozen=True)
class Repair:
    """A change of inputs that has been seen to give a plan."""

    advice: str
    values: Mapping[Path, object]
    kind: str = ""
    """Names the rule that it relaxes, so that other items can get the same. Blank if it relaxes several."""

    def applied_to(self, scenario: Scenario) -> Scenario:
        for path, value in self.values.items():
            scenario = replace_at(scenario, path, value)
        return scenario


@dataclass(frozen=True)
class Explanation:
    """Why no plan exists and the smallest change that would help, with the inputs involved."""

    message: str
    cells: tuple[Cell, ...] = ()
    cause: str = ""
    """The message without its advice."""
    repairs: tuple[Repair, ...] = ()
    """Each repair gives a plan by itself."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a method has found for one group of items. All of it is optional: an empty outcome gives up.

    A method never says "optimal". It gives a bound, and the plan is optimal if its audited cost meets that.
    """

    plan: Plan | None = None
    bound: float | None = None
    """A proven lower bound on cost minus revenue."""
    infeasible: bool = False
    """It is proven that no plan exists."""
    explanation: Explanation | None = None
    note: str | None = None
    """For the planner: why there is no plan or no proof."""
    statistics: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Search:
    """The terms of one run of a method. `Search()` runs to the end and reports to nobody."""

    gap: float = DEFAULT_GAP
    deadline: float = math.inf
    """When to stop, on the clock of `time.monotonic`."""
    start: Plan | None = None
    """The best plan so far; it has passed the audit."""
    bound: float | None = None
    """The best bound so far."""
    report: Callable[[Outcome], None] = lambda outcome: None
    """Takes a better plan or bound as soon as there is one, from any thread. What is reported survives a stop."""
    stop_requested: Callable[[], bool] = lambda: False

    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def should_stop(self) -> bool:
        return time.monotonic() >= self.deadline or self.stop_requested()


def within_gap(value: float, bound: float | None, gap: float) -> bool:
    """Whether `bound` proves a plan that costs `value`."""
    return bound is not None and value - bound <= absolute_gap(value, gap)


def absolute_gap(value: float, gap: float) -> float:
    """How far below `value` a bound may be and still prove it. The small allowance is for rounding near a cost of 0."""
    return max(gap, ROUNDING) * abs(value) + SOLVER_TOLERANCE


def contradicts(bound: float, value: float) -> bool:
    """Whether `bound` is above an audited plan's `value` by more than a proof may be off, and so proves nothing."""
    return bound > value + DEFAULT_GAP * (1 + abs(value))


def score_tolerance(score: float) -> float:
    """Scores that differ by less than this are the same to a solver."""
    return NEGLIGIBLE + ROUNDING * abs(score)


def proves(bound: float, score: float, gap: float) -> bool:
    return score - bound <= gap * abs(score) + score_tolerance(score)


def compare(scores: Scores, others: Scores) -> int:
    """-1 if `scores` is the better on the first stage that differs to a solver, 1 if the worse, and 0 if none does."""
    pairs = zip(scores, others, strict=True)
    return next((-1 if a < b else 1 for a, b in pairs if abs(a - b) > score_tolerance(b)), 0)


def no_worse(scores: Scores, others: Scores) -> bool:
    return compare(scores, others) <= 0

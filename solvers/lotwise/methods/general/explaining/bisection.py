"""Relaxations that the model cannot make elastic: a deletion filter picks the edits, and bisection their size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lotwise.methods.general.explaining.oracle import FeasibilityOracle
from lotwise.methods.general.explaining.relaxation import InputEdit, RuleRelaxation, apply
from lotwise.model import Scenario

MOST_STEPS = 2**40


def next_size(too_few: int, enough: int) -> int:
    """Doubles from 1 until it finds enough, and then halves the range."""
    return min(2 * too_few + 1, (too_few + enough) // 2)


@dataclass(frozen=True)
class BisectedRelaxation(RuleRelaxation):
    edits: Callable[[Scenario, int], Iterator[InputEdit]]
    gradual: bool = False
    """Whether the edits grow with their second argument, a number of steps."""

    @property
    def kind(self) -> str:
        return self.edits.__name__

    def relax_fully(self, scenario: Scenario) -> Scenario:
        return apply(scenario, self.edits(scenario, MOST_STEPS))

    def least_repair(self, scenario: Scenario, oracle: FeasibilityOracle) -> list[InputEdit] | None:
        def is_enough(edits: list[InputEdit]) -> bool:
            return bool(edits) and not oracle.search.should_stop() and oracle.has_plan(apply(scenario, edits))

        repair = list(self.edits(scenario, MOST_STEPS))
        if not is_enough(repair):
            return None
        for edit in reversed(repair.copy()):
            if is_enough(rest := [other for other in repair if other is not edit]):
                repair = rest
        needed, too_few, enough = {edit.path for edit in repair}, 0, MOST_STEPS
        while self.gradual and too_few + 1 < enough:
            steps = next_size(too_few, enough)
            if is_enough(smaller := [edit for edit in self.edits(scenario, steps) if edit.path in needed]):
                repair, enough = smaller, steps
            else:
                too_few = steps
        return repair

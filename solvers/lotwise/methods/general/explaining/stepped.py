"""Levers that are tried rather than measured: each makes its edits by a number of steps, found by halving."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lotwise.methods.general.explaining.remedy import Edit, Lever, Remedy, apply
from lotwise.methods.general.explaining.trials import Trials
from lotwise.model import Scenario

MOST_STEPS = 2**40


@dataclass(frozen=True)
class SteppedLever(Lever):
    edits: Callable[[Scenario, int], Iterator[Edit]]
    gradual: bool = False
    """Whether the number of steps matters."""

    def lift(self, scenario: Scenario) -> Scenario:
        return apply(scenario, self.edits(scenario, MOST_STEPS))

    def ease(self, scenario: Scenario, trials: Trials) -> Remedy | None:
        def helps(edits: Remedy) -> bool:
            return bool(edits) and not trials.search.should_stop() and trials.has_plan(apply(scenario, edits))

        remedy = list(self.edits(scenario, MOST_STEPS))
        if not helps(remedy):
            return None
        for edit in reversed(remedy.copy()):
            if helps(rest := [other for other in remedy if other is not edit]):
                remedy = rest
        needed, too_few, enough = {edit.path for edit in remedy}, 0, MOST_STEPS
        while self.gradual and too_few + 1 < enough:
            steps = min(2 * too_few + 1, (too_few + enough) // 2)
            if helps(smaller := [edit for edit in self.edits(scenario, steps) if edit.path in needed]):
                remedy, enough = smaller, steps
            else:
                too_few = steps
        return remedy

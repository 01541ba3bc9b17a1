"""Goals without targets are separable: a sum is lexicographically least when each of its parts is."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lotwise.model import Scenario
from lotwise.model.links import independent_groups
from lotwise.objectives.lexicographic import StagedOutcome
from lotwise.plan import Plan
from lotwise.search import Outcome, Search

REPORT_SECONDS = 0.3


def is_separable(scenario: Scenario) -> bool:
    without_targets = bool(scenario.goals) and not any(goal.target for goal in scenario.goals)
    return without_targets and len(independent_groups(scenario)) > 1


def solve_by_group(
    scenario: Scenario, start: Plan, search: Search, solve: Callable[[Scenario, Search], StagedOutcome]
) -> StagedOutcome:
    """Improves `start` one group of items at a time."""
    plan, bounds, note = list(start), [0.0] * (len(scenario.goals) + 1), None
    next_report = 0.0

    def take(positions: tuple[int, ...], outcome: Outcome) -> None:
        nonlocal next_report
        for position, item_plan in zip(positions, outcome.plan or (), strict=False):
            plan[position] = item_plan
        if time.monotonic() >= next_report:
            search.report(Outcome(tuple(plan)))
            next_report = time.monotonic() + REPORT_SECONDS * (1 + len(plan) / 500)

    for positions in independent_groups(scenario):
        if search.should_stop():
            return StagedOutcome(tuple(plan))
        own = tuple([plan[position] for position in positions])
        outcome = solve(
            scenario.part(positions), replace(search, start=own, bound=None, report=partial(take, positions))
        )
        take(positions, outcome)
        bounds = [total + bound for total, bound in zip(bounds, outcome.stage_bounds, strict=False)]
        note = note or outcome.note
    return StagedOutcome(tuple(plan), note=note, stage_bounds=tuple(bounds))

"""Solving one scenario for every pair of a demand tolerance and a budget tolerance (Grewal 1999, table 3.4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lotwise.model import Fuzzy, Scenario
from lotwise.objectives.run import Solve
from lotwise.objectives.stop_only import StopOnlyObserver
from lotwise.result import Observer, Options, Result, Status


@dataclass(frozen=True)
class SweepCell:
    """The figures of one solve. It holds no plan, so that a sweep of a large scenario stays small."""

    demand_tolerance: float
    budget_tolerance: float
    status: Status
    satisfaction: float | None
    cost: float | None
    message: str | None


def with_tolerances(scenario: Scenario, demand: float, budget: float) -> Scenario:
    """The scenario with these two tolerances. It keeps its budget, and the tolerances of single items and periods."""
    return replace(scenario, fuzzy=replace(scenario.fuzzy or Fuzzy(), demand_tolerance=demand, budget_tolerance=budget))


def sweep(
    solve: Solve,
    scenario: Scenario,
    demand_tolerances: Sequence[float],
    budget_tolerances: Sequence[float],
    options: Options | None = None,
    observer: Observer | None = None,
) -> Iterator[SweepCell]:
    """Solves row by row, each cell from the one before. The time limit is for a cell; a stop ends the sweep."""
    options, watcher = options or Options(), StopOnlyObserver((observer or Observer()).should_stop)
    previous: Result | None = options.previous
    for demand in demand_tolerances:
        for budget in budget_tolerances:
            previous = solve(with_tolerances(scenario, demand, budget), replace(options, previous=previous), watcher)
            if watcher.should_stop():
                return
            yield SweepCell(demand, budget, previous.status, previous.satisfaction, previous.cost, previous.message)

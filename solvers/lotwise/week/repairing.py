"""One kind of repair for every item that has no plan."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from lotwise.methods.general.explaining.bisection import MOST_STEPS, BisectedRelaxation, next_size
from lotwise.methods.general.explaining.diagnosis import RELAXATIONS
from lotwise.methods.general.explaining.elastic import OpeningStockRelaxation, with_lot
from lotwise.methods.general.explaining.oracle import FeasibilityOracle
from lotwise.methods.general.explaining.relaxation import apply
from lotwise.model import Item, Scenario
from lotwise.plan import trace
from lotwise.result import Observer, Options, Result, Status
from lotwise.search import Search
from lotwise.week.unplanned import groups_without_plan

Solve = Callable[[Scenario, Options, Observer], Result]


@dataclass(frozen=True)
class RepairedItems:
    scenario: Scenario
    repaired: int
    left: int
    """How many items still have no plan."""


def repair_all(result: Result, kind: str, solve: Solve, search: Search) -> RepairedItems:
    """Gives each item without a plan a repair of one `Repair.kind`, sized for it, where that is seen to give a plan.

    Items that stand alone are tried together, in a few ordinary solves. Linked items, and limits that must move by
    period, take an elastic program each. What has been found when `search` stops is kept.
    """
    scenario, relaxation = result.scenario, RELAXATIONS[kind]
    groups, trials = groups_without_plan(result), _Trials(scenario.plain(), solve, search)
    alone = {group[0]: scenario.items[group[0]] for group in groups if len(group) == 1}
    changed: dict[int, Item] = {}
    if isinstance(relaxation, BisectedRelaxation):
        changed = trials.least_steps(relaxation, alone)
    elif isinstance(relaxation, OpeningStockRelaxation):
        changed = trials.with_missing_stock(alone)
    else:
        alone = {}
    for group in groups:
        if group[0] in alone or search.should_stop():
            continue
        part = scenario.plain().part(group)
        if edits := relaxation.least_repair(part, FeasibilityOracle(search)):
            repaired = apply(part, edits)
            changed.update(zip(group, repaired.items, strict=True))
            if repaired.resources != scenario.resources:
                scenario = replace(scenario, resources=repaired.resources)
    return RepairedItems(scenario.with_items(changed), len(changed), sum(map(len, groups)) - len(changed))


class _UntilDecided(Observer):
    """Stops once it is known which items have a plan, since neither proofs nor explanations are wanted."""

    def __init__(self, search: Search) -> None:
        self._search, self._decided = search, False

    def on_progress(self, snapshot: Result) -> None:
        self._decided = all(item.status != Status.STOPPED for item in snapshot.items)

    def should_stop(self) -> bool:
        return self._decided or self._search.should_stop()


class _Trials:
    """Tries changed items, each under its position in the scenario."""

    def __init__(self, scenario: Scenario, solve: Solve, search: Search) -> None:
        self._scenario, self._solve, self._search = scenario, solve, search

    def least_steps(self, relaxation: BisectedRelaxation, items: Mapping[int, Item]) -> dict[int, Item]:
        """Bisects the size of the edit for all items at once."""

        def relaxed(position: int, steps: int) -> Item:
            part = self._scenario.part([position])
            return apply(part, relaxation.edits(part, steps)).items[0]

        fully = {at: item for at in items if (item := relaxed(at, MOST_STEPS)) is not items[at]}
        best = self._with_plan(fully)
        ranges = dict.fromkeys(best if relaxation.gradual else (), (0, MOST_STEPS))
        while ranges and not self._search.should_stop():
            sizes = {at: next_size(*bounds) for at, bounds in ranges.items()}
            tried = {at: relaxed(at, steps) for at, steps in sizes.items()}
            same = {at: item for at, item in tried.items() if item == best[at]}
            best |= (enough := same | self._with_plan({at: item for at, item in tried.items() if at not in same}))
            narrowed = {
                at: (low, sizes[at]) if at in enough else (sizes[at], high) for at, (low, high) in ranges.items()
            }
            ranges = {at: (low, high) for at, (low, high) in narrowed.items() if low + 1 < high}
        return best

    def with_missing_stock(self, items: Mapping[int, Item]) -> dict[int, Item]:
        """Adds to the stock on hand what best effort leaves short, and what it lacks of the safety stock."""
        part = replace(self._scenario.part(items), best_effort=True) if items else None
        found = part and self._solve(part, Options(), _UntilDecided(self._search))
        stocked = {}
        for row, (position, item) in enumerate(items.items()):
            if found and (plan := found.items[row].plan):
                traced = trace(found.scenario, row, plan)
                if missing := math.ceil(round(100 * (traced.short.sum() + traced.below_safety.max()), 4)) / 100:
                    stocked[position] = replace(item, opening_stock=with_lot(item, missing))
        return self._with_plan(stocked)

    def _with_plan(self, items: Mapping[int, Item]) -> dict[int, Item]:
        if not items:
            return {}
        result = self._solve(self._scenario.with_items(items).part(items), Options(), _UntilDecided(self._search))
        return {at: item for (at, item), found in zip(items.items(), result.items, strict=True) if found.plan}

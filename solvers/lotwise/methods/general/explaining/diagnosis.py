"""Diagnoses infeasibility: the first violation, its causes, and repairs."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lotwise.methods.general.explaining import edits
from lotwise.methods.general.explaining.bisection import BisectedRelaxation
from lotwise.methods.general.explaining.elastic import LimitRelaxation, OpeningStockRelaxation
from lotwise.methods.general.explaining.oracle import FeasibilityOracle
from lotwise.methods.general.explaining.relaxation import InputEdit, RuleRelaxation, apply, as_repair
from lotwise.methods.general.explaining.violations import contradiction, first_violation
from lotwise.methods.general.explaining.wording import sentence
from lotwise.model import Scenario
from lotwise.search import Explanation, Search

MOST_REPAIRS = 3
MOST_CAUSES = 2
MOST_CELLS = 50
FURTHER_REPAIR_SECONDS = 3.0
"""After this long the search ends as soon as it has one repair."""

_CAPACITY = "The capacity{whose} is {value} in {period}."
_RULES: tuple[RuleRelaxation, ...] = (
    BisectedRelaxation(edits.round_demand),
    LimitRelaxation("pinned", "pinned order", "The order{whose} in {period} is pinned at {value}."),
    LimitRelaxation("capacity", "capacity", _CAPACITY),
    LimitRelaxation("resources", "capacity", _CAPACITY),
    LimitRelaxation("max_stock", "stock limit", "The stock limit{whose} is {value} in {period}."),
    LimitRelaxation("safety_stock", "safety stock", "The safety stock{whose} is {value} in {period}."),
    BisectedRelaxation(edits.raise_highest_prices, gradual=True),
    BisectedRelaxation(edits.lower_lowest_prices, gradual=True),
    BisectedRelaxation(edits.lower_minimum_orders, gradual=True),
    BisectedRelaxation(edits.extend_shelf_lives, gradual=True),
    BisectedRelaxation(edits.extend_cost_curves, gradual=True),
    BisectedRelaxation(edits.break_packs),
    BisectedRelaxation(edits.free_consumption),
    BisectedRelaxation(edits.free_prices),
    BisectedRelaxation(edits.allow_fractions),
)
_LEAD_TIME, _DECAY = BisectedRelaxation(edits.shorten_lead_times, gradual=True), BisectedRelaxation(edits.stop_decay)
_BACKLOG = BisectedRelaxation(edits.allow_backlog, gradual=True)
_LOST_SALES = BisectedRelaxation(edits.allow_lost_sales)
_ALONE = (*_RULES, OpeningStockRelaxation(), _BACKLOG, _LEAD_TIME, _LOST_SALES)
_TOGETHER = (*_RULES, _BACKLOG, _LEAD_TIME, _DECAY, _LOST_SALES)
"""The relaxations to try one at a time, and those to combine, each in the order that a planner would prefer."""
RELAXATIONS = {relaxation.kind: relaxation for relaxation in _ALONE}


@dataclass(frozen=True)
class Diagnosis:
    violation: Explanation
    shows_cause: bool
    repairs: tuple[list[InputEdit], ...] = ()
    """Each repair gives a plan by itself."""
    kinds: tuple[str, ...] = ()
    """The kind of each repair."""

    def explanation(self) -> Explanation:
        made = [edit for repair in self.repairs for edit in repair]
        named = {cell.path for cell in self.violation.cells}
        causes = list(dict.fromkeys(edit.cause for edit in made if edit.cause and edit.path not in named))
        sentences = [self.violation.message, *causes[: 0 if self.shows_cause else MOST_CAUSES]]
        cause, repairs = " ".join(sentences), tuple(map(as_repair, self.repairs, self.kinds))
        if repairs:
            *others, last = [repair.advice for repair in repairs]
            comma = "; " if any("," in advice for advice in (*others, last)) else ", "
            sentences.append(sentence(comma.join([*others, f"or {last}"]) if others else last))
        cells = dict.fromkeys([*self.violation.cells, *(cell for edit in made for cell in edit.cells)])
        return Explanation(" ".join(sentences), tuple(cells)[:MOST_CELLS], cause, repairs)


def diagnose(scenario: Scenario, search: Search) -> Iterator[Diagnosis]:
    """Yields the diagnosis of an infeasible scenario again each time that a repair is added."""
    oracle, give_up_at = FeasibilityOracle(search), time.thread_time() + FURTHER_REPAIR_SECONDS
    obvious = contradiction(scenario)
    diagnosis = Diagnosis(obvious or first_violation(scenario, oracle), shows_cause=obvious is not None)
    yield diagnosis
    for relaxation in _ALONE:
        found = len(diagnosis.repairs)
        if search.should_stop() or found == MOST_REPAIRS or (found and time.thread_time() > give_up_at):
            return
        if repair := relaxation.least_repair(scenario, oracle):
            diagnosis = replace(
                diagnosis, repairs=(*diagnosis.repairs, repair), kinds=(*diagnosis.kinds, relaxation.kind)
            )
            yield diagnosis
    if not diagnosis.repairs and (repair := _joint_repair(scenario, oracle)):
        yield replace(diagnosis, repairs=(repair,), kinds=("",))


def _joint_repair(scenario: Scenario, oracle: FeasibilityOracle) -> list[InputEdit] | None:
    """A deletion filter: relaxes every rule, restores those that it can, and relaxes the rest as little as it must."""

    def relaxed(changed: Scenario, relaxations: list[RuleRelaxation]) -> Scenario:
        for relaxation in reversed(relaxations):
            changed = relaxation.relax_fully(changed)
        return changed

    needed = [relaxation for relaxation in _TOGETHER if relaxation.relax_fully(scenario) is not scenario]
    for relaxation in needed[::-1]:
        if oracle.has_plan(relaxed(scenario, rest := [other for other in needed if other is not relaxation])):
            needed = rest
    repair: list[InputEdit] = []
    while needed:
        relaxation = needed.pop()
        repair[:0] = relaxation.least_repair(relaxed(apply(scenario, repair), needed), oracle) or []
    return repair if repair and oracle.has_plan(apply(scenario, repair)) else None

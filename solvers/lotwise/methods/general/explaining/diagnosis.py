"""Puts a symptom, its causes and the remedies together."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lotwise.methods.general.explaining import edits
from lotwise.methods.general.explaining.measured import LimitLever, OpeningStockLever
from lotwise.methods.general.explaining.remedy import Lever, Remedy, apply, as_repair
from lotwise.methods.general.explaining.stepped import SteppedLever
from lotwise.methods.general.explaining.symptoms import contradiction, first_broken_rule
from lotwise.methods.general.explaining.trials import Trials
from lotwise.methods.general.explaining.wording import sentence
from lotwise.model import Scenario
from lotwise.search import Explanation, Search

MOST_REMEDIES = 3
MOST_CAUSES = 2
MOST_CELLS = 50
PATIENCE_SECONDS = 3.0
"""How long further remedies are looked for, once there is one."""

_CAPACITY = "The capacity{whose} is {value} in {period}."
_RULES: tuple[Lever, ...] = (
    SteppedLever(edits.round_demand),
    LimitLever("pinned", "pinned order", "The order{whose} in {period} is pinned at {value}."),
    LimitLever("capacity", "capacity", _CAPACITY),
    LimitLever("resources", "capacity", _CAPACITY),
    LimitLever("max_stock", "stock limit", "The stock limit{whose} is {value} in {period}."),
    LimitLever("safety_stock", "safety stock", "The safety stock{whose} is {value} in {period}."),
    SteppedLever(edits.raise_highest_prices, gradual=True),
    SteppedLever(edits.lower_lowest_prices, gradual=True),
    SteppedLever(edits.lower_minimum_orders, gradual=True),
    SteppedLever(edits.extend_shelf_lives, gradual=True),
    SteppedLever(edits.extend_cost_curves, gradual=True),
    SteppedLever(edits.break_packs),
    SteppedLever(edits.free_consumption),
    SteppedLever(edits.free_prices),
    SteppedLever(edits.allow_fractions),
)
_LEAD_TIME, _DECAY = SteppedLever(edits.shorten_lead_times, gradual=True), SteppedLever(edits.stop_decay)
_BACKLOG, _LOST_SALES = SteppedLever(edits.allow_backlog, gradual=True), SteppedLever(edits.allow_lost_sales)
_ALONE = (*_RULES, OpeningStockLever(), _BACKLOG, _LEAD_TIME, _LOST_SALES)
_TOGETHER = (*_RULES, _BACKLOG, _LEAD_TIME, _DECAY, _LOST_SALES)
"""Both in the order in which a planner would rather pull them."""


@dataclass(frozen=True)
class Diagnosis:
    symptom: Explanation
    shows_cause: bool
    remedies: tuple[Remedy, ...] = ()
    """Each is enough by itself."""

    def explanation(self) -> Explanation:
        made = [edit for remedy in self.remedies for edit in remedy]
        named = {cell.path for cell in self.symptom.cells}
        causes = list(dict.fromkeys(edit.cause for edit in made if edit.cause and edit.path not in named))
        sentences = [self.symptom.message, *causes[: 0 if self.shows_cause else MOST_CAUSES]]
        cause, repairs = " ".join(sentences), tuple(map(as_repair, self.remedies))
        if repairs:
            *others, last = [repair.advice for repair in repairs]
            comma = "; " if any("," in advice for advice in (*others, last)) else ", "
            sentences.append(sentence(comma.join([*others, f"or {last}"]) if others else last))
        cells = dict.fromkeys([*self.symptom.cells, *(cell for edit in made for cell in edit.cells)])
        return Explanation(" ".join(sentences), tuple(cells)[:MOST_CELLS], cause, repairs)


def diagnose(scenario: Scenario, search: Search) -> Iterator[Diagnosis]:
    """Ever fuller accounts of a scenario that has no plan."""
    trials, patience_ends = Trials(search), time.thread_time() + PATIENCE_SECONDS
    obvious = contradiction(scenario)
    diagnosis = Diagnosis(obvious or first_broken_rule(scenario, trials), shows_cause=obvious is not None)
    yield diagnosis
    for lever in _ALONE:
        found = len(diagnosis.remedies)
        if search.should_stop() or found == MOST_REMEDIES or (found and time.thread_time() > patience_ends):
            return
        if remedy := lever.ease(scenario, trials):
            diagnosis = replace(diagnosis, remedies=(*diagnosis.remedies, remedy))
            yield diagnosis
    if not diagnosis.remedies and (remedy := _combine(scenario, trials)):
        yield replace(diagnosis, remedies=(remedy,))


def _combine(scenario: Scenario, trials: Trials) -> Remedy | None:
    """Lifts every rule, puts back those that can be, and then eases each of the rest no more than it must."""

    def lifted(changed: Scenario, levers: list[Lever]) -> Scenario:
        for lever in reversed(levers):
            changed = lever.lift(changed)
        return changed

    needed = [lever for lever in _TOGETHER if lever.lift(scenario) is not scenario]
    for lever in needed[::-1]:
        if trials.has_plan(lifted(scenario, rest := [other for other in needed if other is not lever])):
            needed = rest
    remedy: Remedy = []
    while needed:
        lever = needed.pop()
        remedy[:0] = lever.ease(lifted(apply(scenario, remedy), needed), trials) or []
    return remedy if remedy and trials.has_plan(apply(scenario, remedy)) else None

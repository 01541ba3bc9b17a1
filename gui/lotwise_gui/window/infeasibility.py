"""When no plan exists: the explanation, its repairs, and a button to each input that it is about."""

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from lotwise.model import Cell, Path, Scenario
from lotwise.model.paths import value_at
from lotwise.result import Result, Status
from lotwise.search import Repair, Search
from lotwise.week.unplanned import best_effort_helps, groups_without_plan
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.document import Document
from lotwise_gui.editors.changes import set_value
from lotwise_gui.editors.fields import field_at
from lotwise_gui.formatting import counted, sentence
from lotwise_gui.shell.banners import Banners, Buttons

if TYPE_CHECKING:
    from lotwise.week.repairing import RepairedItems

KEY, OUTCOME = "infeasible", "repaired"
BEST_EFFORT = "Plan even if stock runs short or leaves its limits, and show by how much."
SECONDS_FOR_ALL = 120
MOST_BUTTONS = 3


class Infeasibility(QObject):
    def __init__(self, document: Document, banners: Banners, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._banners = document, banners
        self._explained: Result | None = None
        self.runner = Runner(self)
        self._trying: Scenario | None = None
        """The banner about a repair for all items stays for as long as this is the scenario."""
        document.result_changed.connect(self._refresh)
        document.inputs_changed.connect(self._forget_trial)

    def _refresh(self) -> None:
        result = self._document.current_result
        if result is None or result.status != Status.INFEASIBLE:
            self._explained = None
            self._banners.hide(KEY)
        elif result is not self._explained:
            self._explained = result
            firsts = list({cell.path: cell for cell in reversed(result.cells)}.values())[::-1]
            firsts.sort(key=result.cells.index)
            scenario, reveal = result.scenario, self._document.reveal
            buttons = {_name(scenario, cell): partial(reveal, cell) for cell in firsts[:MOST_BUTTONS]}
            self._show(result, buttons)

    def _show(self, result: Result, buttons: Buttons) -> None:
        text, first = result.message or "No plan can meet all the rules.", result.explanation
        repairs = {f"{sentence(repair.advice)}.": repair for repair in (first.repairs if first else ())}
        offers: dict[str, Callable[[], object]] = {}
        if best_effort_helps(result):
            offers[BEST_EFFORT] = partial(set_value, self._document, ("best_effort",), True)
        offers |= {offer: partial(self._apply, repair) for offer, repair in repairs.items()}
        groups = groups_without_plan(result)
        if first and offers:
            scope = f"{counted(sum(map(len, groups)), 'item')} have no plan. " if len(groups) > 1 else ""
            text = (
                f"{scope}{first.cause or first.message} {'Any one of these' if len(offers) > 1 else 'This'} repairs it:"
            )
        kinds = {offer: repair.kind for offer, repair in repairs.items() if repair.kind and len(groups) > 1}
        for_all = {offer: partial(self._try_for_all, result, kind) for offer, kind in kinds.items()}
        self._banners.show(KEY, text, "error", buttons, offers, for_all)

    def _try_for_all(self, result: Result, kind: str) -> None:
        self._trying = result.scenario
        stop = {"Stop, and keep those found": self.runner.stop}
        self._banners.show(OUTCOME, "Trying that repair on each item without a plan…", "info", stop)
        self.runner.start(partial(_repair_all, result, kind), self._apply_to_all)

    def _apply_to_all(self, found: "RepairedItems") -> None:
        self._document.set_scenario(found.scenario, f"Repair {counted(found.repaired, 'item')}")
        rest = f" No such repair was found for {counted(found.left, 'more item')}." if found.left else ""
        self._banners.show(OUTCOME, f"Repaired {counted(found.repaired, 'item')}.{rest}")
        self._trying = self._document.scenario

    def _forget_trial(self) -> None:
        if self._trying and self._trying is not self._document.scenario:
            self._trying = None
            self.runner.cancel()
            self._banners.hide(OUTCOME)

    def _apply(self, repair: Repair) -> None:
        """Applies a repair and goes to the input that it changed, since a new cost is only a guess."""
        path, before = list(repair.values)[-1], self._document.scenario
        self._document.set_scenario(repair.applied_to(before), "Apply repair")
        self._document.reveal(Cell(path, _first_change(before, self._document.scenario, path)))


def _repair_all(result: Result, kind: str, job: BackgroundJob) -> "RepairedItems":
    from lotwise.solving import solve  # These bring in every method, which the first window should not wait for.
    from lotwise.week.repairing import repair_all

    search = Search(deadline=time.monotonic() + SECONDS_FOR_ALL, stop_requested=job.should_stop)
    return repair_all(result, kind, solve, search)


def _first_change(before: Scenario, after: Scenario, path: Path) -> int | None:
    """Returns the first period in which an input changed, or None unless the input now varies by period."""
    new = value_at(after, path)
    if not (field_at(after, path).by_period and isinstance(new, tuple)):
        return None
    old = value_at(before, path)
    olds = old if isinstance(old, tuple) else (old,) * len(new)
    return next((period for period, value in enumerate(new) if value != olds[period]), None)


def _name(scenario: Scenario, cell: Cell) -> str:
    field = field_at(scenario, cell.path)
    owner = field.owner
    if cell.path[:1] == ("items",) and len(scenario.items) > 1:
        owner = scenario.items[int(cell.path[1])].name
    where = [text[:20] for text in (owner, "" if cell.period is None else scenario.period_name(cell.period)) if text]
    return ", ".join([field.title, *where])

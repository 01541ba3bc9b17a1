"""What the plan saves against ordering each period's demand by itself, worked out in the background."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from lotwise.model import InputError, Scenario
from lotwise.model.links import independent_groups, linked_items, unchanged_items
from lotwise.result import Options
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.document import Document
from lotwise_gui.document.shortfall import Shortfall

RULE = "lot-for-lot"
TIME_LIMIT = 120
PAUSE_MILLISECONDS = 200  # The plan is drawn first, and quick typing is not slowed.


@dataclass(frozen=True)
class Baseline:
    """The rule's audited cost for a scenario, or None if the rule does not apply or gives no valid plan."""

    scenario: Scenario
    net_cost: float | None = None
    by_group: Mapping[int, float] = field(default_factory=dict)
    """The net cost of each independent group, by the position of one of its items."""
    shortfalls: Mapping[int, Shortfall] = field(default_factory=dict)
    """The same for what the rule leaves short or outside the limits, for the groups in which it does."""

    @property
    def shortfall(self) -> Shortfall:
        return Shortfall(*map(sum, zip(*self.shortfalls.values(), strict=True)))


def find_baseline(scenario: Scenario, earlier: Baseline | None, job: BackgroundJob) -> Baseline:
    """Applies the rule to the groups that have changed since `earlier`. The others keep their cost."""
    from lotwise.solving import solve

    plain, known = scenario.plain(), earlier.by_group if earlier else {}
    unchanged = unchanged_items(earlier.scenario.plain(), plain) if earlier and known else {}
    costs = {position: known[was] for position, was in unchanged.items() if was in known}
    short = {now: earlier.shortfalls[was] for now, was in unchanged.items() if earlier and was in earlier.shortfalls}
    positions = [position for position in range(len(plain.items)) if position not in unchanged]
    changed = plain.part(positions)
    if changed.items:
        try:
            result = solve(changed, Options(method=RULE, time_limit=TIME_LIMIT), job)
        except InputError:
            return Baseline(scenario)
        if result.audit is None:
            return Baseline(scenario)
        for group in independent_groups(changed):
            costs[positions[group[0]]] = result.audit.net_cost_of(group, linked_items(changed.part(group)))
            if plain.best_effort and any(shortfall := Shortfall.of(result.audit, group)):
                short[positions[group[0]]] = shortfall
    return Baseline(scenario, sum(costs.values()), costs, short)


class Savings(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._runner = document, Runner(self)
        self.baseline: Baseline | None = None
        self._wanted: Scenario | None = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._start)
        document.result_changed.connect(self._follow_result)
        document.opened.connect(self._forget)

    @property
    def busy(self) -> bool:
        return self._runner.busy or self._pause.isActive()

    def cancel(self) -> None:
        self._wanted = None
        self._pause.stop()
        self._runner.cancel()

    def _forget(self) -> None:
        self.cancel()
        self.baseline = None

    def _follow_result(self) -> None:
        result = self._document.current_result
        if result is None or result.audit is None:
            self.cancel()
        elif result.scenario is not self._wanted:
            self._wanted = result.scenario
            self._pause.start()

    def _start(self) -> None:
        self._runner.start(partial(find_baseline, self._document.scenario, self.baseline), self._take)

    def _take(self, baseline: Baseline) -> None:
        self.baseline = baseline
        self.changed.emit()

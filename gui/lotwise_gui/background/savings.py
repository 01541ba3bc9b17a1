"""What the plan saves against ordering each period's demand by itself, worked out in the background."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from lotwise.model import InputError, Item, Scenario
from lotwise.result import Options
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.document import Document

RULE = "lot-for-lot"
TIME_LIMIT = 120
PAUSE_MILLISECONDS = 200  # The plan is drawn first, and quick typing is not slowed.


@dataclass(frozen=True)
class _ItemCost:
    item: Item
    net_cost: float


@dataclass(frozen=True)
class Baseline:
    """The rule's audited cost for a scenario, or the reason why it has none."""

    scenario: Scenario
    net_cost: float | None = None
    reason: str = ""
    by_item: Mapping[str, _ItemCost] = field(default_factory=dict)


def find_baseline(scenario: Scenario, earlier: Baseline | None, job: BackgroundJob) -> Baseline:
    """Items that share nothing and have not changed keep their cost from `earlier`."""
    from lotwise.solving import solve

    plain = scenario.plain()
    reusable = earlier and not scenario.resources and earlier.scenario.horizon == scenario.horizon
    known = earlier.by_item if earlier and reusable else {}
    costs = {item.name: cost for item in plain.items if (cost := known.get(item.name)) and cost.item is item}
    changed = plain.part(position for position, item in enumerate(plain.items) if item.name not in costs)
    if changed.items:
        try:
            result = solve(changed, Options(method=RULE, time_limit=TIME_LIMIT), job)
        except InputError:
            return Baseline(scenario, reason="Ordering each period’s demand by itself does not apply here.")
        if result.audit is None:
            return Baseline(scenario, reason="Ordering each period’s demand by itself gives no valid plan here.")
        net_costs = (result.audit.item_costs.sum(axis=1) - result.audit.item_revenue).tolist()
        costs |= {item.name: _ItemCost(item, cost) for item, cost in zip(changed.items, net_costs, strict=True)}
    return Baseline(scenario, sum(cost.net_cost for cost in costs.values()), by_item=costs)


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
        result = self._document.result
        if result is None or result.audit is None or self._document.stale:
            self.cancel()
        elif result.scenario is not self._wanted:
            self._wanted = result.scenario
            self._pause.start()

    def _start(self) -> None:
        self._runner.start(partial(find_baseline, self._document.scenario, self.baseline), self._take)

    def _take(self, baseline: Baseline) -> None:
        self.baseline = baseline
        self.changed.emit()

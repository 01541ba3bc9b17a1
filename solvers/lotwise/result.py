"""What `solve` takes and gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from lotwise.model import Cell, InputError, Scenario
from lotwise.model.kinds import NUMBER, describe
from lotwise.model.precision import ROUNDING
from lotwise.plan import Audit, ItemPlan, Plan, audit
from lotwise.search import DEFAULT_GAP, Explanation


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    STOPPED = "stopped"


@dataclass(frozen=True, eq=False, slots=True)
class ItemResult:
    """How far one item has come. The items of a linked group share their status, method and bound."""

    status: Status
    plan: ItemPlan | None = None
    method: str | None = None
    bound: float | None = None
    """The lower bound of the item's whole group."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """An answer, or a snapshot on the way to one. Every plan in it has passed the audit."""

    scenario: Scenario
    status: Status
    items: tuple[ItemResult, ...]
    """Items that have a plan keep it here, even while others have none."""
    audit: Audit | None = None
    """The figures, once every item has a plan."""
    bound: float | None = None
    method: str = ""
    seconds: float = 0.0
    satisfaction: float | None = None
    satisfaction_is_proven: bool = False
    """Whether no plan gives more, which is known before the whole result is proven. Projects do not save it."""
    budget: float | None = None
    """What the satisfaction is measured against."""
    plain: "Result | None" = None
    """Under tolerances or goals: the same scenario solved without them. Projects do not save it."""
    message: str | None = None
    cells: tuple[Cell, ...] = ()
    """The inputs that `message` is about."""
    explanation: Explanation | None = None
    """Why there is no plan, for the first group of items that has none."""
    statistics: Mapping[str, float] = field(default_factory=dict)

    @property
    def plan(self) -> Plan | None:
        return None if self.audit is None else tuple([item.plan for item in self.items if item.plan])

    @property
    def cost(self) -> float | None:
        return None if self.audit is None else self.audit.cost

    @property
    def revenue(self) -> float | None:
        return None if self.audit is None else self.audit.revenue

    @property
    def costs(self) -> Mapping[str, float] | None:
        return None if self.audit is None else self.audit.costs

    @property
    def short(self) -> float | None:
        return None if self.audit is None else self.audit.short

    @property
    def outside_limits(self) -> float | None:
        return None if self.audit is None else self.audit.outside_limits

    @cached_property
    def planned_positions(self) -> tuple[int, ...]:
        """The items that have a plan."""
        return tuple([position for position, item in enumerate(self.items) if item.plan])

    @cached_property
    def planned_part(self) -> "Result | None":
        """The result as if the scenario had only the items that have a plan. None if none has."""
        if self.audit is not None:
            return self
        if not (positions := self.planned_positions):
            return None
        scenario, items = self.scenario.part(positions), tuple([self.items[position] for position in positions])
        proven = all(item.status == Status.OPTIMAL for item in items)
        report = audit(scenario, tuple([item.plan for item in items if item.plan]))
        status = Status.OPTIMAL if proven else Status.FEASIBLE
        method = ", ".join(dict.fromkeys(item.method for item in items if item.method))
        return Result(scenario=scenario, status=status, items=items, audit=report, method=method, seconds=self.seconds)

    @property
    def gap(self) -> float | None:
        """The share of cost minus revenue by which a better plan could at most improve on this one."""
        if self.audit is None or self.bound is None:
            return None
        return max(0.0, self.audit.net_cost - self.bound) / max(abs(self.audit.net_cost), ROUNDING)

    @cached_property
    def has_pins(self) -> bool:
        return self.scenario.has_pins

    @cached_property
    def items_done(self) -> int:
        statuses = [item.status for item in self.items]
        return statuses.count(Status.OPTIMAL) + statuses.count(Status.INFEASIBLE)


@dataclass(frozen=True, kw_only=True)
class Options:
    method: str | None = None
    """A method's name; by default the fastest exact one is chosen for each group of items."""
    time_limit: float | None = None
    gap: float = DEFAULT_GAP
    previous: Result | None = None
    """A result from before an edit: unchanged items keep their plans and proofs."""

    def __post_init__(self) -> None:
        if self.method is not None and not isinstance(self.method, str):
            raise InputError(f"expected the name of a method, but found {describe(self.method)}.", "method")
        if self.previous is not None and not isinstance(self.previous, Result):
            raise InputError("expected the result of an earlier solve.", "previous")
        limit = 0 if self.time_limit in (None, math.inf) else self.time_limit
        for name, value in (("time_limit", limit), ("gap", self.gap)):
            try:
                NUMBER.clean(value)
            except InputError as error:
                raise error.inside(name) from None


class Observer:
    """Watches a solve, from the thread that runs it. Override what you need."""

    def on_progress(self, snapshot: Result) -> None:
        """Called with a better plan or bound, or more items done, at most about ten times a second."""

    def should_stop(self) -> bool:
        """Asked often. After True, `solve` returns the best plan so far within half a second."""
        return False

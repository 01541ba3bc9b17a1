"""Items that must be planned together, and what is known of their best plan."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from lotwise.model import Scenario
from lotwise.model.links import Link
from lotwise.model.precision import RELATIVE_ROUNDING
from lotwise.plan import Plan
from lotwise.result import Status
from lotwise.search import Explanation, Scores, compare, no_worse

NO_SHORTFALL = (0.0, 0.0)


@dataclass(eq=False, slots=True)
class Group:
    """`value` is cost minus revenue. Under best effort, `bound` holds for the plans that fall short the least."""

    index: int
    positions: tuple[int, ...]
    scenario: Scenario
    problem: Scenario
    """What methods are given: the scenario's reduction, or the scenario itself."""
    links: Collection[Link]
    unavoidable: Scores | None = NO_SHORTFALL
    """What any plan for `problem` is short and outside the limits. None once `problem` itself has best effort."""
    must_fall_shorter: bool = False
    """It is proven that `problem` has no plan, but best effort may allow one."""
    start: Plan | None = None
    """The best plan for `problem`."""
    shortfalls: Scores = (math.inf, math.inf)
    status: Status = Status.STOPPED
    plan: Plan | None = None
    value: float = math.inf
    bound: float | None = None
    method: str | None = None
    explanation: Explanation | None = None
    note: str | None = None
    statistics: Mapping[str, float] = field(default_factory=dict)

    @property
    def settled(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def allows(self, shortfalls: Scores) -> bool:
        return self.unavoidable is None or shortfalls == self.unavoidable or no_worse(shortfalls, self.unavoidable)

    def allow_any_shortfall(self) -> None:
        """Gives the methods the scenario itself from now on, so that a bound on the reduction no longer counts."""
        self.problem, self.unavoidable, self.bound, self.must_fall_shorter = self.scenario, None, None, False
        self.note, self.statistics = None, {}

    def is_beaten_by(self, shortfalls: Scores, value: float) -> bool:
        if self.plan and shortfalls != self.shortfalls and (order := compare(shortfalls, self.shortfalls)):
            return order < 0
        return value <= self.value + RELATIVE_ROUNDING * abs(value)

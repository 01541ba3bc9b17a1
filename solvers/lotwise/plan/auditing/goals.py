"""What an audited plan reaches on each goal."""

from dataclasses import dataclass

from lotwise.model import Goal, Scenario
from lotwise.plan.auditing.findings import Audit


@dataclass(frozen=True)
class GoalValue:
    goal: Goal
    value: float

    @property
    def miss(self) -> float:
        """By how much the value exceeds the target, leaving rounding aside."""
        excess = self.value - self.goal.target
        return excess if excess > 1e-6 + 1e-9 * self.goal.target else 0.0


def goal_values(scenario: Scenario, report: Audit) -> tuple[GoalValue, ...]:
    """The value of each goal, in order of priority."""
    return tuple(GoalValue(goal, measure_of(goal, report)) for goal in scenario.goals)


def measure_of(goal: Goal, report: Audit) -> float:
    if goal.measure == "mismatch":
        return float(goal.under * report.item_shortfall.sum() + goal.over * report.item_excess.sum())
    return float({"cost": report.cost, "orders": report.orders, "waste": report.waste, **report.costs}[goal.measure])

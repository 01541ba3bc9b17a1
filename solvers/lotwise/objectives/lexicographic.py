"""Lexicographic objectives. A plan has a score for each stage: lower is better, and earlier stages come first."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

from lotwise.model import Scenario
from lotwise.model.precision import ROUNDING
from lotwise.model.wording import figure
from lotwise.plan import Audit, Plan, goal_values, memberships
from lotwise.search import Outcome, Scores

LEAST_SHOWN = 0.001  # Satisfaction is shown to a tenth of a percent.

SHORTFALL, DISTANCE, COST = range(3)
"""The stages under tolerances: 1 − λ for the satisfaction λ, the distance from the forecast in units, and the cost."""


@dataclass(frozen=True)
class StagedOutcome(Outcome):
    stage_bounds: Scores = ()
    """Lower bounds for the first stages: no plan scores less on one without scoring more on an earlier one."""
    budget_needed: float | None = None
    """With `infeasible`, if the budget is the cause: what the cheapest plan within the tolerances costs."""


class LexicographicObjective(ABC):
    def __init__(self, scenario: Scenario, plain_bound: float | None) -> None:
        """A scenario with tolerances must state its budget. `plain_bound` bounds the cost of the plain problem."""
        self.scenario = scenario
        self.plain_bound = -math.inf if plain_bound is None else plain_bound

    @abstractmethod
    def scores(self, plan: Plan, report: Audit) -> Scores | None:
        """The plan's score on each stage, or None if it exceeds the budget."""

    @abstractmethod
    def trivial_bounds(self, scores: Scores) -> Scores:
        """Lower bounds that need no search, each for plans that are as good as `scores` on the stages before it."""

    @abstractmethod
    def open_question(self, stage: int, bound: float) -> str:
        """Tells the planner what is still open, when `stage` is the first without a proof."""


class FuzzyObjective(LexicographicObjective):
    def scores(self, plan: Plan, report: Audit) -> Scores | None:
        reached = memberships(self.scenario, plan, report.cost, budget_of(self.scenario))
        return (1 - reached.satisfaction, reached.distance, report.cost) if reached.within_budget else None

    def trivial_bounds(self, scores: Scores) -> Scores:
        return 0.0, 0.0, max(0.0, self.plain_bound) if scores[DISTANCE] == 0 else 0.0

    def open_question(self, stage: int, bound: float) -> str:
        limit = f", of at most {figure(math.ceil(1000 * (1 - bound)) / 10, 'g')}%" if bound >= LEAST_SHOWN else ""
        return (
            f"A plan with more satisfaction may exist{limit}.",
            "λ is proven: no plan gives more satisfaction, but one nearer the forecast may exist.",
            "λ is proven: no plan gives more satisfaction or is nearer the forecast, but a cheaper one may exist.",
        )[stage]


class GoalObjective(LexicographicObjective):
    """A goal scores its measure, but never less than its target. Cost minus revenue comes last."""

    def scores(self, plan: Plan, report: Audit) -> Scores | None:
        return *(max(at.value, at.goal.target) for at in goal_values(self.scenario, report)), report.net_cost

    def trivial_bounds(self, scores: Scores) -> Scores:
        goals, least = self.scenario.goals, self.plain_bound
        return *(max(goal.target, least if goal.measure == "cost" else 0.0) for goal in goals), least

    def open_question(self, stage: int, bound: float) -> str:
        if stage == len(self.scenario.goals):
            return "No plan does better on the goals, but a cheaper one may exist."
        return f"A plan may exist that does better on goal {stage + 1}."


def objective_for(scenario: Scenario, plain_bound: float | None) -> LexicographicObjective:
    return (FuzzyObjective if scenario.fuzzy else GoalObjective)(scenario, plain_bound)


def budget_of(scenario: Scenario) -> float:
    assert scenario.fuzzy
    assert scenario.fuzzy.budget is not None
    return scenario.fuzzy.budget


def cost_limit(scenario: Scenario, shortfall: float) -> float:
    """The most that a plan may cost if its satisfaction is to be 1 − shortfall."""
    assert scenario.fuzzy
    return budget_of(scenario) * (1 - scenario.fuzzy.budget_tolerance * (1 - shortfall))


def cost_shortfall(scenario: Scenario, cost: float) -> float:
    """1 less the cost's membership, or infinity above the budget."""
    budget, aspiration = budget_of(scenario), cost_limit(scenario, 0.0)
    if cost > budget * (1 + ROUNDING):
        return math.inf
    return min(1.0, max(0.0, (cost - aspiration) / (budget - aspiration))) if budget > aspiration else 0.0

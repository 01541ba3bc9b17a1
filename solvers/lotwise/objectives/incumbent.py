"""The incumbent and the lower bounds under tolerances or goals. Every plan must pass the audit."""

import logging
import math
from dataclasses import dataclass, replace
from itertools import zip_longest

from lotwise.model import Cell, InputError, Scenario
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.precision import NEGLIGIBLE
from lotwise.model.wording import figure, money
from lotwise.objectives.lexicographic import SHORTFALL, StagedOutcome, budget_of, objective_for
from lotwise.plan import Audit, Plan, audit
from lotwise.result import ItemResult, Result, Status
from lotwise.search import Outcome, Scores, contradicts, no_worse, proves

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _ScoredPlan:
    plan: Plan
    report: Audit
    scores: Scores
    method: str


def exceeds_largest_budget(scenario: Scenario, plain: Result) -> bool:
    """Whether the plain result's cost would have to be the budget, and is more than a budget can be."""
    return scenario.fuzzy is not None and scenario.fuzzy.budget is None and (plain.cost or 0) > LARGEST_NUMBER


def _up_to_cents(amount: float) -> float:
    return math.ceil(amount * 100 - NEGLIGIBLE) / 100


class LexicographicIncumbent:
    """Starts from the result without tolerances or goals, which also gives the default budget."""

    def __init__(self, scenario: Scenario, plain: Result, gap: float, settled: Scores | None = None) -> None:
        """`settled` is what plans may be short and outside the limits; by default, as much as the plain one."""
        self._settled = settled or (plain.audit.shortfalls if plain.audit else (0.0, 0.0))
        self._scenario, self._plain, self._gap = scenario, plain, gap
        self._default_budget = scenario.fuzzy is not None and scenario.fuzzy.budget is None
        self.with_budget = scenario
        if scenario.fuzzy and self._default_budget:
            if exceeds_largest_budget(scenario, plain):
                raise InputError(
                    f"the plan for the forecast costs {figure(plain.cost or 0, ',.0f')}, and tolerances work with "
                    f"a budget of at most {figure(LARGEST_NUMBER, ',.0f')}. Give the costs in thousands or millions.",
                    "fuzzy",
                ).owned_by(scenario.noun, scenario.name)
            self.with_budget = replace(scenario, fuzzy=replace(scenario.fuzzy, budget=plain.cost))
        self._objective = objective_for(self.with_budget, plain.bound)
        self._best: _ScoredPlan | None = None
        self.bounds: Scores = ()
        self._infeasible: Result | None = None
        self._note: str | None = None
        self.changed = True
        if plain.status == Status.INFEASIBLE and (self._default_budget or scenario.goals):
            advice = "\nTo see whether the tolerances help, state a budget." if self._default_budget else ""
            self._infeasible = replace(self._without_plan(Status.INFEASIBLE), message=f"{plain.message}{advice}")
        elif plain.plan and plain.audit:
            self._keep(plain.plan, plain.audit, plain.method)

    @property
    def plan(self) -> Plan | None:
        return self._best.plan if self._best else None

    @property
    def is_infeasible(self) -> bool:
        return self._best is None and self._infeasible is not None

    @property
    def finished(self) -> bool:
        """Whether every stage is proven, or the scenario is infeasible, or no plain plan has given a budget."""
        if self._best:
            return self._open_stage(self._best.scores) is None
        return self._infeasible is not None or self._default_budget

    def accept(self, method: str, outcome: Outcome, *, may_be_invalid: bool = False) -> None:
        self.changed = True
        self._note = outcome.note or self._note
        if outcome.plan is not None:
            report = audit(self._scenario, outcome.plan)
            if report.valid:
                self._keep(outcome.plan, report, method)
                outcome = self._without_stale_bounds(outcome, self._objective.scores(outcome.plan, report))
            elif not may_be_invalid:
                log.error("%s gave a plan that fails the audit: %s", method, report.violations[0].message)
                return
        if isinstance(outcome, StagedOutcome):
            self._update_bounds(method, outcome)

    def _keep(self, plan: Plan, report: Audit, method: str) -> None:
        scores = self._objective.scores(plan, report)
        if not no_worse(report.shortfalls, self._settled):
            return
        if scores is not None and (self._best is None or no_worse(scores, self._best.scores)):
            self._best = _ScoredPlan(plan, report, scores, method)

    def _without_stale_bounds(self, outcome: Outcome, scores: Scores | None) -> Outcome:
        """Drops the outcome's bounds from the first later stage on which the incumbent beats the outcome's plan.

        They assume that plan's earlier scores. The incumbent may be worse on those by rounding, and so beat the bounds.
        """
        if scores and self._best and isinstance(outcome, StagedOutcome):
            for stage, (own, best) in enumerate(zip(scores, self._best.scores, strict=True)):
                if stage and contradicts(own, best):
                    return replace(outcome, stage_bounds=outcome.stage_bounds[:stage])
        return outcome

    def _update_bounds(self, method: str, outcome: StagedOutcome) -> None:
        self.bounds = tuple(map(max, zip_longest(self.bounds, outcome.stage_bounds, fillvalue=-math.inf)))
        if self._best is None:
            if outcome.infeasible:
                self._infeasible = replace(self._infeasible_result(outcome.budget_needed), method=method)
            return
        scores = self._best.scores
        if outcome.infeasible or any(map(contradicts, self.bounds, scores)):
            log.error("%s contradicts an audited plan: bounds %r, scores %r", method, self.bounds, scores)
            self.bounds = ()
        elif self.finished:
            self._best = replace(self._best, method=method)

    def _open_stage(self, scores: Scores) -> tuple[int, float] | None:
        """The first stage without a proof, and its bound."""
        bounds = map(max, zip_longest(self.bounds, self._objective.trivial_bounds(scores), fillvalue=-math.inf))
        for stage, (score, bound) in enumerate(zip(scores, bounds, strict=True)):
            if not proves(bound, score, self._gap):
                return stage, bound
        return None

    def _infeasible_result(self, budget_needed: float | None) -> Result:
        result = self._without_plan(Status.INFEASIBLE)
        if self._plain.status == Status.INFEASIBLE and budget_needed is None:
            return result
        if self._scenario.fuzzy is None:
            return replace(result, message="No plan can meet all the rules.")
        budget = budget_of(self.with_budget)
        message, statistics = f"No plan keeps to the budget of {money(budget)}.", {}
        if budget_needed is not None:
            needed = _up_to_cents(budget_needed)  # Up, so that typing it in is enough.
            statistics = {"budget_needed": needed}
            message += (
                f" The cheapest plan within the demand tolerance costs {money(needed)}."
                f" Raise the budget by {money(_up_to_cents(needed - budget))}."
            )
        return replace(result, message=message, cells=(Cell(("fuzzy", "budget")),), statistics=statistics)

    def _without_plan(self, status: Status) -> Result:
        plain = self._plain
        return Result(
            scenario=self._scenario,
            status=status,
            items=(ItemResult(status),) * len(self._scenario.items),
            method=plain.method if status == Status.INFEASIBLE else "",
            budget=self.with_budget.fuzzy.budget if self.with_budget.fuzzy else None,
            plain=plain,
            message=plain.message if status == plain.status else self._note,
            cells=plain.cells if status == plain.status else (),
            explanation=plain.explanation if status == plain.status else None,
        )

    def snapshot(self, seconds: float) -> Result:
        self.changed = False
        if (best := self._best) is None:
            return replace(self._infeasible or self._without_plan(Status.STOPPED), seconds=seconds)
        open_stage = self._open_stage(best.scores)
        unproven = open_stage and self._objective.open_question(*open_stage)
        is_first_proven = open_stage is None or open_stage[0] > SHORTFALL
        if self._default_budget and self._plain.status != Status.OPTIMAL:
            unproven = "The budget is the cost of the best plan found for the forecast, which is not proven cheapest."
            is_first_proven = False
        if any(self._settled) and self._plain.bound is None:
            unproven, is_first_proven = "A plan may exist that is less short, or less outside the stock limits.", False
        status, fuzzy = Status.FEASIBLE if unproven else Status.OPTIMAL, self.with_budget.fuzzy
        return Result(
            scenario=self._scenario,
            status=status,
            items=tuple([ItemResult(status, plan, best.method) for plan in best.plan]),
            audit=best.report,
            method=best.method,
            seconds=seconds,
            satisfaction=1 - best.scores[SHORTFALL] if fuzzy else None,
            satisfaction_is_proven=fuzzy is not None and is_first_proven,
            budget=fuzzy.budget if fuzzy else None,
            plain=self._plain,
            message=unproven and " ".join(filter(None, (unproven, self._note))),
        )

"""The general model as a method for tolerances and goals."""

import math
from dataclasses import replace

from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.methods.method import EXACT, Fit, refuse_beyond
from lotwise.milp.general import MODELLED, GeneralModel, Optimum, optimise
from lotwise.milp.program import ProgramTooLargeError
from lotwise.model import Scenario
from lotwise.objectives.general.decomposition import is_separable, solve_by_group
from lotwise.objectives.general.stages import goal_stage, tolerance_stage
from lotwise.objectives.lexicographic import StagedOutcome, objective_for
from lotwise.objectives.staged_method import StagedMethod
from lotwise.plan import Audit, Plan, audit
from lotwise.search import Scores, Search, no_worse, proves, score_tolerance, within_gap

TOO_LARGE = "The exact model would not fit in this computer's memory. Plan fewer periods or items at once."
ILL_CONDITIONED = "The numbers span too wide a range for the solver to finish its proof."


class StagedMilp(StagedMethod):
    """Grewal's max-min fuzzy program and his pre-emptive goals (1999, chapters 3 to 5), for any fields.

    One MILP a stage, each exponential at worst. A stage that the incumbent already settles is skipped.
    """

    name, title, family = GeneralMilp.name, GeneralMilp.title, GeneralMilp.family

    def fit(self, group: Scenario) -> Fit:
        return refuse_beyond(group, MODELLED) or EXACT

    def solve(self, group: Scenario, search: Search, known: Scores = ()) -> StagedOutcome:
        if search.start and is_separable(group):
            return solve_by_group(group, search.start, search, self.solve)
        try:
            return _SequentialMilps(group, search).run(known)
        except ProgramTooLargeError:
            return StagedOutcome(note=TOO_LARGE)


class _SequentialMilps:
    def __init__(self, scenario: Scenario, search: Search) -> None:
        self._scenario, self._search = scenario, search
        self._objective = objective_for(scenario, search.bound)
        self._plan = search.start
        self._scores: Scores = (self._plan and self._objective.scores(self._plan, audit(scenario, self._plan))) or ()
        self._bounds: Scores = ()

    def run(self, known: Scores) -> StagedOutcome:
        note = None
        for position in range(3 if self._scenario.fuzzy else len(self._scenario.goals) + 1):
            bound = self._objective.trivial_bounds(self._scores)[position] if self._scores else -math.inf
            bound = max([bound, *known[position : position + 1]])
            if not self._proves(bound, position):
                best = self._optimise(position)
                if best.infeasible and self._plan is None:
                    return self._infeasible()
                # Only rounding can make a stage lose the plan of the one before; its bound then says nothing.
                bound = max(bound, best.bound) if best.plan else bound
            self._bounds += (bound,)
            if self._search.should_stop():
                break
            if not self._proves(bound, position):
                note = ILL_CONDITIONED
            if self._plan is None:
                break
        return StagedOutcome(self._plan, note=note, stage_bounds=self._bounds)

    def _proves(self, bound: float, position: int) -> bool:
        return bool(self._scores) and proves(bound, self._scores[position], self._search.gap)

    def _optimise(self, position: int) -> Optimum:
        kept = self._scores[:position]

        def judge(plan: Plan, report: Audit) -> float | None:
            scores = self._objective.scores(plan, report)
            if scores is None or any(
                new > old + score_tolerance(old) / 4 for new, old in zip(scores, kept, strict=False)
            ):
                return None
            return scores[position]

        def report(best: Optimum) -> None:
            is_new = self._adopt(best)
            self._search.report(StagedOutcome(best.plan if is_new else None, stage_bounds=(*self._bounds, best.bound)))

        stage = (tolerance_stage if self._scenario.fuzzy else goal_stage)(self._scenario, position, self._scores)
        best = optimise(stage.model, stage.objective, replace(self._search, start=self._plan), judge, report)
        self._adopt(best)
        return best

    def _adopt(self, best: Optimum) -> bool:
        if best.plan is None or best.audit is None or best.plan is self._plan:
            return False
        scores = self._objective.scores(best.plan, best.audit) or ()
        if self._scores and not no_worse(scores, self._scores):
            return False  # It gains only rounding on this stage, and loses on a later one.
        self._plan, self._scores = best.plan, scores
        return True

    def _infeasible(self) -> StagedOutcome:
        """The outcome without a plan. Under tolerances, one more solve finds the budget that would be needed."""
        if self._scenario.fuzzy is None:
            return StagedOutcome(infeasible=True)
        self._search.report(StagedOutcome(infeasible=True))
        model = GeneralModel(self._scenario)
        cheapest = optimise(model, model.net_cost, self._search)
        proven = cheapest.plan is not None and within_gap(cheapest.value, cheapest.bound, self._search.gap)
        return StagedOutcome(infeasible=True, budget_needed=cheapest.value if proven else None)

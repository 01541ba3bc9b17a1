"""The first two stages of best effort: the fewest units short, and then the fewest outside the stock limits."""

import time
from dataclasses import dataclass, replace
from functools import partial

from lotwise.methods.level_search.method import LevelSearch
from lotwise.milp.general import GeneralModel, Optimum, optimise
from lotwise.model import Scenario
from lotwise.model.precision import LAST_DIGITS
from lotwise.plan import Audit, Plan, audit
from lotwise.plan.settlement import Settlement
from lotwise.search import Outcome, Scores, Search, no_worse, proves, score_tolerance

SHARE_OF_TIME = 0.7
"""The rest is kept for the cost, since a plan that has been made without regard to it is dear."""


@dataclass(frozen=True)
class LeastShortfall:
    plan: Plan | None
    scores: Scores = ()
    """What the plan is short and outside the limits."""
    is_proven: bool = True
    infeasible: bool = False


def least_shortfall(group: Scenario, search: Search) -> LeastShortfall:
    """Solves both stages without costs, which makes the model far smaller. Better plans are reported on the way."""
    plan, kept, is_proven = search.start, Scores(), True

    def report(best: Optimum) -> None:
        search.report(Outcome(best.plan))

    for stage in range(2):
        if plan is None or audit(group, plan).shortfalls[stage]:
            model = GeneralModel(group, soft=set())
            keep_shortfalls(model, kept)
            deadline = time.monotonic() + SHARE_OF_TIME * search.seconds_left()
            terms = replace(search, start=plan, gap=0.0, deadline=deadline)
            best = optimise(model, (model.short, model.outside_limits)[stage], terms, partial(_judge, kept), report)
            if (plan := best.plan or plan) is None:
                return LeastShortfall(None, is_proven=False, infeasible=best.infeasible)
            is_proven &= best.plan is not None and proves(max(best.bound, 0.0), best.value, 0.0)
        kept += (audit(group, plan).shortfalls[stage],)
    assert plan
    return LeastShortfall(_cheaper(group, plan, search), kept, is_proven)


def _cheaper(group: Scenario, plan: Plan, search: Search) -> Plan:
    """A start for the last stage: a quick search among the plans that fall short in the same periods."""
    settlement, method = Settlement(group, plan), LevelSearch()
    if not method.applies(problem := settlement.problem(group)):
        return plan
    found = settlement.restored(
        method.solve(problem, replace(search, start=None, bound=None, report=lambda _: None)).plan
    )
    if found is None or not (report := audit(group, found)).valid:
        return plan
    was = audit(group, plan)
    return found if no_worse((*report.shortfalls, report.net_cost), (*was.shortfalls, was.net_cost)) else plan


def keep_shortfalls(model: GeneralModel, scores: Scores) -> None:
    for measure, most in zip((model.short, model.outside_limits), scores, strict=False):
        model.program.at_most("as_little_short", measure, most * (1 + LAST_DIGITS))


def cost_if_within(scores: Scores, _: Plan, report: Audit) -> float | None:
    return report.net_cost if no_worse(report.shortfalls[: len(scores)], scores) else None


def _judge(kept: Scores, _: Plan, report: Audit) -> float | None:
    is_worse = kept and report.short > kept[0] + score_tolerance(kept[0]) / 4
    return None if is_worse else report.shortfalls[len(kept)]

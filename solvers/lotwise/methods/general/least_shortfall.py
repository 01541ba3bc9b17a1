"""The first two stages of best effort: the fewest units short, and then the fewest outside the stock limits."""

from dataclasses import dataclass, replace
from functools import partial

from lotwise.milp.general import GeneralModel, Optimum, optimise
from lotwise.model import Scenario
from lotwise.model.precision import LAST_DIGITS
from lotwise.plan import Audit, Plan, audit
from lotwise.search import Outcome, Scores, Search, no_worse, proves, score_tolerance


@dataclass(frozen=True)
class LeastShortfall:
    plan: Plan | None
    scores: Scores = ()
    """The least of both stages, or empty if they are not proven."""
    infeasible: bool = False


def least_shortfall(group: Scenario, search: Search) -> LeastShortfall:
    """Solves both stages without costs, which makes the model far smaller. Better plans are reported on the way."""
    plan, kept = search.start, Scores()

    def report(best: Optimum) -> None:
        search.report(Outcome(best.plan))

    for stage in range(2):
        score = audit(group, plan).shortfalls[stage] if plan else None
        if score != 0:
            model = GeneralModel(group, soft=set())
            keep_shortfalls(model, kept)
            objective = (model.short, model.outside_limits)[stage]
            best = optimise(model, objective, replace(search, start=plan, gap=0.0), partial(_judge, kept), report)
            plan, score = best.plan or plan, best.value
            if best.plan is None or not proves(max(best.bound, 0.0), best.value, 0.0):
                return LeastShortfall(plan, infeasible=best.infeasible and plan is None)
        kept += (score,)
    return LeastShortfall(plan, kept)


def keep_shortfalls(model: GeneralModel, scores: Scores) -> None:
    for measure, most in zip((model.short, model.outside_limits), scores, strict=False):
        model.program.at_most("as_little_short", measure, most * (1 + LAST_DIGITS))


def cost_if_within(scores: Scores, _: Plan, report: Audit) -> float | None:
    return report.net_cost if no_worse(report.shortfalls[: len(scores)], scores) else None


def _judge(kept: Scores, _: Plan, report: Audit) -> float | None:
    is_worse = kept and report.short > kept[0] + score_tolerance(kept[0]) / 4
    return None if is_worse else report.shortfalls[len(kept)]

"""The general model as a method."""

import math
from dataclasses import replace
from functools import partial

from lotwise.methods.general.least_shortfall import LeastShortfall, cost_if_within, keep_shortfalls, least_shortfall
from lotwise.methods.method import EXACT, Family, Fit, Method, Pace, refuse_beyond
from lotwise.milp import Linear
from lotwise.milp.general import MODELLED, GeneralModel, Optimum, optimise
from lotwise.milp.program import ProgramTooLargeError
from lotwise.milp.proof import Prover
from lotwise.model import Scenario
from lotwise.model.curve import FREE
from lotwise.model.features import OBJECTIVES
from lotwise.plan import Plan, audit
from lotwise.search import Outcome, Search, within_gap


class GeneralMilp(Method):
    """Any combination of fields, as one mixed-integer program solved by HiGHS.

    It assumes nothing. Its size is linear in the horizon, unless lots differ by age and never expire; its time is
    exponential at worst. The formulation follows Pochet and Wolsey (2006). Under best effort it takes three programs,
    and gives a bound on the cost only once the first two are proven.
    """

    name = "milp"
    title = "General model (MILP)"
    family = Family.GENERAL
    pace = Pace.SLOW

    def fit(self, group: Scenario) -> Fit:
        return refuse_beyond(group, MODELLED - OBJECTIVES) or EXACT

    def solve(self, group: Scenario, search: Search) -> Outcome:
        reported: Plan | None = search.start

        def bound_of(best: Optimum) -> float | None:
            return best.bound if least.is_proven and math.isfinite(best.bound) else None

        def report(best: Optimum) -> None:
            nonlocal reported
            search.report(Outcome(None if best.plan is reported else best.plan, bound_of(best)))
            reported = best.plan

        try:
            least = least_shortfall(group, search) if group.best_effort else LeastShortfall(search.start)
            if group.best_effort and least.plan is None:
                return Outcome(infeasible=least.infeasible)
            if least.plan is not reported:
                report(Optimum(least.plan))
            ceiling = math.inf if least.plan is None else audit(group, least.plan).net_cost
            model = GeneralModel(group, ceiling=ceiling)
            keep_shortfalls(model, least.scores)
            judge = partial(cost_if_within, least.scores)
            best = optimise(model, model.net_cost, replace(search, start=least.plan), judge, report)
            is_restricted = math.isfinite(model.least_left_out)
            if best.plan is None and is_restricted and _is_impossible_without_decay(group, search):
                return Outcome(infeasible=True)
        except ProgramTooLargeError:
            advice = "Plan fewer periods or items at once to get a proof."
            return Outcome(note=f"{_names(group)}: the exact model would not fit in this computer's memory. {advice}")
        proven = best.infeasible or (best.plan is not None and within_gap(best.value, best.bound, search.gap))
        note = None
        if not least.is_proven:
            note = f"{_names(group)}: a plan may exist that is less short, or less outside the stock limits."
        elif not proven and not search.should_stop():
            note = f"{_names(group)}: the numbers span too wide a range for the solver to finish its proof."
        return Outcome(
            best.plan or least.plan,
            bound_of(best),
            best.infeasible and not least.plan,
            note=note,
            statistics=best.statistics,
        )


def _is_impossible_without_decay(group: Scenario, search: Search) -> bool:
    """Whether a relaxation without decay, stock limits or a consumption order is infeasible.

    Heavy decay can call for orders larger than the model allows, so the model's own "infeasible" is no proof.
    """
    relaxed = [
        replace(
            item,
            decay_by_age=(),
            max_stock=None,
            consumption="any",
            holding_cost=FREE,
            holding_by_age=(),
            back_room=None,
        )
        for item in group.items
    ]
    model = GeneralModel(replace(group, items=tuple(relaxed)), soft=set())
    model.program.minimise(Linear.zeros())
    return Prover(model.program, model.quantities(), search).solve().bound == math.inf


def _names(group: Scenario) -> str:
    return ", ".join(item.name for item in group.items[:3]) + (" and others" if len(group.items) > 3 else "")

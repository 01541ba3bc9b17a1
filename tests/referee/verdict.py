"""Holding Lotwise's claims about one scenario against SCIP's. An audited plan that is better settles a dispute."""

import logging
import math
import random
import traceback
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from unittest import mock

from lotwise import InputError, Options, Status, solve, solving
from lotwise.engine import worker_process
from lotwise.methods.catalogue import METHODS
from lotwise.objectives.lexicographic import objective_for
from lotwise.plan import audit
from tests.referee.draws import applies
from tests.referee.opinion import ask_scip
from tests.referee.sizes import Is, fields
from tests.support.cases import GAP

TIE = 1e-12
SECONDS = 10


@dataclass
class Verdict:
    faults: list[str] = field(default_factory=list)
    """Claims that an audited plan refutes, and errors."""
    proven: bool = False
    """Whether the automatic choice ended with a proof, of an optimum or that there is no plan."""
    confirmed: bool = False
    """Whether SCIP came to the same answer."""
    out_of_time: bool = False
    """Whether either solver gave up, which depends on the computer."""


def judge(scenario, *methods, seconds=SECONDS):
    """The automatic choice is judged, the methods named, and one more by chance."""
    verdict = Verdict()
    others = [each.name for each in METHODS if each.name not in methods and applies(each, scenario)]
    names = [None, *methods, *random.Random(scenario.name).sample(others, min(1, len(others)))]
    results = {}
    with _in_this_process(verdict.faults):
        for name in names:
            try:
                results[name or "automatic"] = solve(scenario, Options(method=name, time_limit=seconds))
            except InputError:  # A refusal claims nothing.
                continue
            except Exception:
                verdict.faults.append(f"{name} raised {traceback.format_exc()}")
    if automatic := results.get("automatic"):
        verdict.proven = automatic.status in (Status.OPTIMAL, Status.INFEASIBLE)
        verdict.out_of_time = automatic.seconds >= 0.9 * seconds
        _Dispute(automatic, results, verdict).settle()
    return verdict


@contextmanager
def _in_this_process(errors):
    """Workers would only add their start-up, and why a scenario has no plan is not in question."""
    handler, log = logging.Handler(logging.ERROR), logging.getLogger("lotwise")
    handler.emit = lambda record: errors.append(f"logged: {record.getMessage()}")
    log.addHandler(handler)
    try:
        with mock.patch.object(worker_process, "is_worker", True), mock.patch.object(solving, "EXPLAINER", None):
            yield
    finally:
        log.removeHandler(handler)


class _Dispute:
    """Plans are compared by their scores: one under the plain objective, and otherwise one for each stage."""

    def __init__(self, automatic, results, verdict):
        self._automatic, self._results, self._verdict = automatic, results, verdict
        scenario = automatic.scenario
        if scenario.fuzzy and automatic.budget is None:  # Without a plain plan there is no budget.
            scenario = scenario.plain()
        elif scenario.fuzzy:
            scenario = replace(scenario, fuzzy=replace(scenario.fuzzy, budget=automatic.budget))
        self._scenario, self._staged = scenario, bool(scenario.fuzzy or scenario.goals)
        self._rivals = []

    def settle(self):
        comparable = {name: each for name, each in self._results.items() if each.budget == self._automatic.budget}
        ours = {name: self._enter(name, each.plan) for name, each in comparable.items()}
        claimed = ours["automatic"] or (math.inf,)
        agreements = [self._scip_agrees(claimed, stage) for stage in range(len(claimed))]
        self._verdict.confirmed = all(agreements)
        if self._rivals:
            rival, best = self._best_rival()
            for name, result in comparable.items():
                if fault := self._refutation(result, ours[name], best):
                    self._verdict.faults.append(f"{name} {fault}, but {rival} has an audited plan at {best}")

    def _scip_agrees(self, claimed, stage):
        """Its presolve errs now and then. Last, it is asked whether it even accepts the orders that beat it."""
        found, best = self._automatic, self._best_rival()[1] if stage else ()
        for earlier, terms in (
            (best, {}),
            (claimed, {"presolve": False}),
            (claimed, {"presolve": False, "orders_of": found.plan}),
        ):
            opinion = ask_scip(self._scenario, earlier[:stage], money=(found.cost or 0) + (found.revenue or 0), **terms)
            self._enter("SCIP", opinion.plan)
            self._verdict.out_of_time |= opinion.score is None
            score = math.nan if opinion.score is None else opinion.score
            if math.isclose(score, claimed[stage], rel_tol=GAP, abs_tol=self._slack(0)):
                return True
        return False

    def _best_rival(self):
        rivals = self._rivals
        for stage in range(len(rivals[0][1])):
            least = min(scores[stage] for _, scores in rivals)
            rivals = [(name, scores) for name, scores in rivals if scores[stage] <= least + TIE * (1 + abs(least))]
        return rivals[0]

    def _enter(self, name, plan):
        """The plan's scores, if it passes the audit."""
        if plan is None or not (report := audit(self._scenario, plan)).valid:
            return None
        scores = objective_for(self._scenario, None).scores(plan, report) if self._staged else (report.net_cost,)
        if self._scenario.best_effort:
            scores = (*report.shortfalls, report.net_cost)
        if scores:
            self._rivals.append((name, scores))
        return scores

    def _refutation(self, result, own, rival):
        if result.status == Status.INFEASIBLE:
            return "calls it infeasible"
        if result.bound is not None and result.bound > rival[-1] + self._slack(rival[-1]):
            return f"gives the bound {result.bound}"
        for stage, (score, other) in enumerate(zip(own, rival, strict=True) if result.status == Status.OPTIMAL else ()):
            if other < score - self._slack(score) - (self._last_digits_buy(result.cost) if stage else 0):
                return f"calls {own} optimal"
            if other > score + TIE * (1 + abs(score)):
                break
        return None

    def _last_digits_buy(self, cost):
        """Earlier scores tie to about twelve digits of the cost. A later stage can spend the rest on so many units."""
        prices = [node[key] for places in fields(self._scenario.to_json(), Is.PRICE) for node, key in places]
        return 1e-11 * cost / min(filter(None, prices), default=math.inf)

    def _slack(self, score):
        return GAP * abs(score) + (1e-6 if self._staged or self._scenario.best_effort else 1e-7)

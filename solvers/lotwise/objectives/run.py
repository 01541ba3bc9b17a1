"""One solve under tolerances or goals: first without them, then through the staged methods until all is proven."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from lotwise.engine.conditioning.quantities import without_negligible_quantities
from lotwise.engine.dispatcher import SNAPSHOT_SECONDS
from lotwise.engine.isolated import run_isolated
from lotwise.engine.messages import Failed, Finished
from lotwise.engine.reuse import EARLIER_PLAN
from lotwise.model import Scenario
from lotwise.objectives.incumbent import LexicographicIncumbent, exceeds_largest_budget
from lotwise.objectives.staged_method import StagedMethod
from lotwise.plan.settlement import Settlement
from lotwise.result import Observer, Options, Result, Status
from lotwise.search import Outcome, Search

Solve = Callable[[Scenario, Options, Observer], Result]

START_SECONDS = 5.0
"""The time for the plain plan where it is only a warm start and a comparison, and not the budget."""


class StagedRun(Observer):
    """Runs the stages. It observes the plain solve too, and publishes its plans as scored by the full objective."""

    def __init__(
        self,
        scenario: Scenario,
        options: Options,
        observer: Observer,
        methods: Sequence[StagedMethod],
        solve_plain: Solve,
    ) -> None:
        self._started = self._last_snapshot = time.monotonic()
        self._deadline = self._started + (math.inf if options.time_limit is None else options.time_limit)
        self._scenario, self._options, self._observer = scenario, options, observer
        self._methods, self._solve_plain = methods, solve_plain
        self._incumbent: LexicographicIncumbent | None = None
        self._plain_until, self._plain_has_plan, self._stopping = math.inf, False, False

    def solve(self) -> Result:
        plain = self._plain_result()
        for settlement in self._settlements(plain):
            incumbent = self._stages(plain, settlement)
            if not incumbent.is_infeasible:
                break
        result = incumbent.snapshot(time.monotonic() - self._started)
        if result.status == Status.STOPPED and result.message is None:
            cause = "The time limit came" if time.monotonic() >= self._deadline else "The search ended"
            return replace(result, message=f"{cause} before a plan within the budget was found.")
        return replace(result, method=self._options.method or result.method)

    def _settlements(self, plain: Result) -> list[Settlement]:
        """Those to try in turn. With a budget of their own, tolerances may give a plan where the forecast has none."""
        settled, fuzzy = Settlement(self._scenario, plain.plan), self._scenario.fuzzy
        may_do_without = any(settled.shortfalls) and fuzzy and fuzzy.budget is not None
        return [Settlement(self._scenario), settled] if may_do_without else [settled]

    def _stages(self, plain: Result, settlement: Settlement) -> LexicographicIncumbent:
        scenario, previous = self._scenario, self._options.previous
        if (
            plain.audit and any(plain.audit.shortfalls) and not any(settlement.shortfalls)
        ):  # Without best effort, there is no plan.
            plain = Result(scenario=plain.scenario, status=Status.INFEASIBLE, items=())
        incumbent = self._incumbent = LexicographicIncumbent(scenario, plain, self._options.gap, settlement.shortfalls)
        problem = settlement.problem(incumbent.with_budget)
        same_size = previous and (previous.scenario.horizon, previous.scenario.items) == (
            scenario.horizon,
            scenario.items,
        )
        if previous and same_size and not incumbent.finished and not any(settlement.shortfalls):
            incumbent.accept(EARLIER_PLAN, Outcome(previous.plan), may_be_invalid=True)
        for method in self._methods:
            if incumbent.finished or self.should_stop():
                break
            if method.applies(problem) and (self._options.method or method.worthwhile(problem)):
                self._run(method, incumbent, problem, settlement, plain.bound)
        return incumbent

    def _plain_result(self) -> Result:
        fuzzy, previous, plain = self._scenario.fuzzy, self._options.previous, self._scenario.plain()
        if previous and previous.plain and previous.scenario != self._scenario:
            # A hard plain problem is not solved again: a moved slider should neither wait for it nor shift the budget.
            timed_out = previous.plain.status == Status.FEASIBLE and previous.plain.seconds > 0.8 * START_SECONDS
            if timed_out and previous.plain.scenario == plain:
                return previous.plain
        share = (self._deadline - self._started) / 2
        self._plain_until = self._started + (share if fuzzy and fuzzy.budget is None else min(share, START_SECONDS))
        options = replace(self._options, method=None, previous=previous and (previous.plain or previous))
        return self._solve_plain(plain, options, self)

    def _run(
        self,
        method: StagedMethod,
        incumbent: LexicographicIncumbent,
        problem: Scenario,
        settlement: Settlement,
        plain_bound: float | None,
    ) -> None:
        def report(outcome: Outcome) -> None:
            incumbent.accept(method.name, replace(outcome, plan=settlement.restored(outcome.plan)))

        start = settlement.reduced(incumbent.plan)
        search = Search(self._options.gap, self._deadline, start, plain_bound, report, self.should_stop)
        work = partial(method.solve, without_negligible_quantities(problem), known=incumbent.bounds)
        if method.is_quick(problem):
            ending: Finished | Failed | None = Finished(work(search))
        else:
            ending = run_isolated(work, search)
        if ending:
            report(ending.value if isinstance(ending, Finished) else Outcome(note=ending.note))

    def on_progress(self, snapshot: Result) -> None:
        self._plain_has_plan = snapshot.audit is not None and not exceeds_largest_budget(self._scenario, snapshot)
        if self._plain_has_plan:
            self._publish(LexicographicIncumbent(self._scenario, snapshot, self._options.gap))

    def should_stop(self) -> bool:
        """Also publishes what has come in since the last snapshot, because it is called often."""
        now = time.monotonic()
        self._stopping = self._stopping or now >= self._deadline or self._observer.should_stop()
        if self._incumbent is None:
            return self._stopping or (self._plain_has_plan and now >= self._plain_until)
        if self._incumbent.changed and now >= self._last_snapshot + SNAPSHOT_SECONDS:
            self._publish(self._incumbent)
        return self._stopping

    def _publish(self, incumbent: LexicographicIncumbent) -> None:
        self._observer.on_progress(incumbent.snapshot(time.monotonic() - self._started))
        self._last_snapshot = time.monotonic()

"""One solve under the plain objective: hands groups to methods, here or in workers, until all are settled."""

import logging
import math
import time
from collections.abc import Sequence
from dataclasses import replace

from lotwise.engine import worker_process, workers
from lotwise.engine.agenda import Agenda
from lotwise.engine.group import Group
from lotwise.engine.incumbents import MOST_EXPLANATIONS, Incumbents
from lotwise.engine.messages import Failed, Finished, Reported
from lotwise.engine.pacing import Pacing
from lotwise.engine.reuse import carry_over
from lotwise.engine.tasks import Task, Tasks
from lotwise.methods.method import Method, Pace
from lotwise.model import Scenario
from lotwise.result import Observer, Options, Result, Status
from lotwise.search import Outcome

log = logging.getLogger(__name__)

SNAPSHOT_SECONDS = 0.1


class Dispatcher:
    def __init__(
        self,
        scenario: Scenario,
        options: Options,
        observer: Observer,
        methods: Sequence[Method],
        explainer: Method | None = None,
        last_resort: Method | None = None,
    ) -> None:
        """`last_resort` takes the groups that must fall shorter than their reduction foresees."""
        self._last_resort = last_resort
        self._started = self._last_snapshot = time.monotonic()
        self._deadline = self._started + (math.inf if options.time_limit is None else options.time_limit)
        self._options, self._observer, self._explainer = options, observer, explainer
        self._incumbents = Incumbents(scenario, options.gap)
        self._agenda = Agenda(methods, chosen_by_user=options.method is not None)
        self._tasks, self._pacing = Tasks(options.gap), Pacing(scenario.horizon, self._deadline)
        self._stopping = False

    def solve(self) -> Result:
        if self._options.previous and not self._options.method:
            carry_over(self._incumbents, self._options.previous)
        for group in self._incumbents.groups:
            if not group.settled:
                self._agenda.advance(group)
                if self._should_stop():
                    break
        if any(group.links and not group.settled for group in self._incumbents.groups) and not worker_process.is_worker:
            workers.warm_up()  # Linked items are sure to need one, and it can start during the quick plan.
        try:
            while self._has_work() and not self._should_stop() and not self._good_enough():
                self._read_messages(wait=not self._start_next_task())
                self._end_overdue_turns()
                self._publish()
            self._wind_down()
        finally:
            self._tasks.cut_all_off()
        result = self._incumbents.snapshot(time.monotonic() - self._started)
        if result.status == Status.STOPPED and result.message is None:
            cause = "The time limit came" if time.monotonic() >= self._deadline else "The search ended"
            return replace(result, message=f"{cause} before every item had a plan.")
        return result

    def _has_work(self) -> bool:
        return bool(self._tasks.running or self._agenda.waiting())

    def _should_stop(self) -> bool:
        self._stopping = self._stopping or time.monotonic() >= self._deadline or self._observer.should_stop()
        return self._stopping

    def _good_enough(self) -> bool:
        """A method chosen by name runs to its end, for the sake of its statistics."""
        return not self._options.method and self._incumbents.proven

    def _start_next_task(self) -> bool:
        method = self._agenda.next_method()
        if method is None:
            return False
        busy, first = len(self._tasks.running), self._agenda.first_in_line(method).problem
        if method.often_leaves_work and not busy and not worker_process.is_worker:
            workers.warm_up()
        apart = self._pacing.needs_worker(method, first, self._agenda.waiting(method), workers_busy=busy > 0)
        if apart and busy >= workers.worker_count():
            return False
        groups, turn = self._agenda.take(method, self._pacing.groups_a_task(method))
        if method.pace is Pace.SLOW and self._incumbents.infeasible and groups[0].plan:
            return True  # The scenario has no plan whatever this group's proof says.
        task = Task(method, groups, turn, self._pacing.end_of_turn(method, turn, self._agenda.waiting() + busy))
        if apart:
            self._tasks.start_in_worker(task)
        else:
            self._tasks.run_here(task, self._should_stop, self._take_report, self._publish)
        return True

    def _take_report(self) -> None:
        self._read_messages(wait=False)
        self._publish()

    def _read_messages(self, *, wait: bool) -> None:
        for task, message in self._tasks.messages(wait=wait):
            if not isinstance(message, Reported):
                self._finish(task, message)
            elif len(task.groups) == 1:  # A report does not say which of several groups it is for.
                self._incumbents.accept(task.method.name, [(task.groups[0], message.outcome)])

    def _finish(self, task: Task, ending: Finished | Failed | None) -> None:
        now = time.monotonic()
        self._tasks.close(task, ending)
        self._pacing.record(task.method, (now - task.started) / len(task.groups))
        if isinstance(ending, Finished):
            self._incumbents.accept(task.method.name, list(zip(task.groups, ending.value, strict=True)))
        elif ending:
            if ending.cause:
                log.error("%s failed: %s", task.method.name, ending.cause)
            self._incumbents.accept(task.method.name, [(group, Outcome(note=ending.note)) for group in task.groups])
        # Solvers round their time limits, so one that ends just short of its turn has also used it up.
        turn_is_over = not isinstance(ending, Failed) and task.deadline < min(now + 0.1, self._deadline)
        for group in task.groups:
            self._plan_next_step(group, task, turn_is_over)

    def _plan_next_step(self, group: Group, task: Task, turn_is_over: bool) -> None:
        explainer = self._explainer
        if group.must_fall_shorter and self._last_resort:
            group.allow_any_shortfall()
            self._agenda.add(self._last_resort, group)
        elif group.status == Status.INFEASIBLE:
            if explainer and not group.explanation and group in self._incumbents.infeasible[:MOST_EXPLANATIONS]:
                if task.method is not explainer:
                    self._agenda.add(explainer, group)
                elif turn_is_over:
                    self._agenda.add(explainer, group, task.turn + 1)
        elif not group.settled and turn_is_over:
            self._agenda.add(task.method, group, task.turn + 1)
        elif not group.settled:
            self._agenda.advance(group, after=task.method)

    def _end_overdue_turns(self) -> None:
        for task in [task for task in self._tasks.running if self._pacing.is_overdue(task.deadline)]:
            self._finish(task, None)

    def _wind_down(self) -> None:
        self._tasks.ask_all_to_stop()
        give_up_at = time.monotonic() + workers.STOP_GRACE
        while self._tasks.running and time.monotonic() < give_up_at:
            self._read_messages(wait=True)

    def _publish(self) -> None:
        now = time.monotonic()
        if self._incumbents.changed and now >= self._last_snapshot + SNAPSHOT_SECONDS:
            self._observer.on_progress(self._incumbents.snapshot(now - self._started))
            self._last_snapshot = time.monotonic()

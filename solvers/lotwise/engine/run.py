"""One solve under the plain objective: hands groups to methods, here or in workers, until all are settled."""

import logging
import math
import queue
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from lotwise.engine import worker_process, workers
from lotwise.engine.agenda import Agenda
from lotwise.engine.board import MOST_EXPLANATIONS, Board, Group
from lotwise.engine.isolated import POLL_SECONDS
from lotwise.engine.messages import PROCESS_ENDED, Failed, Finished, Job, Message, Reported
from lotwise.engine.reuse import carry_over
from lotwise.methods.method import Method, Pace
from lotwise.model import Scenario
from lotwise.result import Observer, Options, Result, Status
from lotwise.search import Outcome, Search

log = logging.getLogger(__name__)

BATCH_CELLS = 60_000  # Item-periods in one step of a batch method, which cannot be stopped midway.
STEP_SECONDS = 0.1  # Of quick work at a time.
WORTH_A_WORKER = 1.5  # Seconds of quick work from which starting processes pays.
FIRST_TURN_SECONDS = 2.0  # For a slow method while other groups wait; each later turn is four times as long.
SNAPSHOT_SECONDS = 0.1


@dataclass(eq=False)
class _Task:
    method: Method
    groups: list[Group]
    turn: int
    deadline: float
    started: float
    worker: workers.Worker | None = None


class Run:
    def __init__(
        self,
        scenario: Scenario,
        options: Options,
        observer: Observer,
        methods: Sequence[Method],
        explainer: Method | None = None,
    ) -> None:
        self._started = self._last_snapshot = time.monotonic()
        self._deadline = self._started + (math.inf if options.time_limit is None else options.time_limit)
        self._options, self._observer, self._explainer = options, observer, explainer
        self._board = Board(scenario, options.gap)
        self._agenda = Agenda(methods, chosen_by_user=options.method is not None)
        self._inbox: queue.SimpleQueue[tuple[_Task, Message]] = queue.SimpleQueue()
        self._running: set[_Task] = set()
        self._seconds_a_group: dict[Method, float] = {}
        self._thread = threading.get_ident()
        self._stopping = False

    def solve(self) -> Result:
        if self._options.previous and not self._options.method:
            carry_over(self._board, self._options.previous)
        for group in self._board.groups:
            if not group.settled:
                self._agenda.advance(group)
                if group.index % 1024 == 1023 and self._should_stop():
                    break
        try:
            while (self._running or self._agenda.waiting()) and not self._should_stop() and not self._good_enough():
                self._read_inbox(wait=not self._start_next_task())
                self._end_overdue_turns()
                self._publish()
            self._wind_down()
        finally:
            for task in self._running:
                if task.worker:
                    task.worker.kill()
        result = self._board.snapshot(time.monotonic() - self._started)
        if result.status == Status.STOPPED and result.message is None:
            cause = "The time limit came" if time.monotonic() >= self._deadline else "The search ended"
            return replace(result, message=f"{cause} before every item had a plan.")
        return result

    def _should_stop(self) -> bool:
        self._stopping = self._stopping or time.monotonic() >= self._deadline or self._observer.should_stop()
        return self._stopping

    def _good_enough(self) -> bool:
        """A method chosen by name runs to its end, for the sake of its statistics."""
        return not self._options.method and self._board.proven

    def _start_next_task(self) -> bool:
        method = self._agenda.next_method()
        if method is None:
            return False
        apart = self._needs_worker(method)
        if apart and len(self._running) >= workers.worker_count():
            return False
        groups, turn = self._agenda.take(method, self._groups_a_task(method))
        if method.pace is Pace.SLOW and self._board.infeasible and groups[0].plan:
            return True  # The scenario has no plan whatever this group's proof says.
        now = time.monotonic()
        task = _Task(method, groups, turn, min(self._deadline, now + self._turn_length(method, turn)), now)
        self._running.add(task)
        work = partial(method.solve_batch, [group.scenario for group in groups])
        start, bound = (groups[0].plan, groups[0].bound) if len(groups) == 1 else (None, None)
        if apart:
            task.worker = workers.acquire()
            job = Job(work, self._options.gap, task.deadline, start, bound)
            task.worker.start(job, lambda message: self._inbox.put((task, message)))
        else:
            search = Search(self._options.gap, task.deadline, start, bound, self._reporter(task), self._should_stop)
            self._inbox.put((task, worker_process.attempt(work, search)))
        return True

    def _needs_worker(self, method: Method) -> bool:
        if method.pace is Pace.BATCH or worker_process.is_worker:
            return False
        if method.pace is Pace.SLOW or self._running:
            return True
        return self._seconds_a_group.get(method, 0) * self._agenda.waiting(method) > WORTH_A_WORKER

    def _groups_a_task(self, method: Method) -> int:
        if method.pace is Pace.BATCH:
            return max(1, BATCH_CELLS // self._board.scenario.horizon)
        if method.pace is Pace.SLOW or method not in self._seconds_a_group:
            return 1
        return max(1, min(64, int(STEP_SECONDS / self._seconds_a_group[method])))

    def _turn_length(self, method: Method, turn: int) -> float:
        rivals = self._agenda.waiting() + len(self._running)
        if method.pace is not Pace.SLOW or rivals < (1 if worker_process.is_worker else workers.worker_count()):
            return math.inf
        fair_share = (self._deadline - time.monotonic()) * workers.worker_count() / (rivals + 1)
        return max(0.5, min(FIRST_TURN_SECONDS, fair_share)) * 4.0**turn

    def _reporter(self, task: _Task) -> Callable[[Outcome], None]:
        def report(outcome: Outcome) -> None:
            self._inbox.put((task, Reported(outcome)))
            if threading.get_ident() == self._thread:
                self._read_inbox(wait=False)
                self._publish()

        return report

    def _read_inbox(self, *, wait: bool) -> None:
        """Reads what has come by now and no more, so that a talkative worker cannot hold up a stop."""
        for _ in range(max(1, min(self._inbox.qsize(), 16))):
            try:
                task, message = self._inbox.get(block=wait, timeout=POLL_SECONDS)
            except queue.Empty:
                return
            if task not in self._running:
                continue
            if not isinstance(message, Reported):
                self._finish(task, message)
            elif len(task.groups) == 1:  # A report does not say which of several groups it is for.
                self._board.accept(task.method.name, [(task.groups[0], message.outcome)])

    def _finish(self, task: _Task, ending: Finished | Failed | None) -> None:
        self._running.discard(task)
        now = time.monotonic()
        if task.worker:
            task.worker.kill() if ending is None or ending == PROCESS_ENDED else task.worker.release()
        self._seconds_a_group[task.method] = max(1e-6, (now - task.started) / len(task.groups))
        if isinstance(ending, Finished):
            self._board.accept(task.method.name, list(zip(task.groups, ending.value, strict=True)))
        elif ending:
            if ending.traceback:
                log.error("%s failed: %s", task.method.name, ending.traceback)
            self._board.accept(task.method.name, [(group, Outcome(note=ending.note)) for group in task.groups])
        # Solvers round their time limits, so one that ends just short of its turn has also used it up.
        turn_is_over = not isinstance(ending, Failed) and task.deadline < min(now + 0.1, self._deadline)
        for group in task.groups:
            self._plan_next_step(group, task, turn_is_over)

    def _plan_next_step(self, group: Group, task: _Task, turn_is_over: bool) -> None:
        explainer = self._explainer
        if group.status == Status.INFEASIBLE:
            if explainer and not group.explanation and group in self._board.infeasible[:MOST_EXPLANATIONS]:
                if task.method is not explainer:
                    self._agenda.add(explainer, group)
                elif turn_is_over:
                    self._agenda.add(explainer, group, task.turn + 1)
        elif not group.settled and turn_is_over:
            self._agenda.add(task.method, group, task.turn + 1)
        elif not group.settled:
            self._agenda.advance(group, after=task.method)

    def _end_overdue_turns(self) -> None:
        for task in [task for task in self._running if time.monotonic() > task.deadline + FIRST_TURN_SECONDS]:
            self._finish(task, None)

    def _wind_down(self) -> None:
        for task in self._running:
            if task.worker:
                task.worker.ask_to_stop()
        give_up_at = time.monotonic() + workers.STOP_GRACE
        while self._running and time.monotonic() < give_up_at:
            self._read_inbox(wait=True)

    def _publish(self) -> None:
        now = time.monotonic()
        if self._board.changed and now >= self._last_snapshot + SNAPSHOT_SECONDS:
            self._observer.on_progress(self._board.snapshot(now - self._started))
            self._last_snapshot = time.monotonic()

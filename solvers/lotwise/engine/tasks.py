"""The tasks under way, here or in workers, and what they send back."""

import queue
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from lotwise.engine import worker_process, workers
from lotwise.engine.conditioning.solve import solve_groups
from lotwise.engine.group import Group
from lotwise.engine.isolated import POLL_SECONDS
from lotwise.engine.messages import Failed, Finished, Job, Message, Reported
from lotwise.methods.method import Method
from lotwise.search import Outcome, Search


@dataclass(eq=False)
class Task:
    """One method's turn at some groups."""

    method: Method
    groups: list[Group]
    turn: int
    deadline: float
    started: float = field(default_factory=time.monotonic)
    worker: workers.Worker | None = None


class Tasks:
    def __init__(self, gap: float) -> None:
        self.running: set[Task] = set()
        self._gap = gap
        self._inbox: queue.SimpleQueue[tuple[Task, Message]] = queue.SimpleQueue()

    def start_in_worker(self, task: Task) -> None:
        self.running.add(task)
        task.worker = workers.acquire()
        task.worker.start(self._job(task), lambda message: self._inbox.put((task, message)))

    def run_here(
        self, task: Task, should_stop: Callable[[], bool], on_report: Callable[[], None], on_poll: Callable[[], None]
    ) -> None:
        """Blocks until the task ends. Meanwhile, and in this thread only, `on_report` is the chance to read messages,
        and `on_poll` the chance to show what earlier tasks have found.
        """
        job, thread = self._job(task), threading.get_ident()

        def report(outcome: Outcome) -> None:
            self._inbox.put((task, Reported(outcome)))
            if threading.get_ident() == thread:
                on_report()

        def poll() -> bool:
            if threading.get_ident() == thread:
                on_poll()
            return should_stop()

        self.running.add(task)
        search = Search(job.gap, job.deadline, job.start, job.bound, report, poll)
        self._inbox.put((task, worker_process.attempt(job.work, search)))

    def messages(self, *, wait: bool) -> Iterator[tuple[Task, Message]]:
        """What has come by now and no more, so that a talkative worker cannot hold up a stop."""
        for _ in range(max(1, min(self._inbox.qsize(), 16))):
            try:
                task, message = self._inbox.get(block=wait, timeout=POLL_SECONDS)
            except queue.Empty:
                return
            if task in self.running:
                yield task, message

    def close(self, task: Task, ending: Finished | Failed | None) -> None:
        """Releases the task's worker, or kills it if the task has no `ending`."""
        self.running.discard(task)
        if task.worker:
            task.worker.kill() if ending is None else task.worker.release()

    def ask_all_to_stop(self) -> None:
        for task in self.running:
            if task.worker:
                task.worker.ask_to_stop()

    def cut_all_off(self) -> None:
        for task in list(self.running):
            self.close(task, None)

    def _job(self, task: Task) -> Job:
        groups = task.groups
        start, bound = (groups[0].start, groups[0].bound) if len(groups) == 1 else (None, None)
        # A settled group has no plan, and the explanation is to name the planner's own inputs.
        work = partial(
            solve_groups, task.method, [group.scenario if group.settled else group.problem for group in groups]
        )
        return Job(work, self._gap, task.deadline, start, bound)

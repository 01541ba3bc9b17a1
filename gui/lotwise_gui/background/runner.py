"""Work off the window's thread. A newer job replaces an older one, whose updates are dropped."""

import sys
import threading
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QObject, Qt, Signal

from lotwise.model import InputError
from lotwise.result import Observer, Result
from lotwise_gui.background.responsiveness import right_of_way, stand_aside

T = TypeVar("T")


class BackgroundJob(Observer):
    """Lets running work report progress and learn that it should stop. It can be passed to `solve` as observer."""

    def __init__(self, report: Callable[["BackgroundJob", Any], None]) -> None:
        self._report = report
        self.stopped = self.dropped = False

    def should_stop(self) -> bool:
        stand_aside()
        return self.stopped

    def report(self, progress: object) -> None:
        self._report(self, progress)

    def on_progress(self, snapshot: Result) -> None:
        self.report(snapshot)

    def drop(self) -> None:
        self.stopped = self.dropped = True


class _Courier(QObject):
    """Carries calls to the window's thread. It outlives every runner, so a thread never meets a deleted object."""

    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], None]) -> None:
        with right_of_way():
            call()


_courier = cache(_Courier)
_threads: dict[threading.Thread, BackgroundJob] = {}


class Runner(QObject):
    """Runs one job at a time. `work` must touch no widget and no Document; the callbacks may."""

    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._jobs: list[BackgroundJob] = []
        self.destroyed.connect(partial(_drop_all, self._jobs))

    @property
    def busy(self) -> bool:
        return bool(self._jobs)

    def start(
        self,
        work: Callable[[BackgroundJob], T],
        on_done: Callable[[T], object],
        on_progress: Callable[[Any], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
    ) -> None:
        """Runs `work` in a thread. Errors go to `on_error`, and unexpected ones to `sys.excepthook` as well."""
        post, was_busy = _courier().posted.emit, self.busy

        def deliver_progress(job: BackgroundJob, progress: object) -> None:
            if on_progress and not job.dropped:
                on_progress(progress)

        def fail(error: Exception) -> None:
            if on_error:
                on_error(error)
            if not on_error or not isinstance(error, InputError | OSError):
                sys.excepthook(type(error), error, error.__traceback__)

        def run() -> None:
            ending: Callable[[], object]
            try:
                ending = partial(on_done, work(job))
            except Exception as error:
                ending = partial(fail, error)
            if not job.dropped:
                post(partial(self._finish, job, ending))
            del _threads[thread]

        job = BackgroundJob(
            lambda job, progress: None if job.dropped else post(partial(deliver_progress, job, progress))
        )
        _drop_all(self._jobs)
        self._jobs.append(job)
        thread = threading.Thread(target=run, name="lotwise-background", daemon=True)
        _threads[thread] = job
        thread.start()
        if not was_busy:
            self.busy_changed.emit(True)

    def wait_briefly(self, seconds: float) -> None:
        """Gives a job that is likely to be quick the time to answer before the window is next painted."""
        for thread, job in list(_threads.items()):
            if job in self._jobs:
                thread.join(seconds)
        QCoreApplication.sendPostedEvents(_courier())

    def stop(self) -> None:
        """Asks the job to end early. What it returns is still delivered."""
        for job in self._jobs:
            job.stopped = True

    def cancel(self) -> None:
        """Asks the job to end, and delivers nothing more."""
        if self._jobs:
            _drop_all(self._jobs)
            self.busy_changed.emit(False)

    def _finish(self, job: BackgroundJob, ending: Callable[[], object]) -> None:
        if job.dropped:
            return
        self._jobs.clear()
        try:
            ending()
        finally:
            if not self._jobs:
                self.busy_changed.emit(False)


def _drop_all(jobs: list[BackgroundJob], *_: object) -> None:
    while jobs:
        jobs.pop().drop()


def stop_all(wait_seconds: float) -> bool:
    """Drops every job of every runner, and says whether their threads ended in time."""
    running, deadline = dict(_threads), time.monotonic() + wait_seconds
    for job in running.values():
        job.drop()
    for thread in running:
        thread.join(max(0.0, deadline - time.monotonic()))
    return not any(thread.is_alive() for thread in running)

"""Keeps the current scenario solved, in the background, and hands each better plan to the document."""

from collections import deque
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lotwise.model import Scenario
from lotwise.result import Options, Result, Status
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.document import Document
from lotwise_gui.document.shown_plan import shown_part
from lotwise_gui.document.state import ScenarioEntry
from lotwise_gui.settings import settings

DEFAULT_TIME_LIMIT = 60
MANY_ITEMS = 200  # From here a solve waits for a pause in the typing, since even starting one takes a while.
SLOW_SECONDS = 1  # So does one that took this long last time, which lets the edit be drawn undisturbed.
PAUSE_MILLISECONDS = 200
SECONDS_BETWEEN_REDRAWS = 2
QUICK_SECONDS = 0.05  # A solve this quick is waited for, so that its plan is drawn once, with no stale flicker.


class BackgroundSolver(QObject):
    busy_changed = Signal(bool)
    progressed = Signal()
    failed = Signal(Exception)
    _due = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._runner = document, Runner(self)
        self.as_i_edit = bool(settings().value("solve/as_i_edit", True, bool))
        stored_limit = settings().value("solve/time_limit", DEFAULT_TIME_LIMIT, int)
        self.time_limit: float | None = float(str(stored_limit)) or None
        self.snapshot: Result | None = None
        """This is the running solve's latest report."""
        self._solving: Scenario | None = None
        self._has_reported = self._was_busy = False
        self._unfinished: set[object] = set()
        self._finished: deque[Result] = deque(maxlen=12)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.solve)
        self._due.connect(self._solve_at_once, Qt.ConnectionType.QueuedConnection)  # Unlike a timer, before the paint.
        self._runner.busy_changed.connect(self._announce)
        document.opened.connect(self._start_afresh)
        document.inputs_changed.connect(self._follow_inputs)

    @property
    def busy(self) -> bool:
        return self._runner.busy or self._pause.isActive()

    def set_as_i_edit(self, on: bool) -> None:
        self.as_i_edit = on
        settings().setValue("solve/as_i_edit", on)
        self._follow_inputs()

    def set_time_limit(self, seconds: int | None) -> None:
        self.time_limit = seconds
        settings().setValue("solve/time_limit", seconds or 0)

    def solve(self) -> None:
        self._pause.stop()
        entry = self._document.entry
        options = Options(time_limit=self.time_limit, previous=self._document.result)
        self._solving, self.snapshot, self._has_reported = entry.scenario, None, False
        self._runner.start(
            partial(_solve, entry.scenario, options),
            on_done=partial(self._take_result, entry),
            on_progress=partial(self._take_snapshot, entry),
            on_error=self.failed.emit,
        )

    def solve_unless_automatic(self) -> None:
        """Solves now, unless "Solve as I edit" is on and will do so anyway."""
        if not self.as_i_edit:
            self.solve()

    def stop(self) -> None:
        """Ends the solve early, and keeps the best plan so far."""
        self._pause.stop()
        self._runner.stop()
        self._announce()

    def cancel(self) -> None:
        self._pause.stop()
        self._runner.cancel()
        self._announce()

    def _announce(self) -> None:
        if self.busy != self._was_busy:
            self._was_busy = self.busy
            self.snapshot = self.snapshot if self._runner.busy else None
            self.busy_changed.emit(self.busy)

    def _start_afresh(self) -> None:
        self.cancel()
        self._finished.clear()
        self._unfinished.clear()

    def _follow_inputs(self) -> None:
        document = self._document
        scenario, key = document.scenario, document.entry.key
        if self._runner.busy and self._solving is scenario:
            return
        if document.current_result and key not in self._unfinished:
            if self.as_i_edit:
                self.cancel()
        elif earlier := next((result for result in reversed(self._finished) if result.scenario is scenario), None):
            self.cancel()  # After an undo, the answer is known already.
            self._unfinished.discard(key)
            document.set_result(earlier)
        elif self.as_i_edit:
            self._pause.start()
            last = document.result
            if not last or (len(scenario.items) < MANY_ITEMS and last.seconds < SLOW_SECONDS):
                self._due.emit()  # First in the queue, ahead of the redraws that the next two lines ask for.
            self._runner.cancel()
            self._announce()

    def _solve_at_once(self) -> None:
        if self._pause.isActive():
            previous = self._document.result
            self.solve()
            if previous and previous.seconds < QUICK_SECONDS and previous.status == Status.OPTIMAL:
                self._runner.wait_briefly(QUICK_SECONDS)

    def _take_snapshot(self, entry: ScenarioEntry, snapshot: Result) -> None:
        self.snapshot = snapshot
        if self._is_worth_showing(snapshot):
            self._unfinished.add(entry.key)
            self._document.set_result(snapshot, entry.key, continues=self._has_reported)
            self._has_reported = True
        self.progressed.emit()

    def _is_worth_showing(self, snapshot: Result) -> bool:
        """Says whether a snapshot is worth a redraw. A large solve reports too often to draw every one."""
        shown, position = self._document.result, self._document.item_position
        if snapshot.status == Status.OPTIMAL:
            return False  # The result itself is right behind it.
        if shown is None or snapshot.scenario is not self._document.scenario:
            return True
        if shown.audit and not snapshot.audit:
            return False  # A stale plan says more than an empty chart.
        if not self._has_reported or shown.scenario is not snapshot.scenario or len(shown.items) < MANY_ITEMS:
            return True
        has_new_plan = snapshot.items[position].plan is not shown.items[position].plan
        return has_new_plan or snapshot.seconds >= shown.seconds + SECONDS_BETWEEN_REDRAWS

    def _take_result(self, entry: ScenarioEntry, result: Result) -> None:
        self._unfinished.discard(entry.key)
        self._finished.append(result)
        self._document.set_result(result, entry.key, continues=self._has_reported)


def _solve(scenario: Scenario, options: Options, job: BackgroundJob) -> Result:
    from lotwise.solving import solve  # Brings in every method, which the first window should not wait for.

    result = solve(scenario, options, job)
    _ = (
        result.has_pins,
        shown_part(result),
    )  # These look at every item, which is better not done on the window's thread.
    return result

"""How work is cut up: how many groups go into a task, whether it needs a worker, and how long its turn lasts."""

import time

from lotwise.engine import worker_process, workers
from lotwise.methods.method import Method, Pace
from lotwise.model import Scenario
from lotwise.model.precision import ROUNDING

BATCH_CELLS = 60_000  # Item-periods in one step of a batch method, which cannot be stopped midway.
STEP_SECONDS = 0.1  # How much quick work is done at a time.
WORTH_A_WORKER = 1.5  # Seconds of quick work from which starting processes pays.
FIRST_TURN_SECONDS = 2.0  # For a slow method while other groups wait; each later turn is four times as long.


class Pacing:
    def __init__(self, horizon: int, deadline: float) -> None:
        self._horizon, self._deadline = horizon, deadline
        self._seconds_a_group: dict[Method, float] = {}

    def record(self, method: Method, seconds_a_group: float) -> None:
        self._seconds_a_group[method] = max(ROUNDING, seconds_a_group)

    def needs_worker(self, method: Method, first: Scenario, groups_waiting: int, *, workers_busy: bool) -> bool:
        if method.pace is Pace.BATCH or worker_process.is_worker:
            return False
        if method.pace is Pace.SLOW or workers_busy or method.has_long_steps(first):
            return True
        return self._seconds_a_group.get(method, 0) * groups_waiting > WORTH_A_WORKER

    def groups_a_task(self, method: Method) -> int:
        if method.pace is Pace.BATCH:
            return max(1, BATCH_CELLS // self._horizon)
        if method.pace is Pace.SLOW or method not in self._seconds_a_group:
            return 1
        return max(1, min(64, int(STEP_SECONDS / self._seconds_a_group[method])))

    def end_of_turn(self, method: Method, turn: int, rivals: int) -> float:
        """When a turn that starts now must end. `rivals` counts the other groups and tasks that want time."""
        if method.pace is not Pace.SLOW or rivals < (1 if worker_process.is_worker else workers.worker_count()):
            return self._deadline
        now = time.monotonic()
        fair_share = (self._deadline - now) * workers.worker_count() / (rivals + 1)
        return min(self._deadline, now + max(0.5, min(FIRST_TURN_SECONDS, fair_share)) * 4.0**turn)

    def is_overdue(self, end_of_turn: float) -> bool:
        """Whether a task has overrun its turn for so long that it is ended by force."""
        return time.monotonic() > end_of_turn + FIRST_TURN_SECONDS

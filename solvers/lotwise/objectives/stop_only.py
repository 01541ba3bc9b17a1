"""An observer for solves whose progress means nothing to the planner."""

import math
import time
from collections.abc import Callable

from lotwise.result import Observer, Result


class StopOnlyObserver(Observer):
    """Passes on a request to stop, and also stops after `seconds` once there is a plan."""

    def __init__(self, should_stop: Callable[[], bool], seconds: float = math.inf) -> None:
        self._should_stop, self._enough_at, self._has_plan = should_stop, time.monotonic() + seconds, False

    def on_progress(self, snapshot: Result) -> None:
        self._has_plan = snapshot.audit is not None

    def should_stop(self) -> bool:
        return self._should_stop() or (self._has_plan and time.monotonic() >= self._enough_at)

"""An observer for solves whose progress means nothing to the planner."""

from collections.abc import Callable

from lotwise.result import Observer


class StopOnly(Observer):
    def __init__(self, should_stop: Callable[[], bool]) -> None:
        self._should_stop = should_stop

    def should_stop(self) -> bool:
        return self._should_stop()

"""Passes news out of a running HiGHS, and a stop into it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.model import Floats
from lotwise.search import Search

BOUND_REPORT_SECONDS = 0.1


@dataclass
class Listener:
    """Answers HiGHS's callbacks. An exception must not unwind through HiGHS, so it is kept for later."""

    search: Search
    on_solution: Callable[[Floats], None] | None
    on_bound: Callable[[float], None] | None
    error: Exception | None = None
    bound: float = -math.inf
    next_report: float = 0.0

    def improved(self, event: Any) -> None:
        if self.on_solution:
            self._tell(self.on_solution, np.array(event.data_out.mip_solution))

    def check_in(self, event: Any) -> None:
        bound = event.data_out.mip_dual_bound
        if self.on_bound and self.bound < bound < math.inf and time.monotonic() >= self.next_report:
            self.bound, self.next_report = bound, time.monotonic() + BOUND_REPORT_SECONDS
            self._tell(self.on_bound, bound)
        event.interrupt(self.error is not None or self.search.should_stop())

    def _tell(self, receive: Callable[[Any], None], news: object) -> None:
        try:
            receive(news)
        except Exception as error:
            self.error = error

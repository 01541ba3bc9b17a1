"""One pass of the beam over the horizon."""

from typing import Protocol

import numpy as np

from lotwise.methods.shared_line.beam.subsets import Choices
from lotwise.methods.shared_line.line import Line
from lotwise.model import Flags
from lotwise.search import Search


class Walk(Protocol):
    def step(self, period: int) -> Choices:
        """Fills a period, and says where each new state came from. The most promising is first."""


def best_setups(line: Line, walk: Walk, count: int, search: Search) -> list[Flags]:
    """Tables of setups by item and period of arrival, the best first. There are none after a stop."""
    steps = []
    for period in reversed(range(line.shape[1])):
        if search.should_stop():
            return []
        steps.append(walk.step(period))
    states = np.arange(min(count, len(steps[-1].state)))
    by_period = []
    for choices in reversed(steps):
        by_period.append(choices.setups[states])
        states = choices.state[states]
    return [np.take_along_axis(setups, line.placed, axis=1) & line.possible for setups in np.stack(by_period, axis=2)]

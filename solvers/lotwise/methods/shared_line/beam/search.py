"""One pass of the beam search over the horizon."""

from typing import Protocol

import numpy as np

from lotwise.methods.shared_line.beam.transitions import BeamTransitions
from lotwise.methods.shared_line.line import SharedLine
from lotwise.model import Flags
from lotwise.search import Search


class Beam(Protocol):
    def step(self, period: int) -> BeamTransitions:
        """Decides one period, and returns the transition that led to each new state, the best first."""


def best_setups(line: SharedLine, beam: Beam, count: int, search: Search) -> list[Flags]:
    """Returns the setups of the `count` best final states, by item and period of arrival, or none after a stop."""
    steps = []
    for period in reversed(range(line.shape[1])):
        if search.should_stop():
            return []
        steps.append(beam.step(period))
    states = np.arange(min(count, len(steps[-1].state)))
    by_period = []
    for transitions in reversed(steps):
        by_period.append(transitions.setups[states])
        states = transitions.state[states]
    return [
        np.take_along_axis(setups, line.order_period, axis=1) & line.possible for setups in np.stack(by_period, axis=2)
    ]

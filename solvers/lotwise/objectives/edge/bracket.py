"""Closing in on the shortfall at which the cost of the lower edge meets the cost allowed."""

import math
from dataclasses import dataclass

from lotwise.model import Scenario
from lotwise.objectives.band import Band
from lotwise.objectives.ranking import budget_of, most_cost

JUST_BELOW = 5e-7


@dataclass(frozen=True)
class Probe:
    """A plain solve for the lower edge at one shortfall. The cost is infinite without a plan."""

    shortfall: float
    cost: float
    bound: float
    distance: float
    band_used: float
    """Less than the shortfall where whole units round the edge up."""


class Bracket:
    """`high` is reached by a plan. Nothing below `low` is, if planning for less never costs more."""

    def __init__(self, scenario: Scenario, band: Band) -> None:
        self._scenario, self._band = scenario, band
        self.low, self.high = 0.0, math.inf
        self.best: Probe | None = None
        self._tried_up_to = 0.0  # Like `low`, but trusting plans that are not proven.
        self._probes: list[Probe] = []
        self._widths: list[float] = []

    @property
    def width(self) -> float:
        return self.high - self._tried_up_to

    def add(self, probe: Probe) -> None:
        step = self._band.next_step(probe.shortfall)
        self.low = max(self.low, min(self._shortfall_of(probe.bound), step))
        self._tried_up_to = max(self._tried_up_to, min(self._shortfall_of(probe.cost), step))
        if (reached := max(probe.band_used, self._shortfall_of(probe.cost))) <= self.high and reached < math.inf:
            self.high, self.best = reached, probe
        self._probes.append(probe)
        self._widths.append(self.width)

    def next_shortfall(self) -> float:
        """By the secant through the last two probes, which is exact on a straight piece; by halving if that stalls."""
        low, high = self._tried_up_to, self.high
        stalled = len(self._widths) > 3 and self.width > self._widths[-4] / 2
        if len(self._probes) > 1 and not stalled:
            (a, over_a), (b, over_b) = ((p.shortfall, self._excess(p)) for p in self._probes[-2:])
            if math.isfinite(over_a + over_b) and over_a != over_b:
                root = b - over_b * (b - a) / (over_b - over_a)
                if low <= root < high - 1e-10:
                    return root
                if abs(root - high) <= 1e-10:
                    return max(low, high - JUST_BELOW)
        return (low + high) / 2

    def _excess(self, probe: Probe) -> float:
        return probe.cost - most_cost(self._scenario, probe.shortfall)

    def _shortfall_of(self, cost: float) -> float:
        """Of the cost's membership alone; infinite above the budget."""
        budget, aim = budget_of(self._scenario), most_cost(self._scenario, 0.0)
        if cost > budget * (1 + 1e-11):
            return math.inf
        return min(1.0, max(0.0, (cost - aim) / (budget - aim))) if budget > aim else 0.0

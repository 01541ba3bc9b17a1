"""The demand that a plan may choose from, at each level of satisfaction."""

import numpy as np

from lotwise.model import Floats, Scenario
from lotwise.plan.auditing.memberships import demand_tolerances, forecasts


class Band:
    """Tables have a row an item and a column a period. At a shortfall of 1 − λ, that share of `width` is open."""

    def __init__(self, scenario: Scenario) -> None:
        self.forecast = forecasts(scenario)
        self.width = self.forecast * demand_tolerances(scenario)
        self.whole = np.array([item.whole_units for item in scenario.items])

    @property
    def has_broken_units(self) -> bool:
        """Whether an item in whole units has a forecast that is not whole."""
        return bool((self.forecast[self.whole] % 1).any())

    def lower_edge(self, shortfall: float) -> Floats:
        cut = shortfall * self.width
        return self.forecast - np.where(self.whole[:, None], np.floor(cut * (1 + 1e-14)), cut)

    def next_step(self, shortfall: float) -> float:
        """The least shortfall from which the lower edge is below that of this one."""
        if self.width[~self.whole].any():
            return shortfall
        open_ = self.width > 0
        return float(((self.forecast - self.lower_edge(shortfall) + 1)[open_] / self.width[open_]).min(initial=np.inf))

    def tidy(self, demand: Floats) -> Floats:
        """Without the last digits of a search, so that 19.6 is not 19.5999999999998."""
        scale = 10.0 ** np.clip(11 - np.floor(np.log10(np.maximum(self.forecast, 1e-9))), 0, 20)
        return np.where(demand == self.forecast, demand, np.rint(demand * scale) / scale)

"""Demand as triangular fuzzy numbers, whose λ-cuts are the demands that a plan of satisfaction λ may choose from."""

import numpy as np

from lotwise.model import Floats, Scenario
from lotwise.model.precision import LAST_DIGITS, ROUNDING
from lotwise.plan.auditing.memberships import demand_tolerances, forecasts


class FuzzyDemand:
    """The λ-cut is forecast ± shortfall × spread, where the shortfall is 1 − λ. Tables are by item and period."""

    def __init__(self, scenario: Scenario) -> None:
        self.forecast = forecasts(scenario)
        self.spread = self.forecast * demand_tolerances(scenario)
        self.whole = np.array([item.whole_units for item in scenario.items])

    @property
    def has_fractional_forecast(self) -> bool:
        """Whether an item in whole units has a forecast that is not whole."""
        return bool((self.forecast[self.whole] % 1).any())

    def lower_end(self, shortfall: float) -> Floats:
        reduction = shortfall * self.spread
        return self.forecast - np.where(self.whole[:, None], np.floor(reduction * (1 + LAST_DIGITS)), reduction)

    def next_breakpoint(self, shortfall: float) -> float:
        """The least shortfall beyond this one at which the lower end falls. In whole units it falls in steps."""
        if self.spread[~self.whole].any():
            return shortfall
        flexible = self.spread > 0
        one_more = self.forecast - self.lower_end(shortfall) + 1
        return float((one_more[flexible] / self.spread[flexible]).min(initial=np.inf))

    def rounded(self, demand: Floats) -> Floats:
        """The demand to 12 significant digits of its forecast, so that 19.6 is not 19.5999999999998."""
        scale = 10.0 ** np.clip(11 - np.floor(np.log10(np.maximum(self.forecast, ROUNDING))), 0, 20)
        return np.where(demand == self.forecast, demand, np.rint(demand * scale) / scale)

"""Cost curves as the recursions need them: many quantities at a time, and what shape they have."""

import math

import numpy as np

from lotwise.model import Curve, Floats, Ints, expand
from lotwise.model.curve import FREE
from lotwise.model.prices import last_point, rates


class CostCurve:
    """`slopes` has a row for each tier, which begins at its entry of `starts`, and a column a period."""

    def __init__(self, curve: Curve | None, horizon: int) -> None:
        self.curve = curve = curve or FREE
        self.fixed = expand(curve.fixed, horizon)
        self.largest = last_point(curve)
        self._has_fixed = bool(self.fixed.any())
        tiers = rates(curve)
        self.starts = np.array([tier.start for tier in tiers], dtype=float)
        self.slopes = np.array([expand(tier.unit, horizon) for tier in tiers])

    def cost(self, period: int | Ints, quantity: Floats) -> Floats:
        """Infinite past the curve's last point."""
        cost: Floats
        if self.curve.power:
            cost = self.slopes[0, period] * quantity**self.curve.power.exponent
        elif self.curve.all_units:
            cost = self.slopes[np.searchsorted(self.starts, quantity + 1e-9, side="right") - 1, period] * quantity
        else:
            cost = self.slopes[0, period] * quantity
            for tier in range(1, len(self.starts)):
                change = self.slopes[tier, period] - self.slopes[tier - 1, period]
                cost += change * np.maximum(quantity - self.starts[tier], 0)
        if self._has_fixed:
            cost += self.fixed[period] * (quantity > 0)
        if self.curve.points:
            cost[quantity > self.largest + 1e-9] = math.inf
        return cost

    @property
    def never_falls(self) -> bool:
        """Whether more never costs less."""
        if self.curve.all_units:
            return bool((self.slopes == self.slopes[0]).all())
        return bool((self.slopes >= 0).all())

    def is_concave_up_to(self, quantity: float) -> bool:
        """Whether each further unit costs no more than the one before, and no less than nothing."""
        bends_down = (self.slopes[1:] <= self.slopes[:-1] * (1 + 1e-12)).all()
        return self.largest >= quantity and self.never_falls and bool(bends_down)

    def least_margin(self) -> Floats:
        """In each period, the least that one more unit can cost on a concave curve."""
        flattens = self.curve.power is not None and self.curve.power.exponent < 1
        margin: Floats = self.slopes[-1] * (not flattens)
        return margin

    def greatest_margin(self) -> Floats:
        starts_steep = self.curve.power is not None and self.curve.power.exponent < 1
        return np.where((self.fixed > 0) | (starts_steep & (self.slopes[0] > 0)), math.inf, self.slopes[0])

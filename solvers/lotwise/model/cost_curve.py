"""The one reading of a curve. The audit has its own, so that it can catch a mistake here."""

import math
from functools import cached_property
from itertools import pairwise
from typing import Any, overload

import numpy as np

from lotwise.model.curve import FREE, Curve
from lotwise.model.precision import RELATIVE_ROUNDING, ROUNDING
from lotwise.model.series import Floats, Ints, Series, expand


class CostCurve:
    """A curve as pieces: a quantity q > 0 in piece k costs fixed + intercepts[k] + slopes[k] × q^exponent.

    Piece k runs from `starts[k]` to `ends[k]`. `fixed` has an entry a period, and the two tables a column a period.
    Only a power curve, which is a single piece, has an exponent other than 1.
    """

    def __init__(self, curve: Curve | None, horizon: int) -> None:
        self.curve = curve = curve or FREE
        self.fixed = expand(curve.fixed, horizon)
        self.starts = np.array(curve.starts, dtype=float)
        self.slopes = np.array([expand(slope, horizon) for slope in _slopes(curve)])
        self.exponent = curve.power.exponent if curve.power else 1.0
        self._has_fixed = bool(self.fixed.any())

    @property
    def ends(self) -> Floats:
        return np.append(self.starts[1:], self.curve.last_point)

    @cached_property
    def intercepts(self) -> Floats:
        """They make the pieces meet, except under a discount on all units, where the cost jumps."""
        drops = -np.diff(self.slopes, axis=0, prepend=self.slopes[:1])
        return np.cumsum(drops * self.starts[:, None] * (not self.curve.all_units), axis=0)

    @overload
    def cost(self, period: int, quantity: float) -> float: ...
    @overload
    def cost(self, period: int | Ints, quantity: Floats) -> Floats: ...
    def cost(self, period: int | Ints, quantity: Any) -> Any:
        """What a quantity of 0 or more costs at a period's prices. Infinite past the curve's last point."""
        if self.curve.power:
            cost = self.slopes[0, period] * quantity**self.exponent
        elif self.curve.all_units:
            cost = self.slopes[self.starts.searchsorted(quantity + ROUNDING, side="right") - 1, period] * quantity
        else:
            cost = self.slopes[0, period] * quantity
            for piece in range(1, len(self.starts)):
                change = self.slopes[piece, period] - self.slopes[piece - 1, period]
                cost += change * np.maximum(quantity - self.starts[piece], 0)
        if self._has_fixed:
            cost += self.fixed[period] * (quantity > 0)
        if self.curve.points:
            cost += np.where(quantity > self.curve.last_point + ROUNDING, math.inf, 0.0)
        return cost

    @property
    def never_falls(self) -> bool:
        """Whether a larger quantity never costs less."""
        if self.curve.all_units:
            return bool((self.slopes == self.slopes[0]).all())
        return bool((self.slopes >= 0).all())

    def is_concave_up_to(self, quantity: float) -> bool:
        """Whether each further unit costs no more than the one before, and no less than nothing."""
        bends_down = (self.slopes[1:] <= self.slopes[:-1] * (1 + RELATIVE_ROUNDING)).all()
        return self.curve.last_point >= quantity and self.never_falls and bool(bends_down)

    def least_margin(self) -> Floats:
        """For each period, the least that one more unit can cost, the jumps of a discount on all units aside."""
        return self.slopes.min(axis=0) * (self.exponent == 1)

    def greatest_margin(self) -> Floats:
        """For each period, the most that one more unit can cost on a concave curve."""
        return np.where((self.fixed > 0) | ((self.exponent < 1) & (self.slopes[0] > 0)), math.inf, self.slopes[0])


def _slopes(curve: Curve) -> list[Series | None]:
    if curve.points:
        return [(high - low) / (right - left) for (left, low), (right, high) in pairwise(curve.points)]
    return [tier.unit for tier in curve.tiers] or [curve.power.scale if curve.power else curve.unit]

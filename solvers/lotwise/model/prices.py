"""Cost curves as every method reads them. The audit has a reading of its own, so that it can catch a mistake here."""

import math
from itertools import pairwise
from typing import NamedTuple

from lotwise.model.curve import Curve
from lotwise.model.series import Series, value_in


class Rate(NamedTuple):
    """A price a unit that starts at a quantity. Between two points of a curve it may be below 0."""

    start: float
    unit: Series | None


def rates(curve: Curve) -> list[Rate]:
    """From a quantity of 0 up. Each is for its own units, unless the curve is `all_units`; a power has its scale."""
    if tiers := curve.incremental or curve.all_units:
        return [Rate(tier.start, tier.unit) for tier in tiers]
    if curve.points:
        return [Rate(left, (high - low) / (right - left)) for (left, low), (right, high) in pairwise(curve.points)]
    return [Rate(0, curve.power.scale if curve.power else curve.unit)]


def last_point(curve: Curve) -> float:
    """The largest quantity that has a price."""
    return curve.points[-1][0] if curve.points else math.inf


def price(curve: Curve, period: int, quantity: float) -> float:
    """Of one quantity. Infinite past the last point."""
    if quantity <= 0:
        return 0.0
    return value_in(curve.fixed, period) + _variable_part(curve, period, quantity)


def _variable_part(curve: Curve, period: int, quantity: float) -> float:
    if curve.is_affine:
        return value_in(curve.unit, period) * quantity
    if curve.power:
        return value_in(curve.power.scale, period) * math.pow(quantity, curve.power.exponent)
    if quantity > last_point(curve) + 1e-9:
        return math.inf
    total = 0.0
    for start, unit in reversed(rates(curve)):
        if curve.all_units and start <= quantity + 1e-9:
            return value_in(unit, period) * quantity
        if start < quantity:
            total += value_in(unit, period) * (quantity - start)
            quantity = start
    return total

"""What one quantity costs on a curve, for methods that compare a few choices at a time."""

import math
from bisect import bisect_left

from lotwise.model import Curve, value_in


def price(curve: Curve, period: int, quantity: float) -> float:
    """Infinite past the last point of a curve that has points."""
    if quantity <= 0:
        return 0.0
    return value_in(curve.fixed, period) + _variable_part(curve, period, quantity)


def _variable_part(curve: Curve, period: int, quantity: float) -> float:
    if curve.power:
        return value_in(curve.power.scale, period) * math.pow(quantity, curve.power.exponent)
    if curve.all_units:
        reached = [tier for tier in curve.all_units if tier.start <= quantity + 1e-9]
        return value_in(reached[-1].unit, period) * quantity
    if curve.incremental:
        total = 0.0
        for tier in reversed(curve.incremental):
            total += value_in(tier.unit, period) * max(quantity - tier.start, 0)
            quantity = min(quantity, tier.start)
        return total
    if curve.points:
        above = max(1, bisect_left(curve.points, (quantity - 1e-9,)))
        if above == len(curve.points):
            return math.inf
        (left, low), (right, high) = curve.points[above - 1 : above + 1]
        return low + (high - low) * (quantity - left) / (right - left)
    return value_in(curve.unit, period) * quantity

"""How near two numbers must be to count as equal. The audit has thresholds of its own, at least as wide as these."""

import math
from typing import TypeVar, cast

import numpy as np

from lotwise.model.series import Flags, Floats

NEGLIGIBLE = 1e-6
"""The audit forgives this much of a quantity, so no plan depends on less."""

SOLVER_TOLERANCE = 1e-7
"""What HiGHS may be off by. Less than this is nothing in a solver's answer, or in what is left of a lot."""

STRICT_TOLERANCE = 1e-8
"""What HiGHS is held to where its default could spoil a proof, and what a running sum of quantities may be off by."""

ROUNDING = 1e-9
"""The noise of arithmetic on quantities and money of ordinary size."""

RELATIVE_ROUNDING = 1e-12
"""The noise of a long calculation, as a share of its result."""

LAST_DIGITS = 1e-14
"""The noise of a few operations or of a running sum, as a share of the result."""

LAST_DIGIT = 1e-15
"""The share of an item's total demand that a plan may drop as noise. The audit forgives twice as much."""

TINY = 1e-30
"""Added to a divisor that may be 0."""

Quantity = TypeVar("Quantity", float, Floats)


def noise(size: Quantity) -> Quantity:
    """What arithmetic may have added to or taken from a sum of this size."""
    return ROUNDING + LAST_DIGITS * abs(size)


def steps_up(quantity: Quantity, step: Floats | float = 1.0) -> Quantity:
    """The fewest whole steps that reach the quantity, noise aside."""
    return cast(Quantity, np.ceil((quantity - noise(quantity)) / step))


def steps_down(quantity: Quantity, step: Floats | float = 1.0) -> Quantity:
    """The most whole steps that fit into the quantity, noise aside."""
    return cast(Quantity, np.floor((quantity + noise(quantity)) / step))


def multiples_up(quantity: Floats, multiple: Floats | float) -> Floats:
    """`round_up` for arrays."""
    return np.where(multiple, np.ceil(quantity / np.where(multiple, multiple, 1) - ROUNDING) * multiple, quantity)


def round_up(quantity: float, multiple: float) -> float:
    """The least multiple that reaches the quantity, noise aside. A `multiple` of 0 allows any quantity."""
    return round(math.ceil(quantity / multiple - ROUNDING) * multiple if multiple else quantity, 9)


def round_down(quantity: float, multiple: float) -> float:
    return round(math.floor(quantity / multiple + ROUNDING) * multiple, 9) if multiple else quantity


def is_fractional(quantity: Floats | float) -> Flags:
    """Whether it is further from a whole number than a solver's answer may be."""
    return np.abs(quantity - np.rint(quantity)) > SOLVER_TOLERANCE

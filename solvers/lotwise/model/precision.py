"""How near two numbers must be to count as equal. The audit has thresholds of its own, at least as wide as these."""

from typing import TypeVar

import numpy as np

from lotwise.model.series import Flags, Floats

NEGLIGIBLE = 1e-6
"""The audit forgives this much of a quantity, so no plan depends on less."""

SOLVER_TOLERANCE = 1e-7
"""What HiGHS may be off by. Less than this is nothing in a solver's answer, or in what is left of a lot."""

ROUNDING = 1e-9
"""The noise of arithmetic on quantities and money of ordinary size."""

RELATIVE_ROUNDING = 1e-12
"""The noise of a long calculation, as a share of its result."""

LAST_DIGITS = 1e-14
"""The noise of a few operations or of a running sum, as a share of the result."""

TINY = 1e-30
"""Added to a divisor that may be 0."""

Quantity = TypeVar("Quantity", float, Floats)


def noise(size: Quantity) -> Quantity:
    """What arithmetic may have added to or taken from a sum of this size."""
    return ROUNDING + LAST_DIGITS * abs(size)


def steps_up(quantity: Floats, step: Floats | float = 1.0) -> Floats:
    """The fewest whole steps that reach the quantity, noise aside."""
    return np.ceil((quantity - noise(quantity)) / step)


def steps_down(quantity: Floats, step: Floats | float = 1.0) -> Floats:
    """The most whole steps that fit into the quantity, noise aside."""
    return np.floor((quantity + noise(quantity)) / step)


def is_fractional(quantity: Floats | float) -> Flags:
    """Whether it is further from a whole number than a solver's answer may be."""
    return np.abs(quantity - np.rint(quantity)) > SOLVER_TOLERANCE

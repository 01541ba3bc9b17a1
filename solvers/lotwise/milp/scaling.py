"""Counting in other units. With quantities near a billion, HiGHS calls plans optimal that are not."""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import Floats

SMALLEST_SAFE, COMFORTABLE, LARGEST_SAFE = 1e-3, 1e6, 1e8


@dataclass(frozen=True, eq=False)
class Rescaled:
    """A relaxation of a program: a value in the original is the value here times its column's `unit`."""

    program: Program
    unit: Floats


def unit_for(smallest: float, largest: float) -> float:
    """A power of two in which quantities of this range are best counted."""
    if largest < 1:
        return 2.0 ** math.floor(math.log2(largest)) if largest > 0 else 1.0
    wanted = max(1.0, min(largest / COMFORTABLE, smallest / SMALLEST_SAFE), largest / LARGEST_SAFE)
    return 2.0 ** round(math.log2(wanted))


def rescale(program: Program, unit: float) -> Rescaled:
    """Continuous variables are counted in `unit`. So are integers in the tens of millions, which become continuous."""
    if unit == 1:
        return Rescaled(program, np.ones(program.column_count))
    lower, upper = program.column_bounds()
    integer = program.integers() & ((upper <= 10 * COMFORTABLE) | (unit < 1))
    units, matrix = np.where(integer, 1.0, unit), program.matrix()
    row = np.repeat(np.arange(program.row_count), np.diff(matrix.start))
    row_units = np.where(np.bincount(row, ~integer[matrix.index], program.row_count), unit, 1.0)
    scaled = Program()
    variables = scaled.variables("scaled", len(units), lower / units, upper / units, integer=integer)
    weights = matrix.value * units[matrix.index] / row_units[row]
    least, most = program.row_bounds()
    scaled.between(
        "scaled", Linear(row, matrix.index, weights, np.zeros(len(least))), least / row_units, most / row_units
    )
    scaled.minimise((program.costs() * units * variables).total() + program.objective.constant)
    return Rescaled(scaled, units)

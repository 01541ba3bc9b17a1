"""Counting in other units. HiGHS's tolerances are absolute, so it errs on very large and on very small numbers."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import Floats
from lotwise.model.precision import ROUNDING

SMALLEST_SAFE, COMFORTABLE, LARGEST_SAFE = 1e-3, 1e6, 1e8
_LEAST_VALUE = 1e-2  # Nearer to 0, a proof allows more than a millionth of the value.


@dataclass(frozen=True)
class QuantityRange:
    """The range of a program's continuous variables, all of which must be quantities or be scaled like them."""

    smallest: float
    largest: float

    @classmethod
    def of(cls, sizes: Floats) -> "QuantityRange":
        return cls(float(sizes.min(initial=math.inf, where=sizes > 0)), float(sizes.max(initial=0)))

    @property
    def unit(self) -> float:
        """The power of two in which they are best counted."""
        if self.largest < 1:
            return _power_of_two(self.largest / 100) if self.largest > 0 else 1.0
        wanted = min(self.largest / COMFORTABLE, self.smallest / SMALLEST_SAFE)
        return _power_of_two(max(1.0, wanted, self.largest / LARGEST_SAFE))


SHARES = QuantityRange(1.0, 1.0)
"""The range for a program whose variables run from 0 to about 1."""


@dataclass(frozen=True, eq=False)
class Rescaled:
    """A relaxation of a program. A value in the original is the value here times its column's `unit`."""

    program: Program
    unit: Floats
    objective_unit: float
    largest_quantity: float

    def suits(self, value: float) -> bool:
        """Whether the objective's unit is fine enough for an optimum of this size, in the original."""
        return self.objective_unit <= 30 * objective_unit(value, self.largest_quantity)

    def is_well_scaled(self, value: float) -> bool:
        """Whether every number is well clear of HiGHS's tolerances, and no cost dwarfs an optimum of this size."""
        return self.suits(value) and self._in_range and self._dearest <= 1e5 * max(abs(value), _LEAST_VALUE)

    @cached_property
    def _in_range(self) -> bool:
        program = self.program
        sizes = np.abs(np.concatenate((program.matrix().value, *program.column_bounds(), *program.row_bounds())))
        sizes = sizes[(sizes > ROUNDING / 10) & (sizes < math.inf)]
        return bool(sizes.min(initial=1) >= SMALLEST_SAFE / 10 and sizes.max(initial=1) <= 10 * COMFORTABLE)

    @cached_property
    def _dearest(self) -> float:
        amounts = self.program.costs() * np.where(self.program.integers(), 1, max(1, self.largest_quantity))
        return float(np.abs(amounts).max(initial=0)) * self.objective_unit


def objective_unit(value: float, largest_quantity: float) -> float:
    """The unit for an objective that comes to about `value`.

    HiGHS overlooks a saving of 1e-7 a unit, and one of 1e-6 in all. Both must be far below a millionth of the value.
    """
    least, size = max(100.0, largest_quantity), max(abs(value), _LEAST_VALUE)
    return 1.0 if least <= size <= max(1e9, 100 * least) else _power_of_two(size / (10 * least))


def guess_at_optimum(program: Program, quantities: QuantityRange) -> float:
    """The likely size of the optimum, before any solution is known."""
    amounts = np.abs(program.costs()) * np.where(program.integers(), 1, quantities.largest)
    return 10 * float(np.median(amounts[amounts > 0])) if amounts.any() else 1.0


def rate_unit(rate: float) -> float:
    """The unit for a price or a slope: 1 if it is of an ordinary size, and otherwise a power of ten near it."""
    return 1.0 if not rate or 1e-2 <= rate <= 1e3 else 10.0 ** round(math.log10(rate))


def rescale(program: Program, quantities: QuantityRange, value: float) -> Rescaled:
    """Scales the program for an optimum of about `value`. Integers in the tens of millions become continuous."""
    unit = quantities.unit
    largest = quantities.largest / unit
    worth = objective_unit(value, largest)
    if unit == worth == 1:
        return Rescaled(program, np.ones(program.column_count), worth, largest)
    lower, upper = program.column_bounds()
    integer = program.integers() & ((upper <= 10 * COMFORTABLE) | (unit <= 1))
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
    scaled.minimise((program.costs() * units / worth * variables).total() + program.objective.constant / worth)
    return Rescaled(scaled, units, worth, largest)


def _power_of_two(size: float) -> float:
    return 2.0 ** round(math.log2(size))

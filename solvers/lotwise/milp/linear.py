"""Vectors of linear expressions, which read like NumPy arrays and are stored as sparse terms."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotwise.model import Flags, Floats, Ints

Numbers = float | NDArray[Any]
"""One number for all entries, or one each."""

_NO_INDICES, _NO_VALUES = np.zeros(0, dtype=np.int64), np.zeros(0)


def spread(numbers: Numbers, count: int) -> Floats:
    """A new array of `count` floats."""
    return np.full(count, numbers, dtype=float)


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """The runs `start, start + 1, ...` of the given lengths, end to end."""
    steps: Ints = np.arange(lengths.sum()) + np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)
    return steps


@dataclass(frozen=True, eq=False, slots=True)
class Linear:
    """Entry `k` is `constant[k]` plus `weight * variable[column]` over the terms whose `entry` is `k`.

    Sums and products work entry by entry. Variables fresh from a program have one term each, in order, so
    their `column` says where they are in a solution.
    """

    entry: Ints
    column: Ints
    weight: Floats
    constant: Floats

    __array_ufunc__ = None  # So that `array * linear` comes here, and not to NumPy.

    @staticmethod
    def of_columns(columns: Ints) -> "Linear":
        return Linear(np.arange(len(columns)), columns, np.ones(len(columns)), np.zeros(len(columns)))

    @staticmethod
    def of_constants(values: Numbers) -> "Linear":
        return Linear(_NO_INDICES, _NO_INDICES, _NO_VALUES, np.array(values, dtype=float, ndmin=1))

    @staticmethod
    def zeros(count: int = 1) -> "Linear":
        return Linear.of_constants(np.zeros(count))

    @staticmethod
    def join(parts: Iterable["Linear"]) -> "Linear":
        """The entries of all parts, end to end."""
        listed = [Linear.zeros(0), *parts]
        ends = np.cumsum([len(part) for part in listed])
        return Linear(
            np.concatenate([part.entry + (end - len(part)) for part, end in zip(listed, ends, strict=True)]),
            np.concatenate([part.column for part in listed]),
            np.concatenate([part.weight for part in listed]),
            np.concatenate([part.constant for part in listed]),
        )

    def __len__(self) -> int:
        return len(self.constant)

    def __add__(self, other: "Linear | Numbers") -> "Linear":
        if not isinstance(other, Linear):
            return Linear(self.entry, self.column, self.weight, self.constant + spread(other, len(self)))
        if len(other) != len(self):
            raise ValueError(f"Cannot add {len(other)} expressions to {len(self)}.")
        return Linear(
            np.concatenate((self.entry, other.entry)),
            np.concatenate((self.column, other.column)),
            np.concatenate((self.weight, other.weight)),
            self.constant + other.constant,
        )

    def __mul__(self, factor: Numbers) -> "Linear":
        factors = spread(factor, len(self))
        weight = self.weight * factors[self.entry]
        kept = weight != 0
        return Linear(self.entry[kept], self.column[kept], weight[kept], self.constant * factors)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Linear":
        return self * -1.0

    def __sub__(self, other: "Linear | Numbers") -> "Linear":
        return self + other * -1.0

    def __rsub__(self, other: Numbers) -> "Linear":
        return -self + other

    def __getitem__(self, which: Ints | Flags | slice) -> "Linear":
        """Picks entries as NumPy would; one may be picked many times."""
        picked = np.arange(len(self))[which]
        counts = np.bincount(self.entry, minlength=len(self))
        terms = np.argsort(self.entry, kind="stable")[ranges((np.cumsum(counts) - counts)[picked], counts[picked])]
        entry = np.repeat(np.arange(len(picked)), counts[picked])
        return Linear(entry, self.column[terms], self.weight[terms], self.constant[picked])

    def sum_by(self, group: Ints, count: int) -> "Linear":
        """`count` sums: entry `k` goes into the one at `group[k]`."""
        constant = np.bincount(group, self.constant, count).astype(float, copy=False)
        return Linear(group[self.entry], self.column, self.weight, constant)

    def total(self) -> "Linear":
        """One entry: the sum of all."""
        return self.sum_by(np.zeros(len(self), dtype=np.int64), 1)

    def shifted(self, steps: int = 1) -> "Linear":
        """Each entry moved `steps` later (or earlier, if negative), with 0 in the places left empty."""
        target = np.arange(len(self)) + steps
        inside = (target >= 0) & (target < len(self))
        return (self * inside).sum_by(target * inside, len(self))

    def at(self, values: Floats) -> Floats:
        """What each entry comes to in a solution."""
        return self.constant + np.bincount(self.entry, self.weight * values[self.column], len(self))

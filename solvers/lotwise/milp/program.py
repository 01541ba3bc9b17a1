"""A mixed-integer linear program, built a block of variables or constraints at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lotwise.milp.linear import Linear, Numbers, spread
from lotwise.model import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class SparseLines:
    """A matrix by rows or by columns: line `k` has `index[start[k]:start[k + 1]]`, each index once."""

    start: Ints
    index: Ints
    value: Floats

    @classmethod
    def compress(cls, line: Ints, index: Ints, value: Floats, count: int) -> "SparseLines":
        width = int(index.max(initial=0)) + 1
        places, place_of_term = np.unique(line.astype(np.int64) * width + index, return_inverse=True)
        sums = np.bincount(place_of_term, value, len(places)).astype(float, copy=False)
        places, sums = places[sums != 0], sums[sums != 0]
        return cls(np.searchsorted(places, np.arange(count + 1) * width), places % width, sums)


@dataclass(frozen=True, eq=False)
class _Columns:
    name: str
    lower: Floats
    upper: Floats
    integer: Flags


@dataclass(frozen=True, eq=False)
class _Rows:
    name: str
    terms: Linear
    lower: Floats
    upper: Floats


class ProgramTooLargeError(MemoryError):
    pass


class Program:
    """Minimises `objective`. Names are only for exported files: letters, digits and underscores.

    >>> program = Program()
    >>> order, setup = program.variables("order", 3), program.binaries("setup", 3)
    >>> _ = program.at_most("needs_setup", order, 60 * setup)
    >>> _ = program.at_least("demand", order.total(), 50)
    >>> program.minimise(np.array([2, 1, 3]) * order + 10 * setup)
    """

    def __init__(self, most_terms: float = np.inf) -> None:
        self.objective = Linear.zeros()
        self.prefix = ""
        """Goes before the names of what is added from now on."""
        self.column_count = self.row_count = self.term_count = 0
        self._most_terms = most_terms
        self._columns = [_Columns("", np.zeros(0), np.zeros(0), np.zeros(0, dtype=bool))]
        self._rows = [_Rows("", Linear.zeros(0), np.zeros(0), np.zeros(0))]

    def variables(
        self, name: str, count: int, lower: Numbers = 0.0, upper: Numbers = np.inf, *, integer: bool | Flags = False
    ) -> Linear:
        self.make_room(count)
        bounds = spread(lower, count), spread(upper, count)
        self._columns.append(_Columns(self.prefix + name, *bounds, np.full(count, integer)))
        self.column_count += count
        return Linear.of_columns(np.arange(self.column_count - count, self.column_count))

    def binaries(self, name: str, count: int) -> Linear:
        return self.variables(name, count, upper=1.0, integer=True)

    def make_integer(self, columns: Ints) -> None:
        for block, positions in self._by_block(columns):
            block.integer[positions] = True

    def fix_at_zero(self, columns: Ints) -> None:
        for block, positions in self._by_block(columns):
            block.upper[positions] = 0

    def _by_block(self, columns: Ints) -> Iterator[tuple[_Columns, Flags]]:
        chosen, first = np.zeros(self.column_count, dtype=bool), 0
        chosen[columns] = True
        for block in self._columns:
            yield block, chosen[first : first + len(block.lower)]
            first += len(block.lower)

    def between(self, name: str, terms: Linear, lower: Numbers, upper: Numbers) -> Ints:
        """One constraint for each entry. Returns their row numbers, by which duals are read."""
        count = len(terms)
        self.make_room(len(terms.column))
        self._rows.append(_Rows(self.prefix + name, terms, lower - terms.constant, upper - terms.constant))
        self.row_count += count
        self.term_count += len(terms.column)
        return np.arange(self.row_count - count, self.row_count)

    def at_most(self, name: str, left: Linear, right: Linear | Numbers) -> Ints:
        return self.between(name, left - right, -np.inf, 0.0)

    def at_least(self, name: str, left: Linear, right: Linear | Numbers) -> Ints:
        return self.between(name, left - right, 0.0, np.inf)

    def equal(self, name: str, left: Linear, right: Linear | Numbers) -> Ints:
        return self.between(name, left - right, 0.0, 0.0)

    def minimise(self, terms: Linear) -> None:
        """The sum of the entries replaces the objective."""
        self.objective = terms.total()

    def make_room(self, terms: float) -> None:
        """Raises ProgramTooLargeError if so many more terms would not fit. Ask before making large arrays."""
        if self.term_count + terms > self._most_terms:
            raise ProgramTooLargeError

    def costs(self) -> Floats:
        return np.bincount(self.objective.column, self.objective.weight, self.column_count).astype(float, copy=False)

    def column_bounds(self) -> tuple[Floats, Floats]:
        return np.concatenate([b.lower for b in self._columns]), np.concatenate([b.upper for b in self._columns])

    def row_bounds(self) -> tuple[Floats, Floats]:
        return np.concatenate([b.lower for b in self._rows]), np.concatenate([b.upper for b in self._rows])

    def integers(self) -> Flags:
        return np.concatenate([block.integer for block in self._columns])

    def matrix(self) -> SparseLines:
        """The coefficients of the constraints, row by row."""
        terms = Linear.join(block.terms for block in self._rows)
        return SparseLines.compress(terms.entry, terms.column, terms.weight, self.row_count)

    def statistics(self) -> dict[str, float]:
        sizes = {"variables": self.column_count, "constraints": self.row_count}
        return sizes | {"integers": int(self.integers().sum()), "nonzeros": len(self.matrix().value)}

    def column_names(self) -> list[str]:
        return _numbered([(block.name, len(block.lower)) for block in self._columns])

    def row_names(self) -> list[str]:
        return _numbered([(block.name, len(block.lower)) for block in self._rows])


def _numbered(blocks: list[tuple[str, int]]) -> list[str]:
    """Numbers count from 1, and run on through blocks of the same name."""
    used: dict[str, int] = {}
    names: list[str] = []
    for name, count in blocks:
        before = used.get(name, 0)
        used[name] = before + count
        names += [f"{name}_{number + 1}" for number in range(before, before + count)]
    return names

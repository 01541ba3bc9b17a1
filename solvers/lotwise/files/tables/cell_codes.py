"""Numbering a table's values as its rows stream past, so that equal cells share a number."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import chain, compress, count
from typing import cast

import numpy as np
from numpy.typing import NDArray

from lotwise.model import limits

Value = str | float | date
Codes = NDArray[np.int32]

MOST_WORTH_SHARING = limits.ITEMS
"""A column with more values than there can be items or periods holds times or receipts. If they seldom repeat, its
later cells are numbered in turn: looking each up among millions would take a third of the import."""


class CellCoder:
    def __init__(self) -> None:
        self._code_of: dict[Value, int] = defaultdict(count(1).__next__, {"": 0})
        self._unshared: list[Value] = []  # Until the end, their codes count down from -1.
        self._looked_up: Counter[int] = Counter()  # Cells, by column.
        self._new: Counter[int] = Counter()
        self._always_shared: frozenset[Value] = frozenset()  # Blanks, and the headings, which may come again.

    def encode(self, rows: Sequence[Sequence[Value]]) -> Codes:
        """The codes of the cells, row after row."""
        width = len(rows[0])
        if not self._always_shared or set(map(len, rows)) != {width}:
            codes = np.fromiter(map(self._code_of.__getitem__, chain.from_iterable(rows)), np.int32)
            self._always_shared = self._always_shared or frozenset(self._code_of)
            return codes
        table = np.empty((len(rows), width), np.int32)
        for column, cells in enumerate(zip(*rows, strict=True)):
            if self._seldom_repeats(column) and self._can_go_unshared(cells):
                table[:, column] = -1 - len(self._unshared) - np.arange(len(cells))
                self._unshared += cells
            else:
                known = len(self._code_of)
                table[:, column] = np.fromiter(map(self._code_of.__getitem__, cells), np.int32, len(cells))
                self._looked_up[column] += len(cells)
                self._new[column] += len(self._code_of) - known
        return table.ravel()

    def finish(self, codes: Codes) -> tuple[list[Value], Codes]:
        """The values and the final codes, in which a cell of spaces is empty."""
        shared = list(self._code_of)
        if spaces := list(compress(count(), _are_spaces(shared))):
            codes[np.isin(codes, spaces)] = 0
        return shared + self._unshared, np.where(codes < 0, len(shared) - 1 - codes, codes)

    def _seldom_repeats(self, column: int) -> bool:
        return self._new[column] > max(MOST_WORTH_SHARING, 0.9 * self._looked_up[column])

    def _can_go_unshared(self, cells: Sequence[Value]) -> bool:
        return self._always_shared.isdisjoint(cells) and not any(_are_spaces(cells))


def _are_spaces(values: Sequence[Value]) -> list[bool]:
    try:
        return list(map(str.isspace, cast(Sequence[str], values)))
    except TypeError:  # Only a workbook has anything but text.
        return [isinstance(value, str) and value.isspace() for value in values]

"""A rectangle of cells, stored so that each distinct value is understood only once however often it occurs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from lotwise.files.tables.cell_codes import CellCoder, Codes, Value
from lotwise.model import Flags, InputError, Ints
from lotwise.model.wording import figure

MOST_ROWS = 5_000_000
MOST_CELLS = 30_000_000
_CHUNK_ROWS = 250  # Two chunks together stay below the 700 new objects that wake the garbage collector.


class Block(NamedTuple):
    """A rectangle of cells. Rows and columns count from 0, and the last ones are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Looks:
    """What a workbook shows besides its values. All of it lies within the sheet's grid."""

    merged: tuple[Block, ...] = ()
    """The merged cells. Only the first cell of each block has the value."""
    hidden_rows: tuple[int, ...] = ()
    hidden_columns: tuple[int, ...] = ()
    money_columns: frozenset[int] = frozenset()
    """The columns in which most numbers are formatted as a currency."""


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    values: Sequence[Value]
    """The distinct values, as `CellCoder` tells them apart; the first is the empty cell."""
    grid: Codes
    """For each cell, the position of its value. Row 0 is a spreadsheet's row 1."""
    row_lengths: Ints
    looks: Looks = field(default_factory=Looks)

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Sequence[Value]]) -> Self:
        coder, pieces = CellCoder(), [np.zeros(0, np.int32)]
        lengths: list[int] = []
        width, remaining = 0, iter(rows)
        while chunk := list(islice(remaining, _CHUNK_ROWS)):
            lengths += map(len, chunk)
            width = max(width, *lengths[-len(chunk) :])
            check_size(len(lengths), width)
            pieces.append(coder.encode(chunk))
        (values, codes), row_lengths = coder.finish(np.concatenate(pieces)), np.array(lengths, np.int64)
        grid = np.zeros((len(lengths), width), np.int32)
        grid[np.arange(width) < row_lengths[:, None]] = codes
        return cls(name, values, grid, row_lengths)

    @property
    def height(self) -> int:
        return int(self.grid.shape[0])

    @property
    def width(self) -> int:
        return int(self.grid.shape[1])

    def value(self, row: int, column: int) -> Value:
        return self.values[int(self.grid[row, column])]

    def text(self, row: int, column: int) -> str:
        return text_of(self.value(row, column))

    def text_for(self, code: int) -> str:
        return text_of(self.values[code])

    def row(self, row: int, most: int | None = None) -> list[Value]:
        return [self.values[code] for code in self.grid[row, :most].tolist()]

    def cells(self, rows: Ints, columns: Sequence[int]) -> Codes:
        return self.grid[np.ix_(rows, np.array(columns, np.int64))]

    def distinct(self, codes: Codes) -> list[int]:
        """The codes that occur, but for the empty cell's, in the order in which the sheet first has them."""
        used: Flags = np.zeros(len(self.values), bool)
        used[codes] = True
        used[0] = False
        return np.flatnonzero(used).tolist()

    def passing(self, codes: Codes, test: Callable[[str], bool], most: int | None = None) -> Flags:
        """For each cell, whether its text passes the test. Blanks fail, as do values after the first `most`."""
        passes: Flags = np.zeros(len(self.values), bool)
        passes[[code for code in self.distinct(codes)[:most] if test(text_of(self.values[code]))]] = True
        return passes[codes]


def row_keys(*columns: Codes) -> Ints:
    """A number from 0 for each row, equal for rows that agree in these columns."""
    key = np.zeros(len(columns[0]), np.int64)
    for codes in columns:
        key = np.unique((key << 32) + codes, return_inverse=True)[1]
    return key


def check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"The table has more than {figure(MOST_ROWS)} rows, which is the limit. Split it or sum it first."
        )
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The table spans at least {figure(rows)} rows and {figure(columns)} columns; "
            f"the limit is {figure(MOST_CELLS)} cells. "
            "Delete what is not needed, and any stray cell far below or to the right."
        )


def text_of(value: Value) -> str:
    """A cell as a spreadsheet would show it: the part code 1001 is not "1001.0"."""
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return value.isoformat()
    return str(int(value)) if abs(value) < 1e18 and value == int(value) else f"{value:.15g}"


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_position(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def cell_name(row: int, column: int) -> str:
    return f"row {row + 1}, column {column_letter(column)}"

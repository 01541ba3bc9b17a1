"""What is found out about a sheet in a file of any kind, and the `Sheet` that comes of it."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime

import numpy as np

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Progress
from lotwise.files.tables.sheet import Block, Looks, Sheet, check_size
from lotwise.files.tables.sources.number_formats import NumberFormat

UNCALCULATED = "a formula that was never calculated"
UNNAMED_ERROR = "#ERROR"

_WIDEST_GAP = 20


@dataclass
class Survey:
    """The cells and formatting found in a file. Positions count from 0, and may lie beyond the last cell."""

    rows: list[list[object]] = field(default_factory=list)
    shown: dict[tuple[int, int], Value] = field(default_factory=dict)
    """What a spreadsheet shows where `rows` has something else, or nothing."""
    merged: list[Block] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    amounts: Counter[int] = field(default_factory=Counter)
    """How many numbers have the format of a currency, by column."""

    def put(self, row: int, column: int, value: Value) -> None:
        """Stores a cell. One far from the others is kept apart, to take no memory before the size is checked."""
        rows = self.rows
        while 0 <= row - len(rows) < _WIDEST_GAP:
            rows.append([])
        gap = column - len(rows[row]) if row < len(rows) else -1
        if gap == 0:
            rows[row].append(value)
        elif 0 < gap < _WIDEST_GAP:
            rows[row] += [*[""] * gap, value]
        else:
            self.shown[row, column] = value

    def note_number(self, row: int, column: int, number: float, style: NumberFormat) -> None:
        if (text := style.text(number)) is not None:
            self.shown[row, column] = text
        elif style.money:
            self.amounts[column] += 1

    def note_span(self, row: int, column: int, height: int, width: int) -> None:
        if height > 1 or width > 1:
            self.merged.append(Block(row, column, row + height - 1, column + width - 1))

    def sheet(self, name: str, progress: Progress) -> Sheet:
        rows = self.rows
        height = max(len(rows), 1 + max((row for row, _ in self.shown), default=-1))
        width = max(max(map(len, rows), default=0), 1 + max((column for _, column in self.shown), default=-1))
        check_size(height, width)
        rows += ([] for _ in range(height - len(rows)))
        for cells in rows:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
        for (row, column), value in self.shown.items():
            rows[row][column] = value
        sheet = Sheet.from_rows(name, _plain_rows(rows, progress))
        looks = Looks(
            _clipped(self.merged, sheet),
            _positions(self.hidden_rows, sheet.height),
            _positions(self.hidden_columns, sheet.width),
            _money_columns(self.amounts, sheet),
        )
        _empty_covered_cells(sheet, looks.merged)
        return replace(sheet, looks=looks)


def stored_number(text: str) -> float | None:
    """A number as files store it, which is the same in every language."""
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _plain_rows(rows: list[list[object]], progress: Progress) -> Iterator[list[Value]]:
    for number, row in enumerate(rows):
        if number % 2000 == 0:
            progress(number / len(rows))
        yield [cell if type(cell) is str or type(cell) is float else _plain(cell) for cell in row]


def _plain(cell: object) -> Value:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    return float(cell) if type(cell) is int else str(cell)


def _clipped(blocks: list[Block], sheet: Sheet) -> tuple[Block, ...]:
    last_row, last_column = sheet.height - 1, sheet.width - 1
    within = {Block(top, left, min(bottom, last_row), min(right, last_column)) for top, left, bottom, right in blocks}
    return tuple(sorted(b for b in within if 0 <= b.top <= b.bottom and 0 <= b.left <= b.right and b[:2] != b[2:]))


def _empty_covered_cells(sheet: Sheet, blocks: tuple[Block, ...]) -> None:
    """Clears all but the first cell of each merged block, since they may hold old values that nobody sees."""
    for top, left, bottom, right in blocks:
        first = sheet.grid[top, left]
        sheet.grid[top : bottom + 1, left : right + 1] = 0
        sheet.grid[top, left] = first


def _positions(ranges: list[range], length: int) -> tuple[int, ...]:
    chosen = np.zeros(length, bool)
    for each in ranges:
        chosen[max(0, each.start) : max(0, each.stop)] = True
    return tuple(np.flatnonzero(chosen).tolist())


def _money_columns(amounts: Counter[int], sheet: Sheet) -> frozenset[int]:
    if not amounts:
        return frozenset()
    is_number = np.array([isinstance(value, float) for value in sheet.values])
    numbers = {column: is_number[sheet.grid[:, column]].sum() for column in amounts if column < sheet.width}
    return frozenset(column for column, count in numbers.items() if 0 < count < 2 * amounts[column])

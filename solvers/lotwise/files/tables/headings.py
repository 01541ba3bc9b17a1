"""A sheet as a table: the headings of its columns, and the rows below them."""

import csv
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from lotwise.files.tables.cell_codes import Codes, Value
from lotwise.files.tables.choices import ColumnName
from lotwise.files.tables.contents import Content, column_contents
from lotwise.files.tables.header_row import are_only_headings, likeliest_row
from lotwise.files.tables.names import name_key
from lotwise.files.tables.sheet import Sheet, column_letter, column_position
from lotwise.files.tables.stacked_headings import heading_rows, stacked
from lotwise.model import Flags, InputError, Ints
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion


@dataclass(frozen=True, eq=False)
class Headings:
    sheet: Sheet
    rows: range
    """The rows of headings. The range is empty if the table has none."""
    parts: tuple[tuple[str, ...], ...]
    """For each column, what stands above it from the top down, such as ("2026", "Jan", "Qty")."""
    contents: tuple[Content, ...]
    """What most cells of each column hold."""
    body: Ints
    """The rows below the headings that are not empty, less those that have been left out."""
    added: int = 0
    """How many of the last columns were worked out, and are not in the file."""

    @property
    def row(self) -> int:
        """The last row of headings, or -1."""
        return self.rows.stop - 1

    @cached_property
    def titles(self) -> tuple[str, ...]:
        return tuple(map(" ".join, self.parts))

    @property
    def text_columns(self) -> list[int]:
        return [column for column, content in enumerate(self.contents) if content is Content.TEXT]

    def codes(self, column: int) -> Codes:
        """The cells of a column, in the rows of the body."""
        return self.sheet.grid[self.body, column]

    def label(self, column: int) -> str:
        return self.titles[column] or f"Column {column_letter(column)}"

    def reference(self, column: int) -> str:
        """A name that `position` takes for this column and no other."""
        title = self.titles[column]
        return title if title and self.titles.index(title) == column else column_letter(column)

    def find(self, name: ColumnName) -> int | None:
        if isinstance(name, int):
            found = [name]
        elif name in self.titles:
            found = [self.titles.index(name)]
        else:
            found = [column for column, title in enumerate(self.titles) if name_key(title) == name_key(name)]
            if not found and re.fullmatch(r"[A-Z]{1,2}", name):
                found = [column_position(name)]
        return found[0] if found and found[0] < len(self.titles) else None

    def position(self, name: ColumnName) -> int:
        if (found := self.find(name)) is None:
            hint = suggestion(str(name), filter(None, self.titles))
            raise InputError(f"The table has no column {quoted(str(name))}. {hint}")
        return found

    def positions(self, names: ColumnName | tuple[ColumnName, ...]) -> tuple[int, ...]:
        """Finds the named columns. A text is a list of names, unless a heading has those very commas."""
        if not isinstance(names, tuple):
            names = (isinstance(names, str) and self.find(names) is None and listed_names(names)) or (names,)
        return tuple(dict.fromkeys(map(self.position, names)))

    def with_rows(self, body: Ints) -> Self:
        return replace(self, body=body, contents=column_contents(self.sheet, body))

    def with_grid(self, grid: Codes) -> Self:
        return replace(self, sheet=replace(self.sheet, grid=grid))

    def with_column(self, title: str, values: list[Value], picks: Ints) -> Self:
        """Adds a column, in which each row of the body has the value at its place in `picks`."""
        old = self.sheet
        codes = np.zeros(old.height, np.int32)
        new_codes = np.array([len(old.values) + at if value != "" else 0 for at, value in enumerate(values)])
        codes[self.body] = new_codes[picks]
        sheet = replace(old, values=[*old.values, *values], grid=np.column_stack([old.grid, codes]))
        content = column_contents(replace(sheet, grid=codes[:, None]), self.body)
        return replace(
            self, sheet=sheet, parts=(*self.parts, (title,)), contents=self.contents + content, added=self.added + 1
        )

    def repeated_in(self, rows: Ints) -> Flags:
        """Which of the rows are headings again, as at the top of each printed page."""
        cells, repeated = self.own_cells[rows], np.zeros(len(rows), bool)
        for row in self.rows:
            repeated |= (cells == self.own_cells[row]).all(axis=1)
        return repeated

    @property
    def own_cells(self) -> Codes:
        """The grid without the added columns."""
        return self.sheet.grid[:, : self.sheet.width - self.added]


def listed_names(text: str) -> tuple[str, ...]:
    """Splits a list of names at its commas. Quotes protect a name that has a comma."""
    row = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(name.strip() for name in row if name.strip())


def find_headings(sheet: Sheet, header_row: int | None = None) -> Headings:
    filled = np.flatnonzero(sheet.grid.any(axis=1))
    if not len(filled):
        raise InputError("The table is empty.")
    row = likeliest_row(sheet, filled) if header_row is None else header_row - 1
    if header_row is None and (row < 0 or np.count_nonzero(sheet.grid[row]) == 1) and are_only_headings(sheet, filled):
        row = int(filled[-1])
    if row >= filled[-1]:
        raise InputError(f"There is nothing below the headings in row {row + 1}.")
    contents = column_contents(sheet, filled[filled > row])
    rows = heading_rows(sheet, row, contents, last=int(filled[-1]) - 1) if row >= 0 else range(0)
    body = filled[filled >= rows.stop]
    contents = contents if rows.stop == row + 1 else column_contents(sheet, body)
    return Headings(sheet, rows, stacked(sheet, rows, contents), contents, body)

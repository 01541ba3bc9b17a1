"""The rows of an Inputs sheet as they stand, before anything in them is checked."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.own_workbook.titles import HEADINGS
from lotwise.files.tables.sheet import Sheet, text_of


class Line(NamedTuple):
    row: int
    item: str
    supplier: str
    title: str
    single: Value
    by_period: list[Value]


def cells_in(sheet: Sheet, row: int, least: int) -> list[Value]:
    """A row's cells up to the last one that is filled, padded with blanks to at least `least`."""
    filled = np.flatnonzero(sheet.grid[row])
    cells = sheet.row(row, most=filled[-1] + 1 if len(filled) else 0)
    return cells + [""] * (least - len(cells))


def row_of_headings(sheet: Sheet, headings: tuple[str, ...]) -> int | None:
    for row in range(min(sheet.height, 20)):
        if tuple(map(text_of, cells_in(sheet, row, len(headings))[: len(headings)])) == headings:
            return row
    return None


def lines_below(sheet: Sheet, headings_row: int) -> Iterator[Line]:
    for row in range(headings_row + 1, sheet.height):
        item, supplier, title, single, *by_period = cells_in(sheet, row, len(HEADINGS))
        if title or single != "" or by_period:
            yield Line(row, text_of(item), text_of(supplier), text_of(title), single, by_period)

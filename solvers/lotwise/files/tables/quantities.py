"""The numbers of a block of cells, under one decimal mark."""

import re
from collections.abc import Sequence
from typing import get_args

import numpy as np

from lotwise.files.tables.choices import Answer, Choices, Question
from lotwise.files.tables.contents import is_error
from lotwise.files.tables.notes import Notes, row_list
from lotwise.files.tables.numbers import NO_NUMBER, NOT_AVAILABLE, DecimalMark, Spelling, is_blank, spelling
from lotwise.files.tables.sheet import Sheet, cell_name
from lotwise.files.tables.sources.survey import UNCALCULATED
from lotwise.model import Flags, Floats, Ints
from lotwise.model.errors import quoted
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.wording import counted, figure

_CLEAR = re.compile(r"[0-9]{1,15}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,20}))?")


class Quantities:
    """The numbers in some cells, NaN where blank or `unreadable`. Only columns in `shares` take percentages."""

    def __init__(
        self, sheet: Sheet, rows: Ints, columns: Sequence[int], mark: DecimalMark | None, shares: Sequence[int] = ()
    ) -> None:
        self._sheet, self._rows, self._columns = sheet, rows, columns
        self._codes = sheet.cells(rows, columns)
        numbers, unreadable = np.full(len(sheet.values), np.nan), np.zeros(len(sheet.values), bool)
        percent, not_available = np.zeros(len(sheet.values), bool), np.zeros(len(sheet.values), bool)
        marks: set[str | None] = set()
        doubtful: dict[int, Spelling] = {}
        for code in sheet.distinct(self._codes):
            value = sheet.values[code]
            if not isinstance(value, str):
                if isinstance(value, float | int) and value == value:
                    numbers[code] = value
                else:
                    unreadable[code] = True
            elif clear := _CLEAR.fullmatch(value):
                numbers[code] = float(value.replace(",", "."))
                marks.add(clear[1])
            elif is_blank(value):
                not_available[code] = value.strip().casefold() in NOT_AVAILABLE
            else:
                spelled = spelling(value)
                percent[code] = spelled.percent
                if spelled.ambiguous:
                    doubtful[code] = spelled
                elif spelled == NO_NUMBER:
                    unreadable[code] = True
                else:
                    numbers[code] = spelled.value(".")
                    marks.add(None if spelled.percent else spelled.mark)  # A workbook's percentages all have a point.
        if doubtful:
            mark = mark or self._settle(marks - {None}, doubtful)
            numbers[list(doubtful)] = [spelled.value(mark) for spelled in doubtful.values()]
        unreadable |= np.abs(numbers) > LARGEST_NUMBER
        numbers[unreadable] = np.nan
        self.values: Floats = numbers[self._codes]
        self.unreadable: Flags = unreadable[self._codes]
        self._not_available: Flags = not_available[self._codes]
        if percent.any():
            misplaced = percent[self._codes] & ~np.isin(columns, shares)
            self.values[misplaced], self.unreadable[misplaced] = np.nan, True

    def _settle(self, proven: set[str | None], doubtful: dict[int, Spelling]) -> DecimalMark:
        if len(proven) == 1:
            return "," if "," in proven else "."
        code, spelled = next(iter(doubtful.items()))
        point, comma = (figure(value or 0, ".15g") for value in (spelled.with_point, spelled.with_comma))
        raise Question(
            f"{self._first(self._codes == code)} could be {point} or {comma}. Which is it?",
            Answer(f"{point} (decimal point)", decimal_mark="."),
            Answer(f"{comma} (decimal comma)", decimal_mark=","),
        )

    def _place(self, cells: Flags) -> tuple[int, int]:
        row, column = np.unravel_index(cells.argmax(), cells.shape)
        return int(self._rows[row]), self._columns[int(column)]

    def _first(self, cells: Flags) -> str:
        place = self._place(cells)
        return f"{quoted(self._sheet.text(*place).strip(), 40)} in {cell_name(*place)}"

    def refuse_unreadable(self, kept_rows: Flags, choices: Choices, notes: Notes) -> None:
        cells = self.unreadable & kept_rows[:, None]
        if cells.any():
            rows, count = self._rows[cells.any(axis=1)], int(cells.sum())
            skip_or_ask(self._problem(cells), rows, "cell", choices, notes, count=count)
        if (cells := self._not_available).any():
            notes.append(
                f"Read the error #N/A, which a lookup gives when it finds nothing, as a blank in "
                f"{counted(int(cells.sum()), 'cell')}: {row_list(self._rows[cells.any(axis=1)])}."
            )

    def _problem(self, cells: Flags) -> str:
        row, column = self._place(cells)
        if (text := self._sheet.text(row, column)) == UNCALCULATED:
            return (
                f"The formula in {cell_name(row, column)} was never calculated, "
                "which a spreadsheet does when it opens and saves the file"
            )
        return f"{self._first(cells)} is {'an error' if is_error(text) else 'not a number that Lotwise can use'}"


def rough_numbers(sheet: Sheet, rows: Ints, columns: Sequence[int], mark: DecimalMark | None) -> Floats:
    """Reads numbers without asking, to judge a column by. An ambiguous 1.234 is taken for the whole number."""
    try:
        return Quantities(sheet, rows, columns, mark).values
    except Question:
        return np.fmax(*(Quantities(sheet, rows, columns, each).values for each in get_args(DecimalMark)))


def skip_or_ask(
    problem: str, rows: Ints, noun: str, choices: Choices, notes: Notes, *others: Answer, count: int | None = None
) -> None:
    """Asks before unreadable rows, cells or inputs are left out. Without a `count`, there is one for each row."""
    if not choices.skip_unreadable:
        more = f" The same goes for {row_list(rows[1:])}." if len(rows) > 1 else ""
        answer = Answer("Leave out what cannot be read", skip_unreadable=True)
        raise Question(f"{problem}.{more} Correct the table, or go on without it.", answer, *others)
    notes.append(f"Left out {counted(count or len(rows), noun)} in {row_list(rows)}: {problem}.")

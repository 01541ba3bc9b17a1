"""Finds the row of headings below any titles, and says what each column holds."""

import re
from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import ColumnName
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.names import clean_name, name_key
from lotwise.files.tables.numbers import NO_NUMBER, is_blank, spelling
from lotwise.files.tables.sheet import Sheet, column_letter, column_position, text_of
from lotwise.files.tables.vocabulary import words_of
from lotwise.model import InputError, Ints
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion

_SEARCHED_ROWS = 40
_SAMPLED_CELLS = 40_000
_PERIOD_PREFIXES = (*vocabulary.DAY_WORDS, *vocabulary.WEEK_WORDS, *vocabulary.MONTH_WORDS, *vocabulary.PERIOD_WORDS)


class Content(Enum):
    NOTHING = auto()
    NUMBER = auto()
    DATE = auto()
    PERIOD = auto()
    """A period that is no date: "Week 3", "Jan", "Mon"."""
    QUARTER = auto()
    TIME = auto()
    TEXT = auto()


@lru_cache(maxsize=50_000)
def content_of(value: Value) -> Content:
    if date_spelling(value):
        return Content.DATE
    if not isinstance(value, str):
        return Content.NUMBER
    if is_blank(value):
        return Content.NOTHING
    if spelling(value) != NO_NUMBER:
        return Content.NUMBER
    if re.match(r"\s*\d{1,2}:\d\d", value):
        return Content.TIME
    word, numbered = re.subn(r"[\d ]+", "", words_of(value))
    if word in vocabulary.MONTHS or (word in vocabulary.WEEKDAYS and len(word) > 2):
        return Content.PERIOD
    if numbered and word in ("q", "quarter", "qtr", "fy", "h"):
        return Content.QUARTER
    return Content.PERIOD if numbered and word in _PERIOD_PREFIXES else Content.TEXT


@dataclass(frozen=True, eq=False)
class Headings:
    sheet: Sheet
    row: int
    """-1 if the table has no headings."""
    titles: tuple[str, ...]
    contents: tuple[Content, ...]
    """What most cells of each column hold."""
    body: Ints
    """The rows below the headings that are not empty."""

    def label(self, column: int) -> str:
        return self.titles[column] or f"Column {column_letter(column)}"

    def reference(self, column: int) -> str:
        """A name that `position` takes for this column and no other."""
        title = self.titles[column]
        return title if title and self.titles.index(title) == column else column_letter(column)

    def position(self, name: ColumnName) -> int:
        if isinstance(name, int):
            found = [name]
        else:
            found = [column for column, title in enumerate(self.titles) if title == name]
            found = found or [column for column, title in enumerate(self.titles) if name_key(title) == name_key(name)]
            if not found and re.fullmatch(r"[A-Z]{1,2}", name):
                found = [column_position(name)]
        if not found or found[0] >= len(self.titles):
            hint = suggestion(str(name), filter(None, self.titles))
            raise InputError(f"The table has no column {quoted(str(name))}. {hint}")
        return found[0]


def find_headings(sheet: Sheet, header_row: int | None = None) -> Headings:
    filled = np.flatnonzero(sheet.grid.any(axis=1))
    if not len(filled):
        raise InputError("The table is empty.")
    row = _likeliest_row(sheet, filled) if header_row is None else header_row - 1
    body = filled[filled > row]
    if not len(body):
        raise InputError(f"There is nothing below the headings in row {row + 1}.")
    titles = tuple(clean_name(sheet.text(row, column)) if row >= 0 else "" for column in range(sheet.width))
    return Headings(sheet, row, titles, _column_contents(sheet, body), body)


def _column_contents(sheet: Sheet, rows: Ints) -> tuple[Content, ...]:
    wanted = min(len(rows), max(5, min(400, _SAMPLED_CELLS // sheet.width)))
    sample = sheet.grid[rows[np.linspace(0, len(rows) - 1, wanted).astype(int)]]
    contents = []
    for column, codes in enumerate(sample.T.tolist()):
        if not any(codes):
            whole = sheet.grid[rows, column]
            codes = whole[whole > 0][:20].tolist()
        tally = Counter(content_of(sheet.values[code]) for code in codes)
        del tally[Content.NOTHING]
        # Numbers and dates win a tie with text, which may be a total's label or a mistake.
        contents.append(max(tally, key=lambda kind: (tally[kind], -kind.value), default=Content.NOTHING))
    return tuple(contents)


def _likeliest_row(sheet: Sheet, filled: Ints) -> int:
    candidates = filled[:_SEARCHED_ROWS]
    below = _column_contents(sheet, filled[len(filled) // 2 :][:200])[:200]
    scores, within_data = [], False
    for row in candidates.tolist():
        cells = [sheet.value(row, column) for column in range(len(below))]
        named = any(isinstance(cell, str) and is_usual_heading(cell) for cell in cells[:20])
        scores.append(_score(cells, below) if named or not within_data else 0)
        within_data |= scores[-1] == 0 and sum(content_of(cell) is Content.NUMBER for cell in cells) > 1
    best = int(np.argmax(scores))
    widths = np.count_nonzero(sheet.grid[candidates], axis=1)
    # A row of titles is not mistaken for headings if the table below it is far wider.
    return int(candidates[best]) if scores[best] > 0 and 2 * widths[best] + 1 >= np.median(widths[best:]) else -1


def _score(cells: list[Value], below: tuple[Content, ...]) -> float:
    """How much a row looks like headings; 0 if it looks like data."""
    contents = [content_of(cell) for cell in cells]
    texts = [text_of(cell) for cell, content in zip(cells, contents, strict=True) if content is Content.TEXT]
    if any(own is under and own in (Content.DATE, Content.TIME) for own, under in zip(contents, below, strict=True)):
        return 0
    known = sum(map(is_usual_heading, texts))
    numbers = [text_of(cell) for cell, content in zip(cells, contents, strict=True) if content is Content.NUMBER]
    score = float(len(cells) - len(numbers) - contents.count(Content.NOTHING))
    if numbers:
        tops_periods = any(
            under in (Content.DATE, Content.PERIOD) and own in (Content.TEXT, Content.NOTHING)
            for own, under in zip(contents[:1], below, strict=False)
        )
        names_its_column = any(map(_names_rows, texts))
        if not (names_its_column or tops_periods or counts_up(numbers)):
            periods = contents.count(Content.DATE) + contents.count(Content.PERIOD)
            return score if periods > max(1, len(numbers)) else 0
        score += len(numbers) - 0.5
    pairs = zip(contents, below, strict=True)
    score += sum(own in (Content.DATE, Content.PERIOD) and under is Content.NUMBER for own, under in pairs)
    blank_corner = contents[0] is Content.NOTHING and below[0] is not Content.NOTHING and score > 0
    return score + blank_corner + 2 * min(known, 3) - 0.5 * (len(texts) - len(set(texts)))


def _names_rows(text: str) -> bool:
    return (words := words_of(text)) in vocabulary.ITEM_HEADINGS or words in vocabulary.CALENDAR_HEADINGS


def is_usual_heading(text: str) -> bool:
    if text.rstrip().endswith(":"):  # "Date:" introduces a detail of the export.
        return False
    return _names_rows(text) or words_of(text) in vocabulary.QUANTITY_HEADINGS or bool(vocabulary.field_named(text))


def counts_up(numbers: list[str]) -> bool:
    """Whether numbers look like periods: 1 2 3, or 51 52 1, or 2025 2026."""
    if len(numbers) < 2 or not all(re.fullmatch(r"[0-9]{1,8}", number.strip()) for number in numbers):
        return False
    steps = pairwise(map(int, numbers))
    return all(after == before + 1 or (after == 1 and before in (12, 52, 53)) for before, after in steps)

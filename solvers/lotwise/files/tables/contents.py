"""What a cell holds, and what most cells of a column hold."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise

import numpy as np

from lotwise.files.tables import calendar_words as calendar
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.numbers import NO_NUMBER, is_blank, spelling
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.sources.survey import UNCALCULATED
from lotwise.files.tables.vocabulary import words_of
from lotwise.model import Ints

_SAMPLED_CELLS = 40_000


class Content(Enum):
    NOTHING = auto()
    NUMBER = auto()
    DATE = auto()
    PERIOD = auto()
    """A period that is no date: "Week 3", "Jan", "Mon"."""
    QUARTER = auto()
    TIME = auto()
    TEXT = auto()


PERIODS = (Content.DATE, Content.PERIOD)
FIGURES = (Content.NUMBER, Content.NOTHING)


@lru_cache(maxsize=50_000)
def content_of(value: Value) -> Content:
    if date_spelling(value):
        return Content.DATE
    if not isinstance(value, str):
        return Content.NUMBER
    if is_blank(value):
        return Content.NOTHING
    if spelling(value) != NO_NUMBER or is_error(value):
        return Content.NUMBER
    if re.match(r"\s*\d{1,2}:\d\d", value):
        return Content.TIME
    word, numbered = re.subn(r"[\d ]+", "", words_of(value))
    if word in calendar.MONTHS or (word in calendar.WEEKDAYS and len(word) > 2):
        return Content.PERIOD
    if numbered and word in ("q", "quarter", "qtr", "fy", "fyq", "qfy", "h"):
        return Content.QUARTER
    return Content.PERIOD if numbered and word in calendar.SPAN_WORDS else Content.TEXT


def is_error(text: str) -> bool:
    """Whether it is what a spreadsheet shows for a formula without a value, such as #REF!."""
    return text == UNCALCULATED or bool(re.fullmatch(r"#(?:[A-Z/0_]+[!?]|N/A|ERROR)", text))


def is_period(value: Value) -> bool:
    return content_of(value) in PERIODS


def is_wording(text: str) -> bool:
    return content_of(text) is Content.TEXT and any(map(str.isalpha, text))


def column_contents(sheet: Sheet, rows: Ints) -> tuple[Content, ...]:
    wanted = min(len(rows), max(5, min(400, _SAMPLED_CELLS // sheet.width)))
    sample = sheet.grid[rows[np.linspace(0, len(rows) - 1, wanted).astype(int)]]
    contents = []
    for column, codes in enumerate(sample.T.tolist()):
        if not any(codes):
            whole = sheet.grid[rows, column]
            codes = whole[whole > 0][:20].tolist()
        tally = Counter(content_of(sheet.values[code]) for code in codes)
        del tally[Content.NOTHING]
        if (
            tally[Content.TEXT]
            and tally[Content.PERIOD]
            and sum(content_of(sheet.values[code]) is Content.PERIOD for code in set(codes)) == 1
        ):
            del tally[Content.PERIOD]  # Beside "In", "Out" is not Portuguese for October.
        # Numbers and dates win a tie with text, which may be a total's label or a mistake.
        contents.append(max(tally, key=lambda kind: (tally[kind], -kind.value), default=Content.NOTHING))
    return tuple(contents)


def counts_up(numbers: Sequence[str]) -> bool:
    """Whether numbers look like periods: 1 2 3, or 51 52 1, or 2025 2026."""
    if len(numbers) < 2 or not all(re.fullmatch(r"[0-9]{1,8}", number.strip()) for number in numbers):
        return False
    steps = pairwise(map(int, numbers))
    ends = (12, 52, 53, *((28, 29, 30, 31) if len(numbers) > 4 else ()))
    return all(after == before + 1 or (after == 1 and before in ends) for before, after in steps)


def is_year(text: str) -> bool:
    return bool(re.fullmatch(r"\s*(?:199|20\d)\d\s*[年년]?\s*", text))

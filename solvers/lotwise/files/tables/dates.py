"""Dates in their usual spellings. One such as 1/2/2026 has a reading for each order of day and month."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from typing import cast, get_args

import numpy as np

from lotwise.files.tables.calendar_words import MONTH_WORDS, MONTHS, WEEK_WORDS, WEEKDAYS
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Bucket, DateOrder
from lotwise.files.tables.sheet import Sheet, text_of
from lotwise.files.tables.vocabulary import unaccented

ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)

_TIME = re.compile(
    r"(?:t|,? +(?:at +)?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|utc|gmt|[a-z]{2,3}t)?"
    r" ?(?:[-+]\d\d(?::?\d\d)?)?(?= \d{4}$|$)"
)
_CLOCK = re.compile(r"[ T]\d\d?:[\d:.]+")
_TIMES_AT_ONCE = 5000
_LEAD_IN = re.compile(r"^(?:w/?[ce]|week (?:of|commencing|beginning|starting|ending))\b")
_FILLERS = frozenset(("st", "nd", "rd", "th", "er", "of", "de", "del", "m", "年", "月", "日", "년", "월", "일"))


@dataclass(frozen=True, slots=True)
class DateSpelling:
    readings: Mapping[DateOrder, date]
    """The date under each order of day, month and year that makes the text a valid one."""
    precision: Bucket = "day"
    dotted: bool = False
    """It is written as 1.2.2026, which implies that the day comes first."""


def date_spelling(value: Value) -> DateSpelling | None:
    if isinstance(value, date):
        return _certain(value) if 1900 <= value.year <= 2200 else None
    if not isinstance(value, str) or len(value) > 60:
        return None
    return _spelled(_TIME.sub("", unicodedata.normalize("NFKC", value).strip().casefold()))


def one_value_a_day(sheet: Sheet, column: int) -> Sheet:
    """Replaces each timestamp by the first of its day, so that a long log has few dates to parse."""
    codes, values, first = sheet.distinct(sheet.grid[:, column]), sheet.values, dict[str, int]()
    if len(codes) < 1000:
        return sheet
    standing_for = np.arange(len(values), dtype=np.int32)
    for start in range(0, len(codes), _TIMES_AT_ONCE):
        texts = [code for code in codes[start : start + _TIMES_AT_ONCE] if isinstance(values[code], str)]
        # One search of many cells is much faster than a search of each.
        days = _CLOCK.sub(" ", "\0".join(cast(Iterable[str], map(values.__getitem__, texts)))).split("\0")
        if len(days) == len(texts):
            standing_for[texts] = list(map(first.setdefault, days, texts))
    grid = sheet.grid.copy()
    grid[:, column] = standing_for[grid[:, column]]
    return replace(sheet, grid=grid)


def numeric_date(value: Value) -> DateSpelling | None:
    """A bare number where a date is expected: 20260105, 202601, a spreadsheet's day count, or Unix time."""
    text = text_of(value).strip()
    if not (found := re.fullmatch(r"([0-9]{5,13})(?:[.,][0-9]+)?", text)):
        return None
    digits = found[1]
    if len(digits) == 5 and 20_000 < int(digits) < 80_000:
        return _certain(date_numbered(int(digits)))
    if len(digits) in (10, 13) and digits[0] in "12":
        return _certain(date(1970, 1, 1) + timedelta(int(digits[:10]) // 86_400))
    if len(digits) in (6, 8) and digits == text:
        return _certain(_day(digits[:4], digits[4:6], digits[6:] or "1"), "day" if len(digits) == 8 else "month")
    return None


def expected_date(value: Value) -> DateSpelling | None:
    """Reads a cell that ought to hold a date, so that a bare number may be one too."""
    return date_spelling(value) or numeric_date(value)


def date_numbered(number: float) -> date | None:
    """The day that a spreadsheet stores as this number, from March 1900 on."""
    return date(1899, 12, 30) + timedelta(int(number)) if 61 <= number < 2_958_466 else None


def _certain(day: date | None, precision: Bucket = "day") -> DateSpelling | None:
    return None if day is None else DateSpelling(dict.fromkeys(ORDERS, day), precision)


def full_year(digits: str) -> int | None:
    if len(digits) == 2:
        return int(digits) + (2000 if int(digits) < 70 else 1900)
    return int(digits) if len(digits) == 4 and 1900 <= int(digits) <= 2200 else None


def _day(year: str, month: str | int, day: str) -> date | None:
    try:
        return date(full_year(year) or 0, int(month), int(day)) if len(day) <= 2 and len(str(month)) <= 2 else None
    except ValueError:
        return None


@lru_cache(maxsize=50_000)
def _spelled(text: str) -> DateSpelling | None:
    text = _LEAD_IN.sub("", text if text.isascii() else unaccented(text))
    numbers = re.findall(r"[0-9]+", text)
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _FILLERS]
    if len(words) == 2 or len(numbers) == 3:
        words = words[1:] if words and words[0] in WEEKDAYS else [word for word in words if word not in WEEKDAYS]
    if len(words) > 1 or not numbers or re.search(r"[^\w\s./,'’()-]", text):
        return None
    if words and words[0] in MONTHS:
        return _with_month_name(text, MONTHS[words[0]], numbers)
    if not words or (words[0] in MONTH_WORDS and len(numbers) == 2):
        return _from_numbers(text, numbers)
    if words[0] in WEEK_WORDS and sorted(map(len, numbers)) in ([1, 4], [2, 4]):
        week, year = sorted(numbers, key=len)
        try:
            return _certain(date.fromisocalendar(full_year(year) or 0, int(week), 1), "week")
        except ValueError:
            return None
    return None


def _with_month_name(text: str, month: int, numbers: list[str]) -> DateSpelling | None:
    if len(numbers) == 1:
        day_first = text[0].isdigit() and len(numbers[0]) <= 2  # "05-Jan" has no year, so it stays a label.
        return None if day_first else _certain(_day(numbers[0], month, "1"), "month")
    if len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _certain(_day(year, month, day))
    return None


def _from_numbers(text: str, numbers: list[str]) -> DateSpelling | None:
    if len(numbers) == 2 and sorted(map(len, numbers)) in ([1, 4], [2, 4]) and not re.search(r"[,.]|^-", text):
        month, year = sorted(numbers, key=len)
        return _certain(_day(year, month, "1"), "month")
    if re.fullmatch(r"(?:0[1-9]|1[0-2])\.(?:19|20)\d\d", text):
        return _certain(_day(numbers[1], numbers[0], "1"), "month")
    if len(numbers) != 3:
        return None
    first, second, third = numbers
    if len(first) == 4:
        return _certain(_day(first, second, third))
    days = (_day(third, second, first), _day(third, first, second), _day(first, second, third))
    readings = {order: day for order, day in zip(ORDERS, days, strict=True) if day}
    return DateSpelling(readings, dotted="." in text) if readings else None

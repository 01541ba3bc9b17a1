"""The period that each heading names, and what is measured in it: "Qty" under "Jan" under "2026"."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

from lotwise.files.tables import calendar_words as calendar
from lotwise.files.tables.contents import PERIODS, Content, content_of, counts_up, is_period, is_year
from lotwise.files.tables.dates import date_spelling, numeric_date
from lotwise.files.tables.labels import bare_word, unit_named
from lotwise.files.tables.roles.columns import Column, Columns
from lotwise.files.tables.topics import Topic, topic_of
from lotwise.files.tables.vocabulary import is_statistic, words_of
from lotwise.model.calendar import MONTHS

_TIMES = (*PERIODS, Content.QUARTER, Content.NUMBER)
_WEEKS_A_MONTH = 6


class PeriodHeading(NamedTuple):
    period: str
    measure: str


def period_headings(columns: Columns) -> dict[Column, PeriodHeading]:
    """The columns headed by periods of the shortest kind, since a quarter or a year among months is their sum."""
    parts = dict(zip(columns.all, _in_english([columns.headings.parts[c.position] for c in columns.all]), strict=True))
    split = {column: _split(own[0]) for column, own in parts.items() if len(own) == 1}
    if sum(len(own) > 1 for own in split.values()) > 1:
        parts |= split
    times = {
        column: [part for part in own if content_of(part) in _TIMES or is_year(part)] for column, own in parts.items()
    }
    # Under each month of a pivot table stands "Sum of Qty", while a lone "2026 Total" is no period.
    timed = {column: own for column, own in times.items() if own}
    plain = {column: own for column, own in timed.items() if not is_statistic(column.title)}
    finest = _of_finest_kind(plain or timed, columns)
    if not finest:
        seasons = {
            column: PeriodHeading(column.title, "") for column in columns.all if column.words in calendar.SEASONS
        }
        return seasons if len(seasons) > 1 else _numbered_series(columns)
    periods = _PeriodComposer(list(finest.values()), unit_named(columns.all[0].words) == "week").periods()
    return {
        column: PeriodHeading(period, " ".join(part for part in parts[column] if part not in own))
        for (column, own), period in zip(finest.items(), periods, strict=True)
    }


def _in_english(headings: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    run = calendar.run_of_months([bare_word(part) for parts in headings[:100] for part in parts])
    if run.keys() <= calendar.MONTHS.keys():
        return headings

    def translated(part: str) -> str:
        month = run.get(bare_word(part))
        return re.sub(r"[^\d\s/-][^\d/-]*", f"{MONTHS[month - 1]} ", part).strip() if month else part

    return [tuple(map(translated, parts)) for parts in headings]


def _split(title: str) -> tuple[str, ...]:
    """Splits "Qty Jan 2026" into "Jan 2026" and "Qty"."""
    if content_of(title) is not Content.TEXT:
        return (title,)
    gaps = list(re.finditer(r"[\s_:(/-]+", title))[:8]
    cuts = [(title[: gap.start()], title[gap.end() :].rstrip(")")) for gap in gaps]
    found = [pair for cut in cuts for pair in (cut, cut[::-1]) if is_period(pair[0])]
    return max(found, key=lambda pair: len(pair[0]), default=(title,))


def _of_finest_kind(times: dict[Column, list[str]], columns: Columns) -> dict[Column, list[str]]:
    kinds = {column: Content.NUMBER if is_year(own[-1]) else content_of(own[-1]) for column, own in times.items()}
    tally = Counter(kinds.values())
    wanted: Sequence[Content] = PERIODS if tally.keys() & PERIODS else (Content.QUARTER,)
    numbered = [own for column, own in times.items() if kinds[column] is Content.NUMBER]
    numbers = list(dict.fromkeys(own[-1] for own in numbered))
    if len(numbered) > sum(tally[kind] for kind in wanted):
        spanned = any(len(own) > 1 for own in numbered)
        if spanned or _number_periods(numbers, columns):
            wanted = (Content.NUMBER,)
    return {column: own for column, own in times.items() if kinds[column] in wanted}


def _number_periods(numbers: list[str], columns: Columns) -> bool:
    """Whether numbers in the headings count periods, and are not codes of items or branches."""
    if all(
        numeric_date(number) or is_year(number) or re.fullmatch(r"20\d\d(?:[-.]?[0-5]\d)?", number)
        for number in numbers
    ):
        return True
    if not all(re.fullmatch(r"[0-9]{1,3}", number) for number in numbers[:999]):
        return False
    if any(column.topic in (Topic.ITEM, Topic.CALENDAR) for column in columns.all[:8]):
        return counts_up(numbers) or (numbers == sorted(numbers, key=int) and int(numbers[0]) < 100)
    first = columns.all[0]
    runs_both_ways = first.title not in numbers and first.is_counter and not first.has_long_codes
    return counts_up(numbers) and not runs_both_ways


def _numbered_series(columns: Columns) -> dict[Column, PeriodHeading]:
    """Finds headings that count up after one unknown word, which may be any language's "week"."""
    found = {c: match for c in columns.all if (match := re.fullmatch(r"(\D*)(\d+)(\D*)", c.title))}
    words = {match[1] + match[3] for match in found.values()}
    if len(words) != 1 or columns.all[0] in found or any(c.is_text for c in found):
        return {}
    least = {None: 4, Topic.QUANTITY: 2, Topic.SALES: 2}.get(topic_of(words.pop()))
    others = sum(column.is_numeric and column.topic is None for column in columns.all[1:]) - len(found)
    if least is None or len(found) < least or others > 1 or not counts_up([match[2] for match in found.values()]):
        return {}
    return {column: PeriodHeading(column.title, "") for column in found}


class _PeriodComposer:
    """Makes one period of the times above each column, such as a year, a month and a day."""

    def __init__(self, times: list[list[str]], are_weeks: bool) -> None:
        self._times = times
        distinct = list(dict.fromkeys(map(tuple, times)))
        self._spans = Counter(own[:-1] for own in distinct)
        self._lowest_tell = len({own[-1] for own in distinct}) == len(distinct)
        self._are_weeks = are_weeks or any(own[-1].isdecimal() and int(own[-1]) > 12 for own in distinct)
        # One year over Nov, Dec and Jan is a business year, which says neither's calendar year.
        self._wraps = any(a[:-1] == b[:-1] and _number(a[-1]) > _number(b[-1]) + 5 > 5 for a, b in pairwise(distinct))

    def periods(self) -> list[str]:
        return [self._period(tuple(own[:-1]), own[-1]) if len(own) > 1 else own[0] for own in self._times]

    def _period(self, above: tuple[str, ...], lowest: str) -> str:
        year = next((part.strip()[:4] for part in above if is_year(part)), None)
        spelled = next(filter(None, map(date_spelling, above)), None)
        start = next(iter(spelled.readings.values())) if spelled else None
        unit, number = unit_named(bare_word(lowest)), _number(lowest)
        if content_of(lowest) is Content.DATE:
            return lowest
        if spelled and start and spelled.precision != "month":
            if self._spans[above] == 1:
                return next(filter(date_spelling, above))
            weekdays = [name[:3] for name in calendar.WEEKDAY_NAMES]
            if (name := words_of(lowest)[:3]) in weekdays and len(set(spelled.readings.values())) == 1:
                return str(start + timedelta((weekdays.index(name) - start.weekday()) % 7))
        month = start.month if start else next(filter(None, (calendar.MONTHS.get(bare_word(p)) for p in above)), 0)
        year = str(start.year) if start else year
        if month and year and lowest.isdecimal() and max(self._spans.values()) > _WEEKS_A_MONTH:
            return f"{year}-{month:02}-{number:02}"
        if year and number and not month and not self._wraps and content_of(lowest) is not Content.QUARTER:
            if unit == "week" or (lowest.isdecimal() and self._are_weeks):
                return f"{year}-W{number:02}"
            if number <= 12 and (unit == "month" or lowest.isdecimal()):
                return f"{year}-{number:02}"
        return lowest if self._lowest_tell else f"{lowest} ({' '.join(above)})"


def _number(label: str) -> int:
    """The number of the month, week or day that a label names, or 0 if it has none."""
    digits = re.search(r"[0-9]{1,2}", label)
    return calendar.MONTHS.get(bare_word(label)) or (int(digits[0]) if digits else 0)

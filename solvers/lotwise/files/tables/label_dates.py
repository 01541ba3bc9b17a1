"""Recognises labels such as "2026-12-21", "21 Dec" or "déc. 2026" as the periods of a calendar."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import chain
from typing import NamedTuple, get_args

from lotwise.files.tables.calendar_words import MONTHS_BY_LANGUAGE, WEEKDAYS
from lotwise.files.tables.dates import ORDERS, date_spelling, full_year
from lotwise.files.tables.vocabulary import words_of
from lotwise.model import Scenario, clock
from lotwise.model.calendar import Calendar, CalendarUnit
from lotwise.model.scenario import PeriodUnit

DaySpan = tuple[date, date]
"""A first and a last day."""

_NUMBERED_MONTH = re.compile(r"(\d+) ?[月월]|(?:thg|thang) (\d+)")


@dataclass(frozen=True)
class Dating:
    calendar: Calendar
    has_year: bool = True
    """Otherwise the year is the one that fits best."""

    @property
    def is_evident(self) -> bool:
        """Bare months, such as "Jan" and "Feb", are seldom meant as those of one year."""
        return self.has_year or self.calendar.unit != "month"

    def span(self, horizon: int) -> DaySpan:
        return self.calendar.start, self.calendar.last_day(horizon - 1)


class _Label(NamedTuple):
    day: int | None
    month: int
    year: int | None


def dating_of(scenario: Scenario, near: DaySpan | None = None) -> Dating | None:
    """The scenario's calendar, or else the one that its labels spell."""
    if calendar := scenario.calendar:
        return Dating(calendar)
    return dating_of_labels(scenario.periods, scenario.period_unit, near)


def lot_calendar(scenario: Scenario) -> Calendar | None:
    """The calendar by which due dates and expiry dates become periods."""
    return dating.calendar if (dating := dating_of(scenario)) and dating.is_evident else None


def dating_of_labels(labels: int | Sequence[str], unit: PeriodUnit, near: DaySpan | None = None) -> Dating | None:
    """None unless the labels are consecutive days, weeks or months, in only one way.

    Labels without a year get the one that brings them closest to `near`, or else to today.
    """
    if isinstance(labels, int):
        return None
    in_each_language = ([read] for read in _by_month_names(labels, unit))
    for readings in chain([_as_full_dates(labels)], in_each_language):
        found = {dating for read in readings for own in _units(read, unit) if (dating := _fitted(read, own, near))}
        if found:
            return found.pop() if len(found) == 1 else None
    return None


def periods_later(calendar: Calendar, other: Calendar) -> int:
    """By how many periods `other` starts later. Weeks that start on other days go by the days that they share."""
    if calendar.unit == "month":
        return 12 * (other.start.year - calendar.start.year) + other.start.month - calendar.start.month
    return round((other.start - calendar.start).days / (7 if calendar.unit == "week" else 1))


def _as_full_dates(labels: Sequence[str]) -> Iterator[list[_Label]]:
    if not date_spelling(labels[0]):
        return
    spellings = list(filter(None, map(date_spelling, labels)))
    orders = [order for order in ORDERS if sum(order in each.readings for each in spellings) == len(labels)]
    for order in orders[:2]:  # Few write the year first, in two digits.
        days = [(each.readings[order], each.precision) for each in spellings]
        yield [_Label(None if precision == "month" else day.day, day.month, day.year) for day, precision in days]


def _by_month_names(labels: Sequence[str], unit: PeriodUnit) -> Iterator[list[_Label]]:
    for months in MONTHS_BY_LANGUAGE:
        if _worded(labels[0], months, unit):
            read = [label for text in labels if (label := _worded(text, months, unit))]
            if len(read) == len(labels):
                yield read


def _worded(text: str, months: Mapping[str, int], unit: PeriodUnit) -> _Label | None:
    text = words_of(text)
    if numbered := _NUMBERED_MONTH.search(text):
        month, text = int(numbered[1] or numbered[2]), text.replace(numbered[0], " ")
    else:
        words = [word for word in re.findall(r"[^\W\d]+", text) if word not in ("de", "d")]
        month = months.get("".join(words[1:] if words[1:] and words[0] in WEEKDAYS else words), 0)
    numbers = re.findall(r"\d+", text)
    if not month or len(numbers) > 2:
        return None
    has_year = len(numbers) == 2 or any(
        len(number) == 4 or (unit == "month" and text[0].isalpha()) for number in numbers
    )
    year = full_year(numbers.pop()) if has_year else None
    return None if has_year and not year else _Label(int(numbers[0]) if numbers else None, month, year)


def _units(read: list[_Label], unit: PeriodUnit) -> tuple[CalendarUnit, ...]:
    if read[0].day is None:
        return ("month",) if unit in ("month", "period") else ()
    if unit != "period":
        return (unit,)
    units: tuple[CalendarUnit, ...] = get_args(CalendarUnit) if len(read) > 1 else ()
    return units if len({label.day for label in read}) == 1 else units[:2]


def _fitted(read: list[_Label], unit: CalendarUnit, near: DaySpan | None) -> Dating | None:
    first, (since, until) = read[0], near or (clock.today(),) * 2
    fitting = []
    for year in [first.year] if first.year else range(since.year - 3, since.year + 4):
        with suppress(ValueError):  # There is no such day.
            calendar = Calendar(date(year, first.month, 1 if unit == "month" else first.day or 0), unit)
            if all(_names(label, calendar, period) for period, label in enumerate(read)):
                fitting.append(Dating(calendar, has_year=first.year is not None))

    def fit(dating: Dating) -> tuple[bool, bool, int]:
        start, end = dating.span(len(read))
        overlap = (min(end, until) - max(start, since)).days
        on_mondays = near is None and unit == "week" and start.weekday() == 0 and overlap > -365
        return overlap >= 0, on_mondays, overlap

    return max(reversed(fitting), key=fit, default=None)


def _names(label: _Label, calendar: Calendar, period: int) -> bool:
    day = calendar.first_day(period)
    return (
        label.month == day.month
        and label.year in (None, day.year)
        and (calendar.unit == "month" or label.day == day.day)
    )

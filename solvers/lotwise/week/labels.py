"""The labels of new periods, continued from the old ones as a spreadsheet would fill them."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from lotwise.model import InputError, clock
from lotwise.model.calendar import MONTHS, WEEKDAYS, Calendar, CalendarUnit

_MONTH_NAMES = "January February March April May June July August September October November December".split()  # noqa: SIM905
_DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()  # noqa: SIM905
_UNITS: tuple[CalendarUnit, ...] = ("day", "week", "month")
_DATE_STYLES: tuple[Callable[[date], str], ...] = (
    date.isoformat,
    lambda day: day.isoformat()[:7],
    lambda day: "{}-W{:02}".format(*day.isocalendar()),
    lambda day: f"{day.day} {MONTHS[day.month - 1]}",
    lambda day: f"{day.day} {MONTHS[day.month - 1]} {day.year}",
    lambda day: f"{day.day} {MONTHS[day.month - 1]} {day.year % 100:02}",
    lambda day: f"{MONTHS[day.month - 1]} {day.year}",
)

Pattern = Callable[[int], str]
"""Gives the label of a period, from 0."""


def later_labels(labels: int | tuple[str, ...], periods: int, horizon: int) -> int | tuple[str, ...]:
    """The labels of `horizon` periods, from `periods` on. Those that follow from no pattern are left blank."""
    if isinstance(labels, int):
        return horizon
    kept = labels[periods:]
    if len(kept) >= horizon:
        return kept[:horizon]
    pattern = _cycle(labels) or _dates(labels) or _numbers(labels) or (lambda _: "")
    return (*kept, *map(pattern, range(periods + len(kept), periods + horizon)))


def _fits(pattern: Pattern, labels: Sequence[str]) -> bool:
    try:
        return all(pattern(period) == label for period, label in enumerate(labels))
    except InputError:
        return False


def _cycle(labels: Sequence[str]) -> Pattern | None:
    """Names of months or weekdays, also where some weekdays are left out."""
    for names in (MONTHS, WEEKDAYS, _MONTH_NAMES, _DAY_NAMES):
        if set(labels) <= set(names):
            cycle = [name for name in names if name in labels] if len(set(labels)) < len(labels) else names
            if _fits(pattern := _round_from(cycle, cycle.index(labels[0])), labels):
                return pattern
    return None


def _round_from(cycle: Sequence[str], first: int) -> Pattern:
    return lambda period: cycle[(first + period) % len(cycle)]


def _dates(labels: Sequence[str]) -> Pattern | None:
    year = int(found[0]) if (found := re.search(r"\b[12]\d{3}\b", labels[0])) else None
    around = date(year or clock.today().year, 7, 1).toordinal()
    reach = 200 if year else 800
    days = [date.fromordinal(number) for number in range(around - reach, around + reach)]
    for style in _DATE_STYLES:
        for start in (day for day in days if style(day) == labels[0]):
            for unit in _UNITS if len(labels) > 1 else ():
                if _fits(pattern := _written(Calendar(start, unit), style), labels):
                    return pattern
    return None


def _written(calendar: Calendar, style: Callable[[date], str]) -> Pattern:
    return lambda period: style(calendar.first_day(period))


def _numbers(labels: Sequence[str]) -> Pattern | None:
    """Numbers that count up, as in "W7" and "W8"."""
    if not (last := re.fullmatch(r"(\D*)(\d{1,9})(\D*)", labels[-1])):
        return None
    before, digits, after = last.groups()
    first, width = int(digits) - len(labels) + 1, len(digits) * any(label.startswith(f"{before}0") for label in labels)

    def pattern(period: int) -> str:
        return f"{before}{first + period:0{width}}{after}"

    return pattern if _fits(pattern, labels) else None

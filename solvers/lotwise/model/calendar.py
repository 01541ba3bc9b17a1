"""Periods as real dates."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from lotwise.model.errors import InputError

CalendarUnit = Literal["day", "week", "month"]

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS = {"day": 1, "week": 7}


@dataclass(frozen=True)
class Calendar:
    """Periods count from 0 at `start`, and go on both ways beyond any horizon."""

    start: date
    unit: CalendarUnit

    def first_day(self, period: int) -> date:
        try:
            if self.unit == "month":
                return _months_later(self.start, period)
            return self.start + timedelta(days=_DAYS[self.unit] * int(period))
        except (OverflowError, ValueError):
            raise InputError("the dates would leave the years 1 to 9999.") from None

    def last_day(self, period: int) -> date:
        return self.first_day(period + 1) - timedelta(days=1)

    def period_of(self, day: date) -> int:
        """The period that holds a day. It is negative before `start`."""
        if self.unit != "month":
            return (day - self.start).days // _DAYS[self.unit]
        months = 12 * (day.year - self.start.year) + day.month - self.start.month
        return months - (day < self.first_day(months))

    def label(self, period: int, horizon: int) -> str:
        """Gives "Mon 21 Dec" for a day, "21 Dec" for a week or "Dec 2026" for a month, with a year if labels repeat."""
        day = self.first_day(period)
        if self.unit == "month":
            return f"{MONTHS[day.month - 1]} {day.year}"
        weekday = f"{WEEKDAYS[day.weekday()]} " if self.unit == "day" else ""
        year = f" {day.year % 100:02}" if _DAYS[self.unit] * horizon > 365 else ""
        return f"{weekday}{day.day} {MONTHS[day.month - 1]}{year}"


def date_text(day: date, *, year: bool = True) -> str:
    """A date within a sentence: "Mon 21 Dec 2026"."""
    return f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]}" + (f" {day.year}" if year else "")


def _months_later(day: date, months: int) -> date:
    """The same day of the month, or the last of a shorter month."""
    year, month = divmod(12 * day.year + day.month - 1 + int(months), 12)
    length = 31 if month == 11 else (date(year, month + 2, 1) - date(year, month + 1, 1)).days
    return date(year, month + 1, min(day.day, length))

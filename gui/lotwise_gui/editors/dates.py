"""Dates as the user's locale writes them, in both directions."""

import re
from datetime import date, timedelta

from PySide6.QtCore import QDate, QLocale

from lotwise.files.tables.dates import ORDERS, date_spelling
from lotwise.model import InputError, clock
from lotwise.model.errors import quoted


def _pattern() -> str:
    """The locale's short form, with all four digits of the year."""
    locale = QLocale()
    is_plain = locale.language() == QLocale.Language.C
    return "yyyy-MM-dd" if is_plain else re.sub("y+", "yyyy", locale.dateFormat(QLocale.FormatType.ShortFormat))


def to_qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)


def from_qt(day: QDate) -> date:
    return date(day.year(), day.month(), day.day())


def short_date(day: date | None) -> str:
    return QLocale().toString(to_qt(day), _pattern()) if day else ""


def parse_date(text: str) -> date | None:
    """Reads a date in the locale's order, in ISO form or with a month's name. A blank is None. Raises InputError."""
    if not (text := text.strip()):
        return None
    if (exact := QLocale().toDate(text, _pattern())).isValid() and exact.year() >= 1900:
        return from_qt(exact)
    day_first, month_first, year_first = ORDERS
    found, first = date_spelling(text), re.findall("[dMy]", _pattern())[0]
    if found and found.precision == "day":
        order = year_first if first == "y" else day_first if first == "d" or found.dotted else month_first
        if day := found.readings.get(order):
            return day
    today = clock.today()
    examples = " or ".join(dict.fromkeys((short_date(today), today.isoformat())))
    raise InputError(f"{quoted(text)} is not a date with a day, a month and a year, such as {examples}.")


def start_of_current(unit: str) -> date:
    """Returns the first day of this month or week, or else today."""
    today = clock.today()
    if unit == "week":
        return today - timedelta(days=(today.isoweekday() - QLocale().firstDayOfWeek().value) % 7)
    return today.replace(day=1) if unit == "month" else today

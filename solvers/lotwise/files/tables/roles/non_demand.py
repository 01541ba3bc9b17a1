"""Columns of numbers that stand among those of items, but behave as no demand does."""

import re
from itertools import permutations

import numpy as np

from lotwise.files.tables.dates import ORDERS, expected_date
from lotwise.files.tables.roles.columns import Column
from lotwise.files.tables.sums import CENT
from lotwise.files.tables.topics import Topic

_MOST_COMPARED = 12


def calendar_part(column: Column, date: Column) -> bool:
    """Whether it repeats the year, month, week, day, weekday or weekend of each row's date."""
    spellings = list(map(expected_date, date.texts[:200]))
    numbers = column.numbers[: len(spellings)]
    if len(date.texts) != len(date.codes) or len(numbers) < 3 or not column.is_whole or numbers.max() > 2200:
        return False
    for order in ORDERS:
        days = [spelled.readings[order] for spelled in spellings if spelled and order in spelled.readings]
        if len(days) == len(numbers):
            parts = [[day.year, day.month, day.isocalendar().week] for day in days]
            counts = [[day.day, day.weekday(), day.isoweekday(), day.isoweekday() % 7 + 1] for day in days]
            weekends = [[day.weekday() > 4, day.weekday() < 5] for day in days]
            alike = np.hstack([parts, counts, weekends] if len(days) > 4 else [parts]) == numbers[:, None]
            if alike.all(axis=0).any() and numbers.any() and (len(days) > 4 or column.distinct == 1):
                return True
    return False


def _steps_like_months(column: Column) -> bool:
    numbers, steps = column.known_numbers, np.diff(column.known_numbers)
    in_turn = np.isin(steps, (0, 1, -11)).all() and 0 < np.count_nonzero(steps) < len(steps) / 3
    return bool(column.is_whole and in_turn and (1 <= numbers.min() <= numbers.max() <= 12 or numbers.min() > 1990))


def _is_named(column: Column, date: Column | None) -> bool:
    """Whether it is headed like a product in an English table, where a word such as "Holiday" would be known."""
    in_english = bool(date and date.words in ("date", "day", "week", "month", "period"))
    return in_english and column.title[:1].isupper() and not re.search(r"[_?]|[a-z][A-Z]", column.title)


def unlike_demand(candidates: list[Column], date: Column | None) -> dict[Column, str]:
    """The columns that seem not to be demand, each with the reason. None do if all would, as with slow movers."""
    found: dict[Column, str] = {}
    has_slow_movers = any(len(c.known_numbers) and 1 < c.known_numbers.max() < 5 for c in candidates)
    all_fractional = not any(column.is_whole for column in candidates)
    for column in candidates:
        numbers = column.known_numbers
        if column.topic in (Topic.MONEY, Topic.STOCK, Topic.CIRCUMSTANCE):
            found[column] = "does not sound like demand"
        elif len(numbers) < 3 or len(candidates) > 100:
            continue
        elif date and not column.is_counter and (calendar_part(column, date) or _steps_like_months(column)):
            found[column] = "follows from the date"
        elif len(numbers) > 3 and set(numbers.tolist()) == {0, 1} and not (has_slow_movers or _is_named(column, date)):
            found[column] = "has only 0 and 1, like a yes or no"
        elif date and column.position < date.position and column.is_counter:
            found[column] = "counts the rows"
        elif not column.is_whole and (numbers < 0).mean() > (0.1 if all_fractional else 0):
            found[column] = "goes below zero, like a temperature"
        elif not column.is_whole and numbers.min() > 0 and (numbers[1:] == numbers[:-1]).mean() > 0.6:
            found[column] = "hardly changes, like a price"
    found |= _derived([column for column in candidates if len(column.known_numbers) > 3][:_MOST_COMPARED], date)
    return found if len(found) < len(candidates) else {}


def _derived(columns: list[Column], date: Column | None) -> dict[Column, str]:
    found = {}
    varied = {column: np.nan_to_num(column.numbers) for column in columns if column.distinct > 2}
    for (column, own), (other, theirs) in permutations(varied.items(), 2):
        if np.allclose(np.diff(own), theirs[1:]) and other.distinct > 3:
            found[column] = "is a running total"
        elif np.array_equal(own[1:], theirs[:-1]) and np.diff(own, 2).any() and other.distinct > 4:
            found[column] = "repeats another column a row later"
        elif own.sum() > theirs.sum() > 0 and np.allclose(own, theirs * own.sum() / theirs.sum(), atol=CENT):
            ratio = own.sum() / theirs.sum()
            # A small whole or half ratio, such as four legs to a table, is no price.
            if round(ratio, 6) % 0.5 or (ratio > 12 and not _is_named(column, date)):
                found[column] = "is another column times a price"
        for third in columns:
            is_factor = third not in (column, other) and third.size > 1
            if is_factor and np.allclose(own, theirs * np.nan_to_num(third.numbers), atol=CENT):
                found[column] = "is one column times another"
                found[max(other, third, key=lambda c: (not c.is_whole, -c.distinct))] = "may be a price"
    return found

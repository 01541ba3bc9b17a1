"""Periods that are no dates: "Week 3", "Jan", "Spring"."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lotwise.files.tables import calendar_words
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.names import clean_name, name_key
from lotwise.files.tables.periods import DateReader, Timeline
from lotwise.files.tables.sheet import text_of
from lotwise.files.tables.vocabulary import words_of
from lotwise.model import InputError
from lotwise.model.calendar import MONTHS
from lotwise.model.scenario import PeriodUnit


def labelled_periods(calendar: DateReader, values: Sequence[Value], join_repeats: bool) -> Timeline:
    """Makes periods of labels. Numbered periods and months are put in order and have their gaps filled."""
    if calendar.choices.first_date or calendar.choices.last_date:
        raise InputError("The periods of the table have no full dates, so a range of dates cannot be chosen.")
    labels = [clean_name(text_of(value)) for value in values]
    keys = [name_key(label) for label in labels]
    if join_repeats or len(set(keys)) == len(keys):
        if (numbered := _numbered(calendar, labels, join_repeats)) is not None:
            return numbered
        first_seen = dict(zip(reversed(keys), reversed(labels), strict=True))
        order = {key: position for position, key in enumerate(dict.fromkeys(keys))}
        labels, position = [first_seen[key] for key in order], np.array([order[key] for key in keys])
    else:
        position = np.arange(len(labels))
    return Timeline(tuple(labels) if any(labels) else len(labels), _unit(calendar, _unit_of(labels)), position)


def _numbered(calendar: DateReader, labels: list[str], sort: bool) -> Timeline | None:
    months = [calendar_words.MONTHS.get(words_of(label), 0) for label in labels]
    matches = [found for label in labels if (found := re.fullmatch(r"(\D*?)([0-9]{1,4})(?:\.0)?(\D*)", label))]
    if all(months):
        numbers, prefix, suffix = months, None, ""
    elif (
        len(matches) == len(labels)
        and _counts_periods(matches[0][3])
        and len({(name_key(found[1]), found[3]) for found in matches}) == 1
    ):
        numbers, prefix, suffix = [int(found[2]) for found in matches], matches[0][1], matches[0][3]
    else:
        return None
    steps = [after - before for before, after in pairwise(dict.fromkeys(numbers))]
    falls = [step for step in steps if step < 0]
    new_year = len(falls) == 1 and len(steps) > 1 and numbers[-1] < numbers[0] and -falls[0] >= max(numbers) - 2
    if new_year or (falls and not sort and len(falls) < len(steps)) or max(steps, default=0) > 400:
        return None
    start, unit = min(numbers), _unit(calendar, _unit_of(labels))
    spelled = dict(zip(numbers, labels, strict=True))
    names = tuple(
        spelled.get(number) or (MONTHS[number - 1] if prefix is None else f"{prefix}{number}{suffix}")
        for number in range(start, max(numbers) + 1)
    )
    calendar.note_gaps(np.unique(numbers) - start, names, unit)
    counts = start == 1 and prefix is not None and not suffix and prefix.strip().casefold() in ("", unit)
    return Timeline(len(names) if counts else names, unit, np.array(numbers) - start)


def _counts_periods(suffix: str) -> bool:
    """Whether a number before this suffix counts periods, as in "3月". In "5 Jan", it is a day of the month."""
    return not suffix or (not _has_month(suffix) and unit_named(bare_word(suffix)) != "period")


def _unit(calendar: DateReader, stated: PeriodUnit) -> PeriodUnit:
    wanted = calendar.choices.bucket
    if wanted and stated not in (wanted, "period"):
        raise InputError(f"The {stated}s of the table have no full dates, so they cannot be summed into {wanted}s.")
    return wanted or (calendar.preferred if stated == "period" else stated)


def unit_named(word: str) -> PeriodUnit:
    if word in calendar_words.MONTH_WORDS or word in calendar_words.MONTHS:
        return "month"
    if word in calendar_words.WEEK_WORDS:
        return "week"
    return "day" if word in calendar_words.DAY_WORDS or word in calendar_words.WEEKDAYS else "period"


def label_unit(label: str) -> PeriodUnit:
    """The length of the period that a date or a label such as "Week 3" stands for."""
    return spelled.precision if (spelled := date_spelling(label)) else unit_named(bare_word(label))


def _unit_of(labels: Sequence[str]) -> PeriodUnit:
    if any(re.fullmatch(r"\d\d?\W*[^\W\d]+\.?|[^\W\d]{3,}\W*\d\d?", label) and _has_month(label) for label in labels):
        return "period"  # "5 Jan" may be a day or a week.
    units = {unit_named(bare_word(label)) for label in labels}
    return units.pop() if len(units) == 1 else "period"


def _has_month(label: str) -> bool:
    return bare_word(label) in calendar_words.MONTHS


def bare_word(label: str) -> str:
    """A label without its number: "week" for "Week 3"."""
    return re.sub(r"[\d ]", "", words_of(label))

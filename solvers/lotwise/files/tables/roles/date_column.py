"""Which column has the dates or periods, and which complete it with a year or a month."""

from typing import NamedTuple

import numpy as np

from lotwise.files.tables import calendar_words as calendar
from lotwise.files.tables.choices import Doubt, Question
from lotwise.files.tables.contents import Content, is_year
from lotwise.files.tables.dates import date_spelling, expected_date, numeric_date
from lotwise.files.tables.labels import bare_word
from lotwise.files.tables.roles.answering import answers
from lotwise.files.tables.roles.columns import Column, Columns
from lotwise.files.tables.topics import Topic, dates_no_sale, mentions

_UNITS = (
    calendar.DATE_WORDS, calendar.DAY_WORDS, calendar.WEEK_WORDS, calendar.MONTH_WORDS, calendar.PERIOD_WORDS,
    calendar.YEAR_WORDS, ("quarter",),
)  # fmt: skip


class DateColumns(NamedTuple):
    date: Column
    year: Column | None = None
    month: Column | None = None

    @property
    def parts(self) -> list[Column]:
        return list(filter(None, self))

    @property
    def days(self) -> list[Column]:
        """The columns of the date, with all times of one day as one value."""
        return [self.date.by_day, *self.parts[1:]]


def date_columns(columns: Columns, has_period_headings: bool) -> list[Column]:
    """The columns that could date the rows, the likeliest first."""
    if columns.choices.date is not None:
        return [columns.named(columns.choices.date)]
    free = list(filter(_could_date, columns.besides(*columns.chosen_item)))
    if dated := [column for column in free if _has_dates(column)]:
        dated.sort(key=lambda column: (column.is_sparse, _is_coarser(column)))
        return [column for column in dated if column.words in calendar.DATE_WORDS][:1] or dated
    labelled = [] if has_period_headings else list(filter(_has_period_labels, free))
    for names in _UNITS:
        for column in free:
            named = column.plain_topic is Topic.CALENDAR and _unit_word(column) in names
            if named and (not column.is_text or not has_period_headings):
                return labelled[:1] if labelled and names is calendar.YEAR_WORDS else [column]
    first = [column for column in free[:1] if column.topic is Topic.CALENDAR and not has_period_headings]
    return labelled[:1] or [column for column in first if column.is_counter or not column.is_whole]


def _could_date(column: Column) -> bool:
    names_things = column.topic in (Topic.ITEM, Topic.PARTY) and not _has_dates(column)
    return not (names_things or dates_no_sale(column.title) or column.flags_undone)


def _has_period_labels(column: Column) -> bool:
    """Whether it has labels such as "Week 3". If M8 or P3 has only one row each, those may be parts instead."""
    if column.content not in (Content.PERIOD, Content.QUARTER) or column.is_sparse:
        return False
    has_letters = all(len(word) == 1 and word.isascii() for word in map(bare_word, column.texts[:50]))
    return not (has_letters and column.is_unique and column.title and column.topic is not Topic.CALENDAR)


def _unit_word(column: Column) -> str:
    return column.words.removesuffix(" number").removesuffix(" no").removesuffix(" name")


def _has_dates(column: Column) -> bool:
    """Whether it has dates. A number such as 46035 needs a heading to count as one; 20260105 does not."""
    if not column.is_numeric:
        return column.content is Content.DATE
    if column.topic not in (None, Topic.CALENDAR) or not all(map(numeric_date, texts := column.texts[:50])):
        return False
    by_heading = column.topic is Topic.CALENDAR and _unit_word(column) not in calendar.WEEK_WORDS
    return bool(texts) and (by_heading or all(len(text) in (6, 8) and text.startswith("20") for text in texts))


def settle_dates(candidates: list[Column], columns: Columns) -> DateColumns:
    date, *others = candidates
    rivals = [c for c in others if not c.is_sparse and _days(c) != _days(date) and not _is_coarser(c)]
    if rivals and not (_dates_the_sale(date) and not any(map(_dates_the_sale, rivals))):
        raise Question(
            "Which column has the dates of the demand?", *answers("date", [date, *rivals]), doubt=Doubt.SLIGHT
        )
    if _has_dates(date):
        return DateColumns(date)
    year = year_column(columns.besides(date), by_cells=not date.is_unique)
    if year is None or date.words not in calendar.DAY_WORDS:
        return DateColumns(date, year)
    return DateColumns(
        date, year, next((column for column in columns.all if column.words in calendar.MONTH_WORDS), None)
    )


def _dates_the_sale(column: Column) -> bool:
    """Whether the heading is for the date of the sale, as "Order date" is and "Ship date" is not."""
    return column.topic is Topic.CALENDAR and any(
        mentions(column.title, each) for each in (Topic.DOCUMENT, Topic.SALES)
    )


def year_column(candidates: list[Column], by_cells: bool) -> Column | None:
    for column in candidates:
        if column.words in calendar.YEAR_WORDS or column.words.partition(" ")[2] in calendar.YEAR_WORDS:
            return column
    for column in candidates if by_cells else ():
        unknown = column.topic in (None, Topic.CALENDAR) and column.is_whole and column.distinct > 1
        if unknown and all(map(is_year, column.texts)) and np.ptp(column.known_numbers) < column.distinct:
            return column
    return None


def _days(column: Column) -> list[object]:
    return [spelled and spelled.readings for spelled in map(date_spelling, column.texts[:200])]


def _is_coarser(column: Column) -> bool:
    """Whether it has weeks or months, as a column beside the day of each sale may."""
    spelled = next(map(expected_date, column.texts), None)
    longer = {*calendar.WEEK_WORDS, *calendar.MONTH_WORDS}
    return bool(spelled and spelled.precision != "day") or not longer.isdisjoint(column.words.split())

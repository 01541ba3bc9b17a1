"""Keeps the answers that a table needed, and finds them again for the next table of the same shape."""

import dataclasses
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from lotwise.files.tables.choices import Choices, ColumnName, Progress, Remembered, Shape
from lotwise.files.tables.headings import Headings, find_headings
from lotwise.files.tables.names import name_key
from lotwise.files.tables.numbers import has_digit
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.roles.columns import Columns
from lotwise.files.tables.roles.period_headings import period_headings
from lotwise.files.tables.selection import values_in
from lotwise.files.tables.sheet_choice import sheet_named
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.topics import is_demand
from lotwise.model import InputError

_MOST_TABLES = 20
_OF_FILE = ("sheet", "encoding", "delimiter", "header_row")
# The dates move on, and the scenario knows its periods and which items are called "Total".
_OF_ONE_IMPORT = ("first_date", "last_date", "bucket", "week_start", "part_periods", "keep_totals")


def with_answers(remembered: Sequence[Remembered], reading: Reading) -> tuple[Remembered, ...]:
    """Puts the answers of a finished reading in front of those that are remembered for other tables."""
    assert reading.sheet is not None and reading.headings is not None
    answers = _stable_answers(reading, reading.headings)
    if not (answers.stated or remembered):
        return ()
    table = find_headings(reading.sheet, reading.choices.header_row)
    headings = _stable_headings(table)
    latest = Remembered(
        headings=headings, answers=answers, labels=_non_demand_labels(table) if _takes_the_rest(answers) else ()
    )
    others = [each for each in remembered if each.headings != headings]
    return tuple([latest, *others][:_MOST_TABLES] if answers.stated else others)


def recalled(remembered: Sequence[Remembered], source: Source, stated: Choices, progress: Progress) -> Choices | None:
    """The `stated` choices on top of the answers for a table of this shape, if there are any."""
    for each in remembered:
        answers = dataclasses.replace(each.answers, **{k: v for k, v in stated.stated.items() if k in _OF_FILE})
        if alike := _tables_like(each, source, answers, progress):
            if _takes_the_rest(answers) and set(_non_demand_labels(alike[0])).difference(each.labels):
                answers = dataclasses.replace(
                    answers, all_rows=False, where=tuple(c for c in answers.where if not c.takes_the_rest)
                )
            sheet = alike[0].sheet.name if len(alike) == 1 and source.is_workbook else None
            return dataclasses.replace(answers, sheet=stated.sheet or sheet).changed(**stated.stated)
    return None


def _tables_like(remembered: Remembered, source: Source, answers: Choices, progress: Progress) -> list[Headings]:
    names, tables = source.sheet_names, []
    if source.is_workbook and answers.sheet is not None:
        with suppress(InputError):  # Exports often have the day in their sheet's name.
            names = (sheet_named(answers.sheet, names),)
    before = list(map(name_key, remembered.headings))
    may_grow = answers.columns is None and len(before) > 2 and all(before)  # As by the column of a new item.
    for name in names:
        with suppress(InputError):
            table = find_headings(source.sheet(name, answers, progress), answers.header_row)
            now = list(map(name_key, _stable_headings(table)))
            tables += [table] if before == now or (may_grow and set(before) <= set(now)) else []
    return tables


def _takes_the_rest(answers: Choices) -> bool:
    """Whether the answers would accept a new kind of row without a question."""
    return answers.all_rows or any(condition.takes_the_rest for condition in answers.where)


def _non_demand_labels(table: Headings) -> tuple[str, ...]:
    labels = (label for column in table.text_columns for label in values_in(table, column, most=100).values())
    return tuple(sorted({name_key(label) for label in labels if is_demand(label) is False}))


def _stable_headings(headings: Headings) -> tuple[str, ...]:
    if not headings.rows:
        return tuple(f"({content.name.lower()})" for content in headings.contents)
    columns = Columns(headings, Choices())
    periods = period_headings(columns)
    measures = dict.fromkeys(heading.measure for heading in periods.values())
    titles = [column.title for column in columns.all if column not in periods]
    return (*(_without_series(titles) if columns.all[0].is_text else titles), *measures)


def _without_series(titles: list[str]) -> list[str]:
    """Replaces headings such as "vk 7" and "vk 8", which are periods in an unknown language, by "vk #"."""
    stems = [re.sub(r"\d+", "#", title) for title in titles]
    if len(stems) < 3 or "#" not in stems[-1] or stems[-1] != stems[-2] or stems[-1] == stems[0]:
        return titles
    return [*(title for title, stem in zip(titles, stems, strict=True) if stem != stems[-1]), stems[-1]]


def _stable_answers(reading: Reading, headings: Headings) -> Choices:
    """The choices worth remembering, with columns named by heading so that a new column does not shift them."""
    stated, choices = reading.choices.stated, reading.choices

    def by_heading(name: ColumnName) -> str:
        return str(name) if (position := headings.find(name)) is None else headings.reference(position)

    changes: dict[str, Any] = dict.fromkeys(_OF_ONE_IMPORT)
    changes |= {name: by_heading(stated[name]) for name in ("date", "quantity") if name in stated}
    changes |= {
        name: tuple(map(by_heading, headings.positions(stated[name]))) for name in ("item", "columns") if name in stated
    }
    for name in ("where", "details"):
        changes[name] = [
            each if each.column is None else dataclasses.replace(each, column=by_heading(each.column))
            for each in stated.get(name, ())
        ]
    numbered = has_digit("".join(changes.get("columns", ())))
    if reading.shape is Shape.ITEMS_DOWN and (numbered or period_headings(Columns(headings, choices))):
        changes["columns"] = None
    return dataclasses.replace(choices, **changes)

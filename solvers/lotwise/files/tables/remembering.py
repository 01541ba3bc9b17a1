"""Keeps the answers that a table needed, and finds them again for the next table of the same shape."""

import dataclasses
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from lotwise.files.tables.choices import Choices, ColumnName, Progress, Remembered, Shape
from lotwise.files.tables.headings import Headings, find_headings
from lotwise.files.tables.names import name_key
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.roles.columns import Columns
from lotwise.files.tables.roles.period_headings import period_headings
from lotwise.files.tables.sheet_choice import sheet_named
from lotwise.files.tables.sources.source import Source
from lotwise.model import InputError

_MOST_TABLES = 20
_OF_FILE = ("sheet", "encoding", "delimiter", "header_row")
_OF_ONE_IMPORT = ("first_date", "last_date", "bucket")  # The dates move on, and the scenario knows its unit.


def with_answers(remembered: Sequence[Remembered], reading: Reading) -> tuple[Remembered, ...]:
    """The latest first. `reading` has been read to its end."""
    assert reading.sheet is not None and reading.headings is not None
    headings = _lasting_headings(find_headings(reading.sheet, reading.choices.header_row))
    others = [each for each in remembered if each.headings != headings]
    answers = _lasting_answers(reading, reading.headings)
    return tuple([Remembered(headings=headings, answers=answers), *others][:_MOST_TABLES] if answers.stated else others)


def recalled(remembered: Sequence[Remembered], source: Source, stated: Choices, progress: Progress) -> Choices | None:
    """The `stated` choices on top of the answers for a table of this shape, if there are any."""
    for each in remembered:
        answers = dataclasses.replace(each.answers, **{k: v for k, v in stated.stated.items() if k in _OF_FILE})
        names = source.sheet_names
        if source.is_workbook and answers.sheet is not None:
            with suppress(InputError):  # Exports often have the day in their sheet's name.
                names = (sheet_named(answers.sheet, names),)
        if alike := [name for name in names if _has_shape(each, source, name, answers, progress)]:
            sheet = alike[0] if len(alike) == 1 and source.is_workbook else None
            return dataclasses.replace(answers, sheet=stated.sheet or sheet).changed(**stated.stated)
    return None


def _has_shape(remembered: Remembered, source: Source, name: str, answers: Choices, progress: Progress) -> bool:
    try:
        headings = _lasting_headings(find_headings(source.sheet(name, answers, progress), answers.header_row))
    except InputError:
        return False
    before, now = (list(map(name_key, each)) for each in (remembered.headings, headings))
    may_grow = answers.columns is None and len(before) > 2 and all(before)  # As by the column of a new item.
    return before == now or (may_grow and set(before) <= set(now))


def _lasting_headings(headings: Headings) -> tuple[str, ...]:
    if not headings.rows:
        return tuple(f"({content.name.lower()})" for content in headings.contents)
    columns = Columns(headings, Choices())
    periods = period_headings(columns)
    measures = dict.fromkeys(heading.measure for heading in periods.values())
    return (*(column.title for column in columns.all if column not in periods), *measures)


def _lasting_answers(reading: Reading, headings: Headings) -> Choices:
    """With columns by their headings, which stay the same when a column is added."""
    stated, choices = reading.choices.stated, reading.choices

    def lasting(name: ColumnName) -> str:
        return str(name) if (position := headings.find(name)) is None else headings.reference(position)

    changes: dict[str, Any] = dict.fromkeys(_OF_ONE_IMPORT)
    changes |= {name: lasting(stated[name]) for name in ("date", "quantity") if name in stated}
    changes |= {
        name: tuple(map(lasting, headings.positions(stated[name]))) for name in ("item", "columns") if name in stated
    }
    for name in ("where", "details"):
        changes[name] = [
            each if each.column is None else dataclasses.replace(each, column=lasting(each.column))
            for each in stated.get(name, ())
        ]
    if reading.shape is Shape.ITEMS_DOWN and period_headings(Columns(headings, choices)):
        changes["columns"] = None
    return dataclasses.replace(choices, **changes)

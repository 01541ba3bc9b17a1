"""What a user may settle about a table, and the questions that ask them to."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from lotwise.files.tables.numbers import DecimalMark
from lotwise.model import InputError

Bucket = Literal["day", "week", "month"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]

ColumnName = str | int
"""A heading, a letter such as "C", or a position from 0."""

Progress = Callable[[float], None]
"""Told the share of the work that is done. It may raise an exception to cancel the work."""


def unwatched(share: float) -> None:
    """The progress of work that nobody watches."""


class Shape(StrEnum):
    ITEMS_DOWN = "items-down"
    ITEMS_ACROSS = "items-across"
    LIST = "list"
    ITEM_TABLE = "item-table"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Whatever is None is worked out from the table. Each field is also a flag of `lotwise import`."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header_row: int | None = None
    """Counts from 1, as spreadsheets do; 0 means that there are no headings."""
    layout: Shape | None = None
    item: ColumnName | None = None
    date: ColumnName | None = None
    quantity: ColumnName | None = None
    count_rows: bool = False
    columns: tuple[ColumnName, ...] | None = None
    bucket: Bucket | None = None
    week_start: Weekday | None = None
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    skip_returns: bool = False
    skip_unreadable: bool = False
    keep_totals: bool = False


@dataclass(frozen=True)
class Answer:
    choice: str
    """A field of Choices."""
    value: str | bool
    meaning: str


class Question(InputError):
    """The table cannot be read until the user picks one of the answers."""

    def __init__(self, problem: str, *answers: Answer) -> None:
        super().__init__(problem)
        self.answers = answers

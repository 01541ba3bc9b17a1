"""What a user may settle about a table, and the questions that ask them to."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date as Day
from enum import Enum, StrEnum, auto
from typing import Annotated, Any, Literal, Self, get_args

from lotwise.files.tables.numbers import DecimalMark
from lotwise.files.tables.vocabulary import ALL_FIELDS
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.kinds import SWITCH, Choice, Kind, Number, Text
from lotwise.model.record import ListOf, Nested, Record

Bucket = Literal["day", "week", "month"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
Hidden = Literal["keep", "skip"]
Negatives = Literal["returns", "demand"]
PartPeriods = Literal["keep", "replace"]

ColumnName = str | int
"""A heading, a letter such as "C", or a position from 0."""

Progress = Callable[[float], None]
"""A callback that gets the share of the work done. It may raise an exception to cancel the work."""

_OF_COLUMNS = ("item", "date", "quantity", "count_rows", "columns", "only")
_OF_TABLE = (*_OF_COLUMNS, "layout", "details", "where", "all_rows")
_OUTDATES = {
    "quantity": ("count_rows", "columns"),
    "count_rows": ("quantity", "columns"),
    "columns": ("quantity", "count_rows", "only"),
    "item": ("only",),
    "keep_totals": ("skip_totals",),
    "skip_totals": ("keep_totals",),
    "layout": _OF_COLUMNS,
    "header_row": _OF_TABLE,
    "delimiter": (*_OF_TABLE, "header_row"),
    "sheet": (*_OF_TABLE, "header_row", "bucket", "skip_unreadable", "first_date", "last_date"),
}


def unwatched(share: float) -> None:
    """A `Progress` callback that does nothing."""


class Shape(StrEnum):
    ITEMS_DOWN = "items-down"
    ITEMS_ACROSS = "items-across"
    LIST = "list"
    ITEM_TABLE = "item-table"


class _ColumnName(Kind):
    def clean(self, value: object) -> Any:
        return Number(whole=True).clean(value) if isinstance(value, int) else _TEXT.clean(value)


class _ColumnNames(Kind):
    def clean(self, value: object) -> Any:
        return tuple(map(self.clean, value)) if isinstance(value, list | tuple) else _COLUMN.clean(value)

    def write(self, value: Any) -> Any:
        return list(value) if isinstance(value, tuple) else value


class _Shape(Kind):
    def clean(self, value: object) -> Shape:
        return Shape(Choice(tuple(Shape)).clean(value))


class _Day(Kind):
    def clean(self, value: object) -> Day:
        try:
            return Day.fromisoformat(str(value))
        except ValueError:
            raise InputError(f"{quoted(str(value))} is not a date such as 2026-03-02.") from None

    def write(self, value: Day) -> str:
        return value.isoformat()


_TEXT, _COLUMN, ISO_DATE = Text(may_be_blank=True), _ColumnName(), _Day()


@dataclass(frozen=True, kw_only=True)
class Condition(Record):
    """A row needs one of the values that are wanted in a column, and none of those that are not."""

    column: Annotated[ColumnName, _COLUMN]
    value: Annotated[str, _TEXT]
    wanted: Annotated[bool, SWITCH] = True
    prefix: Annotated[bool, SWITCH] = False
    """The condition matches every value that begins with `value`."""

    @classmethod
    def any_value(cls, column: ColumnName) -> Self:
        """A condition that keeps every row, and records that the column needs no further question."""
        return cls(column=column, value="", prefix=True)

    @property
    def takes_the_rest(self) -> bool:
        """Whether it also accepts values that the table did not have when the condition was made."""
        return not self.wanted or (self.prefix and not self.value)


@dataclass(frozen=True, kw_only=True)
class Detail(Record):
    """The column that holds a detail of the items; None if no column does, whatever its heading."""

    field: Annotated[str, Choice(tuple(ALL_FIELDS))]
    column: Annotated[ColumnName | None, _COLUMN] = None


@dataclass(frozen=True, kw_only=True)
class Choices(Record):
    """The user's choices about a table; None leaves one to the importer. Each is a flag of `lotwise import`."""

    sheet: Annotated[str | None, _TEXT] = None
    encoding: Annotated[str | None, _TEXT] = None
    delimiter: Annotated[str | None, _TEXT] = None
    header_row: Annotated[int | None, Number(whole=True)] = None
    """The row of headings, from 1 as in a spreadsheet; 0 means that there are no headings."""
    layout: Annotated[Shape | None, _Shape()] = None
    item: Annotated[ColumnName | tuple[ColumnName, ...] | None, _ColumnNames()] = None
    date: Annotated[ColumnName | None, _COLUMN] = None
    quantity: Annotated[ColumnName | None, _COLUMN] = None
    """Where each period or item has several columns, such as Qty and Value, the name that they share."""
    count_rows: Annotated[bool, SWITCH] = False
    columns: Annotated[tuple[ColumnName, ...] | None, ListOf(_COLUMN)] = None
    details: Annotated[tuple[Detail, ...], ListOf(Nested(Detail))] = ()
    where: Annotated[tuple[Condition, ...], ListOf(Nested(Condition))] = ()
    all_rows: Annotated[bool, SWITCH] = False
    only: Annotated[tuple[str, ...] | None, ListOf(_TEXT)] = None
    first_date: Annotated[Day | None, ISO_DATE] = None
    last_date: Annotated[Day | None, ISO_DATE] = None
    bucket: Annotated[Bucket | None, Choice(get_args(Bucket))] = None
    week_start: Annotated[Weekday | None, Choice(get_args(Weekday))] = None
    part_periods: Annotated[PartPeriods | None, Choice(get_args(PartPeriods))] = None
    """What becomes of a scenario's demand in a period of which the table has only some days."""
    date_order: Annotated[DateOrder | None, Choice(get_args(DateOrder))] = None
    decimal_mark: Annotated[DecimalMark | None, Choice(get_args(DecimalMark))] = None
    negatives: Annotated[Negatives | None, Choice(get_args(Negatives))] = None
    hidden: Annotated[Hidden | None, Choice(get_args(Hidden))] = None
    fill_down: Annotated[bool, SWITCH] = False
    skip_returns: Annotated[bool, SWITCH] = False
    skip_unreadable: Annotated[bool, SWITCH] = False
    keep_totals: Annotated[bool, SWITCH] = False
    skip_totals: Annotated[bool, SWITCH] = False

    @property
    def stated(self) -> dict[str, Any]:
        return {name: value for name, _, value in self.stated_fields()}

    def changed(self, **changes: Any) -> "Choices":
        """A copy with the changes, and without the earlier choices that they contradict or outdate."""
        outdated = {
            old for name, value in changes.items() if value != getattr(self, name) for old in _OUTDATES.get(name, ())
        }
        return Choices(**{name: value for name, value in self.stated.items() if name not in outdated} | changes)

    @property
    def names_columns(self) -> bool:
        """Whether the user has chosen a layout or any column, and so has looked at the table."""
        named = (self.layout, self.item, self.date, self.quantity, self.columns)
        return any(choice is not None for choice in named) or bool(self.count_rows or self.details or self.where)


@dataclass(frozen=True, kw_only=True)
class Remembered(Record):
    """The answers that a table needed, which a project keeps for the next table with the same headings."""

    headings: Annotated[tuple[str, ...], ListOf(_TEXT)]
    """The table's headings, except for the periods, which change from one import to the next."""
    answers: Annotated[Choices, Nested(Choices)]
    labels: Annotated[tuple[str, ...], ListOf(_TEXT)] = ()
    """The labels in its cells that suggest no demand, such as "Cancelled". A new one is asked about."""


class Answer:
    def __init__(self, meaning: str, **changes: Any) -> None:
        """An answer, as `changes` to fields of Choices. Conditions and details are added to those already made."""
        self.meaning, self.changes = meaning, changes

    def applied_to(self, choices: Choices) -> Choices:
        added = {name: getattr(choices, name) + self.changes.get(name, ()) for name in ("where", "details")}
        return replace(choices, **{**self.changes, **added})


class Doubt(Enum):
    OPEN = auto()
    """No answer is likelier than another, or each loses something."""
    LEANING = auto()
    """The first answer is the likeliest, so a preview can show what comes of it."""
    SLIGHT = auto()
    """The first answer is the likeliest, and a command that names columns gets a note, not a question."""
    NOTED = auto()
    """Only a preview asks. Scripts rely on the `usual` answer, so any command takes that and gets a note."""


class Question(InputError):
    """The table can be read in more than one way."""

    def __init__(self, problem: str, *answers: Answer, doubt: Doubt = Doubt.OPEN, usual: Answer | None = None) -> None:
        """The `usual` answer is the one to assume without asking, where the likeliest would leave something out."""
        super().__init__(problem)
        self.answers, self.doubt, self.usual = answers, doubt, usual

    def assuming(self, answer: Answer) -> str:
        return f"{self.problem} Assumed: {answer.meaning}."

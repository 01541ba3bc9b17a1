"""The choices about a table as flags of `lotwise import`, and back."""

import argparse
import csv
import dataclasses
import io
import re
import shlex
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, get_args

from lotwise.files.tables.choices import (
    ISO_DATE,
    Bucket,
    Choices,
    Condition,
    DateOrder,
    Detail,
    Hidden,
    Negatives,
    PartPeriods,
    Shape,
    Weekday,
)
from lotwise.files.tables.headings import listed_names
from lotwise.files.tables.numbers import DECIMAL_MARKS
from lotwise.files.tables.sources.delimited import DELIMITERS
from lotwise.files.tables.vocabulary import ALL_FIELDS, LOT_HEADINGS, field_name, field_named, words_of
from lotwise.model import InputError
from lotwise.model.errors import quoted

_FLAGS = {"details": "--field", "first_date": "--from", "last_date": "--to"}
_FIELD_NAMES = {field: field_name(field).replace(" ", "-") for field in ALL_FIELDS}


def add_choices(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the table").add_argument
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")
    add("--header-row", type=_row, metavar="ROW", help="the row of headings; 0 if there is none")
    add("--layout", type=Shape, choices=list(Shape), help="which way the table runs")
    add("--item", metavar="COLUMN", help="the column that names the items; A,B if two do so together")
    add("--date", metavar="COLUMN", help="the column of dates or periods")
    add(
        "--field",
        dest="details",
        type=_detail,
        action="append",
        metavar="FIELD=COLUMN",
        help=f"the column that holds a detail, or none; FIELD is one of: {', '.join(_FIELD_NAMES.values())}",
    )
    add("--fill-down", action="store_true", help="a blank item or date repeats the one above")
    quantities = parser.add_argument_group("the quantities").add_mutually_exclusive_group().add_argument
    quantities("--quantity", metavar="COLUMN", help="the column of quantities in a list, or under each period")
    quantities("--count-rows", action="store_true", help="each row is one unit, as in a till log")
    quantities("--columns", type=listed_names, metavar="A,B", help="which columns are items (with items down: periods)")

    add = parser.add_argument_group("the periods").add_argument
    add("--bucket", type=str.lower, choices=get_args(Bucket), help="sum into these periods")
    add("--week-start", type=str.lower, choices=get_args(Weekday), metavar="DAY", help="a week's first day (monday)")
    add(
        "--part-periods",
        choices=get_args(PartPeriods),
        help="keep or replace the demand of a period of which the table has only some days (replace)",
    )

    add = parser.add_argument_group("how it is written").add_argument
    add("--date-order", type=str.lower, choices=get_args(DateOrder), help="the order of day, month and year in 1/2/26")
    add("--decimal-mark", choices=DECIMAL_MARKS, help="the mark before decimals, which settles 1,234")
    add("--negatives", choices=get_args(Negatives), help="negative quantities are returns, or a ledger's demand")
    add(
        "--delimiter", metavar="CHARACTER", help=f"between the cells of a text file, or one of: {', '.join(DELIMITERS)}"
    )
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")

    add = parser.add_argument_group("what to take").add_argument
    add(
        "--where",
        type=_condition,
        action="append",
        metavar="COLUMN=VALUE",
        help="only these rows; != leaves them out instead. May be repeated",
    )
    add("--all-rows", action="store_true", help="add up rows even if they seem to be of different kinds")
    add("--only", type=listed_names, metavar="ITEM,ITEM", help="only these items")
    add("--from", dest="first_date", type=_day, metavar="DATE", help="the first date to take, such as 2026-03-02")
    add("--to", dest="last_date", type=_day, metavar="DATE", help="the last date to take")
    add("--hidden", choices=get_args(Hidden), help="keep or skip a workbook's hidden rows and columns")
    add("--skip-returns", action="store_true", help="leave out negative quantities instead of taking them off")
    add("--skip-unreadable", action="store_true", help="leave out cells and rows that cannot be read, and list them")
    add("--keep-totals", action="store_true", help='keep rows that look like totals, such as an item named "Total"')
    add("--skip-totals", action="store_true", help="leave out rows and columns that are the sums of others")


def choices_from(arguments: argparse.Namespace) -> Choices:
    stated = {field.name: getattr(arguments, field.name) for field in dataclasses.fields(Choices)}
    return Choices(**{**stated, "decimal_mark": DECIMAL_MARKS.get(arguments.decimal_mark)})


def as_flags(changes: dict[str, Any]) -> str:
    return " ".join(word for name, value in changes.items() for word in _words(name, value))


def _words(name: str, value: Any) -> Iterator[str]:
    flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    if value is True:
        yield flag
        return
    if name == "where":
        texts = list(map(_spelled, value))
    elif name == "details":
        texts = [f"{_FIELD_NAMES[each.field]}={each.column or ''}" for each in value]
    elif name == "decimal_mark":
        texts = [word for word, mark in DECIMAL_MARKS.items() if mark == value]
    else:
        texts = [_with_commas(value) if isinstance(value, tuple) else str(value)]
    for text in texts:
        yield f"{flag}{'=' if text.startswith('-') else ' '}{_shell_word(text)}"


def _spelled(condition: Condition) -> str:
    value = f"{condition.value}*" if condition.prefix else re.sub(r"\*$", "[*]", condition.value)
    return f"{condition.column}{'=' if condition.wanted else '!='}{value}"


def _shell_word(text: str) -> str:
    """Quotes a word for a shell, in double quotes if possible, since Windows' command prompt knows no others."""
    if all(sign.isalnum() or sign in "_-.=" for sign in text):
        return text
    return shlex.quote(text) if set(text) & set('"$`\\!') else f'"{text}"'


def _with_commas(names: Iterable[object]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="").writerow(names)
    return line.getvalue()


def _row(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a row number")
    return int(text)


def _day(text: str) -> date:
    try:
        return ISO_DATE.clean(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error.problem.removesuffix(".")) from None


def _condition(text: str) -> Condition:
    column, sign, value = text.partition("=")
    if not sign or not column.removesuffix("!").strip():
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not COLUMN=VALUE, such as Status=Delivered")
    prefix, wanted = value.endswith("*"), not column.endswith("!")
    value = re.sub(r"\[\*]$", "*", value.removesuffix("*"))
    return Condition(column=column.removesuffix("!").strip(), value=value, wanted=wanted, prefix=prefix)


def _detail(text: str) -> Detail:
    name, sign, column = text.partition("=")
    of_lots = next((field for field, headings in LOT_HEADINGS.items() if words_of(name) in headings), None)
    if not sign or (field := name if name in ALL_FIELDS else field_named(name) or of_lots) is None:
        raise argparse.ArgumentTypeError(
            f"{quoted(text)} is not FIELD=COLUMN. The fields: {', '.join(_FIELD_NAMES.values())}"
        )
    return Detail(field=field, column=column.strip() or None)

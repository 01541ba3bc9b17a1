"""The value that the cells of a row of Inputs give an input of some kind."""

from collections.abc import Sequence
from datetime import date

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.dates import expected_date
from lotwise.files.tables.numbers import DecimalMark, is_blank, spelling, tidy
from lotwise.files.tables.own_workbook.titles import BY_PERIOD, HEADINGS, NO, YES
from lotwise.files.tables.sheet import column_letter, text_of
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.kinds import ByPeriod, Choice, IsoDate, Kind, Number, Switch, Text
from lotwise.model.record import ListOf, MapOf, Nested

BLANK = object()
"""Stands for a row that states nothing, which is then ignored."""

_SWITCHES = {YES: True, "true": True, "1": True, NO: False, "false": False, "0": False}


def value_of(kind: Kind, single: Value, by_period: Sequence[Value], horizon: int, mark: DecimalMark | None) -> object:
    """The checked value, or BLANK, or None for a record that is merely switched on. Raises InputError.

    `by_period` has the cells to the right of `single`, up to the last one that is filled.
    """
    if isinstance(kind, Text):  # What is too long for one cell goes on in the next.
        text = "".join(map(text_of, (single, *by_period)))
        return kind.clean(text) if text else BLANK
    word = text_of(single).strip().casefold()
    if by_period or word == BY_PERIOD:
        if word not in ("", BY_PERIOD):
            raise InputError(
                f'has a value, and also values by period. Clear those, or write "{BY_PERIOD}" as its value.'
            )
        return _series(kind, by_period, horizon, mark)
    if not word:
        return BLANK
    if isinstance(kind, Switch):
        if word not in _SWITCHES:
            raise InputError(f'expected "{YES}" or "{NO}", but found {quoted(text_of(single))}.')
        return _SWITCHES[word]
    if isinstance(kind, IsoDate):
        return _date(single, kind)
    if isinstance(kind, Choice):
        return kind.clean(word)
    if isinstance(kind, Nested) and word in (YES, NO):
        return None if word == YES else BLANK
    return BLANK if (number := _number(single, kind, mark)) is None else _cleaned(kind, number)


def _date(cell: Value, kind: IsoDate) -> date:
    days = set(spelled.readings.values()) if (spelled := expected_date(cell)) and spelled.precision == "day" else set()
    return kind.clean(days.pop() if len(days) == 1 else cell)


def _series(kind: Kind, cells: Sequence[Value], horizon: int, mark: DecimalMark | None) -> object:
    if not isinstance(kind, ByPeriod | Nested):
        raise InputError("takes one value for all periods, in the column Value.")
    if len(cells) > horizon:
        raise InputError(f"column {_letter(len(cells) - 1)} has a value, but no period as its heading.")
    numbers: list[float | None] = [None] * horizon
    for period in range(horizon):
        try:
            numbers[period] = _number(cells[period], kind, mark) if period < len(cells) else None
            if numbers[period] is None and not (isinstance(kind, ByPeriod) and kind.gaps):
                raise InputError("is blank, but this input needs a number in every period.")
        except InputError as error:
            raise InputError(f"column {_letter(period)}: {error.problem}") from None
    try:
        return _cleaned(kind, numbers)
    except InputError as error:
        column = "" if error.period is None else f"column {_letter(error.period)}: "
        raise InputError(column + error.problem) from None


def _cleaned(kind: Kind, value: object) -> object:
    """Checks a value. A record takes one only if it has a short form, as a cost that is a plain price does."""
    try:
        return kind.clean(value)
    except InputError as error:
        if isinstance(kind, Nested | ListOf | MapOf) and error.problem.startswith("expected"):
            raise InputError("has several parts. Name one of them in the title, after a colon.") from None
        raise


def _number(cell: Value, kind: Kind, mark: DecimalMark | None) -> float | None:
    if isinstance(cell, int | float):
        return tidy(cell) if abs(cell) < 2**53 else cell
    if is_blank(text := text_of(cell)) and not text.strip().startswith("#"):
        return None
    spelled = spelling(text)
    rule = kind.number if isinstance(kind, ByPeriod) else kind
    if spelled.percent and not (isinstance(rule, Number) and rule.most == 1):
        raise InputError(f"{quoted(text, 40)} is a percentage, but this input is an amount.")
    if spelled.ambiguous and mark is None:
        raise InputError(f"{quoted(text, 40)} is text that can be read in two ways. Enter it as a number.")
    if (number := spelled.value(mark or ".")) is None:
        raise InputError(f"{quoted(text, 40)} is not a number.")
    return tidy(number)


def _letter(period: int) -> str:
    return column_letter(len(HEADINGS) + period)

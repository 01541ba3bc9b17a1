"""The kinds of value that a field can hold: how each is checked, and how it is written to a file."""

import difflib
import numbers
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import numpy as np

from lotwise.model.errors import InputError, quoted
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.wording import figure

NO_LENGTHS = frozenset[int]()


class Kind(ABC):
    @abstractmethod
    def clean(self, value: object) -> Any:
        """The value in its immutable form, whether it came from a file or from code. Raises InputError."""

    def write(self, value: Any) -> Any:
        return value

    def children(self, value: Any) -> Iterable[tuple[str | int, "Kind", Any]]:
        return ()

    def lengths(self, value: Any) -> frozenset[int]:
        """The lengths of the by-period lists within the value."""
        if not (children := self.children(value)):
            return NO_LENGTHS
        return NO_LENGTHS.union(*[kind.lengths(child) for _, kind, child in children])


def describe(value: object) -> str:
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list"
    return "null" if value is None else str(value).lower()[:40]


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the one probably meant, or else the choices."""
    by_spelling = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word[:80].strip().casefold(), by_spelling, n=1)
    if close:
        return f"Did you mean {quoted(by_spelling[close[0]])}?"
    return f"Choose from: {', '.join(list(by_spelling.values())[:30])}." if by_spelling else "There are none."


@dataclass(frozen=True)
class Number(Kind):
    least: float = 0
    most: float = LARGEST_NUMBER
    whole: bool = False
    positive: bool = False

    def clean(self, value: object) -> float:
        if type(value) not in (int, float):
            if isinstance(value, bool) or not isinstance(value, numbers.Real):
                raise InputError(f"expected a number, but found {describe(value)}.")
            value = float(value)
        number: float = value  # type: ignore[assignment]
        if not self.least <= number <= self.most or (self.positive and number == 0):
            raise InputError(self._out_of_range(number))
        if self.whole and number != int(number):
            raise InputError(f"must be a whole number, but is {figure(number, 'g')}.")
        return int(number) if self.whole else number

    def _out_of_range(self, number: float) -> str:
        if not -1e308 < number < 1e308:
            return "must be a finite number."
        if number < 0:
            return f"must not be negative, but is {figure(number, 'g')}."
        if number > self.most:
            is_share = self.most == 1 and not self.positive
            hint = f" Write a share as a fraction: {figure(0.15)} for 15%." if is_share else ""
            return f"must be at most {figure(self.most, ',.15g')}, but is {figure(number, ',.15g')}.{hint}"
        if self.positive:
            return "must be above 0."
        return f"must be at least {figure(self.least, 'g')}, but is {figure(number, 'g')}."


@dataclass(frozen=True)
class ByPeriod(Kind):
    """A series. With `gaps`, an entry may be None."""

    number: Number = Number()
    gaps: bool = False

    def clean(self, value: object) -> Any:
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if not isinstance(value, (list, tuple)):
            return self.number.clean(value)
        if self._plainly_valid(value):
            return tuple(value)
        return tuple(self._clean_entry(entry, period) for period, entry in enumerate(value))

    def write(self, value: Any) -> Any:
        return list(value) if isinstance(value, tuple) else value

    def lengths(self, value: Any) -> frozenset[int]:
        return frozenset((len(value),)) if isinstance(value, tuple) else NO_LENGTHS

    def _plainly_valid(self, values: list[Any] | tuple[Any, ...]) -> bool:
        """Checks a whole list at C speed; anything doubtful takes the slow path, which names the period."""
        rule, types = self.number, set(map(type, values))
        if not values or not types <= ({int} if rule.whole else {int, float}):
            return False
        try:
            total = sum(values)
        except OverflowError:
            return False
        # The sum shows a NaN, and is quicker than `max`, which it bounds since no entry is negative.
        return rule.least <= min(values) and (total < rule.most or (total == total and max(values) <= rule.most))

    def _clean_entry(self, entry: object, period: int) -> float | None:
        if entry is None and self.gaps:
            return None
        try:
            return self.number.clean(entry)
        except InputError as error:
            error.period = period
            raise


@dataclass(frozen=True)
class Text(Kind):
    may_be_blank: bool = False

    def clean(self, value: object) -> str:
        if type(value) is int and abs(value) < 10**30:  # Part codes and years are often typed without quotes.
            return str(value)
        if not isinstance(value, str):
            raise InputError(f"expected text, but found {describe(value)}.")
        if not self.may_be_blank and not value.strip():
            raise InputError("must not be blank.")
        if not value.isascii() and value.encode("utf-8", "replace").decode() != value:
            raise InputError("contains a broken character.")
        return str(value)


@dataclass(frozen=True)
class Choice(Kind):
    options: tuple[str, ...]

    def clean(self, value: object) -> str:
        word = Text().clean(value).strip().casefold()
        if word not in self.options:
            raise InputError(f"{quoted(word)} is not known. {suggestion(word, self.options)}")
        return word


class Switch(Kind):
    def clean(self, value: object) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"expected true or false, but found {describe(value)}.")
        return bool(value)


class IsoDate(Kind):
    def clean(self, value: object) -> date:
        if isinstance(value, date):
            return value.date() if isinstance(value, datetime) else value
        if isinstance(value, str) and re.fullmatch(r"\s*\d{4}-\d\d-\d\d\s*", value):
            try:
                return date.fromisoformat(value.strip())
            except ValueError:
                raise InputError(f"there is no such day as {quoted(value)}.") from None
        raise InputError(f'expected a date such as "2026-12-21", but found {describe(value)}.')

    def write(self, value: Any) -> Any:
        return value.isoformat()


DATE = IsoDate()
NAME = Text()
NUMBER = Number()
FRACTION = Number(most=1)
SERIES = ByPeriod()
LOWER_LIMITS = ByPeriod(gaps=True)
UPPER_LIMITS = ByPeriod(Number(most=1e300), gaps=True)  # People type 1e30 for "no limit".
SWITCH = Switch()

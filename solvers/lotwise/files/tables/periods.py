"""From the dates of a table to the periods of a plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import get_args

import numpy as np

from lotwise.files.tables import calendar_words
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Answer, Bucket, Choices, DateOrder, Question
from lotwise.files.tables.dates import ORDERS, DateSpelling, expected_date
from lotwise.files.tables.notes import Notes
from lotwise.files.tables.sheet import text_of
from lotwise.model import Flags, InputError, Ints, limits
from lotwise.model.errors import quoted
from lotwise.model.scenario import PeriodUnit
from lotwise.model.wording import counted, figure

_UNITS: tuple[Bucket, ...] = get_args(Bucket)
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
NO_DATE, OUT_OF_RANGE = -1, -2
_EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True, eq=False)
class Timeline:
    periods: int | tuple[str, ...]
    unit: PeriodUnit
    position: Ints
    """The period of each value that was given, or else NO_DATE or OUT_OF_RANGE."""

    @property
    def horizon(self) -> int:
        return self.periods if isinstance(self.periods, int) else len(self.periods)


@dataclass(frozen=True)
class DateReader:
    """Turns values into periods. `place` says where the value at a position stands in the table."""

    choices: Choices
    notes: Notes
    place: Callable[[int], str]
    preferred: PeriodUnit = "period"
    """The unit of the scenario that is being updated."""

    def dated(self, values: Sequence[Value], least_share: float) -> Timeline | None:
        """Makes periods of dates. Returns None if less than `least_share` of the values are dates."""
        spellings = map(expected_date, values)
        found = {position: spelled for position, spelled in enumerate(spellings) if spelled}
        if not found or len(found) < least_share * len(values):
            return None
        order = self.choices.date_order or self._order(values, found)
        readings = {
            position: spelled.readings[order] for position, spelled in found.items() if order in spelled.readings
        }
        if len(readings) < len(found) and (least_share == 1 or not readings):
            odd = next(position for position in found if position not in readings)
            raise InputError(f"{self._quote(values, odd)} is not a date with the {_ORDER_NAMES[order]}.")
        days = np.array([day.toordinal() for day in readings.values()])
        precisions = {spelled.precision for spelled in found.values()}
        distinct = np.unique(days)
        if precisions == {"month"} and len(distinct) > 1 and np.median(np.diff(distinct)) > 360:
            return None  # "Jan-05", "Jan-06" are days without a year.
        precision, wanted = max(precisions, key=_UNITS.index), self._in_range(days)
        timeline = self._buckets(days[wanted], precision, max(precision, _spacing(distinct), key=_UNITS.index))
        position, dated = np.full(len(values), NO_DATE), np.array(list(readings))
        position[dated], position[dated[wanted]] = OUT_OF_RANGE, timeline.position
        return Timeline(timeline.periods, timeline.unit, position)

    def _in_range(self, days: Ints) -> Flags:
        first, last = self.choices.first_date or date.min, self.choices.last_date or date.max
        wanted: Flags = (first.toordinal() <= days) & (days <= last.toordinal())
        span = f"{date.fromordinal(days.min())} to {date.fromordinal(days.max())}"
        if not wanted.any():
            raise InputError(f"No date lies in the chosen range. The table runs from {span}.")
        if not wanted.all():
            self.notes.append(f"Left out the dates outside the chosen range. The table runs from {span}.")
        return wanted

    def _quote(self, values: Sequence[Value], position: int) -> str:
        return f"{quoted(text_of(values[position]).strip(), 40)} in {self.place(position)}"

    def _order(self, values: Sequence[Value], found: dict[int, DateSpelling]) -> DateOrder:
        spellings = list({id(spelled): spelled for spelled in found.values()}.values())
        days = {o: [s.readings[o] for s in spellings] for o in ORDERS if all(o in s.readings for s in spellings)}
        if not days:
            proofs = [next((p for p, s in found.items() if o not in s.readings), 0) for o in ORDERS[:2]]
            problem = (
                f"{self._quote(values, proofs[1])} and {self._quote(values, proofs[0])} order their dates differently."
            )
            raise Question(problem, *(Answer(_ORDER_NAMES[o].capitalize(), date_order=o) for o in ORDERS[:2]))
        spans = {order: max(read) - min(read) for order, read in days.items()}
        if "ymd" in days and any(spans[order] <= spans["ymd"] for order in days if order != "ymd"):
            del days["ymd"]  # Few write 26/01/05, so that reading needs dates that lie closer together.
        first, *others = days
        if all(days[order] == days[first] for order in others) or (first == "dmy" and spellings[0].dotted):
            return first
        position, spelled = next((p, s) for p, s in found.items() if len({s.readings[order] for order in days}) > 1)
        answers = [Answer(f"{_spoken(spelled.readings[o])} ({_ORDER_NAMES[o]})", date_order=o) for o in days]
        raise Question(f"{self._quote(values, position)} can be read in more than one way. Which date is it?", *answers)

    def _buckets(self, days: Ints, precision: Bucket, natural: Bucket) -> Timeline:
        distinct = np.unique(days)
        first, last = date.fromordinal(distinct[0]), date.fromordinal(distinct[-1])
        unit = self.choices.bucket or natural
        if not self.choices.bucket and self.preferred != "period":
            unit = max(natural, self.preferred, key=_UNITS.index)
        if _UNITS.index(unit) < _UNITS.index(precision):
            raise InputError(f"The table has {precision}s, which cannot be split into {unit}s.")
        weekday = first.weekday() if natural == "week" else 0
        if self.choices.week_start and precision == "day":
            weekday = calendar_words.WEEKDAY_NAMES.index(self.choices.week_start)

        def number(ordinals: Ints) -> Ints:
            if unit == "month":  # A week belongs to the month of its Thursday, as it does to that year.
                thursdays = ordinals + (3 if precision == "week" else 0)
                return (thursdays - _EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
            return ordinals if unit == "day" else (ordinals - 1 - weekday) // 7

        before, start, end, after = number(np.array([distinct[0] - 1, distinct[0], distinct[-1], distinct[-1] + 1]))
        if end - start >= limits.PERIODS:
            raise InputError(
                f"The dates run from {first} to {last}: more than the limit of {figure(limits.PERIODS)} {unit}s."
            )
        labels = tuple(_label(bucket, unit, weekday, precision) for bucket in range(start, end + 1))
        ends = [name for name, partial in (("first", before == start), ("last", after == end)) if partial]
        if natural == "day" and ends:
            replacing = "" if self.preferred == "period" else f" They replace that whole {unit}'s demand all the same."
            self.notes.append(f"The dates run from {first} to {last}, so they cover only part of the "
                              f"{' and the '.join(ends)} {unit}.{replacing}")  # fmt: skip
        self.note_gaps(np.unique(number(distinct)) - start, labels, unit)
        return Timeline(labels, unit, number(days) - start)

    def note_gaps(self, used: Ints, labels: Sequence[str], unit: str) -> None:
        if missing := len(labels) - len(used):
            widest = int(np.diff(used).argmax())
            self.notes.append(
                f"Filled {counted(missing, unit)} that the table lacks with zero. "
                f"The longest gap is between {labels[used[widest]]} and {labels[used[widest + 1]]}."
            )


def _spacing(days: Ints) -> Bucket:
    """The period that the dates stand for: weeks or months if they are a whole number of those apart."""
    if len(days) < 2:
        return "day"
    dates = [date.fromordinal(day) for day in days[:400].tolist()]
    month_ends = all(date.fromordinal(day.toordinal() + 1).day == 1 for day in dates)
    if month_ends or len({day.day for day in dates}) == 1:
        return "month"
    return "day" if (np.diff(days) % 7).any() else "week"


def _label(bucket: int, unit: Bucket, weekday: int, precision: Bucket) -> str:
    if unit == "month":
        return f"{calendar_words.MONTH_LABELS[bucket % 12]} {1970 + bucket // 12}"
    day = date.fromordinal(bucket if unit == "day" else bucket * 7 + 1 + weekday)
    return "{}-W{:02}".format(*day.isocalendar()[:2]) if precision == "week" else day.isoformat()


def _spoken(day: date) -> str:
    return f"{day.day} {calendar_words.MONTH_LABELS[day.month - 1]} {day.year}"

"""From the dates of a table to the periods of a plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import get_args

import numpy as np

from lotwise.files.tables import calendar_words
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Answer, Bucket, Choices, DateOrder, Doubt, Question
from lotwise.files.tables.dates import ORDERS, DateSpelling, expected_date
from lotwise.files.tables.label_dates import dating_of
from lotwise.files.tables.notes import Notes
from lotwise.files.tables.sheet import text_of
from lotwise.model import Flags, InputError, Ints, Scenario, limits
from lotwise.model.calendar import MONTHS, Calendar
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
    start: date | None = None
    partial: tuple[int, ...] = ()
    """The periods that the dates cover only in part, and in which a scenario keeps its demand."""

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
    into: Scenario | None = None

    def dated(self, values: Sequence[Value], least_share: float) -> Timeline | None:
        """Makes periods of dates. Returns None if less than `least_share` of the values are dates."""
        spellings = map(expected_date, values)
        found = {position: spelled for position, spelled in enumerate(spellings) if spelled}
        if not found or len(found) < least_share * len(values):
            return None
        order = self.order(values, found)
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
        return replace(timeline, position=position)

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

    def order(self, values: Sequence[Value], found: dict[int, DateSpelling]) -> DateOrder:
        """The order of day and month in the values that are dates. Raises a Question if they do not show it."""
        if self.choices.date_order:
            return self.choices.date_order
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
        known = dating.calendar if self.into and (dating := dating_of(self.into, (first, last))) else None
        preferred = known.unit if known else self.preferred
        unit = self.choices.bucket or (natural if preferred == "period" else max(natural, preferred, key=_UNITS.index))
        if _UNITS.index(unit) < _UNITS.index(precision):
            raise InputError(f"The table has {precision}s, which cannot be split into {unit}s.")
        known = known if known and known.unit == unit else None
        weekday = self._first_weekday(first, precision, natural, known) if unit == "week" else 0
        into_month = min(known.start.day, 28) - 1 if known and unit == "month" and natural != "month" else 0

        def number(ordinals: Ints) -> Ints:
            if unit == "month":  # A week belongs to the month of its Thursday, as it does to that year.
                thursdays = ordinals + (3 if precision == "week" else 0) - into_month
                return (thursdays - _EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
            return ordinals if unit == "day" else (ordinals - 1 - weekday) // 7

        start, end = number(distinct[[0, -1]]).tolist()
        if end - start >= limits.PERIODS:
            raise InputError(
                f"The dates run from {first} to {last}: more than the limit of {figure(limits.PERIODS)} {unit}s."
            )
        calendar = Calendar(_first_day(start, unit, weekday, into_month), unit)
        labels = period_labels(calendar, end - start + 1, precision)
        before, after = number(_neighbours(distinct, natural)).tolist()
        ends = {"first": 0} if before == start and natural != unit else {}
        ends |= {"last": end - start} if after == end and natural != unit else {}
        partial = self._part_periods(distinct, ends, calendar, known) if ends else ()
        self.note_gaps(np.unique(number(distinct)) - start, labels, unit)
        return Timeline(labels, unit, number(days) - start, calendar.start, partial)

    def _first_weekday(self, first: date, precision: Bucket, natural: Bucket, known: Calendar | None) -> int:
        own = first.weekday() if natural == "week" else 0
        if precision != "day":
            return own
        if known is None:
            return calendar_words.WEEKDAY_NAMES.index(self.choices.week_start) if self.choices.week_start else own
        names = [calendar_words.WEEKDAY_NAMES[day].title() for day in (own, known.start.weekday())]
        if natural == "week" and names[0] != names[1]:
            self.notes.append(f"The dates are {names[0]}s. Each counts for the week from the {names[1]} before it.")
        elif self.choices.week_start not in (None, names[1].lower()):
            self.notes.append(f"The scenario's weeks start on {names[1]}, and stay so.")
        return known.start.weekday()

    def _part_periods(
        self, days: Ints, ends: dict[str, int], calendar: Calendar, known: Calendar | None
    ) -> tuple[int, ...]:
        """Tells of the periods at the `ends` that the days do not fill, and returns those that keep their demand."""
        first, last, unit = date.fromordinal(days[0]), date.fromordinal(days[-1]), calendar.unit
        said = f"The dates run from {first} to {last}, so they cover only part of the {' and the '.join(ends)} {unit}."
        horizon = self.into.horizon if self.into else 0
        held = [at for at in ends.values() if known and 0 <= known.period_of(calendar.first_day(at)) < horizon]
        if held and not self.choices.part_periods:
            keep = Answer("Keep the scenario's demand there", part_periods="keep")
            take = Answer(f"Use it for the whole {unit}", part_periods="replace")
            ranked = (take, keep) if first == last == calendar.start else (keep, take)
            raise Question(f"{said} What is the demand there?", *ranked, doubt=Doubt.NOTED, usual=take)
        if held and self.choices.part_periods == "keep":
            self.notes.append(f"{said} Where the scenario has that {unit}, its items keep their demand.")
            return tuple(held)
        self.notes.append(said + (f" They replace that whole {unit}'s demand all the same." if held else ""))
        return ()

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


def period_labels(calendar: Calendar, horizon: int, precision: Bucket = "day") -> tuple[str, ...]:
    """Labels that state their year: "2026-01-05", "Jan 2026", or "2026-W02" for a table that numbers its weeks."""
    if calendar.unit == "month":
        return tuple(calendar.label(period, horizon) for period in range(horizon))
    days = map(calendar.first_day, range(horizon))
    return tuple("{}-W{:02}".format(*day.isocalendar()[:2]) if precision == "week" else day.isoformat() for day in days)


def _first_day(bucket: int, unit: Bucket, weekday: int, into_month: int) -> date:
    if unit == "month":
        return date(1970 + bucket // 12, bucket % 12 + 1, 1 + into_month)
    return date.fromordinal(bucket if unit == "day" else bucket * 7 + 1 + weekday)


def _neighbours(days: Ints, spacing: Bucket) -> Ints:
    """The dates that would come before and after the table's. One that skips weekends would go on doing so."""
    step, closed = 7 if spacing == "week" else 1, {5, 6} - set(((days - 1) % 7).tolist())
    before, after = days[0] - step, days[-1] + step
    while step == 1 and len(days) > 2 and (before - 1) % 7 in closed:
        before -= 1
    while step == 1 and len(days) > 2 and (after - 1) % 7 in closed:
        after += 1
    return np.array([before, after])


def _spoken(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"

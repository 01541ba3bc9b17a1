"""One planning problem: items over a horizon, with the resources that they share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Annotated, Any, Literal, get_args

from lotwise.model import limits
from lotwise.model.calendar import Calendar
from lotwise.model.errors import InputError, quoted
from lotwise.model.item import Item
from lotwise.model.kinds import DATE, NAME, SWITCH, UPPER_LIMITS, Choice, Kind, Number, Text, suggestion
from lotwise.model.objective import Fuzzy, Goal
from lotwise.model.paths import error_at, walk_series
from lotwise.model.record import ListOf, Nested, Record
from lotwise.model.series import Limits
from lotwise.model.wording import figure

PeriodUnit = Literal["period", "day", "week", "month"]


@dataclass(frozen=True, kw_only=True)
class Resource(Record):
    noun = "resource"

    name: Annotated[str, NAME]
    capacity: Annotated[Limits | None, UPPER_LIMITS] = None


class _Periods(Kind):
    _count = Number(least=1, most=limits.PERIODS, whole=True)
    _labels = ListOf(Text(may_be_blank=True), may_be_empty=False, most=limits.PERIODS)

    def clean(self, value: object) -> Any:
        return (self._labels if isinstance(value, list | tuple) else self._count).clean(value)

    def write(self, value: Any) -> Any:
        return list(value) if isinstance(value, tuple) else value


@dataclass(frozen=True, kw_only=True)
class Scenario(Record):
    noun = "scenario"

    name: Annotated[str, NAME]
    description: Annotated[str, Text(may_be_blank=True)] = ""
    periods: Annotated[int | tuple[str, ...], _Periods()]
    period_unit: Annotated[PeriodUnit, Choice(get_args(PeriodUnit))] = "period"
    start: Annotated[date | None, DATE] = None
    best_effort: Annotated[bool, SWITCH] = False
    resources: Annotated[tuple[Resource, ...], ListOf(Nested(Resource), named=True)] = ()
    fuzzy: Annotated[Fuzzy | None, Nested(Fuzzy)] = None
    goals: Annotated[tuple[Goal, ...], ListOf(Nested(Goal))] = ()
    items: Annotated[tuple[Item, ...], ListOf(Nested(Item), may_be_empty=False, named=True, most=limits.ITEMS)]

    @property
    def horizon(self) -> int:
        return len(self.periods) if isinstance(self.periods, tuple) else self.periods

    @property
    def calendar(self) -> Calendar | None:
        return Calendar(self.start, self.period_unit) if self.start and self.period_unit != "period" else None

    @property
    def has_labels(self) -> bool:
        """Whether periods go by dates or by labels of their own, rather than by number."""
        return self.start is not None or isinstance(self.periods, tuple)

    def period_label(self, period: int) -> str:
        """A period, from 0, for an axis or a column heading: its label, or "3"."""
        return self._given_label(period) or str(period + 1)

    def period_title(self, period: int) -> str:
        """A period, from 0, for a cell of a report: its label, or "Week 3"."""
        return self._given_label(period) or self.period_name(period).capitalize()

    def period_name(self, period: int) -> str:
        """A period, from 0, within a sentence: "week 3", "the week of 21 Dec", or a label of its own."""
        label = self.period_label(period)
        if self.start and self.period_unit == "week":
            return f"the week of {label}"
        return f"{self.period_unit} {label}" if label.isdigit() else label

    def _given_label(self, period: int) -> str:
        if calendar := self.calendar:
            return calendar.label(period, self.horizon)
        return self.periods[period].strip() if isinstance(self.periods, tuple) and 0 <= period < self.horizon else ""

    @property
    def has_pins(self) -> bool:
        return any(supplier.has_pins for item in self.items for supplier in item.suppliers)

    def plain(self) -> "Scenario":
        """The same scenario without tolerances or goals."""
        return replace(self, fuzzy=None, goals=()) if self.fuzzy or self.goals else self

    def strict(self) -> "Scenario":
        """The same scenario without best effort."""
        if not self.best_effort:
            return self
        copy = self._unchecked_copy(list(self.items), self.series_lengths)
        copy.__dict__.update(best_effort=False, _given=self.given_fields - {"best_effort"})
        return copy

    def part(self, positions: Iterable[int]) -> "Scenario":
        """The same scenario with only some of its items. It needs no new check, so it is cheap."""
        return self._unchecked_copy([self.items[position] for position in positions], self.series_lengths)

    def with_items(self, changed: Mapping[int, Item]) -> "Scenario":
        """A copy with the items at some positions replaced. Only those are checked, so it is cheap."""
        items = list(self.items)
        for position, item in changed.items():
            items[position] = item
        lengths = self.series_lengths.union(*(item.series_lengths for item in changed.values()))
        if lengths - {self.horizon} or any(item.name != self.items[at].name for at, item in changed.items()):
            return replace(self, items=tuple(items))
        copy, resources = self._unchecked_copy(items, lengths), {resource.name for resource in self.resources}
        for position, item in changed.items():
            copy._check_item(position, item, resources)
        return copy

    def _unchecked_copy(self, items: list[Item], series_lengths: frozenset[int]) -> "Scenario":
        copy = object.__new__(Scenario)
        copy.__dict__.update(self.__dict__, items=tuple(items), _lengths=series_lengths)
        return copy

    def check(self) -> None:
        if (size := self.horizon * len(self.items)) > limits.ITEM_PERIODS:
            raise InputError(
                f"items times periods is {figure(size)}; the limit is {figure(limits.ITEM_PERIODS)}.", "items"
            )
        if self.start:
            self._check_start()
        if self.fuzzy and self.goals:
            raise InputError('cannot be combined with "fuzzy": each defines the best plan in its own way.', "goals")
        if self.series_lengths - {self.horizon}:
            self._refuse_wrong_length()
        resources = {resource.name for resource in self.resources}
        for position, item in enumerate(self.items):
            self._check_item(position, item, resources)

    def _check_start(self) -> None:
        if (calendar := self.calendar) is None:
            raise InputError('needs a "period_unit" of "day", "week" or "month".', "start")
        try:
            calendar.first_day(-1), calendar.first_day(self.horizon)
        except InputError as error:
            raise error.inside("start") from None

    def _refuse_wrong_length(self) -> None:
        for path, series in walk_series(self):
            if isinstance(series, tuple) and len(series) != self.horizon:
                problem = f"has {len(series)} entries, but there are {self.horizon} periods. Give one for each."
                raise error_at(self, path, problem)

    def _check_item(self, position: int, item: Item, resources: set[str]) -> None:
        if item.market and self.fuzzy:
            problem = 'cannot be combined with "fuzzy": a market has no forecast to be tolerant about.'
            raise error_at(self, ("items", position, "market"), problem)
        for index, lot in enumerate(item.opening_stock):
            if lot.arrives > self.horizon:
                problem = f"is {lot.arrives}, after the last period ({self.horizon})."
                raise error_at(self, ("items", position, "opening_stock", index, "arrives"), problem)
        for index, supplier in enumerate(item.suppliers):
            for name in supplier.uses:
                if name not in resources:
                    problem = f"no resource is named {quoted(str(name))}. {suggestion(str(name), sorted(resources))}"
                    raise error_at(self, ("items", position, "suppliers", index, "uses"), problem)

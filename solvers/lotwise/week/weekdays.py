"""Weekdays on which nothing is ordered, delivered or sold, in a scenario of dated days.

The pattern has no field of its own: it is read from, and written to, capacities and demand. Monday is 0.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from statistics import median_low, mode
from typing import NamedTuple

from lotwise.model import Item, Limits, Scenario, Supplier
from lotwise.model.series import any_positive, each_period

WEEK = 7


class Closure(Enum):
    ORDERS = auto()
    DELIVERIES = auto()
    DEMAND = auto()


class ClosedDay(NamedTuple):
    closure: Closure
    weekday: int


def has_weekdays(scenario: Scenario) -> bool:
    return scenario.start is not None and scenario.period_unit == "day"


def closed_shares(scenario: Scenario, items: Iterable[Item]) -> dict[ClosedDay, float]:
    """For each day that the horizon has, the share of these items' suppliers, or of their demands, that is closed."""
    known, closed = Counter[tuple[Closure, int]](), Counter[tuple[Closure, int]]()
    patterns = Counter[tuple[Closure, int, tuple[bool, ...]]]()
    for item in items:
        if any_positive(item.demand):
            patterns[Closure.DEMAND, 0, _zeros(item.demand, scenario.horizon)] += 1
        for supplier in _in_use(item):
            zeros = _zeros(supplier.capacity, scenario.horizon)
            patterns.update([(Closure.ORDERS, 0, zeros), (Closure.DELIVERIES, supplier.lead_time, zeros)])
    for (closure, delay, zeros), count in patterns.items():
        for period, is_zero in enumerate(zeros):
            day = (closure, (_first_weekday(scenario) + period + delay) % WEEK)
            known[day] += count
            closed[day] += count * is_zero
    return {ClosedDay(*day): closed[day] / count for day, count in known.items()}


def with_closed_days(scenario: Scenario, positions: Iterable[int], wishes: Mapping[ClosedDay, bool]) -> Scenario:
    """Closes or reopens days for some items. Of two wishes that concern the same order, the later one holds.

    A reopened day takes the usual capacity, or the middle demand, of the days that were open.
    """
    changed = {position: _changed(scenario, scenario.items[position], wishes) for position in positions}
    return scenario.with_items({at: item for at, item in changed.items() if item is not scenario.items[at]})


def closed_like(scenario: Scenario, items: Sequence[Item], supplier: Supplier) -> Supplier:
    """The supplier, closed on the weekdays on which all suppliers of these items are."""
    shares = closed_shares(scenario, items) if has_weekdays(scenario) else {}
    # With a lead time, a day without orders is also another without deliveries. Only one of the two is inherited.
    for closure in (Closure.ORDERS, Closure.DELIVERIES):
        days = [day for day in shares if day.closure is closure]
        if 0 < len(closed := [day for day in days if shares[day] == 1]) < len(days):
            return _changed_supplier(scenario, supplier, dict.fromkeys(closed, True))
    return supplier


def closed_with_the_shop(scenario: Scenario, item: Item, before: Supplier, supplier: Supplier) -> Supplier:
    """The supplier with a new lead time, still without deliveries on the days that have no demand either."""
    closed = {day for day, share in closed_shares(scenario, [replace(item, suppliers=(before,))]).items() if share == 1}
    shut = {day.weekday for day in closed if day.closure is Closure.DEMAND}
    kept = [day for day in closed if day.closure is Closure.DELIVERIES and day.weekday in shut]
    ordered_on = {(day.weekday - before.lead_time) % WEEK for day in kept} - shut
    wishes = {ClosedDay(Closure.ORDERS, weekday): False for weekday in ordered_on} | dict.fromkeys(kept, True)
    return _changed_supplier(scenario, supplier, wishes)


def _first_weekday(scenario: Scenario) -> int:
    return scenario.start.weekday() if scenario.start else 0


def _zeros(series: Limits | None, horizon: int) -> tuple[bool, ...]:
    """For each of the first seven periods, whether it is 0 in every week."""
    values = each_period(series, horizon)
    return tuple([set(values[first::WEEK]) == {0} for first in range(min(WEEK, horizon))])


def _in_use(item: Item) -> Sequence[Supplier]:
    """A supplier that is closed throughout has been switched off, and stays so while there is another."""
    return [each for each in item.suppliers if set(each_period(each.capacity, 1)) != {0}] or item.suppliers


def _changed(scenario: Scenario, item: Item, wishes: Mapping[ClosedDay, bool]) -> Item:
    in_use, demand = {supplier.name for supplier in _in_use(item)}, item.demand
    suppliers = tuple([_changed_supplier(scenario, s, wishes) if s.name in in_use else s for s in item.suppliers])
    if any_positive(demand):
        days = {day.weekday: closed for day, closed in wishes.items() if day.closure is Closure.DEMAND}
        demand = _written(scenario, demand, days, is_limit=False)  # type: ignore[assignment]
    unchanged = demand is item.demand and suppliers == item.suppliers
    return item if unchanged else replace(item, demand=demand, suppliers=suppliers)


def _changed_supplier(scenario: Scenario, supplier: Supplier, wishes: Mapping[ClosedDay, bool]) -> Supplier:
    delays = {Closure.ORDERS: 0, Closure.DELIVERIES: supplier.lead_time}
    days = {(day - delays[closure]) % WEEK: closed for (closure, day), closed in wishes.items() if closure in delays}
    capacity = _written(scenario, supplier.capacity, days, is_limit=True)
    return supplier if capacity is supplier.capacity else replace(supplier, capacity=capacity)


def _written(scenario: Scenario, series: Limits | None, days: Mapping[int, bool], *, is_limit: bool) -> Limits | None:
    before, zeros = each_period(series, scenario.horizon), _zeros(series, scenario.horizon)
    open_values = [value for period, value in enumerate(before) if not zeros[period % WEEK]]
    values = list(before)
    for first, was_closed in enumerate(zeros):
        if (closed := days.get((_first_weekday(scenario) + first) % WEEK, was_closed)) != was_closed:
            value = 0 if closed else _usual(open_values, is_limit=is_limit)
            values[first::WEEK] = [value] * len(values[first::WEEK])
    if tuple(values) == before:
        return series
    return values[0] if len(set(values)) == 1 else tuple(values)


def _usual(values: list[float | None], *, is_limit: bool) -> float | None:
    return mode([value for value in values if value != 0] or [None]) if is_limit else median_low(v or 0 for v in values)

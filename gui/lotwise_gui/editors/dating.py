"""Puts a scenario on a calendar, on another one, or on none. No value changes its period."""

from dataclasses import replace
from datetime import date

from lotwise.model import Item, Scenario
from lotwise.model.calendar import Calendar


def has_lot_dates(item: Item) -> bool:
    return any(lot.due or lot.expiry for lot in item.opening_stock)


def with_start(scenario: Scenario, start: date | None, before: Calendar | None) -> Scenario:
    """Sets the start. Unless that gives the calendar of `before`, lots keep their periods but not their exact days."""
    dated = scenario if start == scenario.start else replace(scenario, start=start)
    if dated.calendar == before:
        return dated
    return dated.with_items({at: _undated(item) for at, item in enumerate(dated.items) if has_lot_dates(item)})


def _undated(item: Item) -> Item:
    lots = [replace(lot, due=None, expiry=None, on_order=not lot.is_on_hand) for lot in item.opening_stock]
    return replace(item, opening_stock=tuple(lots))

"""Moves a scenario onto the periods of a new forecast, keeping what it says about the periods that remain."""

import dataclasses
from datetime import date
from typing import get_args

from lotwise.files.tables.choices import Weekday
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.names import name_key
from lotwise.model import Item, Limits, Path, Scenario
from lotwise.model.paths import map_series
from lotwise.model.scenario import PeriodUnit

Positions = list[int | None]
"""For each new period, the old one that it is."""


def matched_periods(scenario: Scenario, forecast: Forecast) -> Positions | None:
    """For each period of the forecast, the same period in the scenario. None if their labels cannot be compared."""
    comparable = scenario.period_unit in (forecast.unit, "period") or forecast.unit == "period"
    if comparable and isinstance(scenario.periods, tuple) and isinstance(forecast.periods, tuple):
        return matched_labels(scenario.periods, forecast.periods)
    return None


def matched_labels(old_labels: tuple[str, ...], new_labels: tuple[str, ...]) -> Positions | None:
    old, new = [_key(label) for label in old_labels], [_key(label) for label in new_labels]
    position = {key: period for period, key in enumerate(old)}
    if len(position) == len(old) and len(set(new)) == len(new) and position.keys() & new:
        return [position.get(key) for key in new]
    return None if any(isinstance(key, str) for key in (*old, *new)) else [None] * len(new)


def first_weekday(scenario: Scenario) -> Weekday | None:
    """On which its weeks start, if their labels tell."""
    first = (
        _key(scenario.periods[0]) if isinstance(scenario.periods, tuple) and scenario.period_unit == "week" else None
    )
    return get_args(Weekday)[first.weekday()] if isinstance(first, date) else None


def in_turn(old_horizon: int, new_horizon: int) -> Positions:
    """For periods whose labels do not tell which is which."""
    return [period if period < old_horizon else None for period in range(new_horizon)]


def _key(label: str) -> object:
    spelled = date_spelling(label)
    days = set(spelled.readings.values()) if spelled else set()
    return days.pop() if len(days) == 1 else name_key(label)


class Move:
    """From one run of periods to another."""

    def __init__(self, positions: Positions, old_horizon: int) -> None:
        self._positions = positions
        new_period = {old: period for period, old in enumerate(positions) if old is not None}
        self._first_kept = min(new_period.values(), default=0)
        self._shift = self._first_kept - min(new_period) if new_period else -old_horizon

    def series(self, path: Path, series: Limits) -> Limits:
        """New periods continue the nearest costs and limits, but have no demand and no pinned orders."""
        if not isinstance(series, tuple):
            return series
        if path[-1] in ("demand", "pinned"):
            nothing = 0 if path[-1] == "demand" else None
            return tuple(nothing if old is None else series[old] for old in self._positions)
        return tuple(
            series[old] if old is not None else series[0] if period < self._first_kept else series[-1]
            for period, old in enumerate(self._positions)
        )

    def arrival(self, arrives: int) -> int:
        """Counts from 1. What is on hand stays on hand."""
        return 1 if arrives == 1 else min(max(1, arrives + self._shift), len(self._positions))


def realigned(scenario: Scenario, periods: int | tuple[str, ...], unit: PeriodUnit, positions: Positions) -> Scenario:
    move = Move(positions, scenario.horizon)
    # Lots are parked in the first period while the horizon changes, since no scenario may be invalid.
    parked = tuple(_with_lots_due(item, [1] * len(item.opening_stock)) for item in scenario.items)
    result = map_series(
        dataclasses.replace(scenario, items=parked),
        lambda path, _, series: move.series(path, series),
        periods=periods,
        period_unit=scenario.period_unit if unit == "period" else unit,
    )
    items = (
        _with_lots_due(new, [move.arrival(lot.arrives) for lot in old.opening_stock])
        for new, old in zip(result.items, scenario.items, strict=True)
    )
    return dataclasses.replace(result, items=tuple(items))


def _with_lots_due(item: Item, arrives: list[int]) -> Item:
    lots = [dataclasses.replace(lot, arrives=due) for lot, due in zip(item.opening_stock, arrives, strict=True)]
    return dataclasses.replace(item, opening_stock=tuple(lots)) if tuple(lots) != item.opening_stock else item

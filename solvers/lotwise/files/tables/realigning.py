"""Moves a scenario onto the periods of a new forecast, keeping what it says about the periods that remain."""

import dataclasses

from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.names import name_key
from lotwise.model import Item, Limits, Path, Scenario
from lotwise.model.kinds import ByPeriod
from lotwise.model.paths import map_series


def matched_periods(scenario: Scenario, forecast: Forecast) -> list[int | None] | None:
    """For each period of the forecast, the same period in the scenario. None if their labels cannot be compared."""
    if isinstance(scenario.periods, tuple) and isinstance(forecast.periods, tuple):
        old, new = [_key(label) for label in scenario.periods], [_key(label) for label in forecast.periods]
        comparable = scenario.period_unit in (forecast.unit, "period") or forecast.unit == "period"
        position = {key: period for period, key in enumerate(old)}
        if comparable and len(position) == len(old) and len(set(new)) == len(new) and position.keys() & new:
            return [position.get(key) for key in new]
        if comparable and not any(isinstance(key, str) for key in (*old, *new)):
            return [None] * forecast.horizon
    return None


def _key(label: str) -> object:
    spelled = date_spelling(label)
    days = set(spelled.readings.values()) if spelled else set()
    return days.pop() if len(days) == 1 else name_key(label)


def realigned(scenario: Scenario, forecast: Forecast, positions: list[int | None]) -> Scenario:
    """New periods continue the nearest costs and limits, but have no demand and no pinned orders."""
    first_kept = next((period for period, old in enumerate(positions) if old is not None), len(positions))

    def moved(path: Path, kind: ByPeriod, series: Limits) -> object:
        if not isinstance(series, tuple):
            return series
        if path[-1] in ("demand", "pinned"):
            return [(0 if path[-1] == "demand" else None) if old is None else series[old] for old in positions]
        leading = series[0] if first_kept < len(positions) else series[-1]
        return [
            series[old] if old is not None else leading if period < first_kept else series[-1]
            for period, old in enumerate(positions)
        ]

    new_period = {old: period for period, old in enumerate(positions) if old is not None}
    shift = min(new_period.values()) - min(new_period) if new_period else -scenario.horizon

    def with_lots_due(item: Item, arrives: list[int]) -> Item:
        lots = [dataclasses.replace(lot, arrives=due) for lot, due in zip(item.opening_stock, arrives, strict=True)]
        return dataclasses.replace(item, opening_stock=tuple(lots)) if tuple(lots) != item.opening_stock else item

    def due(item: Item) -> list[int]:
        return [
            1 if lot.arrives == 1 else min(max(1, lot.arrives + shift), len(positions)) for lot in item.opening_stock
        ]

    # Lots are parked in the first period while the horizon changes, since no scenario may be invalid.
    parked = tuple(with_lots_due(item, [1] * len(item.opening_stock)) for item in scenario.items)
    unit = scenario.period_unit if forecast.unit == "period" else forecast.unit
    result = map_series(dataclasses.replace(scenario, items=parked), moved, periods=forecast.periods, period_unit=unit)
    items = (with_lots_due(new, due(old)) for new, old in zip(result.items, scenario.items, strict=True))
    return dataclasses.replace(result, items=tuple(items))

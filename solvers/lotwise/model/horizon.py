"""Moving a scenario onto other periods, keeping all that it says about those that remain."""

import contextlib
from dataclasses import replace

from lotwise.model.errors import InputError, Path
from lotwise.model.item import Item
from lotwise.model.kinds import ByPeriod
from lotwise.model.limits import ITEM_PERIODS
from lotwise.model.paths import map_series, value_at
from lotwise.model.record import Record
from lotwise.model.scenario import PeriodUnit, Scenario
from lotwise.model.series import Limits
from lotwise.model.wording import figure

Positions = list[int | None]
"""For each new period, the old one that it is, or None."""

_BLANK_IN_NEW_PERIODS = {"demand": 0, "pinned": None}


def in_turn(old_horizon: int, new_horizon: int) -> Positions:
    """The positions when periods are only added or cut off at the end."""
    return [period if period < old_horizon else None for period in range(new_horizon)]


def period_repeated(period: int, horizon: int, unit: PeriodUnit) -> int:
    """The period whose values one outside the horizon takes: the nearest, or for days the nearest on its weekday."""
    cycle = 7 if unit == "day" and horizon >= 7 else 1
    if period < 0:
        return period % cycle
    return period if period < horizon else horizon - cycle + (period - horizon) % cycle


class Move:
    """What becomes of values by period when the periods change."""

    def __init__(self, positions: Positions, old_horizon: int, unit: PeriodUnit = "period") -> None:
        self._positions, self._unit = positions, unit
        new_period = {old: period for period, old in enumerate(positions) if old is not None}
        self._first_kept = min(new_period.values(), default=0)
        self._shift = self._first_kept - min(new_period) if new_period else -old_horizon

    def series(self, path: Path, series: Limits) -> Limits:
        """New periods continue the costs and limits, but have no demand and no pinned orders."""
        if not isinstance(series, tuple):
            return series
        blank, kept = _BLANK_IN_NEW_PERIODS.get(str(path[-1]), False), len(series)

        def new(period: int) -> float | None:
            if blank is not False:
                return blank
            beyond = min(period - self._shift, -1) if period < self._first_kept else max(period - self._shift, kept)
            return series[period_repeated(beyond, kept, self._unit)]

        return tuple(
            series[old] if old is not None and old < kept else new(at) for at, old in enumerate(self._positions)
        )

    def arrival(self, arrives: int) -> int:
        """When an opening lot is now due, from 1. What is on hand stays on hand, and none falls outside the horizon."""
        return 1 if arrives == 1 else min(max(1, arrives + self._shift), len(self._positions))


def with_periods(
    scenario: Scenario,
    periods: int | tuple[str, ...],
    unit: PeriodUnit,
    positions: Positions | None = None,
    *,
    longer: Scenario | None = None,
) -> Scenario:
    """The scenario over other periods, which are the old ones at `positions`.

    Without those, periods are added or cut off at the end, and a cut before an opening lot is due is refused. Added
    periods then take their values from `longer`, an earlier form of the scenario, as far as it has them. A calendar
    keeps its `start`.
    """
    horizon = periods if isinstance(periods, int) else len(periods)
    if (size := horizon * len(scenario.items)) > ITEM_PERIODS:  # Said before the memory is taken.
        raise InputError(f"Items times periods would be {figure(size)}; the limit is {figure(ITEM_PERIODS)}.")
    move = Move(positions or list(range(horizon)), scenario.horizon, scenario.period_unit)
    cut_off = _CutOff(scenario, longer)

    def moved(path: Path, _: ByPeriod, series: Limits) -> Limits:
        return move.series(path, series + cut_off.values(path) if isinstance(series, tuple) else series)

    def moved_item(position: int, item: Item) -> Item:
        lots = [replace(lot, arrives=move.arrival(lot.arrives)) if positions else lot for lot in item.opening_stock]
        return map_series(item, moved, ("items", position), opening_stock=tuple(lots))

    items = tuple(map(moved_item, range(len(scenario.items)), scenario.items))
    start = None if unit == "period" else scenario.start
    return map_series(scenario, moved, periods=periods, period_unit=unit, start=start, items=items)


class _CutOff:
    """The values that a scenario had, after its present last period, when it was longer."""

    def __init__(self, scenario: Scenario, longer: Scenario | None) -> None:
        self._scenario, self._longer = scenario, longer
        self._positions_by_name: dict[Path, dict[str, int]] = {}

    def values(self, path: Path) -> tuple[float | None, ...]:
        with contextlib.suppress(KeyError, IndexError):
            if self._longer and isinstance(series := value_at(self._longer, self._earlier(path)), tuple):
                return series[self._scenario.horizon :]
        return ()

    def _earlier(self, path: Path) -> Path:
        """Items, suppliers and the like are found by name, or after a renaming by their place."""
        earlier: Path = ()
        for depth, key in enumerate(path):
            entry = value_at(self._scenario, path[: depth + 1])
            if isinstance(key, int) and isinstance(entry, Record) and entry.noun:
                now, then = value_at(self._scenario, path[:depth]), value_at(self._longer, earlier)
                if earlier not in self._positions_by_name:
                    self._positions_by_name[earlier] = {other.name: position for position, other in enumerate(then)}
                known, name = self._positions_by_name[earlier], now[key].name
                key = key if name not in known and len(now) == len(then) else known[name]
            earlier += (key,)
        return earlier

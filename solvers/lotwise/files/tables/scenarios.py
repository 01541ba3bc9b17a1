"""Makes a scenario from a table, or updates one and keeps whatever the table does not mention."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from lotwise.files.tables.choices import Answer, Bucket, Question
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.details.cautions import with_cautions
from lotwise.files.tables.details.item_builder import ItemBuilder
from lotwise.files.tables.details.item_row import by_item
from lotwise.files.tables.details.merging import Merger, error_in_rows, note_without_forecast
from lotwise.files.tables.holding_rate import HoldingRate
from lotwise.files.tables.new_items import Costs, demand_series, new_items, with_default_rate
from lotwise.files.tables.notes import Notes, name_list, note_names
from lotwise.files.tables.own_workbook.assembling import Assembly
from lotwise.files.tables.own_workbook.inputs import left_out
from lotwise.files.tables.own_workbook.updating import with_workbook
from lotwise.files.tables.realigning import matched_periods
from lotwise.files.tables.table import Table
from lotwise.files.tables.time_spans import DAYS
from lotwise.model import InputError, Item, Scenario, expand
from lotwise.model.horizon import Positions, in_turn, with_periods
from lotwise.model.scenario import PeriodUnit
from lotwise.model.wording import counted, figure

__all__ = ["Costs", "Imported", "new_scenario", "updated_scenario"]

PERIODS_WITHOUT_FORECAST = 12


@dataclass(frozen=True, eq=False)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]


def new_scenario(table: Table, costs: Costs, name: str | None = None, unit: PeriodUnit = "period") -> Imported:
    """Makes a scenario from a table. `unit` is the length of a period if the table has no forecast."""
    notes, forecast = list(table.notes), table.forecast
    if (unit if forecast is None else forecast.unit) == "period":
        _ask_for_length(table, costs)
    if forecast is None:
        names = table.items
        forecast = Forecast(names, PERIODS_WITHOUT_FORECAST, unit, np.zeros((len(names), PERIODS_WITHOUT_FORECAST)))
        notes.append("The table has no demand, so it is zero for now. Import a forecast into this scenario next.")
    if (scenario := _whole_scenario(table, forecast, costs, notes)) is None:
        items = _with_details(new_items(forecast.items, forecast.demand, costs), table, forecast.unit, notes)
        scenario = Scenario(name=table.name, periods=forecast.periods, period_unit=forecast.unit, items=items)
    items = with_default_rate(scenario.items, costs, forecast.unit, notes)
    return Imported(replace(scenario, name=name or table.name, items=items), tuple(dict.fromkeys(notes)))


def updated_scenario(scenario: Scenario, table: Table, costs: Costs) -> Imported:
    """Updates a scenario from a table that was read `into` it, so that both spell the items alike."""
    notes, forecast, known = list(table.notes), table.forecast, frozenset(item.name for item in scenario.items)
    if forecast is not None:
        scenario, covered = _on_periods_of(scenario, forecast, notes)
        scenario = _with_demand(scenario, forecast, covered, costs, notes)
    elif known.isdisjoint(row.item for row in table.item_rows):
        raise InputError(f"The scenario has none of these items: {name_list(row.item for row in table.item_rows)}.")
    if forecast is not None and table.inputs and table.inputs.complete:
        assembly = Assembly(table, replace(forecast, unit=scenario.period_unit), table.inputs, notes)
        scenario = with_workbook(scenario, assembly.scenario(costs, known), assembly.described, covered)
        notes.append("The workbook replaces all details of its items, so what it leaves blank is switched off.")
        items = scenario.items
    else:
        items = _with_details(scenario.items, table, scenario.period_unit, notes)
    items = (*items[: len(known)], *with_default_rate(items[len(known) :], costs, scenario.period_unit, notes))
    return Imported(replace(scenario, items=items), tuple(dict.fromkeys(notes)))


def _whole_scenario(table: Table, forecast: Forecast, costs: Costs, notes: Notes) -> Scenario | None:
    """The scenario of an exported workbook. None for other tables, or for an old workbook that gives none."""
    if table.inputs is None:
        return None
    try:
        return Assembly(table, forecast, table.inputs, notes).scenario(costs)
    except InputError as error:
        if table.inputs.complete:
            raise
        notes.append(left_out(error))
        return None


def _ask_for_length(table: Table, costs: Costs) -> None:
    """Raises a Question if some figure is for a span of time, which periods without a length cannot be compared to."""
    answers = (Answer(f"Plan by the {length}", bucket=length) for length in get_args(Bucket))
    if any(each.unit in DAYS for row in table.item_rows for each in row.figures.values()):
        raise Question("The table speaks of days, weeks or months, but the periods have no length.", *answers)
    if isinstance(rate := costs.holding, HoldingRate) and rate.span in DAYS:
        raise Question(f"The holding cost is for a {rate.span}, but the periods have no length.", *answers)


def _on_periods_of(scenario: Scenario, forecast: Forecast, notes: Notes) -> tuple[Scenario, list[int]]:
    """A scenario that has all the periods of the forecast, and where in it they are."""
    matched = matched_periods(scenario, forecast)
    positions = matched or in_turn(scenario.horizon, forecast.horizon)
    inside = matched is not None and None not in matched
    same_length = forecast.horizon == scenario.horizon and isinstance(forecast.periods, int)
    if inside or (same_length and forecast.unit in (scenario.period_unit, "period")):
        return scenario, [position or 0 for position in positions]
    _note_new_periods(scenario, forecast, positions, notes)
    unit = scenario.period_unit if forecast.unit == "period" else forecast.unit
    return with_periods(scenario, forecast.periods, unit, positions), list(range(forecast.horizon))


def _with_demand(scenario: Scenario, forecast: Forecast, covered: list[int], costs: Costs, notes: Notes) -> Scenario:
    rows = dict(zip(forecast.items, forecast.demand, strict=True))
    items, absent, priced = [], [], []
    for item in scenario.items:
        if (row := rows.pop(item.name, None)) is None:
            absent.append(item.name)
        elif item.market:
            priced.append(item.name)
        else:
            before = expand(item.demand, scenario.horizon)
            demand = before.copy()
            demand[covered] = row
            item = item if (demand == before).all() else replace(item, demand=demand_series(demand))
        items.append(item)
    added = np.zeros((len(rows), scenario.horizon))
    added[:, covered] = np.array(list(rows.values())).reshape(len(rows), len(covered))
    note_names(notes, "New items", rows)
    note_names(notes, "Items that the table lacks keep their forecast", absent)
    note_names(notes, "Items whose demand depends on the price take no forecast", priced)
    return replace(scenario, items=(*items, *new_items(tuple(rows), added, costs)))


def _note_new_periods(scenario: Scenario, forecast: Forecast, positions: Positions, notes: Notes) -> None:
    new = positions.count(None)
    dropped = scenario.horizon - (len(positions) - new)
    if new or dropped:
        notes.append(
            f"The scenario takes the table's periods: {counted(new, 'period')} added and {figure(dropped)} dropped. "
            "Check that the opening stock is still right."
        )
    if "period" not in (scenario.period_unit, forecast.unit) and scenario.period_unit != forecast.unit:
        notes.append(
            f"The periods change from {scenario.period_unit}s to {forecast.unit}s. Holding costs, lead times and "
            "shelf lives are not converted, so check them."
        )


def _with_details(items: tuple[Item, ...], table: Table, unit: PeriodUnit, notes: Notes) -> tuple[Item, ...]:
    rows = by_item(with_cautions(table.item_rows, unit, notes))
    merger, detailed = Merger(unit, notes), []
    for item in items:
        if own := rows.pop(item.name, None):
            merger.fill(builder := ItemBuilder.of(item), own)
            try:
                item = builder.build()
            except InputError as error:
                raise error_in_rows(error, own) from None
        detailed.append(item)
    merger.finish()
    note_without_forecast(rows, notes)
    return tuple(detailed)

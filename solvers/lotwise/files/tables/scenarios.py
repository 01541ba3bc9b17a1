"""Makes a scenario from a table, or updates one and keeps whatever the table does not mention."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from lotwise.files.tables.choices import Answer, Bucket, Question
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.details.batches import Stocktaking
from lotwise.files.tables.details.cautions import with_cautions
from lotwise.files.tables.details.item_builder import ItemBuilder
from lotwise.files.tables.details.item_row import by_item
from lotwise.files.tables.details.merging import Merger, error_in_rows, note_without_forecast
from lotwise.files.tables.details.open_orders import OrderUpdate
from lotwise.files.tables.holding_rate import HoldingRate
from lotwise.files.tables.label_dates import dating_of, lot_calendar
from lotwise.files.tables.new_items import Costs, demand_series, new_items, with_default_rate
from lotwise.files.tables.notes import Notes, name_list, note_names
from lotwise.files.tables.own_workbook.assembling import Assembly
from lotwise.files.tables.own_workbook.inputs import left_out
from lotwise.files.tables.own_workbook.updating import with_state_of, with_workbook
from lotwise.files.tables.realigning import aligned
from lotwise.files.tables.table import Table
from lotwise.files.tables.time_spans import DAYS
from lotwise.model import InputError, Item, Scenario, expand
from lotwise.model.calendar import date_text
from lotwise.model.scenario import PeriodUnit
from lotwise.week.new_terms import with_commitments_kept

__all__ = ["Costs", "Imported", "new_scenario", "updated_scenario"]

PERIODS_WITHOUT_FORECAST = 12


@dataclass(frozen=True, eq=False)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]
    moved_by: int = 0
    """By how many periods an update has moved the scenario on."""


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
        scenario = Scenario(
            name=table.name, periods=forecast.periods, period_unit=forecast.unit, start=forecast.start, items=items
        )
    items = with_default_rate(_with_lots(scenario.items, scenario, table, notes), costs, forecast.unit, notes)
    return Imported(replace(scenario, name=name or table.name, items=items), tuple(dict.fromkeys(notes)))


def updated_scenario(scenario: Scenario, table: Table, costs: Costs) -> Imported:
    """Updates a scenario from a table that was read `into` it, so that both spell the items alike."""
    notes, forecast, known = list(table.notes), table.forecast, frozenset(item.name for item in scenario.items)
    before, inputs = scenario, table.inputs if table.inputs and table.inputs.complete else None
    if forecast is not None:
        fitted = aligned(scenario, forecast, notes, starts_plan=bool(inputs and not inputs.shifted))
        scenario = _with_demand(fitted.scenario, fitted.forecast, fitted.covered, costs, notes)
    elif known.isdisjoint(row.item for row in table.item_rows):
        raise InputError(f"The scenario has none of these items: {name_list(row.item for row in table.item_rows)}.")
    if forecast and table.inputs and fitted.forecast.horizon < forecast.horizon:
        notes.append("The workbook is from before the scenario moved on, so only its demand was taken.")
        table, inputs = replace(table, item_rows=()), None
    if forecast and inputs:
        assembly = Assembly(table, replace(forecast, unit=scenario.period_unit), inputs, notes)
        updated = with_workbook(scenario, assembly.scenario(costs, known), assembly.described, fitted.covered)
        scenario = with_state_of(updated, scenario, before, notes) if inputs.shifted else updated
        notes.append("The workbook replaces all details of its items, so what it leaves blank is switched off.")
        items = scenario.items
    else:
        detailed = replace(scenario, items=_with_details(scenario.items, table, scenario.period_unit, notes))
        items = with_commitments_kept(scenario, detailed).items
    items = _with_lots(items, scenario, table, notes)
    items = (*items[: len(known)], *with_default_rate(items[len(known) :], costs, scenario.period_unit, notes))
    return Imported(replace(scenario, items=items), tuple(dict.fromkeys(notes)), fitted.moved_by if forecast else 0)


def _whole_scenario(table: Table, forecast: Forecast, costs: Costs, notes: Notes) -> Scenario | None:
    """The scenario of an exported workbook. None for other tables, or for an old workbook that gives none."""
    if table.inputs is None:
        return None
    try:
        scenario = Assembly(table, forecast, table.inputs, notes).scenario(costs)
    except InputError as error:
        if table.inputs.complete:
            raise
        notes.append(left_out(error))
        return None
    if table.inputs.shifted:
        notes.append("Demand starts with another period than Inputs. Check the stock, and the orders on their way.")
    return scenario


def _ask_for_length(table: Table, costs: Costs) -> None:
    """Raises a Question if some figure is for a span of time, which periods without a length cannot be compared to."""
    answers = (Answer(f"Plan by the {length}", bucket=length) for length in get_args(Bucket))
    if any(each.unit in DAYS for row in table.item_rows for each in row.figures.values()):
        raise Question("The table speaks of days, weeks or months, but the periods have no length.", *answers)
    if isinstance(rate := costs.holding, HoldingRate) and rate.span in DAYS:
        raise Question(f"The holding cost is for a {rate.span}, but the periods have no length.", *answers)


def _with_demand(scenario: Scenario, forecast: Forecast, covered: list[int], costs: Costs, notes: Notes) -> Scenario:
    rows = dict(zip(forecast.items, forecast.demand, strict=True))
    items, absent, priced, kept = [], [], [], [covered[period] for period in forecast.partial]
    for item in scenario.items:
        if (row := rows.pop(item.name, None)) is None:
            absent.append(item.name)
        elif item.market:
            priced.append(item.name)
        else:
            before = expand(item.demand, scenario.horizon)
            demand = before.copy()
            demand[covered] = row
            demand[kept] = before[kept]
            item = item if (demand == before).all() else replace(item, demand=demand_series(demand))
        items.append(item)
    added = np.zeros((len(rows), scenario.horizon))
    added[:, covered] = np.array(list(rows.values())).reshape(len(rows), len(covered))
    note_names(notes, "New items", rows)
    note_names(notes, "Items that the table lacks keep their forecast", absent)
    note_names(notes, "Items whose demand depends on the price take no forecast", priced)
    return replace(scenario, items=(*items, *new_items(tuple(rows), added, costs)))


def _with_details(items: tuple[Item, ...], table: Table, unit: PeriodUnit, notes: Notes) -> tuple[Item, ...]:
    rows = by_item(with_cautions(table.item_rows, unit, notes))
    merger, detailed = Merger(unit, notes), []
    for item in items:
        if (own := rows.pop(item.name, None)) and any(row.figures or row.supplier for row in own):
            merger.fill(builder := ItemBuilder.of(item), own)
            try:
                item = builder.build()
            except InputError as error:
                raise error_in_rows(error, own) from None
        detailed.append(item)
    merger.finish()
    note_without_forecast(rows, notes)
    return tuple(detailed)


def _with_lots(items: tuple[Item, ...], scenario: Scenario, table: Table, notes: Notes) -> tuple[Item, ...]:
    """Takes over the table's open orders and batches. It comes last, since orders go by their suppliers' details."""
    rows, calendar, dating = by_item(table.item_rows), lot_calendar(scenario), dating_of(scenario)
    if calendar and dating and not dating.has_year and any(row.expiry or row.order for row in table.item_rows):
        notes.append(f"The scenario's periods have no year. They were taken to start on {date_text(calendar.start)}.")
    orders, count = OrderUpdate(calendar, scenario.horizon, notes), Stocktaking(calendar, scenario.horizon, notes)
    items = tuple(count.counted(orders.updated(item, own := rows.get(item.name, [])), own) for item in items)
    orders.finish()
    if table.inputs is None or any(row.expiry for row in table.item_rows):  # A workbook's own stock is no count.
        count.finish()
    return items

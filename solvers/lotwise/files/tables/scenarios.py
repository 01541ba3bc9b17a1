"""Makes a scenario from a table, or updates one and keeps whatever the table does not mention."""

import dataclasses
from collections import defaultdict
from dataclasses import dataclass
from typing import get_args

import numpy as np

from lotwise.files.tables.choices import Answer, Bucket, Question
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.holding_rate import HoldingRate
from lotwise.files.tables.item_table import ItemRow
from lotwise.files.tables.names import name_key
from lotwise.files.tables.notes import Notes, name_list, row_list
from lotwise.files.tables.realigning import matched_periods, realigned
from lotwise.files.tables.table import Table
from lotwise.files.tables.time_spans import DAYS
from lotwise.model import Curve, Floats, InputError, Item, Path, Scenario, Supplier, expand
from lotwise.model.errors import quoted
from lotwise.model.paths import replace_at
from lotwise.model.scenario import PeriodUnit
from lotwise.model.wording import counted, figure

DEFAULT_SUPPLIER = "Supplier"
PERIODS_WITHOUT_FORECAST = 12
_SUPPLIER_FIELDS = ("lead_time", "pack_size", "pack_cost", "min_order", "capacity", "shelf_life")


@dataclass(frozen=True)
class Costs:
    """For new items, where the table gives none."""

    order: float = 0
    holding: float | HoldingRate = 0
    unit: float = 0


@dataclass(frozen=True, eq=False)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]


def new_scenario(table: Table, costs: Costs, name: str | None = None, unit: PeriodUnit = "period") -> Imported:
    """`unit` serves an item table that comes without a forecast."""
    notes, forecast = list(table.notes), table.forecast
    if (unit if forecast is None else forecast.unit) == "period":
        _ask_for_length(table, costs)
    if forecast is None:
        names = tuple(dict.fromkeys(row.item for row in table.item_rows))
        forecast = Forecast(names, PERIODS_WITHOUT_FORECAST, unit, np.zeros((len(names), PERIODS_WITHOUT_FORECAST)))
        notes.append("The table has no demand, so it is zero for now. Import a forecast into this scenario next.")
    items = _with_details(_new_items(forecast.items, forecast.demand, costs), table, forecast.unit, notes)
    items = _with_default_rate(items, table, costs, forecast.unit, notes)
    scenario = Scenario(name=name or table.name, periods=forecast.periods, period_unit=forecast.unit, items=items)
    return Imported(scenario, tuple(dict.fromkeys(notes)))


def updated_scenario(scenario: Scenario, table: Table, costs: Costs) -> Imported:
    """The table must have been read `into` this scenario, so that both spell the items alike."""
    notes, known = list(table.notes), len(scenario.items)
    if table.forecast is not None:
        scenario = _with_forecast(scenario, table.forecast, costs, notes)
    elif not {item.name for item in scenario.items}.intersection(row.item for row in table.item_rows):
        raise InputError(f"The scenario has none of these items: {name_list(row.item for row in table.item_rows)}.")
    items = _with_details(scenario.items, table, scenario.period_unit, notes)
    items = (*items[:known], *_with_default_rate(items[known:], table, costs, scenario.period_unit, notes))
    return Imported(dataclasses.replace(scenario, items=items), tuple(dict.fromkeys(notes)))


def _ask_for_length(table: Table, costs: Costs) -> None:
    """Raises a Question if some figure is for a span of time, which periods without a length cannot be compared to."""
    answers = (Answer(f"Plan by the {length}", bucket=length) for length in get_args(Bucket))
    if any(each.unit in DAYS for row in table.item_rows for each in row.figures.values()):
        raise Question("The table speaks of days, weeks or months, but the periods have no length.", *answers)
    if isinstance(rate := costs.holding, HoldingRate) and rate.span in DAYS:
        raise Question(f"The holding cost is for a {rate.span}, but the periods have no length.", *answers)


def _series(demand: Floats) -> tuple[float, ...]:
    """Whole numbers as ints, so that the file says 12 and not 12.0."""
    whole = np.minimum(demand, 2**62).astype(np.int64)
    series, fractional = whole.astype(object), whole != demand
    series[fractional] = demand[fractional]
    return tuple(series.tolist())


def _new_items(names: tuple[str, ...], demand: Floats, costs: Costs) -> tuple[Item, ...]:
    supplier = Supplier(name=DEFAULT_SUPPLIER, cost=Curve(fixed=costs.order or None, unit=costs.unit or None))
    holding = Curve(unit=None if isinstance(costs.holding, HoldingRate) else costs.holding or None)
    return tuple(
        Item(name=name, demand=_series(row), holding_cost=holding, suppliers=(supplier,))
        for name, row in zip(names, demand, strict=True)
    )


def _with_forecast(scenario: Scenario, forecast: Forecast, costs: Costs, notes: Notes) -> Scenario:
    matched = matched_periods(scenario, forecast)
    positions = matched or [period if period < scenario.horizon else None for period in range(forecast.horizon)]
    inside = matched is not None and None not in matched
    same_length = forecast.horizon == scenario.horizon and isinstance(forecast.periods, int)
    if inside or (same_length and forecast.unit in (scenario.period_unit, "period")):
        covered = [position or 0 for position in positions]
    else:
        _note_new_periods(scenario, forecast, positions, notes)
        scenario, covered = realigned(scenario, forecast, positions), list(range(forecast.horizon))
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
            item = item if (demand == before).all() else dataclasses.replace(item, demand=_series(demand))
        items.append(item)
    added = np.zeros((len(rows), scenario.horizon))
    added[:, covered] = np.array(list(rows.values())).reshape(len(rows), len(covered))
    for names, text in (
        (rows, "New items"),
        (absent, "Items that the table lacks keep their forecast"),
        (priced, "Items whose demand depends on the price were not changed"),
    ):
        if names:
            notes.append(f"{text}: {name_list(names)}.")
    return dataclasses.replace(scenario, items=(*items, *_new_items(tuple(rows), added, costs)))


def _note_new_periods(scenario: Scenario, forecast: Forecast, positions: list[int | None], notes: Notes) -> None:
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
    rows: dict[str, list[ItemRow]] = defaultdict(list)
    for row in table.item_rows:
        rows[row.item].append(row)
    detailed = tuple(
        _item_with(item, rows.pop(item.name), unit, notes) if item.name in rows else item for item in items
    )
    if rows:
        unknown = [row.row for group in rows.values() for row in group]
        notes.append(f"Skipped the details of items that have no forecast, in {row_list(unknown)}: {name_list(rows)}.")
    return detailed


def _item_with(item: Item, rows: list[ItemRow], unit: PeriodUnit, notes: Notes) -> Item:
    named = [row.supplier for row in rows if row.supplier]
    template = item.suppliers[0] if item.suppliers[0].name == DEFAULT_SUPPLIER else None
    for row in rows:
        try:
            item, index = _with_supplier(item, row.supplier, named, template)
            for field, value in row.in_periods(unit, notes).items():
                item = replace_at(item, *_edit(item, index, field, value))
            if rate := row.holding_rate:
                item = _with_rate(item, index, rate, unit, notes)
        except InputError as error:
            raise InputError(f"Row {row.row + 1}: {error}") from None
    if len(rows) > max(1, len(set(named))):
        notes.append("Where an item has several rows for one supplier, the last one counts.")
    return item


def _with_default_rate(
    new_items: tuple[Item, ...], table: Table, costs: Costs, unit: PeriodUnit, notes: Notes
) -> tuple[Item, ...]:
    """Comes after the table's details, which may give each item its own price."""
    if not isinstance(costs.holding, HoldingRate):
        return new_items
    stated = {row.item for row in table.item_rows if "holding_cost" in row.figures}
    items = []
    for item in new_items:
        try:
            items.append(item if item.name in stated else _with_rate(item, 0, costs.holding, unit, notes))
        except InputError as error:
            raise InputError(f"Item {quoted(item.name)}: {error.problem}") from None
    return tuple(items)


def _with_rate(item: Item, supplier: int, rate: HoldingRate, unit: PeriodUnit, notes: Notes) -> Item:
    notes.append(f"The holding cost was read as a percentage of the unit cost, per {rate.span}.")
    return replace_at(item, ("holding_cost",), rate.amount(item.suppliers[supplier], unit))


def _with_supplier(item: Item, name: str | None, named: list[str], template: Supplier | None) -> tuple[Item, int]:
    if name is None:
        return item, 0
    names = [supplier.name for supplier in item.suppliers]
    if name in names:
        return item, names.index(name)
    unnamed = [other for other in names if other not in named]
    if alike := [other for other in unnamed if name_key(other) == name_key(name)]:
        return item, names.index(alike[0])
    if len(names) == 1 and unnamed and name_key(names[0]) not in map(name_key, named):  # It has changed its supplier.
        return replace_at(item, ("suppliers", 0, "name"), name), 0
    added = dataclasses.replace(template or Supplier(name=name, cost=item.suppliers[0].cost), name=name)
    return dataclasses.replace(item, suppliers=(*item.suppliers, added)), len(names)


def _edit(item: Item, supplier: int, field: str, value: float) -> tuple[Path, object]:
    cost = item.suppliers[supplier].cost
    if field == "order_cost":
        return ("suppliers", supplier, "cost", "fixed"), value
    if field == "unit_cost":
        return ("suppliers", supplier, "cost"), Curve(fixed=cost.fixed, unit=value)
    if field == "opening_stock" and item.opening_stock:  # A stock count says nothing about what is on its way.
        on_hand = [lot for lot in item.opening_stock if lot.arrives == 1]
        if sum(lot.quantity for lot in on_hand) == value:
            return (field,), item.opening_stock
        counted_lot = {"quantity": value, "shelf_life": on_hand[0].shelf_life if on_hand else None}
        return (field,), [counted_lot, *(lot for lot in item.opening_stock if lot.arrives > 1)]
    return (("suppliers", supplier, field) if field in _SUPPLIER_FIELDS else (field,)), value

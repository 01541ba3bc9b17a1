"""Items as a forecast makes them, with the costs that the user gives for those that a table says nothing about."""

from dataclasses import dataclass

import numpy as np

from lotwise.files.tables.details.item_builder import DEFAULT_SUPPLIER
from lotwise.files.tables.holding_rate import HoldingRate, noted_amount
from lotwise.files.tables.notes import Notes
from lotwise.model import Curve, Floats, InputError, Item, Supplier
from lotwise.model.errors import quoted
from lotwise.model.paths import replace_at
from lotwise.model.scenario import PeriodUnit


@dataclass(frozen=True)
class Costs:
    """The costs that new items get where the table gives none."""

    order: float = 0
    holding: float | HoldingRate = 0
    unit: float = 0


def demand_series(demand: Floats) -> tuple[float, ...]:
    """A series with whole numbers as ints, so that the file says 12 and not 12.0."""
    whole = np.minimum(demand, 2**62).astype(np.int64)
    series, fractional = whole.astype(object), whole != demand
    series[fractional] = demand[fractional]
    return tuple(series.tolist())


def new_items(names: tuple[str, ...], demand: Floats, costs: Costs) -> tuple[Item, ...]:
    supplier = Supplier(name=DEFAULT_SUPPLIER, cost=Curve(fixed=costs.order or None, unit=costs.unit or None))
    holding = Curve(unit=None if isinstance(costs.holding, HoldingRate) else costs.holding or None)
    return tuple(
        Item(name=name, demand=demand_series(row), holding_cost=holding, suppliers=(supplier,))
        for name, row in zip(names, demand, strict=True)
    )


def with_default_rate(items: tuple[Item, ...], costs: Costs, unit: PeriodUnit, notes: Notes) -> tuple[Item, ...]:
    """Applies a holding rate to items that have no holding cost. The table's prices must be filled in first."""
    if not isinstance(rate := costs.holding, HoldingRate):
        return items
    return tuple(item if item.holding_cost.given_fields else _with_rate(item, rate, unit, notes) for item in items)


def _with_rate(item: Item, rate: HoldingRate, unit: PeriodUnit, notes: Notes) -> Item:
    try:
        return replace_at(item, ("holding_cost",), noted_amount(rate, item.suppliers[0], unit, notes))
    except InputError as error:
        raise InputError(f"Item {quoted(item.name)}: {error.problem}") from None

"""Quantities so small that they are rounding, such as a capacity of 5e-7 or a forecast of 1e-15 from a spreadsheet."""

from dataclasses import replace
from typing import TypeVar

from lotwise.engine.conditioning.costs import revenue_amount
from lotwise.model import Item, Limits, Scenario, Supplier
from lotwise.model.precision import NEGLIGIBLE, ROUNDING
from lotwise.model.record import Record

R = TypeVar("R", bound=Record)


def without_negligible_quantities(scenario: Scenario) -> Scenario:
    """Sets negligible quantities to 0, as the audit cannot tell the difference. Returns the same object if none."""
    # Under tolerances even the smallest forecast counts, since the planned demand is measured as a share of it.
    needs = ("safety_stock",) if scenario.fuzzy else ("safety_stock", "demand")
    cleaned = {position: _cleaned(item, needs) for position, item in enumerate(scenario.items)}
    changed = {position: item for position, item in cleaned.items() if item is not scenario.items[position]}
    return scenario.with_items(changed) if changed else scenario


def has_negligible(series: Limits | None, negligible: float = NEGLIGIBLE) -> bool:
    least = min(filter(None, series), default=0) if isinstance(series, tuple) else series or 0
    return 0 < least <= negligible


def _cleaned(item: Item, needs: tuple[str, ...]) -> Item:
    """Dropping a need loses no plan. Dropping a supply does, so that must be tiny beside the demand as well."""
    supply = NEGLIGIBLE * min(1.0, item.peak_demand)
    suppliers = tuple([_cleaned_supplier(each, supply) for each in item.suppliers])
    lots = tuple([_zeroed(lot, ("quantity", "on_shelf"), supply) for lot in item.opening_stock])
    if (suppliers, lots) != (item.suppliers, item.opening_stock):
        item = replace(item, suppliers=suppliers, opening_stock=lots)
    if item.market and item.peak_demand <= NEGLIGIBLE and revenue_amount(item) <= ROUNDING:
        item = replace(item, market=_zeroed(item.market, ("max_demand",)))
    return _zeroed(_zeroed(item, needs), ("max_stock",), supply)


def _cleaned_supplier(supplier: Supplier, negligible: float) -> Supplier:
    supplies = ("capacity",) if supplier.placed else ("capacity", "pinned")  # A placed order needs its pin.
    return _zeroed(_zeroed(supplier, ("min_order",)), supplies, negligible)


def _zeroed(record: R, fields: tuple[str, ...], negligible: float = NEGLIGIBLE) -> R:
    changes: dict[str, Limits] = {}
    for field in fields:
        if has_negligible(series := getattr(record, field), negligible):
            by_period = isinstance(series, tuple)
            changes[field] = (
                tuple([0 if value and value <= negligible else value for value in series]) if by_period else 0
            )
    return replace(record, **changes) if changes else record

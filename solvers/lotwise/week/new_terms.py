"""What must stay when a supplier's terms change: an order that has been sent, and the days of a closed shop."""

from dataclasses import replace

from lotwise.model import Item, Scenario, Supplier, value_in
from lotwise.week.placing import on_its_way
from lotwise.week.weekdays import closed_with_the_shop, has_weekdays


def with_commitments_kept(old: Scenario, new: Scenario) -> Scenario:
    """`new` is an edit of `old` that starts with the same period. It is returned as it is if nothing needs keeping."""
    changed = {}
    for position, (was, item) in enumerate(zip(old.items, new.items, strict=False)):
        if item is not was and item.name == was.name and (kept := _kept(new, was, item)) is not item:
            changed[position] = kept
    return new.with_items(changed) if changed else new


def _kept(scenario: Scenario, was: Item, item: Item) -> Item:
    earlier = {supplier.name: supplier for supplier in was.suppliers}
    for index, supplier in enumerate(item.suppliers):
        before = earlier.get(supplier.name, supplier)
        if before.lead_time != supplier.lead_time and before.capacity == supplier.capacity and has_weekdays(scenario):
            closed = closed_with_the_shop(scenario, item, before, supplier)
            item = replace(item, suppliers=(*item.suppliers[:index], closed, *item.suppliers[index + 1 :]))
        if before.placed and supplier.placed and _first_terms(before) != _first_terms(item.suppliers[index]):
            item = on_its_way(item, index, before, scenario.horizon)
    return item


def _first_terms(supplier: Supplier) -> tuple[float | None, ...]:
    limits = (supplier.shelf_life, supplier.capacity, supplier.min_order)
    return supplier.lead_time, supplier.pack_size, *(value_in(series, 0, -1) for series in limits)

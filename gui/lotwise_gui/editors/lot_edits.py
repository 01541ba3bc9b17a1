"""Edits of stock on hand and on order, and of the suppliers that orders name. Each may raise InputError."""

from dataclasses import replace
from datetime import date

from lotwise.model import Cell, InputError, Item, OpeningLot, Path, Scenario, value_in
from lotwise.model.lot_dates import due_on, expiring_on, overdue_arrival
from lotwise.model.paths import replace_at
from lotwise.week.count import with_count
from lotwise.week.receiving import received
from lotwise.week.weekdays import closed_like
from lotwise_gui.document import Document

PLACED = "This order has been placed, so it stays as it is. To change it, untick “Order placed” under its supplier."


def item_with(scenario: Scenario, item: Item, path: Path, value: object) -> Item:
    """Works like `replace_at` on an item, and also changes what goes with the value."""
    match path, value:
        case ("opening_stock",), int() | float() | None:
            return with_count(item, value or 0)
        case ("opening_stock", int(position), str(name)), _:
            return replace_at(item, path[:2], _lot_with(scenario, item.opening_stock[position], name, value))
        case ("suppliers", int(position), "name"), str(name):
            old, renamed = item.suppliers[position].name, replace_at(item, path, value)
            lots = [replace(lot, supplier=name) if lot.supplier == old else lot for lot in item.opening_stock]
            return replace(renamed, opening_stock=tuple(lots))
        case ("suppliers", int(position), "capacity"), int() | float() | None:  # One number leaves closed days closed.
            before = item.suppliers[position]
            after = closed_like(scenario, [replace(item, suppliers=(before,))], replace(before, capacity=value))
            return replace_at(item, path[:2], after)
        case ("suppliers", int(position), "pinned"), _ if item.suppliers[position].placed:
            if (value[0] if isinstance(value, list | tuple) else value) != value_in(item.suppliers[position].pinned, 0):
                raise InputError(PLACED, period=0)
    return replace_at(item, path, value)


def _lot_with(scenario: Scenario, lot: OpeningLot, name: str, value: object) -> OpeningLot:
    calendar = scenario.calendar
    if not lot.is_on_hand:
        lot = replace(lot, on_order=True)  # Or clearing its last sign of an order would put it on hand.
    if calendar and name == "expiry":
        return expiring_on(calendar, lot, value if isinstance(value, date) else None)
    if calendar and name == "due":
        if not isinstance(value, date):
            raise InputError("an order needs a due date. If it has come, press Received.")
        return due_on(calendar, scenario.horizon, lot, value)
    if calendar and name == "overdue":
        day = calendar.last_day(-1) if value else calendar.first_day(lot.arrives - 1)
        return due_on(calendar, scenario.horizon, lot, day)
    if name == "overdue" and value:
        lot = replace(lot, arrives=max(lot.arrives, overdue_arrival(scenario.horizon)))
    return replace_at(replace(lot, expiry=None) if name == "shelf_life" else lot, (name,), value)


def add_lot(document: Document, path: Path) -> None:
    _append(document, path, OpeningLot(quantity=0), "Add stock on hand")


def add_order(document: Document, path: Path) -> None:
    """Adds an order from the first supplier, as if it had been placed in the period just past."""
    supplier = document.item.suppliers[0]
    arrives, life = max(1, min(supplier.lead_time, document.scenario.horizon)), int(value_in(supplier.shelf_life, 0))
    order = OpeningLot(quantity=0, arrives=arrives, shelf_life=life or None, supplier=supplier.name)
    _append(document, path, order, "Add an order on its way")


def _append(document: Document, path: Path, lot: OpeningLot, label: str) -> None:
    lots = document.item.opening_stock
    document.edit(path, (*lots, lot), label)
    document.reveal(Cell((*path, len(lots), "quantity")))


def receive(document: Document, path: Path) -> None:
    document.edit(document.item_path, received(document.item, int(path[-1])), "Receive order")

"""Placing the first period's orders, and following those that are on their way."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from lotwise.model import Item, OpeningLot, Scenario, Supplier, value_in
from lotwise.model.calendar import Calendar
from lotwise.model.lot_dates import due_date, due_on
from lotwise.model.precision import NEGLIGIBLE
from lotwise.model.series import each_period
from lotwise.week.moving_on import LotKey, Plans
from lotwise.week.passing import order_as_lot

OrderKey = tuple[int, int]
"""An order of the first period: the positions of its item and of its supplier."""


class Proposal(NamedTuple):
    item: int
    supplier: int
    quantity: float


def proposals(scenario: Scenario, plans: Plans) -> list[Proposal]:
    """The first period's orders that have not been placed."""
    return [
        Proposal(position, index, quantity)
        for position, (item, plan) in enumerate(zip(scenario.items, plans, strict=True))
        if plan
        for index, quantity in enumerate(plan.orders[:, 0].tolist())
        if quantity > NEGLIGIBLE and not item.suppliers[index].placed
    ]


def with_placed(scenario: Scenario, orders: Iterable[Proposal]) -> Scenario:
    """The scenario with these orders pinned and marked as sent."""
    return _with_first_orders(scenario, {(order.item, order.supplier): order.quantity for order in orders})


def taken_back(scenario: Scenario, orders: Iterable[OrderKey]) -> Scenario:
    """The pin goes too, since moving on counts a pinned order as placed."""
    placed = [(item, index) for item, index in orders if scenario.items[item].suppliers[index].placed]
    return _with_first_orders(scenario, dict.fromkeys(placed))


def on_its_way(item: Item, index: int, sent_under: Supplier, horizon: int) -> Item:
    """The item with a placed order as its last opening lot, so that the supplier's terms no longer bear on it."""
    order = order_as_lot(sent_under, 0, value_in(sent_under.pinned, 0))
    lot = replace(order, arrives=min(order.arrives, horizon))
    suppliers = (
        *item.suppliers[:index],
        _with_first_order(item.suppliers[index], None, horizon),
        *item.suppliers[index + 1 :],
    )
    return replace(item, suppliers=suppliers, opening_stock=(*item.opening_stock, lot))


def sent_off(scenario: Scenario, orders: Iterable[OrderKey]) -> tuple[Scenario, list[LotKey]]:
    """The scenario with placed orders on their way, and the lots that they are, to be received or given a date."""
    items, lots = dict[int, Item](), []
    for position, index in orders:
        if (item := items.get(position, scenario.items[position])).suppliers[index].placed:
            items[position] = on_its_way(item, index, item.suppliers[index], scenario.horizon)
            lots.append((position, len(item.opening_stock)))
    return scenario.with_items(items), lots


def open_orders(scenario: Scenario) -> list[LotKey]:
    """The opening lots that are still to come."""
    return [
        (position, number)
        for position, item in enumerate(scenario.items)
        for number, lot in enumerate(item.opening_stock)
        if lot.quantity and not lot.is_on_hand
    ]


def is_overdue(calendar: Calendar | None, lot: OpeningLot, today: date) -> bool:
    """Whether an order was due before the first period, or on a stated day that has passed."""
    return lot.overdue or bool(calendar and lot.due and lot.due == due_date(calendar, lot) and lot.due < today)


def rescheduled(scenario: Scenario, item: Item, number: int, due: date | int) -> Item:
    """The item with an order on its way due on another day or, without a calendar, in another period, from 0."""
    lots = list(item.opening_stock)
    if isinstance(due, date):
        assert scenario.calendar
        lots[number] = due_on(scenario.calendar, scenario.horizon, lots[number], due)
    else:
        lots[number] = replace(lots[number], arrives=due + 1, overdue=False, due=None, on_order=True)
    return replace(item, opening_stock=tuple(lots))


def without_lot(item: Item, number: int) -> Item:
    return replace(item, opening_stock=(*item.opening_stock[:number], *item.opening_stock[number + 1 :]))


def _with_first_orders(scenario: Scenario, quantities: dict[OrderKey, float | None]) -> Scenario:
    changed: dict[int, dict[int, Supplier]] = defaultdict(dict)
    for (position, index), quantity in quantities.items():
        changed[position][index] = _with_first_order(
            scenario.items[position].suppliers[index], quantity, scenario.horizon
        )
    items = {}
    for position, new in changed.items():
        item = scenario.items[position]
        items[position] = replace(item, suppliers=tuple([new.get(at, old) for at, old in enumerate(item.suppliers)]))
    return scenario.with_items(items) if items else scenario


def _with_first_order(supplier: Supplier, quantity: float | None, horizon: int) -> Supplier:
    later = each_period(supplier.pinned, horizon)[1:]
    if quantity is None:
        return replace(supplier, pinned=(None, *later) if later.count(None) < len(later) else None, placed=False)
    return replace(supplier, pinned=(int(quantity) if quantity == int(quantity) else quantity, *later), placed=True)

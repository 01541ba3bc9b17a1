"""From orders alone to a whole plan, by serving demand as early as the stock allows.

This is how a planner's own orders, and those that a recursion finds, become plans. It promises no more than a shop
would do: the result may break rules, which the audit then names.
"""

import math

import numpy as np

from lotwise.model import Floats, Item, expand, value_in
from lotwise.model.precision import steps_up
from lotwise.plan.inventory import Delivery, Inventory, Lot, opening_lots
from lotwise.plan.item_plan import NO_TRANSFERS, Deliveries, ItemPlan, Transfers, lot_number


def replay_orders(
    item: Item,
    orders: Floats,
    demand: Floats | None = None,
    prices: Floats | None = None,
    most_delivered: Floats | None = None,
) -> ItemPlan:
    """The plan that carries out `orders` (a row a supplier), for the forecast unless `demand` is given.

    Where the planner may pick the lot, the one that expires first goes first. `most_delivered` caps each period's
    deliveries, for a plan that holds stock back.
    """
    horizon = orders.shape[1]
    demand = expand(item.demand, horizon) if demand is None else demand
    arriving, longest_delay = opening_lots(item), item.longest_delay(horizon + len(item.waiting))
    for supplier, placed in np.argwhere(orders > 0).tolist():
        lot = ordered_lot(item, supplier, placed, float(orders[supplier, placed]))
        arriving.setdefault(lot.arrives, []).append(lot)
    inventory, rows = Inventory(item), list[Delivery]()
    for period, due in enumerate(demand.tolist()):
        for lot in arriving.get(period, ()):
            inventory.receive(lot)
        inventory.deliver(period, due, rows, math.inf if most_delivered is None else float(most_delivered[period]))
        if inventory.waiting:
            inventory.give_up(before=period + 1 - longest_delay)
        if item.decay_by_age:
            inventory.decay(period)
    return plan_from_deliveries(item, orders, demand, rows, prices)


def ordered_lot(item: Item, supplier: int, placed: int, quantity: float) -> Lot:
    terms = item.suppliers[supplier]
    arrives = placed + terms.lead_time
    expires = arrives - 1 + value_in(terms.shelf_life, placed, math.inf)
    return Lot.of(item, supplier, lot_number(item, supplier, placed), arrives, expires, quantity)


def plan_from_deliveries(
    item: Item, orders: Floats, demand: Floats, rows: list[Delivery], prices: Floats | None = None
) -> ItemPlan:
    """A plan in which stock leaves a back room only as it is delivered."""
    deliveries = Deliveries.from_rows(rows)
    return ItemPlan(
        orders, demand, deliveries, _transfers(item, deliveries) if item.back_room else NO_TRANSFERS, prices
    )


def _transfers(item: Item, sent: Deliveries) -> Transfers:
    """What is on the shelf from the start is sold first, as far as it has not decayed."""
    moved = sent.quantity.copy()
    for number, lot in enumerate(item.opening_stock):
        shelf, now = lot.on_shelf, 0
        for row in np.flatnonzero(sent.lot == number).tolist() if shelf else ():
            shelf *= math.prod(1 - item.decay_rate(lot.arrived, period) for period in range(now, sent.period[row]))
            lacking = max(0.0, sent.quantity[row] - shelf)
            moved[row] = steps_up(lacking, 1.0) if item.whole_units else lacking
            shelf, now = shelf + moved[row] - sent.quantity[row], sent.period[row]
    return Transfers(sent.lot, sent.period, moved)

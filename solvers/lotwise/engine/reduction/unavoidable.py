"""What is short or outside the stock limits whatever is ordered, found by selling the stock that is certain.

That is the opening stock and the pinned orders. Until another order can arrive, selling them as fast as demand allows
delivers the most: a unit that is held back can at best be delivered later, after more holding cost. And since an order
only ever adds to the stock, no plan holds less than is left of them.
"""

import math
from dataclasses import replace

import numpy as np

from lotwise.model import Feature, Floats, Item, expand, item_features, value_in
from lotwise.model.precision import NEGLIGIBLE
from lotwise.model.series import entries, rounded
from lotwise.plan.inventory import Delivery, Inventory, Lot, opening_lots
from lotwise.plan.lots import PossibleOrders
from lotwise.plan.replay import ordered_lot

_NOT_FORESEEN = {Feature.BACK_ROOM, Feature.BACKLOG_BY_DELAY, Feature.WAITING_DEMAND}
_MAY_GO_UNSERVED = {Feature.BACKLOG, Feature.LOST_SALES}
_PERISHES = {Feature.SHELF_LIFE, Feature.DECAY}


def without_the_unavoidable(item: Item, horizon: int) -> tuple[Item, tuple[float, float]] | None:
    """The item with its demand and limits eased just so far, and the units short and outside limits that this allows.

    None if there is nothing to ease. What the argument above does not cover is left as it is.
    """
    used = item_features(item)
    if item.market or used & _NOT_FORESEEN:
        return None
    helpless = 0 if used & _MAY_GO_UNSERVED else _first_free_arrival(item, horizon)
    if not helpless and Feature.MAX_STOCK not in used:
        return None
    arriving = _certain_lots(item, horizon)
    lots = [lot for together in arriving.values() for lot in together]
    has_choice = item.consumption == "any" and len(lots) > 1
    if item.whole_units and (Feature.DECAY in used or any(lot.quantity % 1 for lot in lots)):
        return None
    if has_choice and Feature.DECAY in used:
        return None
    may_overflow = sum([lot.quantity for lot in lots]) > min(entries(item.max_stock), default=math.inf)
    if used & _PERISHES and (has_choice or Feature.BACKLOG in used):
        may_overflow = False  # A plan could then hold less by letting stock expire.
    short, stock = _sold_at_once(item, arriving, horizon, horizon if may_overflow else helpless)
    short[helpless:] = 0
    below = item.safety_levels(horizon) - stock if Feature.SAFETY_STOCK in used else np.zeros(horizon)
    below[helpless:] = 0
    above = stock - expand(item.max_stock, horizon, np.inf) if may_overflow else np.zeros(horizon)
    short, below, above = (np.where(each > NEGLIGIBLE, each, 0.0) for each in (short, below, above))
    return _eased(item, short, below, above, stock)


def _eased(
    item: Item, short: Floats, below: Floats, above: Floats, stock: Floats
) -> tuple[Item, tuple[float, float]] | None:
    horizon, changes = len(short), dict[str, object]()
    if short.any():
        # Where the shortage falls is then a choice: for the sake of the safety stock, or of a lower holding rate.
        last = np.flatnonzero(short)[-1]
        keeps_safety = item.safety_stock is not None and item.safety_levels(horizon)[:last].any()
        if keeps_safety or any(curve.rises_from for curve in (item.holding_cost, *item.holding_by_age)):
            return None
        changes["demand"] = rounded(expand(item.demand, horizon) - short).clip(min=0)
    if below.any():
        changes["safety_stock"] = np.where(below > 0, stock, expand(item.safety_stock, horizon))
    if above.any():
        limits = np.where(above > 0, stock, expand(item.max_stock, horizon, np.inf)).tolist()
        changes["max_stock"] = [None if limit == math.inf else limit for limit in limits]
    if not changes:
        return None
    return replace(item, **changes), (float(short.sum()), float(below.sum() + above.sum()))  # type: ignore[arg-type]


def _first_free_arrival(item: Item, horizon: int) -> int:
    if not item_features(item) & {Feature.PINS, Feature.CLOSED_PERIODS}:
        return min(item.first_arrival, horizon)
    orders = PossibleOrders(item.suppliers, horizon)
    is_free = orders.is_open & np.isnan(orders.table(lambda supplier: supplier.pinned, np.nan))
    return int(orders.arrives[is_free].min(initial=horizon))


def _certain_lots(item: Item, horizon: int) -> dict[int, list[Lot]]:
    arriving = opening_lots(item)
    for index, supplier in enumerate(item.suppliers):
        for placed, pin in enumerate(expand(supplier.pinned, horizon).tolist() if supplier.pinned else ()):
            if pin:
                arriving.setdefault(placed + supplier.lead_time, []).append(ordered_lot(item, index, placed, pin))
    return arriving


def _sold_at_once(item: Item, arriving: dict[int, list[Lot]], horizon: int, periods: int) -> tuple[Floats, Floats]:
    """What is short and the closing stock in so many periods, and 0 for the rest of the horizon."""
    inventory, rows = Inventory(item), list[Delivery]()
    short, stock, demand = np.zeros(horizon), np.zeros(horizon), item.demand
    for period in range(periods):
        for lot in arriving.get(period, ()):
            inventory.receive(lot)
        inventory.deliver(period, value_in(demand, period), rows)
        if item.backlog_cost is None:
            short[period] = inventory.give_up(before=period + 1)
        stock[period] = round(inventory.stock_after(period), 9)
        inventory.decay(period)
    return short, stock

"""What is short or outside the stock limits whatever is ordered, found by selling the stock that is certain.

That is the opening stock and the pinned orders. Until another order can arrive, selling them as fast as demand allows
delivers the most: a unit that is held back can at best be delivered later, after more holding cost. And since an order
only ever adds to the stock, no plan holds less than is left of them.
"""

import math
from dataclasses import replace

import numpy as np

from lotwise.model import Feature, Item, Limits, expand, item_features, value_in
from lotwise.model.precision import NEGLIGIBLE
from lotwise.model.series import each_period, entries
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
    short, stock = _sold_at_once(item, arriving, horizon if may_overflow else helpless)
    has_safety = Feature.SAFETY_STOCK in used
    safety = item.safety_levels(horizon)[:helpless].tolist() if has_safety and helpless > item.first_arrival else []
    limits = expand(item.max_stock, horizon, math.inf).tolist() if may_overflow else []
    short_in = {period: units for period, units in enumerate(short[:helpless]) if units > NEGLIGIBLE}
    below = {period: least - stock[period] for period, least in enumerate(safety) if least - stock[period] > NEGLIGIBLE}
    above = {period: stock[period] - most for period, most in enumerate(limits) if stock[period] - most > NEGLIGIBLE}
    if not (short_in or below or above):
        return None
    # Where the shortage falls may be a choice: for the sake of the safety stock, or of a lower holding rate.
    if short_in and (
        any(safety[: max(short_in)]) or any(c.rises_from for c in (item.holding_cost, *item.holding_by_age))
    ):
        return None
    served = {period: max(0.0, round(value_in(item.demand, period) - units, 9)) for period, units in short_in.items()}
    changes = {
        "demand": served,
        "safety_stock": {period: stock[period] for period in below},
        "max_stock": {period: stock[period] for period in above},
    }
    series = {name: _with_values(getattr(item, name), values, horizon) for name, values in changes.items() if values}
    return replace(item, **series), (sum(short_in.values()), sum(below.values()) + sum(above.values()))  # type: ignore[arg-type]


def _with_values(series: Limits | None, values: dict[int, float], horizon: int) -> list[float | None]:
    return [values.get(period, value) for period, value in enumerate(each_period(series, horizon))]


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


def _sold_at_once(item: Item, arriving: dict[int, list[Lot]], periods: int) -> tuple[list[float], list[float]]:
    """What is short, and the closing stock, in each of the first periods."""
    if not arriving and item.backlog_cost is None:
        return [value_in(item.demand, period) for period in range(periods)], [0.0] * periods
    inventory, rows, short, stock = Inventory(item), list[Delivery](), [], []
    for period in range(periods):
        for lot in arriving.get(period, ()):
            inventory.receive(lot)
        inventory.deliver(period, value_in(item.demand, period), rows)
        short.append(inventory.give_up(before=period + 1) if item.backlog_cost is None else 0.0)
        stock.append(round(inventory.stock_after(period), 9))
        inventory.decay(period)
    return short, stock

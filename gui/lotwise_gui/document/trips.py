"""How a planner's own orders leave the back room."""

from dataclasses import replace

import numpy as np

from lotwise.model import Floats, Item
from lotwise.plan import ItemPlan, Transfers, replay_orders


def replay_through_back_room(
    item: Item, orders: Floats, demand: Floats, prices: Floats | None, best: ItemPlan | None
) -> ItemPlan:
    """Stock that moves only when it is sold pays for a transfer in every period, which would hide what the orders cost.

    So it keeps to the best plan's trips, except where stock on the shelf would decay or obey a consumption order.
    There it does move when it is sold, and the lot that expires first is brought out first.
    """
    plan = replay_orders(replace(item, consumption="any"), orders, demand, prices)
    if best is None or item.decay_by_age or item.consumption != "any":
        return plan
    moves = plan.transfers
    first_sale = np.full(moves.lot.max(initial=0) + 1, orders.shape[1])
    np.minimum.at(first_sale, moves.lot, moves.period)
    trips = np.unique(np.append(best.transfers.period[best.transfers.quantity > 0], -1))
    last_trip = trips[np.searchsorted(trips, moves.period, side="right") - 1]
    # A lot that arrives after the last trip gets one of its own, on the day when it is first needed.
    period = np.where(last_trip >= _arrivals(item, orders.shape[1])[moves.lot], last_trip, first_sale[moves.lot])
    return replace(plan, transfers=Transfers(moves.lot, period, moves.quantity))


def _arrivals(item: Item, horizon: int) -> Floats:
    """By the lot's number."""
    ordered = np.arange(horizon)[:, None] + [supplier.lead_time for supplier in item.suppliers]
    return np.concatenate(([lot.arrives - 1 for lot in item.opening_stock], ordered.ravel()))

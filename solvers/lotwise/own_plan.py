"""A whole plan from the orders that a planner has changed by hand, ready for the audit."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lotwise.model import Floats, Item, Scenario, expand
from lotwise.plan import ItemPlan, Plan, Transfers, replay_orders
from lotwise.plan.lots import PossibleOrders
from lotwise.result import Result


def replay(item: Item, orders: Floats, best: ItemPlan | None, tolerant: bool) -> ItemPlan:
    """Prices and tolerated demand stay as in the best plan: the planner has moved only the orders."""
    horizon = orders.shape[1]
    best = best if best is not None and len(best.demand) == horizon else None
    demand = best.demand if best and (item.market or tolerant) else expand(item.demand, horizon)
    prices = best.prices if best and item.market else None
    if item.back_room:
        return _through_back_room(item, orders, demand, prices, best)
    return replay_orders(item, orders, demand, prices)


def whole_own_plan(scenario: Scenario, own_orders: Mapping[str, Floats], result: Result | None) -> Plan | None:
    """Own orders where there are some, and the solver's plan for the other items."""
    best = {} if result is None else {i.name: r.plan for i, r in zip(result.scenario.items, result.items, strict=True)}
    plans = []
    for item in scenario.items:
        plan = best.get(item.name)
        if item.name in own_orders:
            plan = replay(item, own_orders[item.name], plan, scenario.fuzzy is not None)
        if plan is None or plan.orders.shape != (len(item.suppliers), scenario.horizon):
            return None
        plans.append(plan)
    return tuple(plans)


def _through_back_room(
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
    """When each possible lot arrives, by its number."""
    ordered = PossibleOrders(item.suppliers, horizon).arrives.T.ravel()
    return np.concatenate(([lot.arrives - 1 for lot in item.opening_stock], ordered))

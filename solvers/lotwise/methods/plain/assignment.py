"""From "which order serves which period" to plans."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lotwise.methods.plain.offer_table import OfferTable
from lotwise.model import Floats, Ints, Item
from lotwise.model.precision import LAST_DIGITS
from lotwise.plan import Deliveries, ItemPlan, replay_orders
from lotwise.plan.netting import NetRequirements, starts_or_keeps_stock
from lotwise.search import Outcome


def outcomes_from_assignment(
    items: Sequence[Item], needs: NetRequirements, offers: OfferTable, serving: Ints, least_cost: Floats
) -> list[Outcome]:
    """`serving` gives, for each item and period, `arrival period * suppliers + supplier` of the order that serves it.

    `least_cost` is the optimum for the net requirements, and infinite where they cannot be met.
    """
    count, horizon, suppliers = offers.fixed.shape
    needed = (needs.net > 0) & np.isfinite(least_cost)[:, None]
    (row, due), quantity, order = np.nonzero(needed), needs.net[needed], serving[needed]
    arrives = order // suppliers
    supplier = order - arrives * suppliers
    placed = arrives - offers.lead_time[row, supplier]
    totals = np.bincount((row * suppliers + supplier) * horizon + placed, quantity, count * suppliers * horizon)
    orders = _without_noise(totals.astype(float, copy=False)).reshape(count, suppliers, horizon)
    lot, delivered = placed * suppliers + supplier, np.maximum(arrives, due)
    edges = np.searchsorted(row, np.arange(count + 1)).tolist()

    outcomes = []
    costs = (least_cost + needs.unavoidable_holding).tolist()
    for item, cost, ordered, demand, (start, end) in zip(
        items, costs, orders, needs.demand, pairwise(edges), strict=True
    ):
        if cost == np.inf:
            outcomes.append(Outcome(infeasible=True))
            continue
        if starts_or_keeps_stock(item):
            plan = replay_orders(item, ordered, demand)
        else:
            own = slice(start, end)
            plan = ItemPlan(ordered, demand, Deliveries(lot[own], delivered[own], due[own], quantity[own]))
        outcomes.append(Outcome((plan,), bound=cost))
    return outcomes


def _without_noise(sums: Floats) -> Floats:
    """0.1 + 0.2 is ordered as 0.3, while a third stays a third."""
    rounded = sums.round(6)
    return np.where(np.abs(rounded - sums) <= LAST_DIGITS * sums, rounded, sums)

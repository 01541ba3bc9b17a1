"""A back room and a shelf with concave costs, for an item without a shelf life."""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, CURVES, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.methods.single_item.runs import Run, plan_with_transfers
from lotwise.model import Feature, Floats, Ints, Item, Scenario, expand
from lotwise.model.cost_curve import CostCurve
from lotwise.model.wording import figure
from lotwise.search import Outcome, Search

MOST_PERIODS = 1500


@dataclass(frozen=True, eq=False)
class _IntervalCosts:
    """Entry [s, e] holds the least cost for the demand of the periods [s, e), and the decision that attains it."""

    cost: Floats
    choice: Ints


class TwoEchelons(Method):
    """Each order serves an interval of periods, and each transfer an interval within it, onto an empty shelf.

    P(s, e) is the least cost of ordering the demand of [s, e) and storing it until s. S(s, u) is the cost of moving the
    demand of [s, u) to the shelf in s and holding it there, and R(s, u, e) that of storing the rest meanwhile.

        M(s, e) = min over s < u ≤ e of S(s, u) + R(s, u, e) + M(u, e)    the transfers within [s, e)
        F(s)    = min over e > s of P(s, e) + M(s, e) + F(e)              the periods from s on

    Time O(suppliers × periods³), memory O(periods²). Zangwill (1969), as used by Önal (2009), 2.2 and 5.4.1.
    """

    name = "two-echelons"
    title = "Back room and shelf (Zangwill)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, ALWAYS_COVERED | CURVES | {Feature.BACK_ROOM}):
            return refusal
        item, horizon = group.items[0], group.horizon
        if item.back_room is None:
            return refused("It is for items with a back room.")
        if horizon > MOST_PERIODS:
            return refused(f"It plans at most {figure(MOST_PERIODS)} periods.")
        return refuse_unless_concave(item, horizon) or refuse_fractions(item) or EXACT

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        offers, demand = Offers.of(item, horizon), expand(item.demand, horizon)
        totals = running_total(demand)
        quantity = np.maximum(totals - totals[:, None], 0)
        ordering = _ordering_costs(item, offers, quantity, search)
        transfer = ordering and _transfer_costs(item, quantity, search)
        if ordering is None or transfer is None:
            return Outcome()

        to_go, ends = np.zeros(horizon + 1), np.zeros(horizon, dtype=np.int64)
        for start in reversed(range(horizon)):
            costs = (ordering.cost[start] + transfer.cost[start] + to_go)[start + 1 :]
            to_go[start], ends[start] = costs.min(), start + 1 + costs.argmin()
        if to_go[0] == math.inf:
            return Outcome(infeasible=True)

        runs, period = [], 0
        while period < horizon:
            offer, end = ordering.choice[period, ends[period]], ends[period]
            while period < end:
                runs.append(Run(offer, period, transfer.choice[period, end]))
                period = runs[-1].end
        return Outcome((plan_with_transfers(item, offers, demand, runs),), float(to_go[0]))


def _ordering_costs(item: Item, offers: Offers, quantity: Floats, search: Search) -> _IntervalCosts | None:
    """The table of P(s, e) and its offer, or None after a stop. `quantity[s, e]` is the demand of [s, e)."""
    assert item.back_room
    horizon = len(quantity) - 1
    prices = [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
    room_holding = CostCurve(item.back_room.holding_cost, horizon)
    table = _IntervalCosts(np.where(quantity > 0, math.inf, 0.0), np.full(quantity.shape, -1))
    for period, arriving in enumerate(offers.by_arrival()):
        ahead, later = np.s_[period:, period:], np.s_[period + 1 :, period + 1 :]
        for offer in arriving:
            if search.should_stop():
                return None
            cost = prices[offers.supplier[offer]].cost(offers.placed[offer], quantity[ahead])
            table.choice[ahead][cost < table.cost[ahead]] = offer
            np.minimum(table.cost[ahead], cost, out=table.cost[ahead])
        table.cost[later] += room_holding.cost(period, quantity[later])
    return table


def _transfer_costs(item: Item, quantity: Floats, search: Search) -> _IntervalCosts | None:
    """The table of M(s, e) and its u, or None after a stop."""
    assert item.back_room
    horizon = len(quantity) - 1
    room_holding, shelf_holding = CostCurve(item.back_room.holding_cost, horizon), CostCurve(item.holding_cost, horizon)
    transfer = CostCurve(item.back_room.transfer_cost, horizon)
    table = _IntervalCosts(np.full(quantity.shape, math.inf), np.zeros(quantity.shape, dtype=np.int64))
    np.fill_diagonal(table.cost, 0)
    with_storage = table.cost.copy()  # R(period, u, e) + M(u, e)
    on_shelf = np.zeros(horizon + 1)
    for period in reversed(range(horizon)):
        if search.should_stop():
            return None
        later = slice(period + 1, None)
        with_storage[later, later] += room_holding.cost(period, quantity[later, later])
        on_shelf[later] += shelf_holding.cost(period, quantity[period + 1, later])
        costs = (transfer.cost(period, quantity[period, later]) + on_shelf[later])[:, None] + with_storage[later, later]
        table.cost[period, later] = with_storage[period, later] = costs.min(axis=0)
        table.choice[period, later] = period + 1 + costs.argmin(axis=0)
    return table

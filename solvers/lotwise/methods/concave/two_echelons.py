"""A back room and a shelf with concave costs, for an item that keeps."""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, CURVES, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.methods.single_item.runs import Run, plan_with_transfers
from lotwise.model import CostCurve, Feature, Floats, Ints, Item, Scenario, expand
from lotwise.model.wording import figure
from lotwise.search import Outcome, Search

MOST_PERIODS = 1500


@dataclass(frozen=True, eq=False)
class _Table:
    """Entry [start, end] is about the demand of the periods from `start` up to, but without, `end`."""

    cost: Floats
    choice: Ints


class TwoEchelons(Method):
    """Each order serves a run of periods, and each transfer a run within it, onto an empty shelf.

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
        buying = _buying(item, offers, quantity, search)
        moving = buying and _moving(item, quantity, search)
        if buying is None or moving is None:
            return Outcome()

        onward, ends = np.zeros(horizon + 1), np.zeros(horizon, dtype=np.int64)
        for start in reversed(range(horizon)):
            costs = (buying.cost[start] + moving.cost[start] + onward)[start + 1 :]
            onward[start], ends[start] = costs.min(), start + 1 + costs.argmin()
        if onward[0] == math.inf:
            return Outcome(infeasible=True)

        runs, period = [], 0
        while period < horizon:
            offer, end = buying.choice[period, ends[period]], ends[period]
            while period < end:
                runs.append(Run(offer, period, moving.choice[period, end]))
                period = runs[-1].end
        return Outcome((plan_with_transfers(item, offers, demand, runs),), float(onward[0]))


def _buying(item: Item, offers: Offers, quantity: Floats, search: Search) -> _Table | None:
    """The cheapest offer for a run's demand, with its stay in the back room until the run starts."""
    assert item.back_room
    horizon = len(quantity) - 1
    prices = [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
    storing = CostCurve(item.back_room.holding_cost, horizon)
    table = _Table(np.where(quantity > 0, math.inf, 0.0), np.full(quantity.shape, -1))
    for period, arriving in enumerate(offers.by_arrival()):
        ahead, later = np.s_[period:, period:], np.s_[period + 1 :, period + 1 :]
        for offer in arriving:
            if search.should_stop():
                return None
            cost = prices[offers.supplier[offer]].cost(offers.placed[offer], quantity[ahead])
            table.choice[ahead][cost < table.cost[ahead]] = offer
            np.minimum(table.cost[ahead], cost, out=table.cost[ahead])
        table.cost[later] += storing.cost(period, quantity[later])
    return table


def _moving(item: Item, quantity: Floats, search: Search) -> _Table | None:
    """The cheapest transfers of a run's demand out of the back room. The choice is where the first one's run ends."""
    assert item.back_room
    horizon = len(quantity) - 1
    storing, moving = CostCurve(item.back_room.holding_cost, horizon), CostCurve(item.back_room.transfer_cost, horizon)
    shelving = CostCurve(item.holding_cost, horizon)
    table = _Table(np.full(quantity.shape, math.inf), np.zeros(quantity.shape, dtype=np.int64))
    np.fill_diagonal(table.cost, 0)
    waited = table.cost.copy()  # The same, with the stay in the back room since `period`.
    on_shelf = np.zeros(horizon + 1)
    for period in reversed(range(horizon)):
        if search.should_stop():
            return None
        later = slice(period + 1, None)
        waited[later, later] += storing.cost(period, quantity[later, later])
        on_shelf[later] += shelving.cost(period, quantity[period + 1, later])
        costs = (moving.cost(period, quantity[period, later]) + on_shelf[later])[:, None] + waited[later, later]
        table.cost[period, later] = waited[period, later] = costs.min(axis=0)
        table.choice[period, later] = period + 1 + costs.argmin(axis=0)
    return table

"""The recursion over how much has been bought so far, for lots that are used in the order of their arrival.

With concave costs, some best plan stops buying only at a few totals, the `levels`. The state is the total X bought from
the offers so far, and F(X) its least cost. With D the net demand so far, and c, h, b the curves of the offer, of
holding and of backlog:

    each offer, in FIFO order:  F(X) <- min(F(X), F(Y) + c(X - Y) over Y < X within the capacity),
                                for X up to the demand until the offer's lot expires
    each period's end:          F(X) <- F(X) + h(max(X - D, 0)) + b(max(D - X, 0))
"""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.methods.single_item.net_demand import NetDemand
from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Floats, Ints, Item
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import LAST_DIGITS, STRICT_TOLERANCE
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

_CELLS_A_STEP = 1 << 15


@dataclass(frozen=True, eq=False, slots=True)
class _Start:
    """The levels from which an order can be placed, beginning with `low`, and how each was reached."""

    low: int
    offer: Ints
    origin: Ints


class CumulativeRecursion:
    """One run of the recursion. Without `overlap`, an order arrives only when the earlier ones are used up."""

    def __init__(
        self, item: Item, offers: Offers, net: NetDemand, levels: Floats, *, overlap: bool, capacity: float = math.inf
    ) -> None:
        horizon = len(net.demand)
        self._item, self._offers, self._net, self._levels, self._overlap = item, offers, net, levels, overlap
        self._totals = running_total(net.demand)
        self._rounding = STRICT_TOLERANCE + LAST_DIGITS * self._totals[-1]
        self._capacity = capacity + self._rounding
        self._due: list[int] = np.searchsorted(levels, self._totals - self._rounding).tolist()
        self._prices = [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
        self._holding, self._backlog = CostCurve(item.holding_cost, horizon), CostCurve(item.backlog_cost, horizon)
        self._cost = np.full(len(levels), math.inf)
        self._cost[0] = net.disposal_cost
        self._offer, self._origin = np.full(len(levels), -1), np.zeros(len(levels), dtype=np.int64)
        self._low = self._high = 0
        self._starts: list[_Start] = []

    def solve(self, search: Search) -> Outcome:
        for period, arriving in enumerate(self._offers.by_arrival()):
            for offer in arriving:
                if self._overlap or offer == arriving.start:
                    high = self._high if self._overlap else min(self._high, self._due[period])
                    known = slice(self._low, high + 1)
                    start = _Start(self._low, self._offer[known].copy(), self._origin[known].copy())
                    costs = self._cost[known].copy()
                self._starts.append(start)
                if not self._buy(offer, costs, search):
                    return Outcome()
            if not self._close(period):
                return Outcome(infeasible=True)
        goal = self._due[-1]
        if self._cost[goal] == math.inf:
            return Outcome(infeasible=True)
        return Outcome((replay_orders(self._item, self._orders(goal)),), float(self._cost[goal]))

    def _buy(self, offer: int, costs: Floats, search: Search) -> bool:
        """Lets the offer raise each level whose cost is in `costs`. Returns False if told to stop."""
        levels, low, offers = self._levels, self._low, self._offers
        bought = levels[low : low + len(costs)]
        top = self._due[offers.ends[offer]]
        rows = max(1, _CELLS_A_STEP // len(costs))
        if self._capacity < math.inf:
            top = min(top, int(levels.searchsorted(bought[-1] + self._capacity, side="right")) - 1)
            rows = max(rows, 64)
        price, placed = self._prices[offers.supplier[offer]], offers.placed[offer]
        for first in range(low + 1, top + 1, rows):
            if search.should_stop():
                return False
            reached = slice(first, min(first + rows, top + 1))
            near = slice(int(bought.searchsorted(levels[first] - self._capacity)), reached.stop - low)
            quantity = levels[reached, None] - bought[near]
            total = price.cost(placed, np.maximum(quantity, 0)) + costs[near]
            total[(quantity <= 0) | (quantity > self._capacity)] = math.inf
            least = total.min(axis=1)
            better = least < self._cost[reached]
            self._cost[reached][better] = least[better]
            self._offer[reached][better] = offer
            self._origin[reached][better] = total.argmin(axis=1)[better] + (low + near.start)
        self._high = max(self._high, top)
        return True

    def _close(self, period: int) -> bool:
        """Charges for stock and backlog, and drops the levels that lead nowhere. False if none is left."""
        due, total, net = self._due[period + 1], self._totals[period + 1], self._net
        if self._item.backlog_cost is None:
            self._low = max(self._low, due)
        if self._low > self._high:
            return False
        live = slice(self._low, self._high + 1)
        surplus = self._levels[live] - total
        surplus[np.abs(surplus) <= self._rounding] = 0
        self._cost[live] += self._holding.cost(period, np.maximum(surplus, 0) + net.stock[period])
        if self._item.backlog_cost is not None:
            self._cost[live] += self._backlog.cost(period, np.maximum(-surplus, 0) + net.waiting[period])
            # Owing more is no use unless it has cost less so far.
            owing = self._cost[self._low : min(self._high, due) + 1]
            self._low += len(owing) - 1 - int(owing[::-1].argmin())
        return True

    def _orders(self, level: int) -> Floats:
        taken, quantities = [], []
        offer, origin = self._offer[level], self._origin[level]
        while offer >= 0:
            taken.append(offer)
            quantities.append(round(self._levels[level] - self._levels[origin], 10))
            start, level = self._starts[offer], origin
            offer, origin = start.offer[level - start.low], start.origin[level - start.low]
        return self._offers.orders(taken, quantities)


def demand_levels(net: NetDemand) -> Floats:
    """The levels for a supplier without a capacity, where each order completes the demand up to some period."""
    return np.unique(running_total(net.demand))

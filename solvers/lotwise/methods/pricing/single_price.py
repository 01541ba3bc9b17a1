"""One price for the whole horizon (van den Heuvel and Wagelmans 2006; with opening stock, Önal 2009, 3.4.2).

For fixed order periods the cost is linear in the price, so the least cost is concave in it, and a chord between two
solved prices bounds it from below. The search solves the price at which revenue beats a chord by most, until no chord
leaves room. Opening stock bends the cost where it just covers the first periods, so those prices are solved first.
Each price is solved by an exact method for fixed demand, which brings its shelf life, backlog or back room along.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from lotwise.methods.method import Family, Fit, Method, refused
from lotwise.methods.pricing.response import LineResponse
from lotwise.methods.pricing.sales import ANY_MARKET, market_fit, with_demand
from lotwise.model import Feature, Scenario, features
from lotwise.plan import Plan
from lotwise.search import Outcome, Search

_COVERED = ANY_MARKET | {Feature.SINGLE_PRICE, Feature.BACKLOG, Feature.CONSUMPTION_ORDER}
_WITH_STOCK = _COVERED | {Feature.OPENING_STOCK}
_WITHOUT_STOCK = _COVERED | {Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.BACK_ROOM, Feature.NONLINEAR_HOLDING}


@dataclass(frozen=True)
class _Solved:
    price: float
    cost: float
    plan: Plan | None


@dataclass(frozen=True, order=True)
class _Stretch:
    least_net_cost: float
    best_guess: float
    low: _Solved = field(compare=False)
    high: _Solved = field(compare=False)


class _NoProofError(Exception):
    pass


class SinglePrice(Method):
    name = "single-price"
    title = "One price for the whole horizon"
    family = Family.RECURSION

    def __init__(self, for_fixed_demand: Sequence[Method]) -> None:
        self._for_fixed_demand = for_fixed_demand

    def fit(self, group: Scenario) -> Fit:
        used = features(group)
        if Feature.SINGLE_PRICE not in used:
            return refused("It is for an item with a single price.")
        fit = market_fit(group, _WITH_STOCK if Feature.OPENING_STOCK in used else _WITHOUT_STOCK, longest=400)
        item = group.items[0]
        rooms = (item.back_room.holding_cost, item.back_room.transfer_cost) if item.back_room else ()
        if fit.applies and not (all(curve.is_affine for curve in (item.holding_cost, *rooms)) and self._inner(group)):
            return refused("No recursion is exact for this item at a given price.")
        return fit

    def solve(self, group: Scenario, search: Search) -> Outcome:
        market, inner = group.items[0].market, self._inner(group)
        assert market and inner
        line = LineResponse(market, group.horizon)
        lowest, highest = float(line.lowest_price.max()), float(line.highest_price.min())
        if lowest > highest * (1 + 1e-12):
            return Outcome(infeasible=True)
        stock, sloped = sum(lot.quantity for lot in group.items[0].opening_stock), np.cumsum(line.slope) > 0
        bends = (np.cumsum(line.max_demand)[sloped] - stock) / np.cumsum(line.slope)[sloped] if stock else ()
        corners = np.unique(np.clip([lowest, highest, *bends], lowest, highest)).tolist()
        try:
            return _PriceSearch(group, line, inner, search).run(corners)
        except _NoProofError:
            return Outcome()

    def _inner(self, group: Scenario) -> Method | None:
        sample = with_demand(group, np.ones(group.horizon))
        return next((method for method in self._for_fixed_demand if method.fit(sample).exact), None)


class _PriceSearch:
    def __init__(self, group: Scenario, line: LineResponse, inner: Method, search: Search) -> None:
        self._group, self._line, self._inner, self._search = group, line, inner, search
        self._reach, self._slope = float(line.max_demand.sum()), float(line.slope.sum())

    def run(self, corners: list[float]) -> Outcome:
        solved = self._solve(corners)
        best = min(solved, key=self._net_cost)
        if best.plan is None:
            return Outcome(infeasible=True)
        stretches = sorted(self._stretch(low, high) for low, high in pairwise(solved))
        while stretches and stretches[0].least_net_cost < self._net_cost(best) - 1e-11 * (1 + best.cost):
            if self._search.should_stop():
                break
            stretch = heapq.heappop(stretches)
            (middle,) = self._solve([stretch.best_guess])
            best = min(best, middle, key=self._net_cost)
            heapq.heappush(stretches, self._stretch(stretch.low, middle))
            heapq.heappush(stretches, self._stretch(middle, stretch.high))
        return self._outcome(best, stretches)

    def _outcome(self, best: _Solved, stretches: list[_Stretch]) -> Outcome:
        assert best.plan
        plan = replace(best.plan[0], prices=np.full(self._group.horizon, best.price))
        return Outcome((plan,), bound=min([self._net_cost(best), *(stretch.least_net_cost for stretch in stretches)]))

    def _solve(self, prices: list[float]) -> list[_Solved]:
        groups = [with_demand(self._group, self._line.demand_at(price)) for price in prices]
        quiet = Search(deadline=self._search.deadline, stop_requested=self._search.stop_requested)
        solved = []
        for price, found in zip(prices, self._inner.solve_batch(groups, quiet), strict=True):
            if not found.infeasible and (found.plan is None or found.bound is None):
                raise _NoProofError
            solved.append(_Solved(price, math.inf if found.bound is None else found.bound, found.plan))
        return solved

    def _revenue(self, price: float) -> float:
        return price * (self._reach - self._slope * price)

    def _net_cost(self, solved: _Solved) -> float:
        return solved.cost - self._revenue(solved.price)

    def _stretch(self, low: _Solved, high: _Solved) -> _Stretch:
        """A price between two has demand wherever either has, so it has no plan unless both do."""
        if low.plan is None or high.plan is None or high.price - low.price <= 1e-13 * high.price:
            return _Stretch(math.inf, low.price, low, high)
        rise = (high.cost - low.cost) / (high.price - low.price)
        peak = (self._reach - rise) / (2 * self._slope) if self._slope else high.price
        guess = min(max(peak, low.price), high.price)
        return _Stretch(low.cost + rise * (guess - low.price) - self._revenue(guess), guess, low, high)

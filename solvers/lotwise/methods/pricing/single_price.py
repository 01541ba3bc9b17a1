"""One price for the whole horizon (van den Heuvel and Wagelmans 2006; with opening stock, Önal 2009, 3.4.2).

It minimises C(p) − R(p), where R is the revenue at price p, and C the least cost that an exact method finds for the
demand at p. For fixed order periods the cost is linear in p, so C is concave and lies above its chords. Best-first
branch and bound splits an interval of prices where chord − R is least. With opening stock, C is concave only between
the prices at which the stock just covers the first periods, so these breakpoints are solved first.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from lotwise.methods.method import Family, Fit, Method, refused
from lotwise.methods.pricing.response import LinearPriceResponse
from lotwise.methods.pricing.sales import ANY_MARKET, market_fit, with_demand
from lotwise.model import Feature, Scenario, features
from lotwise.model.precision import LAST_DIGITS, RELATIVE_ROUNDING
from lotwise.plan import Plan
from lotwise.search import Outcome, Search

_COVERED = ANY_MARKET | {Feature.SINGLE_PRICE, Feature.BACKLOG, Feature.CONSUMPTION_ORDER}
_WITH_STOCK = _COVERED | {Feature.OPENING_STOCK}
_WITHOUT_STOCK = _COVERED | {Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.BACK_ROOM, Feature.NONLINEAR_HOLDING}
_GAP = 10 * RELATIVE_ROUNDING  # Above the noise of a chord, or an interval could be split at its own end for ever.


@dataclass(frozen=True)
class _SolvedPrice:
    price: float
    cost: float
    plan: Plan | None


@dataclass(frozen=True, order=True)
class _PriceInterval:
    lower_bound: float
    best_price: float
    low: _SolvedPrice = field(compare=False)
    high: _SolvedPrice = field(compare=False)


class _UnprovenPriceError(Exception):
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
        line = LinearPriceResponse(market, group.horizon)
        lowest, highest = float(line.lowest_price.max()), float(line.highest_price.min())
        if lowest > highest * (1 + RELATIVE_ROUNDING):
            return Outcome(infeasible=True)
        stock, sloped = sum(lot.quantity for lot in group.items[0].opening_stock), np.cumsum(line.slope) > 0
        kinks = (np.cumsum(line.max_demand)[sloped] - stock) / np.cumsum(line.slope)[sloped] if stock else ()
        breakpoints = np.unique(np.clip([lowest, highest, *kinks], lowest, highest)).tolist()
        try:
            return _PriceSearch(group, line, inner, search).run(breakpoints)
        except _UnprovenPriceError:
            return Outcome()

    def _inner(self, group: Scenario) -> Method | None:
        sample = with_demand(group, np.ones(group.horizon))
        return next((method for method in self._for_fixed_demand if method.fit(sample).exact), None)


class _PriceSearch:
    def __init__(self, group: Scenario, line: LinearPriceResponse, inner: Method, search: Search) -> None:
        self._group, self._line, self._inner, self._search = group, line, inner, search
        self._intercept, self._slope = float(line.max_demand.sum()), float(line.slope.sum())

    def run(self, breakpoints: list[float]) -> Outcome:
        solved = self._solve(breakpoints)
        incumbent = min(solved, key=self._net_cost)
        if incumbent.plan is None:
            return Outcome(infeasible=True)
        intervals = sorted(self._interval(low, high) for low, high in pairwise(solved))
        while intervals and intervals[0].lower_bound < self._net_cost(incumbent) - _GAP * (1 + incumbent.cost):
            if self._search.should_stop():
                break
            interval = heapq.heappop(intervals)
            (middle,) = self._solve([interval.best_price])
            incumbent = min(incumbent, middle, key=self._net_cost)
            heapq.heappush(intervals, self._interval(interval.low, middle))
            heapq.heappush(intervals, self._interval(middle, interval.high))
        assert incumbent.plan
        plan = replace(incumbent.plan[0], prices=np.full(self._group.horizon, incumbent.price))
        return Outcome((plan,), bound=min([self._net_cost(incumbent), *(left.lower_bound for left in intervals)]))

    def _solve(self, prices: list[float]) -> list[_SolvedPrice]:
        groups = [with_demand(self._group, self._line.demand_at(price)) for price in prices]
        quiet = Search(deadline=self._search.deadline, stop_requested=self._search.stop_requested)
        solved = []
        for price, found in zip(prices, self._inner.solve_batch(groups, quiet), strict=True):
            if not found.infeasible and (found.plan is None or found.bound is None):
                raise _UnprovenPriceError
            solved.append(_SolvedPrice(price, math.inf if found.bound is None else found.bound, found.plan))
        return solved

    def _revenue(self, price: float) -> float:
        return price * (self._intercept - self._slope * price)

    def _net_cost(self, solved: _SolvedPrice) -> float:
        return solved.cost - self._revenue(solved.price)

    def _interval(self, low: _SolvedPrice, high: _SolvedPrice) -> _PriceInterval:
        """Bounds the prices between two solved ones. They have demand wherever either has, so both need a plan."""
        if low.plan is None or high.plan is None or high.price - low.price <= LAST_DIGITS * high.price:
            return _PriceInterval(math.inf, low.price, low, high)
        chord_slope = (high.cost - low.cost) / (high.price - low.price)
        peak = (self._intercept - chord_slope) / (2 * self._slope) if self._slope else high.price
        price = min(max(peak, low.price), high.price)
        return _PriceInterval(low.cost + chord_slope * (price - low.price) - self._revenue(price), price, low, high)

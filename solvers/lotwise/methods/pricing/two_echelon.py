"""Prices and orders through a back room, with fixed charges and concave transport (Önal 2009, chapter 2).

Some optimal plan consists of minor regeneration intervals, each served by one transfer that draws on one order. Order i
arrives in a(i) at fixed cost K(i), and earns π(i, s, e) in [s, e). H(t) sums the back room's fixed charges before t.
F(e) is the best profit of the periods before e, and G(i, e) the same if order i is in use, with its H still to pay:

    A(i, s) = max(G(i, s), F(s) − K(i) + H(a(i)))    for s ≥ a(i)
    G(i, e) = max over s < e of A(i, s) + π(i, s, e)
    F(e)    = max over i and s < e of A(i, s) + π(i, s, e) − H(s)

Either may also pass a period that sells nothing. O(T³) for each piece of the cost curves, and O(T⁴) for a `power`
transport cost. If orders and the back room have no fixed charge, each s has one cheapest order, which saves a factor T.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.method import Family, Fit, Method, refused
from lotwise.methods.pricing.response import PriceResponse, SegmentPriceResponse, price_response
from lotwise.methods.pricing.sales import ANY_MARKET, Sale, market_fit, plan_of_sales, sum_before
from lotwise.methods.single_item.offers import Offers
from lotwise.model import BackRoom, Feature, Floats, Ints, Item, Scenario, expand, features
from lotwise.model.cost_curve import CostCurve
from lotwise.model.series import rounded
from lotwise.search import Outcome, Search

_COVERED = ANY_MARKET | {Feature.BACK_ROOM, Feature.NONLINEAR_HOLDING, Feature.PRICE_BREAKS}


class PriceTwoEchelons(Method):
    name = "price-two-echelons"
    title = "Prices with a back room and concave costs (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        item, horizon, used = group.items[0], group.horizon, features(group)
        # A transfer is sold out before the next, so the shelf never holds two lots to choose from.
        fit = market_fit(group, _COVERED | {Feature.CONSUMPTION_ORDER} if item.back_room else _COVERED, longest=400)
        if not fit.applies:
            return fit
        room, largest = item.back_room or BackRoom(), float(price_response(item, horizon).most.sum())
        if not (item.holding_cost.is_affine and room.holding_cost.is_affine):
            return refused("It needs holding costs of a fixed charge and a cost a unit.")
        curves = [supplier.cost for supplier in item.suppliers]
        if room.transfer_cost.power is None:
            curves.append(room.transfer_cost)
        elif Feature.SEGMENTS not in used or item.whole_units or horizon > 120:
            return refused("A power transport cost needs segments, no whole units, and at most 120 periods.")
        if not all(_has_concave_pieces(CostCurve(curve, horizon), largest) for curve in curves):
            return refused("It needs order and transport costs whose price a unit falls in steps, or stays the same.")
        return fit

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        response = price_response(item, horizon)
        if not response.is_feasible:
            return Outcome(infeasible=True)
        recursion = _TwoEchelonPricing(item, response)
        for period in range(horizon):
            if search.should_stop():
                return Outcome()
            recursion.transfer_in(period)
        if (profit := float(recursion.best[horizon])) == -np.inf:
            return Outcome(infeasible=True)
        return Outcome((plan_of_sales(item, response, recursion.sales()),), bound=-profit)


def _has_concave_pieces(cost: CostCurve, largest: float) -> bool:
    """Whether a quantity up to `largest` costs the minimum of a few affine functions, one for each piece."""
    return not (cost.curve.power or cost.curve.all_units) and cost.is_concave_up_to(largest)


@dataclass(frozen=True)
class _OrderPieces:
    """The possible orders, with each piece of a concave price curve as an order of its own."""

    supplier: Ints
    arrives: Ints
    fixed: Floats
    unit: Floats


def _order_pieces(item: Item, horizon: int) -> _OrderPieces:
    offers, curves = Offers.of(item, horizon), [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
    rows = []
    for supplier, placed, arrives in sorted(zip(offers.supplier, offers.placed, offers.arrives, strict=True)):
        curve = curves[supplier]
        pieces = zip(curve.fixed[placed] + curve.intercepts[:, placed], curve.slopes[:, placed], strict=True)
        rows += [(supplier, arrives, fixed, unit) for fixed, unit in pieces]
    table = np.array(rows, dtype=float).reshape(-1, 4)
    return _OrderPieces(table[:, 0].astype(np.int64), table[:, 1].astype(np.int64), table[:, 2], table[:, 3])


class _ShelfProfits:
    """The profit π of an interval of periods that one transfer serves."""

    def __init__(self, item: Item, response: PriceResponse) -> None:
        horizon, self._response = len(response.least), response
        self._transport = CostCurve((item.back_room or BackRoom()).transfer_cost, horizon)
        self._cum_holding = sum_before(expand(item.holding_cost.unit, horizon))
        self._cum_fixed = sum_before(expand(item.holding_cost.fixed, horizon))

    def profits(self, start: int, unit: Floats) -> Floats:
        """π for a transfer in `start`: a row for each cost a unit in the back room, a column for each last period."""
        return self._profits_by_piece(start, unit).max(axis=0) - (self._cum_fixed[start:] - self._cum_fixed[start])

    def quantities(self, start: int, last: int, unit: float) -> Floats:
        choice = int(self._profits_by_piece(start, np.array([unit]))[:, 0, last - start].argmax())
        if self._transport.curve.power:
            return self._segment_sales(start)[choice, : last + 1 - start]
        periods = slice(start, last + 1)
        cost = unit + self._transport.slopes[choice, start] + self._cum_holding[periods] - self._cum_holding[start]
        return self._response.best_quantity(cost, periods)

    def _profits_by_piece(self, start: int, unit: Floats) -> Floats:
        transport, rest = self._transport, slice(start, None)
        held = self._cum_holding[rest] - self._cum_holding[start]
        if not transport.curve.power:
            cost = (transport.slopes[:, start, None] + unit)[:, :, None] + held
            fixed = transport.fixed[start] + transport.intercepts[:, start, None, None]
            return np.cumsum(self._response.margin(cost, rest), axis=2) - fixed
        sold = self._segment_sales(start)
        moved = np.cumsum(sold, axis=1)
        earned = np.cumsum(self._response.revenue(sold, rest) - held * sold, axis=1) - transport.cost(start, moved)
        return earned[:, None] - unit[:, None] * moved[:, None]

    def _segment_sales(self, start: int) -> Floats:
        """Under a concave cost, the segments sold are all those whose price, less holding, reaches some threshold."""
        assert isinstance(self._response, SegmentPriceResponse)
        net = self._response.price[:, start:] - self._cum_holding[start:]
        return (self._response.size[:, start:] * (net >= np.unique(net)[:, None, None])).sum(axis=1)


class _TwoEchelonPricing:
    def __init__(self, item: Item, response: PriceResponse) -> None:
        horizon, room = len(response.least), item.back_room or BackRoom()
        self._has_back_room, self._idle = item.back_room is not None, response.margin_without_supply()
        self._orders, self._shelf = _order_pieces(item, horizon), _ShelfProfits(item, response)
        self._cum_holding = sum_before(expand(room.holding_cost.unit, horizon))
        self._cum_fixed = sum_before(expand(room.holding_cost.fixed, horizon))
        self._only_unit_costs = self._has_back_room and not self._orders.fixed.any() and not self._cum_fixed.any()
        shape = (len(self._orders.unit), horizon + 1)
        self.best = np.append(0.0, np.full(horizon, -np.inf))  # F
        self._last_order = np.full(horizon + 1, -1)  # The i and s that attain F, as i × (horizon + 1) + s.
        self._by_order = np.full(shape, -np.inf)  # G
        self._start = np.full(shape, -1)  # -1 where the period before sells nothing.
        self._is_new = np.zeros(shape, dtype=bool)

    def transfer_in(self, period: int) -> None:
        """Extends F and G by the intervals that start in this period."""
        orders, after = self._orders, slice(period + 1, None)
        usable = np.flatnonzero(orders.arrives <= period if self._has_back_room else orders.arrives == period)
        if len(usable):
            usable = usable[[self._unit_cost(usable, period).argmin()]] if self._only_unit_costs else usable
            if_new = self.best[period] - orders.fixed[usable] + self._cum_fixed[orders.arrives[usable]]
            self._is_new[usable, period] = if_new > self._by_order[usable, period]
            profit = np.maximum(if_new, self._by_order[usable, period])[:, None]
            profit = profit + self._shelf.profits(period, self._unit_cost(usable, period))
            better = profit > self._by_order[usable, after]
            self._by_order[usable, after] = np.where(better, profit, self._by_order[usable, after])
            self._start[usable, after] = np.where(better, period, self._start[usable, after])
            self._update_best(period, usable, profit - self._cum_fixed[period])
        self._sell_nothing(period)

    def _update_best(self, period: int, usable: Ints, profit: Floats) -> None:
        ends = period + 1 + np.flatnonzero(profit.max(axis=0) > self.best[period + 1 :])
        self.best[ends] = profit.max(axis=0)[ends - period - 1]
        self._last_order[ends] = usable[profit.argmax(axis=0)[ends - period - 1]] * len(self.best) + period

    def _sell_nothing(self, period: int) -> None:
        if self.best[period] + self._idle[period] >= self.best[period + 1]:
            self.best[period + 1], self._last_order[period + 1] = self.best[period] + self._idle[period], -1
        profit = self._by_order[:, period] + self._idle[period]
        idle = profit >= self._by_order[:, period + 1]
        self._by_order[idle, period + 1], self._start[idle, period + 1] = profit[idle], -1

    def _unit_cost(self, order: Ints | int, period: int) -> Floats:
        return self._orders.unit[order] + self._cum_holding[period] - self._cum_holding[self._orders.arrives[order]]

    def sales(self) -> list[Sale]:
        sales, end, order = [], len(self.best) - 1, -1
        while end:
            if order >= 0:
                start = int(self._start[order, end])
            else:
                order, start = divmod(int(self._last_order[end]), len(self.best))
            if order < 0 or start < 0:
                end -= 1
                continue
            source = int(self._orders.supplier[order]), int(self._orders.arrives[order])
            sold = rounded(self._shelf.quantities(start, end - 1, float(self._unit_cost(order, start))))
            sales += [Sale(t, quantity, *source, start) for t, quantity in enumerate(sold.tolist(), start)]
            end, order = start, -1 if self._is_new[order, start] else order
        return sales

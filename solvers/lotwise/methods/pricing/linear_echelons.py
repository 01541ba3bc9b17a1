"""Prices through a back room when holding and transport cost only so much a unit (Önal 2009, 2.5.2 and 2.5.3).

A unit then takes the cheapest way from its order to its sale, whatever the other units do, and the two echelons become
one. With fixed order costs that leaves `best_intervals`, in O(T²). Without them every period stands alone: O(T).
"""

import math

import numpy as np

from lotwise.methods.method import Family, Fit, Method, refused
from lotwise.methods.plain.offer_table import OfferTable, offers_by_arrival
from lotwise.methods.pricing.intervals import best_intervals
from lotwise.methods.pricing.response import PriceResponse, price_response
from lotwise.methods.pricing.sales import ANY_MARKET, Sale, has_large_tables, market_fit, plan_of_sales, sum_before
from lotwise.model import Feature, Floats, Item, Scenario, expand, limits
from lotwise.model.series import rounded
from lotwise.search import Outcome, Search


class PriceLinearEchelons(Method):
    name = "price-linear-echelons"
    title = "Prices with a back room and linear costs (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        item = group.items[0]
        if not (item.back_room and item.back_room.holding_cost.is_linear and item.back_room.transfer_cost.is_linear):
            return refused("It is for a back room whose holding and transfers cost only so much a unit.")
        return market_fit(group, ANY_MARKET | {Feature.BACK_ROOM}, limits.PERIODS if _orders_are_free(item) else 1200)

    def has_long_steps(self, group: Scenario) -> bool:
        return not _orders_are_free(group.items[0]) and has_large_tables(group)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        response, offers, room = price_response(item, horizon), offers_by_arrival(group.items, horizon), item.back_room
        assert room
        if not response.is_feasible:
            return Outcome(infeasible=True)
        rates = np.array([expand(c.unit, horizon) for c in (room.holding_cost, room.transfer_cost, item.holding_cost)])
        profit, sales = (_period_by_period if _orders_are_free(item) else _by_intervals)(response, offers, rates)
        if profit == -np.inf:
            return Outcome(infeasible=True)
        return Outcome((plan_of_sales(item, response, sales),), bound=-profit)


def _orders_are_free(item: Item) -> bool:
    return all(supplier.cost.is_linear for supplier in item.suppliers)


def _period_by_period(response: PriceResponse, offers: OfferTable, rates: Floats) -> tuple[float, list[Sale]]:
    """Follows the least cost of a unit in the back room, R(t), and on the shelf, S(t), at which period t sells.

    R(t) = min(price(t), R(t − 1) + storing(t − 1)), and S(t) = min(R(t) + moving(t), S(t − 1) + holding(t − 1)).
    """
    prices = np.where(np.isinf(offers.fixed[0]), np.inf, offers.unit[0])
    cheapest = list(zip(prices.min(axis=1).tolist(), prices.argmin(axis=1).tolist(), strict=True))
    in_room = on_shelf = math.inf
    source, route, costs, routes = (0, 0), (0, 0, 0), [], []
    for period, (storing, moving, holding) in enumerate(rates.T.tolist()):
        price, supplier = cheapest[period]
        if price <= in_room:
            in_room, source = price, (supplier, period)
        if in_room + moving <= on_shelf:
            on_shelf, route = in_room + moving, (*source, period)
        costs.append(on_shelf)
        routes.append(route)
        in_room, on_shelf = in_room + storing, on_shelf + holding
    sold = rounded(response.best_quantity(np.array(costs))).tolist()
    return float(response.margin(np.array(costs)).sum()), [Sale(t, sold[t], *routes[t]) for t in range(len(sold))]


def _by_intervals(response: PriceResponse, offers: OfferTable, rates: Floats) -> tuple[float, list[Sale]]:
    _, horizon, suppliers = offers.fixed.shape
    periods, (storing, moving, holding) = np.arange(horizon), rates
    arrives = periods.repeat(suppliers)[:, None]
    stored, held = sum_before(storing), sum_before(holding)
    by_transfer = np.where(periods >= arrives, stored + moving - held, np.inf)
    cheapest = np.minimum.accumulate(by_transfer, axis=1)
    shelved = np.maximum.accumulate(periods * (by_transfer == cheapest), axis=1)
    cost = offers.unit.reshape(-1, 1) - stored[arrives] + cheapest + held
    intervals = best_intervals(response.margin(cost), offers.fixed.ravel(), response.margin_without_supply())
    serving = intervals.orders_from(0)
    sold = rounded(response.best_quantity(cost[serving, periods])).tolist()
    sales = [
        Sale(period, sold[period], order % suppliers, order // suppliers, int(shelved[order, period]))
        for period, order in enumerate(serving.tolist())
        if order >= 0
    ]
    return float(intervals.profit_from[0]), sales

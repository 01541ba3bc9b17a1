"""A price for each period, or segments: the recursion of Thomas (1970), with opening stock after Önal (2009, 3.4.1).

Whatever is sold, some optimal plan serves each regeneration interval from one order. Given the order, a period's best
quantity follows from its delivered cost alone, which leaves the recurrence of `best_intervals`. O(T² × suppliers).
"""

import numpy as np

from lotwise.methods.method import Family, Fit, Method, refused
from lotwise.methods.plain.offer_table import OfferTable, offers_by_arrival
from lotwise.methods.pricing.intervals import best_intervals
from lotwise.methods.pricing.opening_stock import FirstInterval, best_first_interval
from lotwise.methods.pricing.response import price_response
from lotwise.methods.pricing.sales import ANY_MARKET, has_large_tables, market_fit, sum_before
from lotwise.model import Feature, Floats, Item, Scenario, expand, features
from lotwise.model.series import rounded
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

_COVERED = ANY_MARKET | {Feature.BACKLOG, Feature.OPENING_STOCK, Feature.CONSUMPTION_ORDER}


class PriceEachPeriod(Method):
    name = "price-each-period"
    title = "A price for each period (Thomas)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        stocked = Feature.OPENING_STOCK in features(group)
        fit = market_fit(group, _COVERED, longest=400 if stocked else 1200)
        if fit.applies and stocked and features(group) & {Feature.BACKLOG, Feature.WHOLE_UNITS}:
            return refused("It cannot combine opening stock with backlog or whole units.")
        return fit

    def has_long_steps(self, group: Scenario) -> bool:
        return has_large_tables(group)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        response, offers = price_response(item, horizon), offers_by_arrival(group.items, horizon)
        if not response.is_feasible:
            return Outcome(infeasible=True)
        cost = _delivered_costs(item, offers)
        intervals = best_intervals(response.margin(cost), offers.fixed.ravel(), response.margin_without_supply())
        first = FirstInterval(float(intervals.profit_from[0]), np.zeros(0))
        if stock := sum(lot.quantity for lot in item.opening_stock):
            holding = expand(item.holding_cost.unit, horizon)
            first = best_first_interval(stock, response, holding, offers, intervals.profit_from)
        if first.profit == -np.inf:
            return Outcome(infeasible=True)

        serving, periods = intervals.orders_from(len(first.sold)), np.arange(horizon)
        sold = rounded(np.where(serving < 0, 0, response.best_quantity(cost[serving, periods])))
        arriving = np.bincount(serving[serving >= 0], sold[serving >= 0], len(cost)).astype(float)
        sold[: len(first.sold)] = rounded(first.sold)
        if first.order is not None:
            arriving[first.order] += sold[: len(first.sold)].sum() - stock
        by_supplier = rounded(arriving).reshape(horizon, -1).T
        orders = np.array(
            [np.roll(row, -source.lead_time) for row, source in zip(by_supplier, item.suppliers, strict=True)]
        )
        return Outcome((replay_orders(item, orders, sold, response.prices(sold)),), bound=-first.profit)


def _delivered_costs(item: Item, offers: OfferTable) -> Floats:
    """The cost of a unit from each order (a row, by arrival and supplier) for the demand of each period."""
    _, horizon, suppliers = offers.fixed.shape
    arrives = np.arange(horizon).repeat(suppliers)[:, None]
    held, late = sum_before(expand(item.holding_cost.unit, horizon)), np.full((1, 1), np.inf)
    if item.backlog_cost:
        waited = sum_before(expand(item.backlog_cost.unit, horizon))
        late = waited[arrives] - waited
    return offers.unit.reshape(-1, 1) + np.where(np.arange(horizon) >= arrives, held - held[arrives], late)

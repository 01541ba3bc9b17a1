"""A price for each period, or segments, with shelf life and backlog under every consumption order (Önal 2009, 4.5.2).

Whatever is sold, a best plan is nested blocks in which each period is served from one lot, and given the lot a period's
best quantity follows from its delivered cost. So the recurrence in `perishable.blocks` runs on negated margins.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lotwise.methods.method import Family, Fit, Method
from lotwise.methods.perishable.block_costs import BlockCosts
from lotwise.methods.perishable.blocks import BlockRecursion
from lotwise.methods.perishable.shelf_life import DISCIPLINES, ShelfLife
from lotwise.methods.pricing.response import PriceResponse, price_response
from lotwise.methods.pricing.sales import ANY_MARKET, has_large_tables, market_fit, with_demand
from lotwise.methods.single_item.offers import Offers
from lotwise.model import Feature, Floats, Item, Scenario, expand
from lotwise.model.series import rounded
from lotwise.search import Outcome, Search

_COVERED = ANY_MARKET | {Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.CONSUMPTION_ORDER, Feature.BACKLOG}


class PriceShelfLife(Method):
    name = "price-shelf-life"
    title = "Prices with shelf life (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        return market_fit(group, _COVERED, longest=1200)

    def has_long_steps(self, group: Scenario) -> bool:
        return has_large_tables(group)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        response = price_response(item, horizon)
        if not response.is_feasible:
            return Outcome(infeasible=True)
        costs = _MarginCosts(item, response)
        best = BlockRecursion(costs, DISCIPLINES[item.consumption]).solve(search)
        if best is None or best.cost == math.inf:
            return Outcome(infeasible=best is not None)
        sold = np.zeros(horizon)
        for run in best.runs():
            sold[run.start : run.end] = rounded(costs.sold[run.offer, run.start : run.end])
        # With the sales settled, the recursion for fixed demand sorts out which lot goes when.
        plan = ShelfLife().solve(with_demand(group, sold), search).plan
        return Outcome(plan and (replace(plan[0], prices=response.prices(sold)),), bound=best.cost)


class _MarginCosts(BlockCosts):
    """Costs in which a period costs its negated margin, and its demand is the most that can be sold there."""

    def __init__(self, item: Item, response: PriceResponse) -> None:
        horizon = len(response.least)
        offers = Offers.of(item, horizon)
        super().__init__(item, offers, response.most, expand(item.holding_cost.unit, horizon))
        has_arrived = np.arange(horizon) >= offers.arrives[:, None]
        on_time = np.array(self.price)[:, None] + self.cum_holding[:-1]
        late = np.array(self.late_price)[:, None] - self.cum_backlog[:-1] if item.backlog_cost else np.inf
        cost = np.where(has_arrived, on_time, late)
        self.sold: Floats = response.best_quantity(cost)
        self._negated_margins: list[list[float]] = (-response.margin(cost)).tolist()
        self.may_go_unserved, self.runs_from = (response.least == 0).tolist(), self.ends
        self._first_sale: list[int] = ((self.sold > 0) | has_arrived).argmax(axis=1).tolist()
        self._may_wait = item.backlog_cost is not None

    def first_served(self, offer: int) -> int:
        return self._first_sale[offer] if self._may_wait else self.arrives[offer]

    def period_costs(self, offer: int, first: int, end: int) -> Sequence[float]:
        return self._negated_margins[offer][first:end]

"""A price for each period, or segments, with shelf life and backlog under every consumption order (Önal 2009, 4.5.2).

Whatever is sold, a best plan is nested blocks in which each period is served from one lot, and given the lot a period's
best quantity follows from its delivered cost. So the recursion for fixed demand runs on margins in place of costs.
"""

import math
from dataclasses import replace

import numpy as np

from lotwise.methods.concave.offers import Offers
from lotwise.methods.method import Family, Fit, Method
from lotwise.methods.perishable.blocks import Block, BlockRecursion
from lotwise.methods.perishable.shelf_life import DISCIPLINES, ShelfLife
from lotwise.methods.perishable.terms import Terms
from lotwise.methods.pricing.response import Response, response_of
from lotwise.methods.pricing.sales import ANY_MARKET, market_fit, with_demand
from lotwise.model import Feature, Floats, Item, Scenario, expand
from lotwise.search import Outcome, Search

_COVERED = ANY_MARKET | {Feature.SHELF_LIFE, Feature.DISPOSAL, Feature.CONSUMPTION_ORDER, Feature.BACKLOG}


class PriceShelfLife(Method):
    name = "price-shelf-life"
    title = "Prices with shelf life (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        return market_fit(group, _COVERED, longest=1200)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        response = response_of(item, horizon)
        if not response.possible:
            return Outcome(infeasible=True)
        recursion = _MarginRecursion(item, response)
        best = recursion.solve(search)
        if best is None or best.cost == math.inf:
            return Outcome(infeasible=best is not None)
        sold = np.zeros(horizon)
        for run in best.runs():
            sold[run.start : run.end] = recursion.sold[run.offer, run.start : run.end].round(9)
        # With the sales settled, the recursion for fixed demand sorts out which lot goes when.
        plan = ShelfLife().solve(with_demand(group, sold), search).plan
        return Outcome(plan and (replace(plan[0], prices=response.prices(sold)),), bound=best.cost)


class _MarginRecursion(BlockRecursion):
    def __init__(self, item: Item, response: Response) -> None:
        horizon = len(response.least)
        offers, periods = Offers.of(item, horizon), np.arange(horizon)
        terms = Terms(item, offers, response.most, expand(item.holding_cost.unit, horizon))
        on_time = np.array(terms.price)[:, None] + terms.held[:-1]
        late = np.array(terms.late_price)[:, None] - terms.waited[:-1] if item.backlog_cost else np.inf
        cost = np.where(periods >= offers.arrives[:, None], on_time, late)
        self.sold: Floats = response.quantity(cost)
        self._losses: list[list[float]] = (-response.margin(cost)).tolist()
        # The most that can be sold bounds what nesting saves; the least says which periods may be passed over.
        terms.demand = response.least.tolist()
        if item.backlog_cost:
            terms.first_served = ((self.sold > 0) | (periods >= offers.arrives[:, None])).argmax(axis=1).tolist()
        super().__init__(terms, DISCIPLINES[item.consumption])

    def _sweep(self, offer: int, first: int, end: int, *, outer: bool) -> tuple[list[float], list[int | Block | None]]:
        arrives, losses = self._terms.arrives[offer], self._losses[offer]
        costs = [0.0] * (end - first + 1)
        steps: list[int | Block | None] = [None] * len(costs)
        if outer:
            costs[-1], steps[-1] = self._onward[end].cost, self._onward[end]
        for period in range(end - 1, first - 1, -1):
            step: int | Block = period + 1
            best = losses[period] + costs[period + 1 - first]
            if outer and period > arrives and self._onward[period].cost <= best:
                best, step = self._onward[period].cost, self._onward[period]
            for block in self._inner[period].values():
                if block.end <= end and (cost := block.cost + costs[block.end - first]) < best:
                    best, step = cost, block
            costs[period - first], steps[period - first] = best, step
        return costs, steps

"""The costs of an item as plain lists, which the recursions over blocks read faster than arrays."""

import math
from collections.abc import Sequence

import numpy as np

from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Floats, Item, expand
from lotwise.search import Search

RunOptions = Sequence[Sequence[tuple[int, float, float]]]
"""For each period, the runs that a lot can serve from there in one step, shortest first, as (end, quantity, cost)."""


class BlockCosts:
    """Linear holding and backlog costs, folded into the price of each offer.

    Each `cum_` list holds the sum over the periods before t. A unit of offer i costs `price[i] + cum_holding[t]` in a
    period t of its life, and `late_price[i] - cum_backlog[t]` for the demand of an earlier period. So the cheaper of
    two lots in stock is the same one in every period.
    """

    def __init__(
        self, item: Item, offers: Offers, demand: Floats, holding: Floats, runs: RunOptions | None = None
    ) -> None:
        horizon = len(demand)
        cum_holding = running_total(holding)
        cum_backlog = running_total(expand(item.backlog_cost.unit if item.backlog_cost else None, horizon))
        self.demand: list[float] = demand.tolist()
        self.may_go_unserved: list[bool] = (demand == 0).tolist()
        self.cum_demand: list[float] = running_total(demand).tolist()
        self.cum_holding: list[float] = cum_holding.tolist()
        self.cum_backlog: list[float] = cum_backlog.tolist()
        self.insertion: list[float] = expand(item.insertion.fixed if item.insertion else None, horizon).tolist()
        self.runs_are_long = runs is not None
        self.runs = runs or [((period + 1, quantity, 0.0),) for period, quantity in enumerate(self.demand)]

        self.arriving = offers.by_arrival()
        self.arrives: list[int] = offers.arrives.tolist()
        self.runs_from = self.arrives
        """For each offer, the first period that it serves in `runs`. Earlier ones cost what `period_costs` says."""
        self.ends: list[int] = offers.ends.tolist()
        self.fixed: list[float] = offers.fixed.tolist()
        self.price: list[float] = (offers.unit - cum_holding[offers.arrives]).tolist()
        self.late_price: list[float] = (offers.unit + cum_backlog[offers.arrives]).tolist()
        self._first_served: list[int | None] = [None] * len(offers) if item.backlog_cost else list(self.arrives)

    def period_costs(self, offer: int, first: int, end: int) -> Sequence[float]:
        """The cost of serving each period in [first, end) from the offer, where end ≤ `runs_from[offer]`."""
        price = self.late_price[offer]
        return [(price - self.cum_backlog[period]) * self.demand[period] for period in range(first, end)]

    def break_even_when_nested(self, search: Search) -> dict[int, float] | None:
        """For each offer that could pay as an inner block, the quantity from which it saves its fixed cost.

        The saving is against the dearest earlier lot that outlives it. Returns None if the search is stopped.
        """
        highest_price = [-math.inf] * (len(self.demand) + 1)  # Among earlier lots that last through a period.
        quantities = {}
        for arrives, arriving in enumerate(self.arriving):
            if arrives % 16 == 15 and search.should_stop():
                return None
            for offer in reversed(arriving):
                price, end = self.price[offer], self.ends[offer]
                most = self.cum_demand[end] - self.cum_demand[self.first_served(offer)]
                if highest_price[end] > price and (highest_price[end] - price) * most > self.fixed[offer]:
                    quantities[offer] = self.fixed[offer] / (highest_price[end] - price)
                for period in range(end - 1, arrives, -1):
                    if highest_price[period] >= price:
                        break
                    highest_price[period] = price
        return quantities

    def first_served(self, offer: int) -> int:
        """The earliest period that the offer could serve in an optimal plan. It is slow to find, so it is cached."""
        if (known := self._first_served[offer]) is None:
            known = self._first_served[offer] = self._earliest_backlogged(offer)
        return known

    def _earliest_backlogged(self, offer: int) -> int:
        """Goes back from the arrival until an extra order would be cheaper than letting still more demand wait."""
        start, least_cum_demand = self.arrives[offer], -math.inf
        while start > 0:
            if arriving := self.arriving[start - 1]:
                earlier = arriving[0]  # It expires first, so no lot that arrives with it is used before it.
                if (saving := self.late_price[offer] - self.late_price[earlier]) > 0:
                    setup = self.fixed[earlier] + self.insertion[start - 1]
                    least_cum_demand = max(least_cum_demand, self.cum_demand[start] - setup / saving)
            if self.cum_demand[start - 1] < least_cum_demand:
                break
            start -= 1
        return start


def nesting_work(offers: Offers) -> float:
    """An upper bound on the steps for inner blocks: life³ / 6, summed over the lots that another outlives."""
    last_arrived = np.searchsorted(offers.arrives, offers.arrives, "right") - 1
    outlived = offers.ends < np.maximum.accumulate(offers.ends)[last_arrived]
    return float(((offers.ends - offers.arrives)[outlived].astype(float) ** 3).sum() / 6)

"""An item's costs as plain lists, in the form that the recursion over blocks reads fastest."""

import math
from collections.abc import Sequence

import numpy as np

from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Floats, Item, expand
from lotwise.search import Search

RunOptions = Sequence[Sequence[tuple[int, float, float]]]
"""For each period, the runs that a lot can serve from there in one step, shortest first: end, quantity and charge."""


class Terms:
    """Holding and backlog costs are linear, so they fold into prices.

    A unit of an offer costs `price[offer] + held[t]` in a period t of its life, and `late_price[offer] - waited[t]`
    for the demand of an earlier one. Whichever of two lots on hand is cheaper is so in every period.
    """

    def __init__(
        self, item: Item, offers: Offers, demand: Floats, holding: Floats, runs: RunOptions | None = None
    ) -> None:
        horizon = len(demand)
        held = running_total(holding)
        waited = running_total(expand(item.backlog_cost.unit if item.backlog_cost else None, horizon))
        self.demand: list[float] = demand.tolist()
        self.may_go_unserved: list[bool] = (demand == 0).tolist()
        self.totals: list[float] = running_total(demand).tolist()
        self.held: list[float] = held.tolist()
        self.waited: list[float] = waited.tolist()
        self.insertion: list[float] = expand(item.insertion.fixed if item.insertion else None, horizon).tolist()
        self.runs_are_long = runs is not None
        self.runs = runs or [((period + 1, quantity, 0.0),) for period, quantity in enumerate(self.demand)]

        self.arriving = offers.by_arrival()
        self.arrives: list[int] = offers.arrives.tolist()
        self.runs_from = self.arrives
        """For each offer, the first period that it serves in `runs`. Earlier ones cost what `period_costs` says."""
        self.ends: list[int] = offers.ends.tolist()
        self.fixed: list[float] = offers.fixed.tolist()
        self.price: list[float] = (offers.unit - held[offers.arrives]).tolist()
        self.late_price: list[float] = (offers.unit + waited[offers.arrives]).tolist()
        self._first_served: list[int | None] = [None] * len(offers) if item.backlog_cost else list(self.arrives)

    def period_costs(self, offer: int, first: int, end: int) -> Sequence[float]:
        """What it costs to serve each period from `first` up to `end`, none of them from `runs_from` on."""
        price = self.late_price[offer]
        return [(price - self.waited[period]) * self.demand[period] for period in range(first, end)]

    def break_even_when_nested(self, search: Search) -> dict[int, float] | None:
        """The offers that could pay within a lot that comes earlier and outlives them, and from what quantity.

        None if told to stop.
        """
        dearest = [-math.inf] * (len(self.demand) + 1)  # Among the lots so far that last through each period.
        quantities = {}
        for arrives, arriving in enumerate(self.arriving):
            if arrives % 16 == 15 and search.should_stop():
                return None
            for offer in reversed(arriving):
                price, end = self.price[offer], self.ends[offer]
                most = self.totals[end] - self.totals[self.first_served(offer)]
                if dearest[end] > price and (dearest[end] - price) * most > self.fixed[offer]:
                    quantities[offer] = self.fixed[offer] / (dearest[end] - price)
                for period in range(end - 1, arrives, -1):
                    if dearest[period] >= price:
                        break
                    dearest[period] = price
        return quantities

    def first_served(self, offer: int) -> int:
        """The earliest demand worth keeping for the offer. Finding it can take long, so it is found on demand."""
        if (known := self._first_served[offer]) is None:
            known = self._first_served[offer] = self._longest_wait_from(offer)
        return known

    def _longest_wait_from(self, offer: int) -> int:
        """Any earlier, and an extra order on the way would pay."""
        start, floor = self.arrives[offer], -math.inf
        while start > 0:
            if rivals := self.arriving[start - 1]:
                rival = rivals[0]  # No lot that arrives with it can stand in its way.
                if (saving := self.late_price[offer] - self.late_price[rival]) > 0:
                    floor = max(floor, self.totals[start] - (self.fixed[rival] + self.insertion[start - 1]) / saving)
            if self.totals[start - 1] < floor:
                break
            start -= 1
        return start


def nesting_work(offers: Offers) -> float:
    """A ceiling on the steps that inner blocks take: the cube of the life of each lot that another outlives."""
    outlived = (
        offers.ends < np.maximum.accumulate(offers.ends)[np.searchsorted(offers.arrives, offers.arrives, "right") - 1]
    )
    return float(((offers.ends - offers.arrives)[outlived].astype(float) ** 3).sum() / 6)

"""Shelf life with concave ordering, holding and backlog costs."""

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.single_item.conditions import CUMULATIVE, EXPIRY, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.cumulative import CumulativeRecursion, demand_levels
from lotwise.methods.single_item.net_demand import net_demand, refuse_unless_opening_stock_goes_first
from lotwise.methods.single_item.offers import Offers
from lotwise.model import Item, Scenario
from lotwise.search import Outcome, Search

_COVERED = CUMULATIVE | EXPIRY


class ConcaveShelfLife(Method):
    """Under FIFO each lot serves a run of periods, and under LEFO it also arrives on an empty shelf.

    If lots expire in turn, FEFO and free choice come to the same as FIFO, and LIFO to the same as LEFO. For n possible
    orders that keep for L periods, time is O(nL²) under FIFO and O(nL) under LEFO; backlog adds the longest wait that
    can pay to L. The recurrence is that of `CumulativeRecursion`. Önal (2009), 4.3.1 and 4.5.1.1.
    """

    name = "shelf-life-concave"
    title = "Shelf life with concave costs (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, _COVERED):
            return refusal
        item, horizon = group.items[0], group.horizon
        return (
            refuse_unless_concave(item, horizon)
            or _refuse_nesting(item, horizon)
            or refuse_fractions(item)
            or refuse_unless_opening_stock_goes_first(item, horizon)
            or EXACT
        )

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        net, overlap = net_demand(item, horizon), item.consumption not in ("lefo", "lifo")
        recursion = CumulativeRecursion(item, Offers.of(item, horizon), net, demand_levels(net), overlap=overlap)
        return recursion.solve(search)


def _refuse_nesting(item: Item, horizon: int) -> Fit | None:
    if item.consumption in ("fifo", "lefo"):
        return None
    offers = Offers.of(item, horizon)
    if not offers.expire_in_turn:
        return refused("It needs FIFO or LEFO, or lots that expire in the order in which they arrive.")
    if item.consumption == "lifo" and np.diff(offers.ends)[np.diff(offers.arrives) == 0].any():
        return refused("Under LIFO it needs lots that arrive together to expire together.")
    return None

"""Shelf life under every consumption order, with fixed charges and costs a unit."""

import math

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.perishable.block_costs import BlockCosts, nesting_work
from lotwise.methods.perishable.blocks import BlockRecursion, IssueDiscipline
from lotwise.methods.perishable.useful_life import with_useful_lives
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, EXPIRY, OPENING_LOTS, refuse_fractions
from lotwise.methods.single_item.net_demand import net_demand, refuse_unless_opening_stock_goes_first
from lotwise.methods.single_item.offers import Offers
from lotwise.methods.single_item.runs import assignment_of
from lotwise.model import Consumption, Feature, Scenario, expand
from lotwise.model.series import any_positive
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

_COVERED = ALWAYS_COVERED | OPENING_LOTS | EXPIRY | {Feature.BACKLOG, Feature.INSERTION}
DISCIPLINES: dict[Consumption, IssueDiscipline] = {
    "any": IssueDiscipline(nests=True, queues=True),
    "fefo": IssueDiscipline(nests=True, queues=True),
    "lifo": IssueDiscipline(nests=True, queues=False),
    "fifo": IssueDiscipline(nests=False, queues=True),
    "lefo": IssueDiscipline(nests=False, queues=False),
}
_MOST_NESTING_WORK = 2e8


class ShelfLife(Method):
    """Some optimal plan wastes no order and serves each period from one lot, so the recursion in `blocks` finds it.

    Covers several suppliers, backlog and a fixed insertion cost. For n possible orders that keep for L periods, time is
    O(nL) under FIFO and LEFO or if lots expire in turn, and otherwise O(nL³) at worst. With backlog, L includes the
    longest wait that can pay. Önal (2009), 4.3, 4.5.1 and 5.4.2.1.
    """

    name = "shelf-life"
    title = "Shelf life (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, _COVERED):
            return refusal
        item, horizon = group.items[0], group.horizon
        # Under LEFO no order needs to meet stock.
        if item.insertion and any_positive(item.insertion.unit) and item.consumption != "lefo":
            return refused("It cannot plan with an insertion cost for each unit.")
        return refuse_fractions(item) or refuse_unless_opening_stock_goes_first(item, horizon) or EXACT

    def worthwhile(self, group: Scenario) -> bool:
        """False for free choice among very long, uneven lives, where it would run for minutes with no plan to show."""
        item, horizon = group.items[0], group.horizon
        if item.consumption not in ("any", "fefo") or len(item.suppliers) * horizon**4 / 24 < _MOST_NESTING_WORK:
            return True
        return nesting_work(Offers.of(item, horizon)) < _MOST_NESTING_WORK

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        offers, net = Offers.of(item, horizon), net_demand(item, horizon)
        holding = expand(item.holding_cost.unit, horizon)
        discipline = DISCIPLINES[item.consumption]
        if discipline.nests and item.backlog_cost is None:
            insertion = expand(item.insertion.fixed if item.insertion else None, horizon)
            offers = with_useful_lives(offers, net.demand, holding, insertion)
        best = BlockRecursion(BlockCosts(item, offers, net.demand, holding), discipline).solve(search)
        if best is None or best.cost == math.inf:
            return Outcome(infeasible=best is not None)

        served = assignment_of(best.runs(), net.demand)
        orders = offers.orders(served.offer, served.quantity)
        cost = best.cost + net.disposal_cost + float(holding @ net.stock)
        # Among lots of equal price the blocks may ignore the consumption order; a replay sorts that out for free.
        if item.backlog_cost is None:
            return Outcome((replay_orders(item, orders),), cost)
        # Stock may be kept back for later while demand waits for a cheaper lot.
        delivered = net.delivered + np.bincount(served.deliveries(item, offers).period, served.quantity, horizon)
        cost += float(expand(item.backlog_cost.unit, horizon) @ net.waiting)
        return Outcome((replay_orders(item, orders, most_delivered=delivered),), cost)

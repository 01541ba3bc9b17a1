"""A back room that keeps long-lived lots away from customers who pick the freshest."""

import math

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.perishable.block_costs import BlockCosts, RunOptions
from lotwise.methods.perishable.blocks import BlockRecursion, IssueDiscipline
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, EXPIRY, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.methods.single_item.runs import plan_with_transfers
from lotwise.model import Feature, Floats, Item, Scenario, expand
from lotwise.model.cost_curve import CostCurve
from lotwise.search import Outcome, Search

_COVERED = ALWAYS_COVERED | EXPIRY | {Feature.BACK_ROOM, Feature.NONLINEAR_HOLDING}


class HoldBack(Method):
    """Under LEFO two lots never need to share the shelf, so each transfer serves a run of periods from one lot.

    The back room gives free choice of that lot, so the recursion in `blocks` applies, with the concave transfer and
    shelf costs of a run added to c(i, t, u). For n possible orders that keep for L periods, time is O(nL²) if lots
    expire in turn, and otherwise O(nL³) at worst. Önal (2009), 5.2 and 5.4.1.
    """

    name = "hold-back"
    title = "Holding back in a back room (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, _COVERED):
            return refusal
        item, horizon = group.items[0], group.horizon
        if item.back_room is None or item.consumption != "lefo":
            return refused("It is for items with a back room whose customers take the latest expiry first (LEFO).")
        if not item.back_room.holding_cost.is_linear:
            return refused("It needs the back room's holding cost to be simply a cost a unit.")
        return refuse_unless_concave(item, horizon) or refuse_fractions(item) or EXACT

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        assert item.back_room
        offers, demand = Offers.of(item, horizon), expand(item.demand, horizon)
        transfers = _transfers(item, offers, demand, search)
        if transfers is None:
            return Outcome()
        costs = BlockCosts(item, offers, demand, expand(item.back_room.holding_cost.unit, horizon), transfers)
        best = BlockRecursion(costs, IssueDiscipline(nests=True, queues=True)).solve(search)
        if best is None or best.cost == math.inf:
            return Outcome(infeasible=best is not None)
        return Outcome((plan_with_transfers(item, offers, demand, best.runs()),), best.cost)


def _transfers(item: Item, offers: Offers, demand: Floats, search: Search) -> RunOptions | None:
    """Every run that could move to the shelf at once, with the cost of moving it and keeping it there."""
    assert item.back_room
    horizon, totals = len(demand), running_total(demand)
    moving, shelving = CostCurve(item.back_room.transfer_cost, horizon), CostCurve(item.holding_cost, horizon)
    reach = np.arange(horizon)
    np.maximum.at(reach, offers.arrives, offers.ends)
    reach = np.maximum.accumulate(reach)
    on_shelf, options = np.zeros(horizon + 1), []
    for period in reversed(range(horizon)):
        if search.should_stop():
            return None
        ends = np.arange(period + 1, reach[period] + 1)
        on_shelf[ends] += shelving.cost(period, totals[ends] - totals[period + 1])
        quantities = totals[ends] - totals[period]
        charges = moving.cost(period, quantities) + on_shelf[ends]
        options.append(list(zip(ends.tolist(), quantities.tolist(), charges.tolist(), strict=True)))
    return options[::-1]

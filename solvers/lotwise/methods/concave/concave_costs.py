"""Concave ordering, holding and backlog costs, for an item without a shelf life."""

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.single_item.conditions import CUMULATIVE, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.cumulative import CumulativeRecursion, demand_levels
from lotwise.methods.single_item.net_demand import net_demand, refuse_unless_opening_stock_goes_first
from lotwise.methods.single_item.offers import Offers
from lotwise.model import Feature, Scenario, features
from lotwise.search import Outcome, Search

_COVERED = CUMULATIVE | {Feature.SAFETY_STOCK, Feature.INSERTION}


class ConcaveCosts(Method):
    """A best plan is a spanning tree of the flow network, so each order serves a run of periods by itself.

    No order then meets stock from another: every consumption order holds, and no insertion cost is paid.
    Time O(suppliers × periods²), times the longest wait worth considering where there is backlog.
    The recurrence is that of `CumulativeRecursion`. Hu, Economic Lot Sizing Models, 5.1 and 5.2; Zangwill (1969).
    """

    name = "concave-costs"
    title = "Concave costs (Zangwill)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, _COVERED):
            return refusal
        used, item, horizon = features(group), group.items[0], group.horizon
        if Feature.SAFETY_STOCK in used and (clash := used & {Feature.BACKLOG, Feature.INSERTION}):
            return refused(f"It cannot plan with safety stock and {min(clash)} together.")
        return (
            refuse_unless_concave(item, horizon)
            or refuse_fractions(item)
            or refuse_unless_opening_stock_goes_first(item, horizon)
            or EXACT
        )

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        net = net_demand(item, horizon)
        return CumulativeRecursion(item, Offers.of(item, horizon), net, demand_levels(net), overlap=False).solve(search)

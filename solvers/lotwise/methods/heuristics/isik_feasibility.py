"""Işık's feasibility test."""

from lotwise.methods.heuristics.allocation import Allocation, IsikInstance, plan_of
from lotwise.methods.method import Family, Fit, Method, inexact, refuse_beyond
from lotwise.model import Feature, Scenario
from lotwise.plan import audit
from lotwise.search import Outcome, Search

ISIK_FEATURES = frozenset({
    Feature.CAPACITY, Feature.PRICE_BREAKS, Feature.SHELF_LIFE, Feature.DECAY, Feature.DISPOSAL, Feature.HOLDING_BY_AGE,
    Feature.BACKLOG, Feature.BACKLOG_BY_DELAY,
})  # fmt: skip


class IsikFeasibility(Method):
    """Produces at capacity until all demand is met, and uses the oldest stock first (Işık 2014, section 4.4).

    O(T) flows, each following its decay. A plan shows that one exists. A failure proves nothing: where young stock
    decays fastest, using the oldest first is not what wastes least.
    """

    name = "isik-feasibility"
    title = "Işık's feasibility test"
    family = Family.HEURISTIC
    automatic = False

    def fit(self, group: Scenario) -> Fit:
        beyond = refuse_beyond(group, ISIK_FEATURES | {Feature.CLOSED_PERIODS})
        return beyond or inexact("It looks for any plan at all, whatever its cost.")

    def solve(self, group: Scenario, search: Search) -> Outcome:
        instance = IsikInstance(group.items[0], group.horizon)
        table = Allocation(instance, dict(enumerate(instance.capacity)), range(group.horizon))
        for made in range(group.horizon):
            if search.should_stop():
                return Outcome()
            table.serve(made, range(max(made - instance.longest_delay, 0), group.horizon))
        plan = (plan_of(instance, table.flows),)
        if broken := audit(group, plan).violations:
            return Outcome(note=f"Full production, used oldest first, gives no valid plan. {broken[0].message}")
        return Outcome() if search.should_stop() else Outcome(plan)  # The engine's own audit would hold up a stop.

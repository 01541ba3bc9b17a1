"""What methods are given in place of a scenario with waiting demand or best effort, and the way back.

Both mostly come down to a plain problem with other numbers, which the fast methods know.
"""

from dataclasses import replace

from lotwise.engine.reduction.unavoidable import without_the_unavoidable
from lotwise.engine.reduction.waiting import with_waiting_folded_in, with_waiting_served_first
from lotwise.model import Item, Scenario, expand
from lotwise.plan import ItemPlan, Plan


class Reduction:
    """`problem` has no best effort. If it has a plan, its best plan is the scenario's.

    Otherwise, under best effort, more must fall short than `shortfalls` foresees.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.shortfalls: dict[int, tuple[float, float]] = {}
        """By position: what every plan for the item is short and outside its limits, where that is not 0."""
        changed: dict[int, Item] = {}
        for position, item in enumerate(scenario.items):
            reduced, shortfalls = _reduced(item, scenario.horizon, scenario.best_effort)
            if shortfalls:
                self.shortfalls[position] = shortfalls
            if reduced is not item:
                changed[position] = reduced
        self.problem = (scenario.with_items(changed) if changed else scenario).strict()


def _reduced(item: Item, horizon: int, best_effort: bool) -> tuple[Item, tuple[float, float] | None]:
    if not (best_effort or item.waiting):
        return item, None
    # Kept on the immutable item, since every edit of a scenario asks again about all the others.
    terms, reduced, shortfalls = item.__dict__.get("_reduced", (None, None, None))
    if terms != (horizon, best_effort):
        reduced = with_waiting_folded_in(item, horizon) if item.waiting else item
        reduced, shortfalls = (best_effort and without_the_unavoidable(reduced, horizon)) or (reduced, None)
        item.__dict__["_reduced"] = (horizon, best_effort), None if reduced is item else reduced, shortfalls
    return reduced or item, shortfalls


def restored(group: Scenario, problem: Scenario, plan: Plan) -> Plan:
    """A plan for a part of `Reduction.problem`, as one for the same part of the scenario."""
    return plan if problem is group else tuple(map(_restored_item, group.items, problem.items, plan))


def _restored_item(item: Item, reduced: Item, plan: ItemPlan) -> ItemPlan:
    if item is reduced or item.market:
        return plan
    sent = plan.deliveries if reduced.waiting or not item.waiting else with_waiting_served_first(item, plan.deliveries)
    return replace(plan, demand=expand(item.demand, len(plan.demand)), deliveries=sent)

"""Starting from the result before an edit, so that only what changed is solved again."""

from dataclasses import replace

from lotwise.engine.incumbents import Group, Incumbents
from lotwise.model import Item, expand
from lotwise.model.links import unchanged_items
from lotwise.plan import ItemPlan, Plan
from lotwise.result import Result
from lotwise.search import Outcome

EARLIER_PLAN = "earlier-plan"


def carry_over(incumbents: Incumbents, previous: Result) -> None:
    """Unchanged groups keep their plan and bound. A changed group starts from its old plan, if that is still valid."""
    old, new = previous.scenario, incumbents.scenario
    if old.horizon != new.horizon or old.fuzzy or old.goals:
        return
    unchanged, earlier = unchanged_items(old, new), {item.name: row for row, item in enumerate(old.items)}
    kept: list[tuple[Group, Plan, list[int], str]] = []
    starts: list[tuple[Group, Outcome]] = []
    for group in incumbents.groups:
        items = group.scenario.items
        rows = [earlier[item.name] for item in items if item.name in earlier]
        plan = tuple([found for row in rows if (found := previous.items[row].plan)])
        if len(plan) != len(items):
            continue
        if group.positions[0] in unchanged:
            kept.append((group, plan, rows, previous.items[rows[0]].method or EARLIER_PLAN))
        elif all(len(item.suppliers) == len(found.orders) for item, found in zip(items, plan, strict=True)):
            starts.append((group, Outcome(tuple(map(_for_current_demand, items, plan)))))

    if previous.audit is not None:
        incumbents.adopt(previous.audit, kept)
    else:
        incumbents.accept(EARLIER_PLAN, [(group, Outcome(plan)) for group, plan, _, _ in kept])
    for group, _, rows, method in kept:
        group.method = method
        incumbents.learn(group, method, Outcome(bound=previous.items[rows[0]].bound))
    incumbents.accept(EARLIER_PLAN, starts, may_be_invalid=True)


def _for_current_demand(item: Item, plan: ItemPlan) -> ItemPlan:
    return plan if item.market else replace(plan, demand=expand(item.demand, len(plan.demand)), prices=None)

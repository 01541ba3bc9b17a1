"""Starting from the result before an edit, so that only what changed is solved again."""

from dataclasses import replace

from lotwise.engine.group import Group
from lotwise.engine.incumbents import Incumbents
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
    starts: list[tuple[Group, Plan]] = []
    for group in incumbents.groups:
        items = group.scenario.items
        rows = [earlier[item.name] for item in items if item.name in earlier]
        plan = tuple([found for row in rows if (found := previous.items[row].plan)])
        if len(plan) != len(items):
            continue
        if group.positions[0] in unchanged:
            kept.append((group, plan, rows, previous.items[rows[0]].method or EARLIER_PLAN))
        elif all(len(item.suppliers) == len(found.orders) for item, found in zip(items, plan, strict=True)):
            starts.append((group, tuple(map(_for_current_demand, items, plan))))

    if kept:
        _keep(incumbents, previous, kept)
    rejected = incumbents.offer(EARLIER_PLAN, starts)
    for group, _ in starts:
        if group not in rejected:
            incumbents.learn(group, EARLIER_PLAN, Outcome())


def _keep(incumbents: Incumbents, previous: Result, kept: list[tuple[Group, Plan, list[int], str]]) -> None:
    planned = previous.planned_part
    assert planned
    assert planned.audit
    row_of = {position: row for row, position in enumerate(previous.planned_positions)}
    candidates, bounds = [], []
    for group, plan, positions, method in kept:
        rows, bound = [row_of[position] for position in positions], previous.items[positions[0]].bound
        if planned.scenario.best_effort and not group.allows(planned.audit.shortfalls_of(rows)):
            if bound is None:
                continue  # It is not known that the plan has to fall so short.
            group.allow_any_shortfall()
        candidates.append((group, plan, rows, method))
        bounds.append(bound)
    incumbents.adopt(planned.audit, candidates)
    for (group, _, _, method), bound in zip(candidates, bounds, strict=True):
        incumbents.learn(group, method, Outcome(bound=bound))


def _for_current_demand(item: Item, plan: ItemPlan) -> ItemPlan:
    return plan if item.market else replace(plan, demand=expand(item.demand, len(plan.demand)), prices=None)

"""Starting from the result before an edit, so that only what changed is solved again."""

from dataclasses import replace

import numpy as np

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
    earlier = {item.name: row for row, item in enumerate(old.items)}
    known = ((earlier[item.name], item) for item in new.items if item.name in earlier)
    pinned = {row: item for row, item in known if _is_pinned_as_planned(item, old.items[row], previous.items[row].plan)}
    unchanged = unchanged_items(old.with_items(pinned) if pinned else old, new)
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


def _is_pinned_as_planned(item: Item, old: Item, plan: ItemPlan | None) -> bool:
    """Whether the only change is that some of the plan's own orders are pinned, as placing them does.

    That rules other plans out and lets none in, so the proof still holds.
    """
    if (
        item is old
        or plan is None
        or len(item.suppliers) != len(old.suppliers)
        or not any(s.pinned for s in item.suppliers)
    ):
        return False
    for supplier, before, orders in zip(item.suppliers, old.suppliers, plan.orders, strict=True):
        is_free, was_free = (np.isnan(expand(each.pinned, len(orders), np.nan)) for each in (supplier, before))
        if (is_free & ~was_free).any() or ((expand(supplier.pinned, len(orders)) != orders) & ~is_free).any():
            return False
    pairs = zip(item.suppliers, old.suppliers, strict=True)
    return replace(item, suppliers=tuple([replace(s, pinned=was.pinned, placed=was.placed) for s, was in pairs])) == old


def _for_current_demand(item: Item, plan: ItemPlan) -> ItemPlan:
    return plan if item.market else replace(plan, demand=expand(item.demand, len(plan.demand)), prices=None)

"""Starting from the result before an edit, so that only what changed is solved again."""

from dataclasses import replace

from lotwise.engine.board import Board, Group
from lotwise.engine.groups import independent_groups
from lotwise.model import Item, expand
from lotwise.plan import ItemPlan, Plan
from lotwise.result import Result
from lotwise.search import Outcome

EARLIER_PLAN = "earlier-plan"


def carry_over(board: Board, previous: Result) -> None:
    """Unchanged groups keep their plan and bound. A changed group starts from its old plan, if that is still valid."""
    old, new = previous.scenario, board.scenario
    if old.horizon != new.horizon or old.fuzzy or old.goals:
        return
    old_groups = {old.items[positions[0]].name: positions for positions in independent_groups(old)}
    same_resources = old.resources == new.resources
    kept: list[tuple[Group, Plan, tuple[int, ...], str]] = []
    starts: list[tuple[Group, Outcome]] = []
    for group in board.groups:
        items = group.scenario.items
        rows = old_groups.get(items[0].name, ())
        plan = tuple([found for row in rows if (found := previous.items[row].plan)])
        if len(plan) != len(items):
            continue
        if items == tuple([old.items[row] for row in rows]) and (same_resources or not group.resources()):
            kept.append((group, plan, rows, previous.items[rows[0]].method or EARLIER_PLAN))
        elif all(len(item.suppliers) == len(found.orders) for item, found in zip(items, plan, strict=True)):
            starts.append((group, Outcome(tuple(map(_for_current_demand, items, plan)))))

    if previous.audit is not None and same_resources:
        board.adopt(previous.audit, kept)
    else:
        board.accept(EARLIER_PLAN, [(group, Outcome(plan)) for group, plan, _, _ in kept])
    for group, _, rows, method in kept:
        group.method = method
        board.learn(group, method, Outcome(bound=previous.items[rows[0]].bound))
    board.accept(EARLIER_PLAN, starts, may_be_invalid=True)


def _for_current_demand(item: Item, plan: ItemPlan) -> ItemPlan:
    return plan if item.market else replace(plan, demand=expand(item.demand, len(plan.demand)), prices=None)

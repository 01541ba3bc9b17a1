"""The items that have no plan, and whether best effort would give them one."""

from dataclasses import replace

import numpy as np

from lotwise.model import Scenario, stack
from lotwise.model.links import independent_groups
from lotwise.plan import audit, replay_orders
from lotwise.result import Result, Status

MOST_CHECKED = 20


def groups_without_plan(result: Result) -> list[tuple[int, ...]]:
    groups = independent_groups(result.scenario)
    return [group for group in groups if result.items[group[0]].status == Status.INFEASIBLE]


def best_effort_helps(result: Result) -> bool:
    """Under best effort nothing need be ordered but the pins, so it helps unless those break a rule by themselves."""
    scenario = result.scenario
    if scenario.best_effort or any(cell.path[0] in ("fuzzy", "goals") for cell in result.cells):
        return False
    return any(_pins_are_valid(scenario.part(group)) for group in groups_without_plan(result)[:MOST_CHECKED])


def _pins_are_valid(group: Scenario) -> bool:
    if not group.has_pins:
        return True
    # Without its market an item sells nothing, which leaves the rules of its orders as they are.
    items = tuple([replace(item, market=None, demand=0) if item.market else item for item in group.items])
    pins = [np.array(stack([supplier.pinned for supplier in item.suppliers], group.horizon)) for item in items]
    return audit(replace(group.plain(), items=items, best_effort=True), tuple(map(replay_orders, items, pins))).valid

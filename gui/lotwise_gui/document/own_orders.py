"""The planner's own orders beside the solver's. A result of None stands for a stale one."""

import numpy as np

from lotwise.model import Flags
from lotwise.model.precision import ROUNDING
from lotwise.own_plan import replay
from lotwise.result import Result
from lotwise.week.moving_on import Plans
from lotwise_gui.document.state import ScenarioEntry


def plans_with_own_orders(entry: ScenarioEntry, result: Result | None) -> Plans | None:
    if result is None:
        return None
    own, tolerant = entry.own_orders, entry.scenario.fuzzy is not None
    return [
        replay(item, own[item.name], best.plan, tolerant) if item.name in own else best.plan
        for item, best in zip(entry.scenario.items, result.items, strict=True)
    ]


def own_changes(entry: ScenarioEntry, result: Result | None) -> dict[str, Flags]:
    """Returns, by item name, which of the own orders differ from the solver's. Without a result, all do."""
    best = dict(zip((item.name for item in entry.scenario.items), result.items, strict=True)) if result else {}
    return {
        name: np.abs(orders - plan.orders) > ROUNDING if best and (plan := best[name].plan) else orders >= 0
        for name, orders in entry.own_orders.items()
    }

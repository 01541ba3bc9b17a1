"""What a new order of the same goals did to the plan."""

from collections import Counter
from dataclasses import replace

import numpy as np

from lotwise.model import Scenario
from lotwise.model.precision import NEGLIGIBLE, ROUNDING
from lotwise.plan import goal_values
from lotwise.result import Result
from lotwise_gui.formatting import money, number, sentence
from lotwise_gui.panels.goals.measures import MEASURES, amount

MOST_ORDERS_LISTED = 6


def is_reordering(before: Scenario, after: Scenario) -> bool:
    same_goals = before.goals != after.goals and Counter(before.goals) == Counter(after.goals)
    return same_goals and replace(before, goals=after.goals) == after


def changed_figures(before: Result, after: Result) -> list[str]:
    """Returns a line for each goal whose value has changed, and one for the total cost if it is no goal."""
    assert before.audit
    assert after.audit
    values = zip(goal_values(after.scenario, before.audit), goal_values(after.scenario, after.audit), strict=True)
    lines = [
        f"{MEASURES[new.goal.measure].title}: {amount(new.goal, old.value)} → {amount(new.goal, new.value)}"
        for old, new in values
        if new.goal.measure != "cost" and _differ(old.value, new.value)
    ]
    for title, old, new in (
        ("Total cost", before.audit.cost, after.audit.cost),
        ("Revenue", before.audit.revenue, after.audit.revenue),
    ):
        if _differ(old, new):
            lines.append(f"{title}: {money(old)} → {money(new)}")
        elif lines and new:
            lines.append(f"{title} stays at {money(new)}")
    return list(dict.fromkeys(lines))


def changed_orders(before: Result, after: Result) -> list[str]:
    scenario, lines, count = after.scenario, list[str](), 0
    for item, old, new in zip(scenario.items, before.plan or (), after.plan or (), strict=True):
        changed = np.argwhere(~np.isclose(old.orders, new.orders, rtol=ROUNDING, atol=NEGLIGIBLE).T)
        count += len(changed)
        for period, supplier in changed[: MOST_ORDERS_LISTED - len(lines)].tolist():
            place = [item.name] * (len(scenario.items) > 1) + [scenario.period_name(period)]
            place += [item.suppliers[supplier].name] * (len(item.suppliers) > 1)
            quantities = f"{number(old.orders[supplier, period])} → {number(new.orders[supplier, period])}"
            where = ", ".join(place)
            lines.append(f"{where if len(scenario.items) > 1 else sentence(where)}: order {quantities}")
    return [*lines, f"and {number(count - len(lines))} more"] if count > len(lines) else lines


def _differ(old: float, new: float) -> bool:
    return abs(old - new) > NEGLIGIBLE + ROUNDING * abs(old)

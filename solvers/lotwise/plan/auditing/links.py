"""What a plan does with the links between items, of which shared resources are the only kind."""

import numpy as np

from lotwise.model import Cell, Scenario, expand, stack
from lotwise.model.links import Link
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import tolerance
from lotwise.plan.auditing.findings import LinkUse, ResourceLoad, Violation
from lotwise.plan.item_plan import Plan


def resource_loads(scenario: Scenario, plan: Plan) -> tuple[ResourceLoad, ...]:
    horizon, loads = scenario.horizon, []
    for resource in scenario.resources:
        users = [
            (supplier.uses[resource.name], item_plan.orders[index])
            for item, item_plan in zip(scenario.items, plan, strict=True)
            for index, supplier in enumerate(item.suppliers)
            if resource.name in supplier.uses
        ]
        orders = np.array([row for _, row in users], dtype=float).reshape(-1, horizon)
        setup = stack([usage.setup for usage, _ in users], horizon) * (orders > 0)
        run = stack([usage.unit for usage, _ in users], horizon) * orders
        loads.append(ResourceLoad(resource.name, expand(resource.capacity, horizon, np.inf), setup.sum(0), run.sum(0)))
    return tuple(loads)


def review_links(scenario: Scenario, plan: Plan) -> tuple[dict[Link, LinkUse], list[Violation]]:
    """The use of every link of the scenario, and the links' rules that the plan breaks."""
    uses: dict[Link, LinkUse] = {}
    overloads = []
    for position, load in enumerate(resource_loads(scenario, plan)):
        link, needed = Link("resources", load.name), load.setup + load.run
        uses[link] = load
        for period in np.flatnonzero(needed > load.capacity + tolerance(needed)).tolist():
            problem = f"the orders take {units(needed[period])}, but the capacity is {units(load.capacity[period])}."
            message = f"{load.name}, {scenario.period_name(period)}: {problem}"
            overloads.append(Violation(None, period, message, Cell(("resources", position, "capacity"), period), link))
    return uses, overloads

"""From quantities on the grid back to a plan."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lotwise.methods.everyday.problem import GridProblem
from lotwise.methods.everyday.sources import Supply, SupplyKind
from lotwise.model.series import rounded
from lotwise.plan import ItemPlan, replay_orders


def make_plan(problem: GridProblem, quantities: Mapping[Supply, int], waste: Mapping[Supply, int]) -> ItemPlan:
    """The plan that receives `quantities`, and serves demand from what is not set aside as `waste`."""
    item, step = problem.item, problem.step
    orders, set_aside = np.zeros((2, len(item.suppliers), problem.horizon))
    served, opening = problem.demand.copy(), list(item.opening_stock)
    for source, steps in quantities.items():
        wasted = waste.get(source, 0)
        if source.kind is SupplyKind.ORDER:
            placed = source.arrives - item.suppliers[source.position].lead_time
            orders[source.position, placed], set_aside[source.position, placed] = steps * step, wasted * step
        elif source.kind is SupplyKind.LOST_SALE:
            served[source.arrives] = max(round(served[source.arrives] - steps * step, 9), 0)
        elif wasted:
            kept = round((steps - wasted) * step, 9)
            opening[source.position] = replace(opening[source.position], quantity=kept, on_shelf=0)
    if tuple(opening) != item.opening_stock:
        item = replace(item, opening_stock=tuple(opening))
    deliveries = replay_orders(item, rounded(orders - set_aside), served).deliveries
    return ItemPlan(rounded(orders), problem.demand, deliveries)

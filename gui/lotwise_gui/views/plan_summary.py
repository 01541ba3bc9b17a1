"""The orders and the costs by period of many items together, from the audit. No Qt."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from lotwise.model import COST_PARTS, Floats, Ints, Scenario
from lotwise.plan import Plan, Trace, trace_items
from lotwise.plan.auditing.findings import shared_costs
from lotwise.plan.auditing.links import review_links

CELLS_A_STEP = 20_000  # Small steps let the window's thread run in between.


@dataclass(frozen=True, eq=False)
class OrderArrays:
    """Holds a plan's orders as arrays, each with an entry for every order."""

    item: Ints
    supplier: Ints
    number: Ints
    placed: Ints
    arrives: Ints
    expires: Floats
    quantity: Floats
    cost: Floats


@dataclass(frozen=True, eq=False)
class PlanSummary:
    scenario: Scenario
    orders: OrderArrays
    costs: Floats
    """There is a row for each of COST_PARTS, and a column for each period."""
    revenue: Floats

    @classmethod
    def of_trace(cls, scenario: Scenario, first: int, traced: Trace) -> Self:
        lots, bought = traced.lots, traced.lots.supplier >= 0
        orders = OrderArrays(
            item=lots.item[bought] + first,
            supplier=lots.supplier[bought],
            number=lots.number[bought],
            placed=lots.placed[bought],
            arrives=lots.arrives[bought],
            expires=lots.expires[bought],
            quantity=lots.quantity[bought],
            cost=traced.lot_costs[bought],
        )
        costs = np.array([traced.costs[part].sum(axis=0) for part in COST_PARTS])
        return cls(scenario, orders, costs, traced.revenue.sum(axis=0))

    @classmethod
    def of_plan(cls, scenario: Scenario, plan: Plan, given_up: Callable[[], bool] = lambda: False) -> Self | None:
        step, parts = max(1, CELLS_A_STEP // scenario.horizon), []
        for first in range(0, len(plan), step):
            if given_up():
                return None
            parts.append(cls.of_trace(scenario, first, trace_items(scenario, first, plan[first : first + step])))
        columns = zip(*(vars(part.orders).values() for part in parts), strict=True)
        costs = sum((part.costs for part in parts), shared_costs(review_links(scenario, plan)[0].values()))
        revenue = np.sum([part.revenue for part in parts], axis=0)
        return cls(scenario, OrderArrays(*map(np.concatenate, columns)), costs, revenue)

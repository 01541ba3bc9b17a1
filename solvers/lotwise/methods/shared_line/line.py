"""Items and the resources that they share, as arrays: a row an item, a column for the period of arrival.

Holding costs are folded into the other costs. A unit pays for being held from its arrival to the end of the
horizon, and the rest of that is refunded when it leaves. So the best source for a period is simply the
cheapest one so far.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lotwise.methods.shared_line.demand_lines import DemandLines, read_demand_lines
from lotwise.methods.single_item.netting import net_requirements, opening_arrivals
from lotwise.model import Flags, Floats, Ints, Scenario, stack
from lotwise.model.supplier import Usage


@dataclass(frozen=True, eq=False)
class Line:
    setup_cost: Floats
    unit_cost: Floats
    refund: Floats
    unavoidable_cost: float
    possible: Flags
    """Where an order can arrive."""
    demand: DemandLines
    opening_stock: Floats
    """Of items with a market, where it is a source with a limit. For the others it is netted from the demand."""
    lead_time: Ints
    setup_time: Floats
    """By item, period of arrival and resource, as is `unit_time`."""
    unit_time: Floats
    capacity: Floats
    """By period of placing and resource."""

    @property
    def shape(self) -> tuple[int, int]:
        items, horizon = self.possible.shape
        return items, horizon

    @cached_property
    def placed(self) -> Ints:
        """When each arrival is ordered. Those that would be too early wrap round, and are not `possible`."""
        return (np.arange(self.shape[1]) - self.lead_time[:, None]) % self.shape[1]

    @cached_property
    def stocked(self) -> Ints:
        return np.flatnonzero(self.opening_stock)

    @cached_property
    def limits(self) -> Floats:
        """All that ties decisions together: the capacities, then the opening stocks. Loads and tolls follow it."""
        return np.concatenate([self.capacity.ravel(), self.opening_stock[self.stocked]])

    @cached_property
    def usual_limits(self) -> Floats:
        """A size to measure each limit's overrun by."""
        capacity = np.tile(self.capacity.mean(axis=0), self.shape[1])
        return np.concatenate([np.where(capacity > 0, capacity, 1.0), self.opening_stock[self.stocked]])

    @cached_property
    def ceiling(self) -> float:
        """More than the best plan costs, if there is one. A bound that reaches it proves that there is none."""
        dearest = self.unit_cost.max(axis=1) @ self.demand.most.sum(axis=1)
        return float(1.01 * (self.unavoidable_cost + self.setup_cost.sum() + dearest) + 1)

    def time_tolls(self, tolls: Floats) -> Floats:
        """The tolls on capacity, by item, period of arrival and resource."""
        return tolls[: self.capacity.size].reshape(self.capacity.shape)[self.placed]

    def by_placing(self, table: Floats) -> Floats:
        """From each item's periods of arrival to those of placing."""
        moved = np.empty_like(table)
        moved[np.arange(len(table))[:, None], self.placed] = table
        return moved

    def without_costs(self) -> "Line":
        """Only the question whether the least demand fits."""
        free = np.zeros(self.shape)
        demand = self.demand.at_highest_prices()
        return replace(self, setup_cost=free, unit_cost=free, refund=free, unavoidable_cost=0.0, demand=demand)


def read_line(group: Scenario) -> Line:
    items, horizon = group.items, group.horizon
    suppliers = [item.suppliers[0] for item in items]
    lead_time = np.array([min(supplier.lead_time, horizon) for supplier in suppliers])
    placed = (np.arange(horizon) - lead_time[:, None]) % horizon
    priced = np.array([item.market is not None for item in items])

    def by_arrival(table: Floats) -> Floats:
        return np.take_along_axis(table, placed, axis=1)

    requirements = net_requirements(items, horizon)
    refund = np.cumsum(requirements.holding[:, ::-1], axis=1)[:, ::-1]
    opening_stock = opening_arrivals(items, horizon)[:, 0] * priced
    demand = read_demand_lines(items, requirements.net)

    used = {name for supplier in suppliers for name in supplier.uses}
    resources = [resource for resource in group.resources if resource.name in used]
    usages = [[supplier.uses.get(resource.name, Usage()) for supplier in suppliers] for resource in resources]
    setup_time = np.dstack([by_arrival(stack([usage.setup for usage in row], horizon)) for row in usages])
    unit_time = np.dstack([by_arrival(stack([usage.unit for usage in row], horizon)) for row in usages])
    capacity = stack([resource.capacity for resource in resources], horizon, np.inf).T
    heaviest = setup_time.max(axis=1).sum(axis=0) + demand.most.sum(axis=1) @ unit_time.max(axis=1)

    is_open = by_arrival(stack([supplier.capacity for supplier in suppliers], horizon, np.inf)) > 0
    return Line(
        setup_cost=by_arrival(stack([supplier.cost.fixed for supplier in suppliers], horizon)),
        unit_cost=by_arrival(stack([supplier.cost.unit for supplier in suppliers], horizon)) + refund,
        refund=refund,
        unavoidable_cost=float(requirements.unavoidable_holding.sum()),
        possible=is_open & (np.arange(horizon) >= lead_time[:, None]) & (setup_time <= capacity[placed]).all(axis=2),
        demand=demand,
        opening_stock=opening_stock,
        lead_time=lead_time,
        setup_time=setup_time,
        unit_time=unit_time,
        capacity=np.minimum(capacity, heaviest + 1),
    )

"""Items and the resources that they share, as arrays by item and period of arrival.

Holding costs are folded into the unit costs: a unit pays for being held from its arrival to the end of the horizon,
and gets `holding_credit` back when it is sold. So the best source for a period is the cheapest one so far.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotwise.methods.shared_line.linear_demand import LinearDemand, read_linear_demand
from lotwise.model import Flags, Floats, Ints, Scenario, stack
from lotwise.model.supplier import Usage
from lotwise.plan.lots import PossibleOrders
from lotwise.plan.netting import net_requirements, opening_arrivals


@dataclass(frozen=True, eq=False)
class SharedLine:
    setup_cost: Floats
    unit_cost: Floats
    holding_credit: Floats
    unavoidable_cost: float
    possible: Flags
    """Whether an order can arrive in the period."""
    demand: LinearDemand
    opening_stock: Floats
    """It is 0 for an item without a market, whose stock is netted from its demand."""
    lead_time: Ints
    setup_time: Floats
    """It is indexed by item, period of arrival and resource, as is `unit_time`."""
    unit_time: Floats
    capacity: Floats
    """It is indexed by order period and resource."""

    @property
    def shape(self) -> tuple[int, int]:
        items, horizon = self.possible.shape
        return items, horizon

    @cached_property
    def order_period(self) -> Ints:
        """The period in which each arrival is ordered. Those before the start wrap round, and are not `possible`."""
        return (np.arange(self.shape[1]) - self.lead_time[:, None]) % self.shape[1]

    @cached_property
    def stocked(self) -> Ints:
        return np.flatnonzero(self.opening_stock)

    @cached_property
    def limits(self) -> Floats:
        """The right-hand sides of the linking constraints: capacities, then opening stocks. Duals have this order."""
        return np.concatenate([self.capacity.ravel(), self.opening_stock[self.stocked]])

    @cached_property
    def limit_scales(self) -> Floats:
        """The typical size of each limit, against which its violation is measured."""
        capacity = np.tile(self.capacity.mean(axis=0), self.shape[1])
        return np.concatenate([np.where(capacity > 0, capacity, 1.0), self.opening_stock[self.stocked]])

    @cached_property
    def trivial_upper_bound(self) -> float:
        """It exceeds the cost of an optimal plan, so a lower bound that reaches it proves infeasibility."""
        dearest = self.unit_cost.max(axis=1) @ self.demand.most.sum(axis=1)
        return float(1.01 * (self.unavoidable_cost + self.setup_cost.sum() + dearest) + 1)

    def lagrangian_costs(self, duals: Floats) -> tuple[Floats, Floats]:
        """Returns the setup costs and the unit costs, with the time that they take charged at the duals."""
        rates = duals[: self.capacity.size].reshape(self.capacity.shape)[self.order_period]
        setup_charge, unit_charge = (self.setup_time * rates).sum(axis=2), (self.unit_time * rates).sum(axis=2)
        return self.setup_cost + setup_charge, self.unit_cost + unit_charge

    def by_order_period(self, table: Floats) -> Floats:
        """Re-indexes a table from periods of arrival to order periods."""
        moved = np.empty_like(table)
        moved[np.arange(len(table))[:, None], self.order_period] = table
        return moved

    def without_costs(self) -> "SharedLine":
        """Returns the feasibility problem of phase one: the least demand, and no costs or revenue."""
        free = np.zeros(self.shape)
        demand = self.demand.least_without_revenue()
        return replace(self, setup_cost=free, unit_cost=free, holding_credit=free, unavoidable_cost=0.0, demand=demand)


def read_line(group: Scenario) -> SharedLine:
    items, horizon = group.items, group.horizon
    suppliers = [item.suppliers[0] for item in items]
    orders = PossibleOrders(suppliers, horizon)
    lead_time = np.minimum(orders.lead_time, horizon)
    order_period = (np.arange(horizon) - lead_time[:, None]) % horizon
    priced = np.array([item.market is not None for item in items])

    def by_arrival(table: NDArray[Any]) -> NDArray[Any]:
        return np.take_along_axis(table, order_period, axis=1)

    requirements = net_requirements(items, horizon)
    holding_credit = np.cumsum(requirements.holding[:, ::-1], axis=1)[:, ::-1]
    opening_stock = opening_arrivals(items, horizon)[:, 0] * priced
    demand = read_linear_demand(items, requirements.net)

    used = {name for supplier in suppliers for name in supplier.uses}
    resources = [resource for resource in group.resources if resource.name in used]
    usages = [[supplier.uses.get(resource.name, Usage()) for supplier in suppliers] for resource in resources]
    setup_time = np.dstack([by_arrival(stack([usage.setup for usage in row], horizon)) for row in usages])
    unit_time = np.dstack([by_arrival(stack([usage.unit for usage in row], horizon)) for row in usages])
    capacity = stack([resource.capacity for resource in resources], horizon, np.inf).T
    heaviest = setup_time.max(axis=1).sum(axis=0) + demand.most.sum(axis=1) @ unit_time.max(axis=1)

    return SharedLine(
        setup_cost=by_arrival(orders.table(lambda supplier: supplier.cost.fixed)),
        unit_cost=by_arrival(orders.table(lambda supplier: supplier.cost.unit)) + holding_credit,
        holding_credit=holding_credit,
        unavoidable_cost=float(requirements.unavoidable_holding.sum()),
        possible=by_arrival(orders.is_open) & (setup_time <= capacity[order_period]).all(axis=2),
        demand=demand,
        opening_stock=opening_stock,
        lead_time=lead_time,
        setup_time=setup_time,
        unit_time=unit_time,
        capacity=np.minimum(capacity, heaviest + 1),
    )

"""Netting: what orders must bring once opening stock, incoming stock and safety stock are counted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Item, stack
from lotwise.model.series import rounded


@dataclass(frozen=True)
class NetRequirements:
    """A row an item. Without waste, a plan is valid exactly if its arrivals keep up with `net`."""

    demand: Floats
    net: Floats
    holding: Floats
    """The cost a unit and period."""
    stock: Floats
    """What is there at the end of each period even if `net` arrives just in time."""

    @property
    def unavoidable_holding(self) -> Floats:
        """For each item, the cost of that stock."""
        costs: Floats = (self.holding * self.stock).sum(axis=1)
        return costs


def net_requirements(items: Sequence[Item], horizon: int) -> NetRequirements:
    demand = np.array(stack([item.demand for item in items], horizon))
    holding = stack([item.holding_cost.unit for item in items], horizon)
    stocked = [row for row, item in enumerate(items) if starts_or_keeps_stock(item)]
    net, stock = demand.copy(), np.zeros(demand.shape)
    if stocked:
        theirs, due = [items[row] for row in stocked], demand[stocked]
        deficit = np.cumsum(due - opening_arrivals(theirs, horizon), axis=1)
        safety = np.array([item.safety_levels(horizon) for item in theirs])
        needed = np.maximum.accumulate(np.maximum(deficit + safety, 0), axis=1)
        steps = np.diff(needed, axis=1, prepend=0)
        # Rounding in the running sums must not call for an order of its own.
        noise = 1e-9 + 1e-15 * np.maximum.accumulate(np.abs(deficit), axis=1)
        net[stocked] = np.where(steps <= noise, 0, np.where(np.abs(steps - due) <= noise, due, rounded(steps)))
        stock[stocked] = needed - deficit
    return NetRequirements(demand, net, holding, stock)


def starts_or_keeps_stock(item: Item) -> bool:
    return bool(item.opening_stock or item.safety_stock)


def opening_arrivals(items: Sequence[Item], horizon: int) -> Floats:
    return np.array([item.opening_arrivals(horizon) for item in items])

"""Netting: what orders must bring, where nothing expires, once opening stock and safety stock are counted.

Where lots can expire, what is left of them is found by moving an `Inventory` through the periods instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Item, stack
from lotwise.model.precision import LAST_DIGIT, ROUNDING
from lotwise.model.series import rounded


class Netting:
    """Totals up to the end of each period. The periods run along the last axis, so it serves one item or many."""

    def __init__(self, demand: Floats, opening: Floats | float, safety: Floats | float) -> None:
        self.deficit: Floats = np.cumsum(demand - opening, axis=-1)
        """Demand less opening stock. Closing stock less backlog is all that orders have brought, less this."""
        self.needed: Floats = self.deficit + safety
        """What orders must have brought to end the period with its safety stock and no backlog."""

    @property
    def required(self) -> Floats:
        """The least that orders must have brought, if nothing has been late."""
        return np.maximum.accumulate(np.maximum(self.needed, 0), axis=-1)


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
        """For each item, the cost of holding `stock`."""
        return (self.holding * self.stock).sum(axis=1)


def net_requirements(items: Sequence[Item], horizon: int) -> NetRequirements:
    demand = np.array(stack([item.demand for item in items], horizon))
    holding = stack([item.holding_cost.unit for item in items], horizon)
    stocked = [row for row, item in enumerate(items) if starts_or_keeps_stock(item)]
    net, stock = demand.copy(), np.zeros(demand.shape)
    if stocked:
        theirs, due = [items[row] for row in stocked], demand[stocked]
        safety = np.array([item.safety_levels(horizon) for item in theirs])
        netting = Netting(due, opening_arrivals(theirs, horizon), safety)
        required = netting.required
        steps = np.diff(required, axis=1, prepend=0)
        # Rounding in the running sums must not call for an order of its own.
        error = ROUNDING + LAST_DIGIT * np.maximum.accumulate(np.abs(netting.deficit), axis=1)
        net[stocked] = np.where(steps <= error, 0, np.where(np.abs(steps - due) <= error, due, rounded(steps)))
        stock[stocked] = required - netting.deficit
    return NetRequirements(demand, net, holding, stock)


def starts_or_keeps_stock(item: Item) -> bool:
    return bool(item.opening_stock or item.safety_stock)


def opening_arrivals(items: Sequence[Item], horizon: int) -> Floats:
    return np.array([item.opening_arrivals(horizon) for item in items])

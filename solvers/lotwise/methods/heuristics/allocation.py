"""Işık's transportation table from production periods to demand periods, filled greedily (2014, 4.4 and 4.6.2)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.model import Item, expand, value_in
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import ROUNDING
from lotwise.model.series import rounded
from lotwise.plan import Deliveries, ItemPlan, lot_number


class IsikInstance:
    """One perishable item, made with a limited capacity and no lead time."""

    def __init__(self, item: Item, horizon: int) -> None:
        self.item, self.horizon, self.supplier = item, horizon, item.suppliers[0]
        self.demand: list[float] = expand(item.demand, horizon).tolist()
        self.capacity: list[float] = expand(self.supplier.capacity, horizon, math.inf).tolist()
        self.longest_delay = item.longest_delay(horizon)
        self._last_made, self._surviving = 0, [1.0]  # By age, for the period that was asked about last.

    @cached_property
    def costs(self) -> "_LotCosts":
        return _LotCosts(self.item, self.horizon)

    def surviving_share(self, made: int, due: int) -> float:
        """Returns what is left of a unit from period `made` when it serves period `due`, or 0 if it may not."""
        if due < made:
            return float(made - due <= self.longest_delay)
        if due - made >= value_in(self.supplier.shelf_life, made, math.inf):
            return 0.0
        if not self.item.decay_by_age:
            return 1.0
        if made != self._last_made:
            self._last_made, self._surviving = made, [1.0]
        for period in range(made + len(self._surviving) - 1, due):
            self._surviving.append(self._surviving[-1] * (1 - self.item.decay_rate(made, period)))
        return self._surviving[due - made]


@dataclass(frozen=True, slots=True)
class ProductionFlow:
    """`produced` units of period `made` are `delivered` units by the time that they meet the demand of `due`."""

    made: int
    due: int
    delivered: float
    produced: float


class Allocation:
    """`unused` starts as what each period may produce, and `unmet` as the demand of `periods`."""

    def __init__(self, instance: IsikInstance, production: dict[int, float], periods: range) -> None:
        self._instance, self.unused = instance, dict(production)
        self.unmet = {due: instance.demand[due] for due in periods}
        self.flows: list[ProductionFlow] = []

    def serve(self, made: int, dues: Iterable[int], most: float = math.inf) -> None:
        """Meets the demand of `dues` in turn from period `made`, with no more than `most` for each."""
        for due in dues:
            if self.unused[made] <= ROUNDING:
                return
            if self.unmet.get(due, 0) > ROUNDING and (share := self._instance.surviving_share(made, due)):
                delivered = min(self.unmet[due], self.unused[made] * share, most)
                self.unmet[due] -= delivered
                self.unused[made] -= delivered / share
                self.flows.append(ProductionFlow(made, due, delivered, delivered / share))

    def first_unmet(self) -> int | None:
        return next((due for due, quantity in self.unmet.items() if quantity > ROUNDING), None)

    def cost(self) -> float:
        """Adds up the flows' costs lot by lot, which is exact if the item's holding and backlog costs are linear."""
        item, costs, total = self._instance.item, self._instance.costs, 0.0
        for made in self.unused:
            delivered: dict[int, float] = {}
            stock = sum(flow.produced for flow in self.flows if flow.made == made)
            total += costs.production.cost(made, stock)
            for flow in self.flows:
                if flow.made == made:
                    delivered[flow.due] = delivered.get(flow.due, 0) + flow.delivered
            for due, quantity in delivered.items():
                if due < made:
                    stock -= quantity
                    total += costs.backlog(made, due, quantity)
            for period in range(made, max(delivered, default=made)):
                stock -= delivered.get(period, 0)
                lost = stock * item.decay_rate(made, period)
                total += costs.holding(made, period, stock) + value_in(item.disposal_cost, period) * lost
                stock -= lost
        return float(total)


class _LotCosts:
    def __init__(self, item: Item, horizon: int) -> None:
        self.production = CostCurve(item.suppliers[0].cost, horizon)
        self._holding = CostCurve(item.holding_cost, horizon)
        self._backlog = CostCurve(item.backlog_cost, horizon) if item.backlog_cost else None
        self._by_age = [CostCurve(curve, horizon) for curve in item.holding_by_age]
        self._by_delay = [CostCurve(curve, horizon) for curve in item.backlog_by_delay]

    def backlog(self, made: int, due: int, quantity: float) -> float:
        by_delay = self._by_delay[made - due - 1].cost(due, quantity) if self._by_delay else 0.0
        return by_delay + sum(self._backlog.cost(t, quantity) for t in range(due, made) if self._backlog)

    def holding(self, made: int, period: int, stock: float) -> float:
        by_age, stock = self._by_age, max(stock, 0.0)  # Rounding can leave the stock just below 0.
        aged = by_age[min(period - made, len(by_age) - 1)].cost(made, stock) if by_age else 0.0
        return aged + self._holding.cost(period, stock)


def plan_of(instance: IsikInstance, flows: Iterable[ProductionFlow]) -> ItemPlan:
    orders, rows = np.zeros((1, instance.horizon)), []
    for flow in flows:
        orders[0, flow.made] += flow.produced
        rows.append((lot_number(instance.item, 0, flow.made), max(flow.made, flow.due), flow.due, flow.delivered))
    return ItemPlan(rounded(orders), np.array(instance.demand), Deliveries.from_rows(rows))

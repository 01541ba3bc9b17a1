"""An item's orders while they are being decided, and what its suppliers and resources still allow."""

import math

import numpy as np

from lotwise.model import Floats, Item, Scenario, expand, value_in
from lotwise.model.cost_curve import CostCurve
from lotwise.model.packs import order_multiple
from lotwise.model.precision import ROUNDING, round_down, round_up

FreeTime = dict[str, list[float]]
"""What is left of each shared resource, by period."""


def free_time(scenario: Scenario) -> FreeTime:
    return {each.name: expand(each.capacity, scenario.horizon, math.inf).tolist() for each in scenario.resources}


class OrderBook:
    """Starts with the pinned orders. `source` is a supplier's position in the item's list."""

    def __init__(self, item: Item, horizon: int, free: FreeTime) -> None:
        self.suppliers = item.suppliers
        self.quantities = [[0.0] * horizon for _ in item.suppliers]
        self.prices = [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
        self._free = free
        self._multiples = [order_multiple(item, supplier) for supplier in item.suppliers]
        for source, supplier in enumerate(item.suppliers):
            for placed in range(horizon if supplier.pinned else 0):
                self.write(source, placed, value_in(supplier.pinned, placed))

    def write(self, source: int, placed: int, quantity: float) -> None:
        before, self.quantities[source][placed] = self.quantities[source][placed], quantity
        for name, usage in self.suppliers[source].uses.items():
            setups = (quantity > 0) - (before > 0)
            taken = setups * value_in(usage.setup, placed) + (quantity - before) * value_in(usage.unit, placed)
            self._free[name][placed] -= taken

    def raised(self, source: int, placed: int, more: float) -> float:
        """The allowed order that comes nearest to adding `more`, rounding up. It may be the present one."""
        supplier, present = self.suppliers[source], self.quantities[source][placed]
        if value_in(supplier.pinned, placed, -1) >= 0:
            return present
        least, most = value_in(supplier.min_order, placed), self._most(source, placed)
        quantity = round_up(max(present + more, least), self._multiples[source])
        if quantity > most + ROUNDING:
            quantity = round_down(most, self._multiples[source])
        return quantity if quantity >= least - ROUNDING and quantity > present + ROUNDING else present

    def added_cost(self, source: int, placed: int, quantity: float) -> float:
        supplier, present = self.suppliers[source], self.quantities[source][placed]
        packs = (quantity - present) / (supplier.pack_size or math.inf)
        curve = self.prices[source].cost(placed, quantity) - self.prices[source].cost(placed, present)
        return float(curve) + packs * value_in(supplier.pack_cost, placed)

    def table(self) -> Floats:
        return np.array(self.quantities)

    def _most(self, source: int, placed: int) -> float:
        supplier, present = self.suppliers[source], self.quantities[source][placed]
        most = min(value_in(supplier.capacity, placed, math.inf), supplier.cost.last_point)
        for name, usage in supplier.uses.items():
            free = self._free[name][placed] - (0 if present else value_in(usage.setup, placed))
            if free < -ROUNDING:
                return present
            if unit := value_in(usage.unit, placed):
                most = min(most, present + max(free, 0) / unit)
        return most

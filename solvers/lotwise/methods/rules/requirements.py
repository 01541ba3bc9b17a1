"""Net requirements and their costs: all that a textbook rule looks at."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from lotwise.methods.rules.store import Store
from lotwise.model import Floats, Item, Supplier, value_in
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import SOLVER_TOLERANCE, round_up
from lotwise.plan.inventory import Inventory


class Requirements:
    """A lot is a range of periods: it arrives in `start` and covers the needs before `end`.

    In each period, the order cost and shelf life are those of the supplier from whom it is best to buy regularly.
    """

    def __init__(self, store: Store) -> None:
        item, self.horizon = store.item, store.horizon
        self.need = _net_needs(store)
        self.average = sum(store.demand) / self.horizon
        typical = self.average or 1.0
        self.holding: list[float] = _holding_rates(item, self.horizon, typical).tolist()
        self.setup: list[float] = []
        lives = []
        # A lot cannot be the safety stock at the end of its last usable period.
        spent, everything = any(store.safety), sum(self.need)
        for period, holding in enumerate(self.holding):
            supplier = _regular_supplier(store, period, _Buying(typical, everything, holding))
            placed = max(period - supplier.lead_time, 0)
            self.setup.append(value_in(supplier.cost.fixed, placed))
            lives.append(value_in(supplier.shelf_life, placed, self.horizon + 1) - spent)
        self.latest_end = [min(start + max(int(life), 1), self.horizon) for start, life in enumerate(lives)]
        self._held = [0.0, *accumulate(self.holding)]
        self._needed = [0.0, *accumulate(self.need)]
        self._weighted = [0.0, *accumulate(need * held for need, held in zip(self.need, self._held, strict=False))]

    def quantity(self, start: int, end: int) -> float:
        return self._needed[end] - self._needed[start]

    def carrying_rate(self, start: int, period: int) -> float:
        """The cost of keeping one unit from `start` for the need of `period`."""
        return self._held[period] - self._held[start]

    def carrying(self, start: int, end: int) -> float:
        return self._weighted[end] - self._weighted[start] - self._held[start] * self.quantity(start, end)

    def cost(self, start: int, end: int) -> float:
        """The cost of ordering and holding one lot. Infinite if it would not keep."""
        return self.setup[start] + self.carrying(start, end) if end <= self.latest_end[start] else math.inf

    def next_need(self, period: int) -> int:
        """The first period from this one on that needs anything, or the horizon."""
        while period < self.horizon and not self.need[period]:
            period += 1
        return period

    @cached_property
    def economic_quantity(self) -> float:
        """Harris's square root, on the average costs and demand, and at most all that is needed."""
        everything, holding = self._needed[-1], sum(self.holding)
        return min(math.sqrt(2 * sum(self.setup) * self.average / holding), everything) if holding else everything


def _net_needs(store: Store) -> list[float]:
    """What opening stock and pinned orders leave uncovered, safety stock included."""
    needs, inventory, missed, covered = [], Inventory(store.item), 0.0, 0.0
    for period in range(store.horizon):
        closing = store.close(period, inventory)
        inventory = closing.inventory
        missed += closing.overdue + inventory.give_up(before=period + 1)
        more = missed + closing.below_safety - covered
        needs.append(more if more > SOLVER_TOLERANCE else 0.0)
        covered += needs[-1]
    return needs


@dataclass(frozen=True)
class _Buying:
    """Steady demand of `average` a period and `everything` in all, at a `holding` cost a unit and period."""

    average: float
    everything: float
    holding: float

    def cost_a_unit(self, supplier: Supplier, price: CostCurve, placed: int) -> float:
        """When buying the supplier's economic lots. Infinite if it cannot deliver even one period's demand."""
        most = min(value_in(supplier.capacity, max(placed, 0), math.inf), supplier.cost.last_point)
        if placed < 0 or most < self.average:
            return math.inf
        setup, life = value_in(supplier.cost.fixed, placed), value_in(supplier.shelf_life, placed, math.inf)
        economic = math.sqrt(2 * setup * self.average / self.holding) if self.holding else math.inf
        useful = max(min(self.everything, life * self.average), self.average)
        lot = max(min(economic, useful), self.average, value_in(supplier.min_order, placed))
        lot = min(round_up(lot, supplier.pack_size or 0), most) or self.average
        packing = value_in(supplier.pack_cost, placed) * lot / (supplier.pack_size or math.inf)
        used = min(lot, useful)
        return (price.cost(placed, lot) + packing) / used + self.holding * (used / self.average - 1) / 2


def _regular_supplier(store: Store, arrives: int, buying: _Buying) -> Supplier:
    """The cheapest to buy from regularly. Pricing one period's demand would always favour a low order cost."""
    suppliers = store.item.suppliers
    if len(suppliers) == 1:
        return suppliers[0]
    offers = zip(suppliers, store.book.prices, strict=True)
    costs = [buying.cost_a_unit(supplier, price, arrives - supplier.lead_time) for supplier, price in offers]
    return suppliers[costs.index(min(costs))]


def _holding_rates(item: Item, horizon: int, quantity: float) -> Floats:
    """For each period, the cost a unit of keeping this quantity where it arrives."""
    rates = np.zeros(horizon)
    for curve in (item.back_room.holding_cost if item.back_room else item.holding_cost, *item.holding_by_age[:1]):
        size = min(quantity, curve.last_point)
        rates += CostCurve(curve, horizon).cost(np.arange(horizon), np.full(horizon, size)) / size
    return rates

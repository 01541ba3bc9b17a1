"""How the plan after moving on differs from the plan before."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np

from lotwise.model import Floats, Item, Scenario, stack
from lotwise.model.precision import SOLVER_TOLERANCE
from lotwise.plan import ItemPlan
from lotwise.week.moving_on import Plans


@dataclass(frozen=True, eq=False)
class EarlierOrders:
    """The orders of the plan before moving on, by item name. Of the periods that passed, only those not placed."""

    orders: Mapping[str, Floats]
    periods: int
    """How far the plan has moved on since."""

    @classmethod
    def of(cls, scenario: Scenario, plans: Plans, periods: int, *, proposals_placed: bool) -> Self:
        orders = {}
        for item, plan in zip(scenario.items, plans, strict=True):
            if plan:
                table = orders[item.name] = plan.orders.copy()
                if proposals_placed:
                    table[:, :periods] = 0
                elif any(supplier.pinned is not None for supplier in item.suppliers):
                    pins = stack([supplier.pinned for supplier in item.suppliers], scenario.horizon)
                    table[:, :periods] *= pins[:, :periods] == 0
        return cls(orders, periods)


class OrderChange(NamedTuple):
    """Periods count from the new start. For a new order or one that is gone, both are the same."""

    item: int
    supplier: int
    period: int
    quantity: float
    old_period: int
    old_quantity: float

    @property
    def kind(self) -> Literal["new", "gone", "moved", "more", "less"]:
        if self.period != self.old_period:
            return "moved"
        if not (self.quantity and self.old_quantity):
            return "new" if self.quantity else "gone"
        return "more" if self.quantity > self.old_quantity else "less"


def order_changes(earlier: EarlierOrders, scenario: Scenario, plans: Plans) -> list[OrderChange]:
    """The changes, soonest first. What is ordered only for the newly added periods is no change."""
    changes: list[OrderChange] = []
    for position, (item, plan) in enumerate(zip(scenario.items, plans, strict=True)):
        old = earlier.orders.get(item.name)
        if plan and old is not None and old.shape == plan.orders.shape and earlier.periods < scenario.horizon:
            changes += _of_item(position, item, plan, old, earlier.periods)
    return sorted(changes, key=lambda change: min(change.period, change.old_period))


def _of_item(position: int, item: Item, plan: ItemPlan, old: Floats, periods: int) -> Iterator[OrderChange]:
    shared, sent = old.shape[1] - periods, plan.deliveries
    late = sent.for_period >= shared
    by_lot = np.bincount(sent.lot[late], sent.quantity[late], len(item.opening_stock) + old.size)
    for_new_periods = by_lot[len(item.opening_stock) :].reshape(-1, len(old)).T
    for index, supplier in enumerate(item.suppliers):
        before, now, added = old[index].tolist(), plan.orders[index].tolist(), for_new_periods[index].tolist()
        unpaired = None
        for period in range(-periods, shared - supplier.lead_time):
            was, quantity = before[period + periods], now[period] if period >= 0 else 0.0
            if not (was or quantity):
                continue
            change = OrderChange(position, index, period, quantity, period, was)
            if _same(was, quantity) or (quantity and _same(was, quantity - added[period])):
                yield from [unpaired] if unpaired else []
                unpaired = None
            elif unpaired and {unpaired.kind, change.kind} == {"new", "gone"}:
                new, gone = (change, unpaired) if quantity else (unpaired, change)
                yield new._replace(old_period=gone.period, old_quantity=gone.old_quantity)
                unpaired = None
            else:
                yield from [unpaired] if unpaired else []
                unpaired = change
        yield from [unpaired] if unpaired else []


def _same(one: float, other: float) -> bool:
    return abs(one - other) <= SOLVER_TOLERANCE * max(1.0, one)

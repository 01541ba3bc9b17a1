"""How each period ends under the orders so far, in a form that can be wound back when an earlier order changes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lotwise.methods.rules.order_book import OrderBook
from lotwise.model import Item, expand
from lotwise.model.precision import SOLVER_TOLERANCE
from lotwise.plan.inventory import Delivery, Inventory, opening_lots
from lotwise.plan.replay import ordered_lot


class Closing(NamedTuple):
    """The end of a period."""

    inventory: Inventory
    deliveries: Sequence[Delivery] = ()
    overdue: float = 0.0
    """Demand that was not delivered and can wait no longer."""
    below_safety: float = 0.0
    overfull: bool = False

    @property
    def shortfall(self) -> float:
        """What an order would have had to add for the period to end with nothing missing."""
        return self.overdue + self.below_safety + sum([quantity for _, quantity in self.inventory.waiting])


class Store:
    """Closes periods under the orders in `book`. Where demand may wait or be lost, it keeps the safety stock back."""

    def __init__(self, item: Item, demand: Sequence[float], book: OrderBook) -> None:
        self.item, self.demand, self.book = item, demand, book
        self.horizon = horizon = len(demand)
        self.safety: list[float] = item.safety_levels(horizon).tolist()
        self.limit: list[float] = expand(item.max_stock, horizon, math.inf).tolist()
        self._delay, self._opening = item.longest_delay(horizon + len(item.waiting)), opening_lots(item)
        self._may_withhold = self._delay > 0 or item.lost_sale_cost is not None

    def close(self, period: int, before: Inventory) -> Closing:
        inventory, deliveries, safety = before.carried_into(period), list[Delivery](), self.safety[period]
        for lot in self._opening.get(period, ()):
            inventory.receive(lot)
        for source, supplier in enumerate(self.item.suppliers):
            placed = period - supplier.lead_time
            if placed >= 0 and (quantity := self.book.quantities[source][placed]):
                inventory.receive(ordered_lot(self.item, source, placed, quantity))
        spare = max(inventory.stock_after(period) - safety, 0.0) if self._may_withhold and safety else math.inf
        inventory.deliver(period, self.demand[period], deliveries, spare=spare)
        stock = inventory.stock_after(period)
        inventory.decay(period)
        overdue = inventory.give_up(before=period + 1 - self._delay * (period + 1 < self.horizon))
        overfull = stock > self.limit[period] + SOLVER_TOLERANCE
        return Closing(inventory, deliveries, overdue, max(safety - stock, 0.0), overfull)

"""One item's stock, period by period, in a form that can be wound back when an earlier order changes."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lotwise.methods.rules.order_book import ROUNDING, OrderBook
from lotwise.model import Item, expand, value_in
from lotwise.plan import lot_number
from lotwise.plan.replay import place_in_line


class Lot(NamedTuple):
    place_in_line: tuple[float, float, int]
    number: int
    arrives: int
    expires: float
    stock: float


class Closing(NamedTuple):
    """How a period ended. `waiting` pairs a period with its demand that may still be delivered."""

    lots: Sequence[Lot] = ()
    waiting: Sequence[tuple[int, float]] = ()
    deliveries: Sequence[tuple[int, int, int, float]] = ()
    stock: float = 0.0
    overdue: float = 0.0
    """Demand that was not delivered and can wait no longer."""
    below_safety: float = 0.0
    overfull: bool = False

    @property
    def shortfall(self) -> float:
        """What an order would have had to add for the period to end with nothing missing."""
        return self.overdue + self.below_safety + sum([quantity for _, quantity in self.waiting])


def decay_rate(item: Item, arrives: int, period: int) -> float:
    rates = item.decay_by_age
    return value_in(rates[min(period - arrives, len(rates) - 1)], arrives) if rates else 0.0


class Store:
    """Serves the oldest demand first. Where demand may wait or be lost, it stops at the safety stock."""

    def __init__(self, item: Item, demand: Sequence[float], book: OrderBook) -> None:
        self.item, self.demand, self.book = item, demand, book
        self.horizon = horizon = len(demand)
        self.safety: list[float] = item.safety_levels(horizon).tolist()
        self.limit: list[float] = expand(item.max_stock, horizon, math.inf).tolist()
        self._delay = item.longest_delay(horizon)
        self._may_withhold = self._delay > 0 or item.lost_sale_cost is not None
        self._opening: dict[int, list[Lot]] = defaultdict(list)
        for number, lot in enumerate(item.opening_stock):
            self._opening[lot.arrives - 1].append(
                self._lot(number, -1, lot.arrives - 1, lot.shelf_life or math.inf, lot.quantity)
            )

    def close(self, period: int, before: Closing) -> Closing:
        lots = sorted([*before.lots, *self._arrivals(period)])
        waiting = [*before.waiting, (period, self.demand[period])] if self.demand[period] else [*before.waiting]
        deliveries = self._deliver(period, lots, waiting)
        lots = [lot for lot in lots if lot.expires > period and lot.stock > ROUNDING]
        stock = sum([lot.stock for lot in lots])
        if self.item.decay_by_age:
            lots = [lot._replace(stock=lot.stock * (1 - decay_rate(self.item, lot.arrives, period))) for lot in lots]
        overdue = 0.0
        while waiting and (waiting[0][0] + self._delay <= period or period == self.horizon - 1):
            overdue += waiting.pop(0)[1]
        below_safety = max(self.safety[period] - stock, 0.0)
        return Closing(lots, waiting, deliveries, stock, overdue, below_safety, stock > self.limit[period] + 1e-7)

    def _lot(self, number: int, source: int, arrives: int, life: float, quantity: float) -> Lot:
        expires = arrives + life - 1
        return Lot(place_in_line(self.item, arrives, expires, source), number, arrives, expires, quantity)

    def _arrivals(self, period: int) -> list[Lot]:
        lots = list(self._opening.get(period, ()))
        for source, supplier in enumerate(self.item.suppliers):
            placed = period - supplier.lead_time
            if placed >= 0 and (quantity := self.book.quantities[source][placed]):
                life = value_in(supplier.shelf_life, placed, math.inf)
                lots.append(self._lot(lot_number(self.item, source, placed), source, period, life, quantity))
        return lots

    def _deliver(
        self, period: int, lots: list[Lot], waiting: list[tuple[int, float]]
    ) -> list[tuple[int, int, int, float]]:
        """Takes what it delivers out of `lots` and `waiting`."""
        item, deliveries, spare = self.item, [], math.inf
        if self._may_withhold and self.safety[period]:
            spare = max(sum([lot.stock for lot in lots if lot.expires > period]) - self.safety[period], 0.0)
        for position, lot in enumerate(lots):
            if not waiting:
                break
            usable = min(lot.stock, spare) if lot.expires > period else lot.stock
            usable, drawn = math.floor(usable + 1e-7) if item.whole_units else usable, 0.0
            while waiting and usable - drawn > ROUNDING:
                due, wanted = waiting.pop(0)
                taken = wanted if wanted <= usable - drawn + ROUNDING else round(usable - drawn, 9)
                deliveries.append((lot.number, period, due, taken))
                drawn += taken
                if wanted - taken > ROUNDING:
                    waiting.insert(0, (due, round(wanted - taken, 9)))
            lots[position] = Lot(*lot[:4], lot.stock - drawn)
            spare -= drawn if lot.expires > period else 0
            if lot.stock - drawn > 1e-7 and item.consumption != "any" and not item.back_room:
                break  # What is left of this lot stands in the way of those behind it.
        return deliveries

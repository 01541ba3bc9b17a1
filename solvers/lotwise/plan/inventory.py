"""One item's lots on hand and its waiting demand, moved on period by period as a shop would."""

import math
from bisect import insort
from collections import deque
from typing import NamedTuple, Self

from lotwise.model import Item
from lotwise.model.precision import NEGLIGIBLE, SOLVER_TOLERANCE
from lotwise.plan.lots import arrival_turn, consumption_key

Delivery = tuple[int, int, int, float]
"""A lot's number, the period, the period whose demand is served, and the quantity."""


class Lot(NamedTuple):
    """Lots sort in the order in which they are used."""

    key: tuple[float, float]
    supplier: int
    number: int
    arrives: int
    expires: float
    quantity: float

    @classmethod
    def of(cls, item: Item, supplier: int, number: int, arrives: int, expires: float, quantity: float) -> Self:
        return cls(consumption_key(item.consumption, arrives, expires), supplier, number, arrives, expires, quantity)


def opening_lots(item: Item) -> dict[int, list[Lot]]:
    """The opening stock, by the period in which it arrives."""
    arriving: dict[int, list[Lot]] = {}
    for number, stated in enumerate(item.opening_stock):
        lot = Lot.of(item, arrival_turn(item, stated), number, stated.arrived, stated.expires, stated.quantity)
        arriving.setdefault(stated.arrives - 1, []).append(lot)
    return arriving


def waiting_demand(item: Item) -> list[tuple[int, float]]:
    """The demand that waits at the start, oldest first, each with its period, which is negative."""
    return (
        [(-waited, quantity) for waited, quantity in enumerate(item.waiting, 1) if quantity][::-1]
        if item.waiting
        else []
    )


class Inventory:
    """In each period, call `receive`, `deliver` and `decay`, in that order."""

    __slots__ = ("_item", "_left", "_lots", "waiting")

    def __init__(self, item: Item) -> None:
        self._item = item
        self._lots: list[Lot] = []
        self._left: dict[int, float] = {}  # By the lot's number.
        self.waiting: deque[tuple[int, float]] = deque(waiting_demand(item))
        """Each period whose demand is not all delivered, oldest first, with what is missing."""

    def carried_into(self, period: int) -> "Inventory":
        """A copy, without the lots that have expired before the period."""
        copy = Inventory(self._item)
        copy._lots = [lot for lot in self._lots if lot.expires >= period]
        copy._left, copy.waiting = {lot.number: self._left[lot.number] for lot in copy._lots}, self.waiting.copy()
        return copy

    def stock_after(self, period: int) -> float:
        """What is on hand and does not expire in the period."""
        return sum([self._left[lot.number] for lot in self._lots if lot.expires > period])

    def receive(self, lot: Lot) -> None:
        insort(self._lots, lot)
        self._left[lot.number] = lot.quantity

    def deliver(
        self, period: int, demand: float, rows: list[Delivery], most: float = math.inf, spare: float = math.inf
    ) -> None:
        """Serves the oldest demand first, and notes each delivery in `rows`.

        It delivers at `most` so much in all, and no more than `spare` from the lots that outlast the period.
        """
        item, lots, waiting, position = self._item, self._lots, self.waiting, 0
        if demand > 0:
            waiting.append((period, demand))
        while waiting and position < len(lots) and most > SOLVER_TOLERANCE:
            _, _, number, _, expires, _ = lots[position]
            left = self._left[number] if expires >= period else 0.0
            usable = left if left < most else most  # Faster than `min`, in a loop that every plan goes through.
            if spare < usable and expires > period:
                usable = spare
            if item.whole_units:
                usable = math.floor(usable + SOLVER_TOLERANCE)
            if usable > SOLVER_TOLERANCE:
                for_period, wanted = waiting.popleft()
                taken = wanted if wanted <= usable + SOLVER_TOLERANCE else round(usable, 9)
                rows.append((number, period, for_period, taken))
                self._left[number] = left = left - taken
                most -= taken
                if expires > period:
                    spare -= taken
                if wanted - taken > SOLVER_TOLERANCE:
                    waiting.appendleft((for_period, round(wanted - taken, 9)))
            elif left > NEGLIGIBLE and item.consumption != "any" and not item.back_room:
                return  # What is left of this lot can be neither delivered nor skipped.
            elif left > SOLVER_TOLERANCE:
                position += 1
            if left <= SOLVER_TOLERANCE:
                del lots[position]

    def give_up(self, before: int) -> float:
        """Drops the demand of earlier periods that still waits, and says how much that was."""
        dropped = 0.0
        while self.waiting and self.waiting[0][0] < before:
            dropped += self.waiting.popleft()[1]
        return dropped

    def decay(self, period: int) -> None:
        for lot in self._lots if self._item.decay_by_age else ():
            self._left[lot.number] *= 1 - self._item.decay_rate(lot.arrives, period)

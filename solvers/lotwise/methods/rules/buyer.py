"""Walks through the periods as a buyer does: when stock would run short, order by the rule."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.methods.rules.order_book import FreeTime, OrderBook, free_time
from lotwise.methods.rules.requirements import Requirements
from lotwise.methods.rules.stop_rules import Schedule
from lotwise.methods.rules.store import Closing, Store
from lotwise.model import Feature, Floats, Item, Scenario, Supplier, value_in
from lotwise.model.features import BASE_FEATURES, OBJECTIVES, OLDER_STOCK
from lotwise.model.precision import SOLVER_TOLERANCE, round_up
from lotwise.plan import ItemPlan, Plan
from lotwise.plan.inventory import Inventory
from lotwise.plan.replay import plan_from_deliveries

COVERED = BASE_FEATURES - OBJECTIVES | OLDER_STOCK | {Feature.WAITING_DEMAND}
MOST_RAISES = 200  # How often orders are raised for one period's shortfall.
MOST_FAILURES = 12  # How many raises may turn out not to help with it.


@dataclass(frozen=True)
class Policy:
    """How much to order. With nothing set, it is lot for lot."""

    schedule: Schedule | None = None
    """Says which periods a lot covers."""
    least: Callable[[Requirements], float] | None = None
    """Gives the smallest order, as far as it can be stored and used."""
    multiple: Callable[[Item, Supplier, int], float] | None = None
    """Gives the quantity that an order placed in a period must be a multiple of."""
    patient: bool = False
    """Lets demand wait as long as it may, and be lost where that is allowed."""
    bias: Callable[[], float] | None = None
    """Draws a factor on the price of each offer, to vary the choice of supplier."""


def walk(group: Scenario, demands: Sequence[Floats], policy: Policy, should_stop: Callable[[], bool]) -> Plan | None:
    """A plan that may still break rules, or None if stopped.

    Items that share a resource all get what a period needs before any orders ahead.
    """
    free, buyers = free_time(group), list[_Buyer]()
    for item, demand in zip(group.items, demands, strict=True):
        if should_stop():
            return None
        buyers.append(_Buyer(item, demand, policy, free))
    for period in range(group.horizon):
        for buyer in buyers:
            if not buyer.cover(period, should_stop, shares=len(buyers) > 1):
                return None
        for buyer in buyers:
            if should_stop():
                return None
            buyer.top_up(period)
    return tuple([buyer.plan() for buyer in buyers])


@dataclass(frozen=True, order=True)
class _Offer:
    """Raising one order to `quantity`, and what that costs for each unit that is wanted."""

    unit_cost: float
    source: int
    placed: int
    quantity: float


class _Buyer:
    """Orders as late as possible. Where capacity or a closed supplier prevents that, it raises earlier orders."""

    def __init__(self, item: Item, demand: Floats, policy: Policy, free: FreeTime) -> None:
        self._item, self._policy = item, policy
        self._book = OrderBook(item, len(demand), free)
        self._store = Store(item, demand.tolist(), self._book)
        self._needs = Requirements(self._store) if policy.schedule or policy.least else None
        self._closings = [Closing(Inventory(item))]  # The closing of period t is at t + 1.
        self._ends: Iterator[int] = iter(())
        self._next_order = -1
        self._open: list[int] = []  # The periods in which more may still be able to arrive.
        self._put_off = 0.0  # The shortfall that this period's order has met without regard to the policy.

    def cover(self, period: int, should_stop: Callable[[], bool], *, shares: bool) -> bool:
        """Closes the period with as little missing as it can. False if stopped."""
        self._closings.append(self._store.close(period, self._closings[-1].inventory))
        raises = failures = 0
        plain = not (self._needs or self._policy.multiple)
        self._put_off = self._closings[-1].shortfall if shares and not plain else 0.0
        if period >= self._item.first_arrival:
            self._open.append(period)
        for position in reversed(range(len(self._open))):
            arrives, offers = self._open[position], None
            if not self._must_order() or failures > MOST_FAILURES:
                break
            if should_stop():
                return False
            for ahead in (True, False) if arrives == period and not (plain or shares) else (False,):
                while self._must_order() and raises < MOST_RAISES:
                    offers = self._offers(arrives, period, ahead=ahead)
                    if not any(self._accept(offer, arrives, period, SOLVER_TOLERANCE / 10) for offer in offers):
                        failures += bool(offers)
                        break
                    raises += 1
            if offers == []:
                del self._open[position]
        return True

    def top_up(self, period: int) -> None:
        """Raises the order that has just arrived to what the policy asks, as far as there is room."""
        for source, supplier in enumerate(self._item.suppliers if self._put_off else ()):
            placed = period - supplier.lead_time
            if placed >= 0 and (present := self._book.quantities[source][placed]):
                more = self._by_policy(supplier, period, self._put_off) - max(present, self._put_off)
                if more > SOLVER_TOLERANCE:
                    self._accept(_Offer(0, source, placed, self._book.raised(source, placed, more)), period, period, 0)
                return

    def plan(self) -> ItemPlan:
        rows = [row for closing in self._closings for row in closing.deliveries]
        return plan_from_deliveries(self._item, self._book.table(), np.array(self._store.demand), rows)

    def _must_order(self) -> bool:
        closing = self._closings[-1]
        if not self._policy.patient:
            return closing.shortfall > SOLVER_TOLERANCE
        return closing.below_safety + closing.overdue * (self._item.lost_sale_cost is None) > SOLVER_TOLERANCE

    def _offers(self, arrives: int, period: int, *, ahead: bool) -> list[_Offer]:
        """The ways to make more arrive, cheapest first.

        With `ahead` they follow the policy; without, they only make up the shortfall.
        """
        offers, shortfall = [], self._closings[-1].shortfall
        for source, supplier in enumerate(self._item.suppliers):
            placed = arrives - supplier.lead_time
            if placed < 0:
                continue
            present = self._book.quantities[source][placed]
            if ahead:
                wanted = self._by_policy(supplier, period, shortfall)
            else:
                wanted = shortfall / (self._surviving(arrives, period) or 1)
            quantity = self._book.raised(source, placed, wanted)
            if quantity > present:
                cost = self._book.added_cost(source, placed, quantity) / min(quantity - present, wanted)
                offers.append(
                    _Offer(cost * (self._policy.bias() if self._policy.bias else 1), source, placed, quantity)
                )
        return sorted(offers)

    def _by_policy(self, supplier: Supplier, period: int, shortfall: float) -> float:
        policy, needs, placed = self._policy, self._needs, period - supplier.lead_time
        if policy.multiple:
            return round_up(shortfall, policy.multiple(self._item, supplier, placed))
        if needs is None:
            return shortfall
        life = value_in(supplier.shelf_life, placed, needs.horizon)
        expired = min(period + int(life), needs.horizon)
        room = max(self._store.limit[period] - self._store.safety[period], 0)
        if policy.least:
            usable = needs.quantity(period + 1, expired) if expired < needs.horizon else math.inf
            return max(shortfall, min(policy.least(needs), shortfall + min(room, usable)))
        later, surviving = 0.0, 1.0
        for covered in range(period + 1, min(self._end_of_lot(needs, period), expired)):
            surviving *= 1 - self._item.decay_rate(period, covered - 1)
            if surviving < 0.5 or later + needs.need[covered] / surviving > room:
                break
            later += needs.need[covered] / surviving
        return shortfall + later

    def _end_of_lot(self, needs: Requirements, period: int) -> int:
        """Keeps to the rule's schedule, and starts a new one where leftovers have put off an order."""
        if period > self._next_order and self._policy.schedule:
            self._ends, self._next_order = self._policy.schedule(needs, period), period
        if period == self._next_order:
            self._next_order = next(self._ends)
        return self._next_order

    def _surviving(self, arrives: int, period: int) -> float:
        if not self._item.decay_by_age:
            return 1.0
        return math.prod(1 - self._item.decay_rate(arrives, passed) for passed in range(arrives, period))

    def _accept(self, offer: _Offer, arrives: int, period: int, gain: float) -> bool:
        """Keeps the order if at least `gain` less is then missing and no period has become worse."""
        present, old = self._book.quantities[offer.source][offer.placed], self._closings[arrives + 1 :]
        self._book.write(offer.source, offer.placed, offer.quantity)
        new, closing = [], self._closings[arrives]
        for replayed in range(arrives, period + 1):
            new.append(closing := self._store.close(replayed, closing.inventory))
        if closing.shortfall <= old[-1].shortfall - gain and not any(map(_is_worse, new, old)):
            self._closings[arrives + 1 :] = new
            return True
        self._book.write(offer.source, offer.placed, present)
        return False


def _is_worse(new: Closing, old: Closing) -> bool:
    return new.overfull or new.overdue + new.below_safety > old.overdue + old.below_safety + SOLVER_TOLERANCE

"""The optimum of a tiny scenario in whole units, by trying everything. It shares no logic with Lotwise."""

import math
from itertools import pairwise, product
from typing import NamedTuple

from lotwise.model import value_in


def brute_force(scenario, largest_order=12):
    """The least cost minus revenue with whole quantities, or infinity. Meant for 3 periods and demands up to 3."""
    limits = [value_in(r.capacity, t, math.inf) for t in range(scenario.horizon) for r in scenario.resources]
    best = {(0,) * len(limits): 0.0}
    for item in scenario.items:
        combined = {}
        for (taken, cost), (load, more) in product(best.items(), _Item(scenario, item, largest_order).best().items()):
            total = tuple(map(sum, zip(taken, load, strict=True)))
            if all(used <= limit for used, limit in zip(total, limits, strict=True)):
                _keep(combined, total, cost + more)
        best = combined
    return min(best.values(), default=math.inf)


def cost_on(curve, quantity, period):
    if curve is None or quantity == 0:
        return 0.0
    cost = value_in(curve.fixed, period) + value_in(curve.unit, period) * quantity
    if curve.power:
        return cost + value_in(curve.power.scale, period) * quantity**curve.power.exponent
    if curve.all_units:
        return cost + quantity * [value_in(t.unit, period) for t in curve.all_units if t.start <= quantity][-1]
    for tier in reversed(curve.incremental):
        cost += max(quantity - tier.start, 0) * value_in(tier.unit, period)
        quantity = min(quantity, tier.start)
    for (start, low), (end, high) in pairwise(curve.points):
        if quantity <= end:
            return cost + low + (high - low) * (quantity - start) / (end - start)
    return math.inf if curve.points else cost


def _keep(best, key, cost):
    if cost < best.get(key, math.inf):
        best[key] = cost


class _Lot(NamedTuple):
    arrives: int
    expires: float
    listed: int
    room: float
    shelf: float


class _Item:
    """Each step maps the states that can be reached to their least cost: (lots, waiting demand, resource loads)."""

    def __init__(self, scenario, item, largest_order):
        self.scenario, self.item, self.largest_order = scenario, item, largest_order

    def best(self):
        states = {((), (), ()): 0.0}
        for period in range(self.scenario.horizon):
            for step in (self.receive, self.sell, self.transfer, self.deliver, self.close):
                following = {}
                for state, cost in states.items():
                    for reached, more in step(period, *state):
                        _keep(following, reached, cost + more)
                states = following
        best = {}
        for (_, waiting, orders), cost in states.items():
            if not waiting:
                _keep(best, self.loads(orders), cost)
        lead_times = [(supplier, supplier.lead_time) for supplier in self.item.suppliers]
        horizon = self.scenario.horizon
        too_late = [value_in(s.pinned, t) for s, lead in lead_times for t in range(max(horizon - lead, 0), horizon)]
        return {} if any(too_late) else best

    def loads(self, orders):
        return tuple(
            sum(
                value_in(usage.setup, placed) + value_in(usage.unit, placed) * quantity
                for index, placed, quantity in orders
                if placed == period and (usage := self.item.suppliers[index].uses.get(resource.name))
            )
            for period in range(self.scenario.horizon)
            for resource in self.scenario.resources
        )

    def order_sizes(self, supplier, placed):
        if placed < 0:
            return [0]
        pin, least = value_in(supplier.pinned, placed, None), value_in(supplier.min_order, placed)
        most = value_in(supplier.capacity, placed, math.inf)
        sizes = range(self.largest_order + 1) if pin is None else [pin]
        return [q for q in sizes if q == 0 or (least <= q <= most and q % (supplier.pack_size or 1) == 0)]

    def lot(self, period, life, listed, quantity):
        return _Lot(period, period + life - 1, listed, *((quantity, 0) if self.item.back_room else (0, quantity)))

    def receive(self, period, lots, waiting, orders):
        item = self.item
        for number, lot in enumerate(item.opening_stock):
            if lot.arrives == period + 1:
                lots += (self.lot(period, lot.shelf_life or math.inf, number - len(item.opening_stock), lot.quantity),)
        for sizes in product(*(self.order_sizes(s, period - s.lead_time) for s in item.suppliers)):
            now, placed_orders, cost = lots, orders, 0.0
            for index, (supplier, quantity) in enumerate(zip(item.suppliers, sizes, strict=True)):
                if quantity:
                    placed, on_hand = period - supplier.lead_time, sum(lot.room + lot.shelf for lot in now)
                    cost += cost_on(supplier.cost, quantity, placed)
                    cost += value_in(supplier.pack_cost, placed) * quantity / (supplier.pack_size or 1)
                    if item.insertion and on_hand:
                        cost += value_in(item.insertion.fixed, period)
                        cost += value_in(item.insertion.unit, period) * (quantity + on_hand)
                    now += (self.lot(period, value_in(supplier.shelf_life, placed, math.inf), index, quantity),)
                    placed_orders += ((index, placed, quantity),) * bool(supplier.uses)
            yield (now, waiting, placed_orders), cost

    def sell(self, period, lots, waiting, orders):
        for quantity, cost in self.sales(period):
            yield (lots, waiting + ((period, quantity),) * (quantity > 0), orders), cost

    def sales(self, period):
        market, lost_sale_cost = self.item.market, self.item.lost_sale_cost
        if market is None:
            due = int(value_in(self.item.demand, period))
            losses = [0] if lost_sale_cost is None else range(due + 1)
            return [(due - lost, lost * value_in(lost_sale_cost, period)) for lost in losses]
        if market.segments:
            prices = [
                value_in(s.price, period) for s in market.segments for _ in range(int(value_in(s.quantity, period)))
            ]
            return [(sold, -sum(sorted(prices, reverse=True)[:sold])) for sold in range(len(prices) + 1)]
        most, slope = value_in(market.max_demand, period), value_in(market.slope, period)
        lowest, highest = value_in(market.min_price, period), value_in(market.max_price, period, math.inf)
        offers = [(sold, (most - sold) / slope) for sold in range(int(most) + 1)]
        return [(sold, -sold * price) for sold, price in offers if lowest - 1e-9 <= price <= highest + 1e-9]

    def transfer(self, period, lots, waiting, orders):
        curve = self.item.back_room and self.item.back_room.transfer_cost
        for moves in product(*(range(int(lot.room) + 1) for lot in lots)):
            moved = tuple(
                lot._replace(room=lot.room - q, shelf=lot.shelf + q) for lot, q in zip(lots, moves, strict=True)
            )
            yield (moved, waiting, orders), cost_on(curve, sum(moves), period)

    def deliver(self, period, lots, waiting, orders):
        by_delay = self.item.backlog_by_delay
        for served in product(*(range(quantity + 1) for _, quantity in waiting)):
            parts = list(zip(waiting, served, strict=True))
            rest = tuple((due, quantity - q) for (due, quantity), q in parts if q < quantity)
            if rest and period - rest[0][0] >= (len(by_delay) or (math.inf if self.item.backlog_cost else 0)):
                continue
            late = [(due, q) for (due, _), q in parts if by_delay and due < period]
            cost = sum(cost_on(by_delay[period - due - 1], q, due) for due, q in late)
            for takes in product(*(range(min(int(lot.shelf), sum(served)) + 1) for lot in lots)):
                if sum(takes) == sum(served):
                    left = tuple(lot._replace(shelf=lot.shelf - q) for lot, q in zip(lots, takes, strict=True))
                    if self.in_order(left, takes):
                        yield (left, rest, orders), cost

    def in_order(self, left, takes):
        def place(lot):
            return {
                "fifo": (lot.arrives, lot.expires, lot.listed),
                "lifo": (-lot.arrives, lot.expires, lot.listed),
                "fefo": (lot.expires, lot.arrives, lot.listed),
                "lefo": (-lot.expires, lot.arrives, lot.listed),
            }.get(self.item.consumption, ())

        drawn = [lot for lot, quantity in zip(left, takes, strict=True) if quantity]
        return not any(other.shelf and place(other) < place(lot) for lot in drawn for other in left)

    def close(self, period, lots, waiting, orders):
        item = self.item
        waste = sum(lot.room + lot.shelf for lot in lots if lot.expires == period)
        lots = [lot for lot in lots if lot.expires > period and lot.room + lot.shelf]
        room, shelf = sum(lot.room for lot in lots), sum(lot.shelf for lot in lots)
        least = value_in(item.safety_stock, period) if period >= min(s.lead_time for s in item.suppliers) else 0
        if not least <= room + shelf <= value_in(item.max_stock, period, math.inf):
            return
        cost = cost_on(item.holding_cost, shelf, period)
        cost += cost_on(item.back_room and item.back_room.holding_cost, room, period)
        cost += cost_on(item.backlog_cost, sum(quantity for _, quantity in waiting), period)
        kept = []
        for lot in lots:
            age = period - lot.arrives
            cost += cost_on(_at_age(item.holding_by_age, age), lot.room + lot.shelf, lot.arrives)
            rate = value_in(_at_age(item.decay_by_age, age), lot.arrives)
            waste += rate * (lot.room + lot.shelf)
            kept.append(lot._replace(room=lot.room * (1 - rate), shelf=lot.shelf * (1 - rate)))
        yield (tuple(kept), waiting, orders), cost + waste * value_in(item.disposal_cost, period)


def _at_age(by_age, age):
    return by_age[min(age, len(by_age) - 1)] if by_age else None

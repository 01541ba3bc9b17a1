"""From orders alone to a whole plan, by serving demand as early as the stock allows.

This is how a planner's own orders and the rules of thumb become plans. It promises no more than a
shop would do: the result may break rules, which the audit then names.
"""

import heapq
import math
from collections import defaultdict, deque
from dataclasses import dataclass, field

import numpy as np

from lotwise.model import Floats, Item, expand, value_in
from lotwise.plan.item_plan import NO_TRANSFERS, Deliveries, ItemPlan, Transfers, lot_number

_NOTHING = 1e-7  # Above the rounding of quantities in the millions, and below the audit's tolerance.


@dataclass(order=True, slots=True)
class _Lot:
    place_in_line: tuple[float, ...]
    number: int
    arrives: int = field(compare=False)
    expires: float = field(compare=False)
    stock: float = field(compare=False)


def replay_orders(
    item: Item,
    orders: Floats,
    demand: Floats | None = None,
    prices: Floats | None = None,
    most_delivered: Floats | None = None,
) -> ItemPlan:
    """The plan that carries out `orders` (a row a supplier), for the forecast unless `demand` is given.

    Where the planner may pick the lot, the one that expires first goes first. The oldest waiting demand is
    served first, and stock leaves a back room only when it is delivered. `most_delivered` caps each period's
    deliveries, for a plan that holds stock back.
    """
    horizon = orders.shape[1]
    demand = expand(item.demand, horizon) if demand is None else demand
    arriving, longest_delay = _lots_by_arrival(item, orders), item.longest_delay(horizon)
    on_hand: list[_Lot] = []
    waiting: deque[tuple[int, float]] = deque()
    rows: list[tuple[int, int, int, float]] = []
    for period, due in enumerate(demand.tolist()):
        for lot in arriving.get(period, ()):
            heapq.heappush(on_hand, lot)
        if due > 0:
            waiting.append((period, due))
        while waiting and waiting[0][0] < period - longest_delay:
            waiting.popleft()
        most = math.inf if most_delivered is None else float(most_delivered[period])
        _deliver(item, period, most, on_hand, waiting, rows)
        if item.decay_by_age:
            for lot in on_hand:
                rate = item.decay_by_age[min(period - lot.arrives, len(item.decay_by_age) - 1)]
                lot.stock *= 1 - value_in(rate, lot.arrives)
    deliveries = Deliveries.from_rows(rows)
    moves = Transfers(deliveries.lot, deliveries.period, deliveries.quantity) if item.back_room else NO_TRANSFERS
    return ItemPlan(orders, demand, deliveries, moves, prices)


def place_in_line(item: Item, arrives: int, expires: float, supplier: int) -> tuple[float, float, int]:
    """Lots are drawn from in rising order of this. Where the planner may pick, the first to expire goes first."""
    match item.consumption:
        case "fifo":
            return arrives, expires, supplier
        case "lifo":
            return -arrives, expires, supplier
        case "lefo":
            return -expires, arrives, supplier
    return expires, arrives, supplier


def _deliver(
    item: Item,
    period: int,
    most: float,
    on_hand: list[_Lot],
    waiting: deque[tuple[int, float]],
    rows: list[tuple[int, int, int, float]],
) -> None:
    while waiting and on_hand and most > _NOTHING:
        lot = on_hand[0]
        usable = math.floor(lot.stock + _NOTHING) if item.whole_units else lot.stock
        if lot.expires < period or usable <= _NOTHING:
            crumb_blocks = item.consumption != "any" and not item.back_room and lot.stock > 1e-6
            if lot.expires >= period and crumb_blocks:
                return  # Less than a unit can be neither delivered nor skipped.
            heapq.heappop(on_hand)
            continue
        for_period, wanted = waiting.popleft()
        usable = min(usable, most)
        taken = wanted if wanted <= usable + _NOTHING else round(usable, 9)
        rows.append((lot.number, period, for_period, taken))
        lot.stock -= taken
        most -= taken
        if wanted - taken > _NOTHING:
            waiting.appendleft((for_period, round(wanted - taken, 9)))


def _lots_by_arrival(item: Item, orders: Floats) -> dict[int, list[_Lot]]:
    arriving: dict[int, list[_Lot]] = defaultdict(list)

    def add(number: int, supplier: int, arrives: int, life: float, quantity: float) -> None:
        expires = arrives + life - 1
        arriving[arrives].append(
            _Lot(place_in_line(item, arrives, expires, supplier), number, arrives, expires, quantity)
        )

    for number, lot in enumerate(item.opening_stock):
        add(number, -1, lot.arrives - 1, lot.shelf_life or math.inf, lot.quantity)
    for index, placed in np.argwhere(orders > 0).tolist():
        supplier = item.suppliers[index]
        life = value_in(supplier.shelf_life, placed, math.inf)
        add(lot_number(item, index, placed), index, placed + supplier.lead_time, life, float(orders[index, placed]))
    return arriving

"""Demand that waits at the start is the first period's demand, unless the length of a delay matters."""

from dataclasses import replace

import numpy as np

from lotwise.model import Item, expand
from lotwise.model.precision import SOLVER_TOLERANCE
from lotwise.plan import Deliveries
from lotwise.plan.inventory import Delivery, waiting_demand


def with_waiting_folded_in(item: Item, horizon: int) -> Item:
    """The same item if it cannot be done."""
    demand = expand(item.demand, horizon)
    if item.market or item.backlog_by_delay or (item.whole_units and any(q % 1 for q in (demand[0], *item.waiting))):
        return item
    demand[0] += sum(item.waiting)
    return replace(item, demand=demand.tolist(), waiting=())


def with_waiting_served_first(item: Item, sent: Deliveries) -> Deliveries:
    waiting, rows = waiting_demand(item)[::-1], list[Delivery]()
    in_time = np.argsort(sent.period, kind="stable")
    columns = (sent.lot, sent.period, sent.for_period, sent.quantity)
    for lot, period, due, quantity in zip(*(column[in_time].tolist() for column in columns), strict=True):
        while due == 0 and waiting and quantity > 0:
            since, wanted = waiting.pop()
            taken = quantity if quantity <= wanted + SOLVER_TOLERANCE else wanted
            rows.append((lot, period, since, taken))
            quantity = round(quantity - taken, 9)
            if wanted - taken > SOLVER_TOLERANCE:
                waiting.append((since, wanted - taken))
        if quantity > 0:
            rows.append((lot, period, due, quantity))
    return Deliveries.from_rows(rows)

"""From a solution to a plan, without the solver's rounding errors."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.item_program import ItemProgram
from lotwise.milp.linear import Numbers
from lotwise.model import Floats, Ints
from lotwise.model.precision import LAST_DIGITS, ROUNDING, SOLVER_TOLERANCE
from lotwise.plan import NO_TRANSFERS, Deliveries, ItemPlan, Transfers
from lotwise.plan.lots import OPENING

RESIDUE = 2 * SOLVER_TOLERANCE
"""Less than this is the solver's rounding, and well within the audit's."""

Movement = tuple[int, int, float]
"""A lot's position, a period and a quantity."""


def tidy(values: Floats, tolerance: Numbers) -> Floats:
    """Each value as the shortest decimal within the tolerance."""
    tidied = values
    for decimals in range(9, -1, -1):
        rounded = np.round(values, decimals)
        tidied = np.where(np.abs(rounded - values) <= tolerance, rounded, tidied)
    return tidied + 0.0  # No -0.


def extract_plan(model: ItemProgram, values: Floats) -> ItemPlan:
    item, lots, horizon = model.item, model.orders.lots, len(model.demand)
    raw = model.orders.quantity.at(values)
    noise = min(RESIDUE, ROUNDING / 10 + LAST_DIGITS * raw.max(initial=0))

    def clean(quantities: Floats) -> Floats:
        return np.where(quantities > RESIDUE, tidy(quantities, noise), 0.0)

    quantity, ordered = clean(raw), lots.supplier != OPENING
    orders = np.zeros((len(item.suppliers), horizon))
    orders[lots.supplier[ordered], lots.placed[ordered]] = quantity[ordered]
    taken = clean(model.stock.taken.at(values))
    moved = clean(model.stock.moved.at(values)) if item.back_room else np.zeros(len(taken))
    takes, moves = _by_lot(model, quantity, taken, moved)

    served = Deliveries.from_rows(_match(takes, clean(model.service.parts.at(values)), model.service.due))
    deliveries = Deliveries(lots.number[served.lot], served.period, served.for_period, clean(served.quantity))
    transfers = NO_TRANSFERS
    if item.back_room:
        listed = Transfers.from_rows(moves)
        transfers = Transfers(lots.number[listed.lot], listed.period, clean(listed.quantity))
    demand = model.demand.constant if model.sales.is_fixed else clean(model.demand.at(values))
    prices = None if model.sales.prices is None else model.sales.prices.at(values)
    prices = None if prices is None else tidy(prices, 10 * LAST_DIGITS * prices.max())
    return ItemPlan(orders, demand, deliveries, transfers, prices)


@dataclass(order=True, slots=True)
class _Part:
    """Some of a lot, or of a period's demand, waiting in line."""

    rank: int
    owner: int
    stock: float


def _by_lot(
    model: ItemProgram, quantity: Floats, taken: Floats, moved: Floats
) -> tuple[list[Movement], list[Movement]]:
    """What leaves the shelf and the back room, in order of time. The common bin gives up its lots in their order."""
    bins, own = model.bins, ~model.bins.common

    def listed(flow: Floats) -> list[Movement]:
        cells = np.flatnonzero(own & (flow > 0))
        return list(zip(bins.lot[cells].tolist(), bins.period[cells].tolist(), flow[cells].tolist(), strict=True))

    takes, moves = listed(taken), listed(moved)
    arriving = defaultdict(list)
    for lot in np.flatnonzero(bins.pooled & (quantity > 0)).tolist():
        arriving[int(bins.arrival_cell[lot])].append(_Part(int(bins.rank[lot]), lot, float(quantity[lot])))
    shelf: list[_Part] = []
    room: list[_Part] = []
    for period, cell in enumerate(np.flatnonzero(~own).tolist()):
        for part in arriving.get(cell, ()):
            heapq.heappush(room if model.item.back_room else shelf, part)
        for part in _draw(room, float(moved[cell])):
            heapq.heappush(shelf, part)
            moves.append((part.owner, period, part.stock))
        drawn: dict[int, float] = defaultdict(float)
        for part in _draw(shelf, float(taken[cell])):
            drawn[part.owner] += part.stock
        takes += [(lot, period, amount) for lot, amount in drawn.items()]
        if decay := float(bins.decay[cell]):
            for part in (*shelf, *room):
                part.stock *= 1 - decay
    return sorted(takes, key=lambda take: take[1]), sorted(moves, key=lambda move: move[1])


def _draw(parts: list[_Part], wanted: float) -> Iterator[_Part]:
    while wanted > RESIDUE and parts:
        first = parts[0]
        amount = wanted if wanted <= first.stock + RESIDUE else first.stock
        yield _Part(first.rank, first.owner, amount)
        wanted, first.stock = wanted - amount, first.stock - amount
        if first.stock <= RESIDUE:
            heapq.heappop(parts)


def _match(takes: list[Movement], parts: Floats, due: Ints) -> Iterator[tuple[int, int, int, float]]:
    """Pairs what leaves the shelf with the demand that it serves. Both are in order of time."""
    waiting = [_Part(place, int(due[place]), float(parts[place])) for place in np.flatnonzero(parts).tolist()]
    for lot, period, amount in takes:
        for part in _draw(waiting, amount):
            yield lot, period, part.owner, part.stock

"""Everything that can add to an item's stock in one period, with what it may add at what cost."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from lotwise.methods.everyday.grid import perishes
from lotwise.model import Floats, Ints, Item, Supplier, expand, value_in
from lotwise.model.cost_curve import CostCurve
from lotwise.model.packs import order_multiple
from lotwise.model.precision import steps_down, steps_up
from lotwise.plan.lots import PossibleOrders

UNLIMITED = 2**60


class Piece(NamedTuple):
    """`least`, `least + stride` and so on up to `most` steps, each for `fixed + slope × steps ^ exponent`."""

    least: int
    most: int
    stride: int
    fixed: float
    slope: float
    exponent: float = 1.0


class Terms:
    """What a source offers. Unless it is `optional`, one of the pieces must be taken.

    From `rises_from` steps on, a larger quantity never costs less.
    """

    def __init__(self, *pieces: Piece, optional: bool = True, rises_from: int = 0) -> None:
        self.pieces, self.optional = pieces, optional
        self.most = max([piece.most for piece in pieces], default=0)
        self.overshoot = max(pieces[0].least, min(rises_from, self.most)) + pieces[0].stride if pieces else 0
        """The most by which a minimum, a price break or a pack can make it pay to pass what is needed."""

    def choices(self, useful: int) -> tuple[Ints, Floats]:
        """Each quantity, rising, with its cost. From `useful` up, a piece whose cost rises gives only its first."""
        costs = np.full(max(useful, 0) + self.overshoot + 1, np.inf)
        for least, most, stride, fixed, slope, exponent in self.pieces:
            most = min(most, len(costs) - 1, max(least, useful + stride - 1) if slope >= 0 else most)
            part = costs[least : most + 1 : stride]
            np.minimum(part, fixed + slope * np.arange(least, most + 1, stride) ** exponent, out=part)
        if self.optional:
            costs[0] = 0
        quantities = np.flatnonzero(costs < np.inf)
        return quantities, costs[quantities]


class SupplyKind(Enum):
    ORDER = auto()
    OPENING = auto()
    LOST_SALE = auto()
    """Demand that is given up counts as supply that must be used at once."""
    LESS_DEMAND = auto()
    """So does demand within a tolerance that is not planned for."""


@dataclass(eq=False, slots=True)
class Supply:
    """A source of stock in one period: a possible order, an opening lot, or demand that may be given up."""

    kind: SupplyKind
    position: int
    """The position of its supplier or its opening lot in the item's list."""
    arrives: int
    expires: int
    """The last usable period, or the horizon if it outlasts that."""
    terms: Terms
    age: int = 0

    @property
    def arrived(self) -> int:
        """The period that the consumption order goes by."""
        return self.arrives - self.age


def list_sources(item: Item, horizon: int, step: float, surcharge: float) -> list[list[Supply]]:
    """The sources of each period, in the order of their expiry. `surcharge` is added to the cost of each unit."""
    sources: list[list[Supply]] = [[] for _ in range(horizon)]

    def add(kind: SupplyKind, position: int, arrives: int, expires: float, terms: Terms, age: int = 0) -> None:
        if terms.pieces or not terms.optional:
            sources[arrives].append(Supply(kind, position, arrives, int(min(expires, horizon)), terms, age))

    if item.lost_sale_cost is not None:
        for period, most in enumerate(steps_down(expand(item.demand, horizon), step).tolist()):
            if most:
                slope = (value_in(item.lost_sale_cost, period) + surcharge) * step
                add(SupplyKind.LOST_SALE, 0, period, period, Terms(Piece(1, int(most), 1, 0.0, slope)))
    for position, lot in enumerate(item.opening_stock if perishes(item) else ()):
        if steps := round(lot.quantity / step):
            given = Terms(Piece(steps, steps, 1, 0.0, surcharge * step), optional=False)
            add(SupplyKind.OPENING, position, lot.arrives - 1, lot.expires, given, lot.age)
    orders = PossibleOrders(item.suppliers, horizon)
    for position, (supplier, in_time) in enumerate(zip(item.suppliers, orders.in_time, strict=True)):
        terms, expires = _terms(item, supplier, horizon, step, surcharge), orders.expires[position].tolist()
        for placed, arrives in enumerate(orders.arrives[position, in_time].tolist()):
            add(SupplyKind.ORDER, position, arrives, expires[placed], terms[placed])
    return [sorted(arriving, key=lambda source: source.expires) for arriving in sources]


def _terms(item: Item, supplier: Supplier, horizon: int, step: float, surcharge: float) -> list[Terms]:
    """The supplier's terms in each period. They are one object where they never change."""
    periods = horizon if supplier.series_lengths else 1
    curve, pack = CostCurve(supplier.cost, periods), max(order_multiple(item, supplier), step)
    stride, pinned = round(pack / step), expand(supplier.pinned, periods, np.nan)
    least = np.fmax(expand(supplier.min_order, periods), pinned)
    most = np.fmin(expand(supplier.capacity, periods, np.inf), pinned)
    # Under a discount on all units prices fall, so a tier may run on past the start of the next.
    ends = np.minimum(np.inf if supplier.cost.all_units else curve.ends[:, None], most) + np.zeros_like(curve.slopes)
    firsts = np.maximum(steps_up(np.maximum(curve.starts[:, None], least), pack), 1) * stride
    lasts = np.minimum(steps_down(ends, pack) * stride, UNLIMITED)
    surcharges = surcharge + expand(supplier.pack_cost, periods) / (supplier.pack_size or 1)
    slopes = (curve.slopes + surcharges) * step**curve.exponent
    rises_from = int(steps_up(float(supplier.cost.rises_from), pack)) * stride
    by_period = np.array([firsts, lasts, curve.fixed + curve.intercepts, slopes]).T.tolist()
    terms = []
    for rows, pin in zip(by_period, pinned.tolist(), strict=True):
        pieces = [Piece(int(a), int(b), stride, fixed, slope, curve.exponent) for a, b, fixed, slope in rows if a <= b]
        terms.append(Terms(*pieces, optional=not pin > 0, rises_from=rises_from))
    return terms * (horizon // periods)

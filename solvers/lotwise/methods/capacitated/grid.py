"""The stock levels that a best plan needs, counted in steps of the largest quantity that divides all the data."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.single_item.conditions import stated_quantities
from lotwise.model import CostCurve, Flags, Floats, Ints, Item, expand

_DECIMALS = 3


@dataclass(frozen=True, eq=False)
class Grid:
    """All but `step` count in steps. Tables have a row a supplier and a column for the period of placing."""

    step: float
    smallest: Ints
    largest: Ints
    """Of an order above 0."""
    forced: Flags
    """Where the planner has pinned an order above 0."""
    owed: Ints
    """By the end of each period: all demand, less the opening stock that has arrived."""
    least: Ints
    most: Ints
    """Of all that has arrived from orders by the end of each period."""

    @property
    def cells(self) -> int:
        """How many costs the recursion computes."""
        widths = self.most - np.concatenate(([0], np.minimum(self.least, self.most)[:-1])) + 1
        return int(np.maximum(widths, 0).sum(dtype=float)) * len(self.smallest)


class _Quantities:
    """An item's limits and needs in its own units, laid out as in `Grid`."""

    def __init__(self, item: Item, horizon: int) -> None:
        def by_supplier(field: str, absent: float) -> Floats:
            return np.array([expand(getattr(supplier, field), horizon, absent) for supplier in item.suppliers])

        prices = [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
        self.due = np.array([[supplier.lead_time] for supplier in item.suppliers]) + np.arange(horizon)
        self.pins = by_supplier("pinned", np.nan)
        self.smallest = np.fmax(by_supplier("min_order", 0), self.pins)
        capacity = np.minimum(by_supplier("capacity", np.inf), [[price.curve.last_point] for price in prices])
        self.largest = np.where(self.due < horizon, np.fmin(capacity, self.pins), 0)

        demand, incoming = expand(item.demand, horizon), item.opening_arrivals(horizon)
        self.owed = np.cumsum(demand - incoming)
        self.needed = self.owed + item.safety_levels(horizon)
        # Buying more than is needed pays only to reach a minimum order or a lower price.
        breaks = [p.curve.last_point if p.curve.points else p.starts[-1] for p in prices if not p.never_falls]
        self.enough = max(self.needed.max(), 0) + max([self.smallest.max(), *breaks]) + np.nansum(self.pins)
        if item.backlog_cost is not None:
            self.needed[:-1] = 0

        holding, backlog = CostCurve(item.holding_cost, horizon), CostCurve(item.backlog_cost, horizon)
        self.room = np.minimum(expand(item.max_stock, horizon, np.inf), holding.curve.last_point)
        limits = [self.smallest.ravel(), self.largest.ravel(), self.room, np.array([backlog.curve.last_point])]
        corners = np.concatenate(limits + [curve.starts for curve in (*prices, holding, backlog)])
        self.reach = self.enough + incoming.sum() + demand.sum()
        self.corners = corners[corners <= self.reach]


def grid_of(item: Item, horizon: int) -> Grid | None:
    """None if the quantities have no common step of a sensible size."""
    given = _Quantities(item, horizon)
    step = _common_step(np.array(stated_quantities(item)), given.corners, whole=item.whole_units)
    if step is None or given.reach / step > 1e12:
        return None

    def up(quantities: Floats) -> Ints:
        return np.ceil(quantities / step - 1e-7).astype(np.int64)

    def down(quantities: Floats) -> Ints:
        return np.floor(np.minimum(quantities, given.enough + step) / step + 1e-7).astype(np.int64)

    largest, arriving = down(given.largest), np.zeros(horizon + 1, dtype=np.int64)
    np.add.at(arriving, np.minimum(given.due, horizon), largest)
    supply = np.cumsum(arriving[:horizon])
    # What later orders cannot bring has to be there already, and what will not fit later must not be.
    least = np.maximum.accumulate((up(given.needed) - supply)[::-1])[::-1] + supply
    most = np.minimum.accumulate(np.minimum(down(given.owed + given.room), supply)[::-1])[::-1]
    return Grid(
        step=step,
        smallest=np.maximum(up(given.smallest), 1),
        largest=largest,
        forced=given.pins > 0,
        owed=np.rint(given.owed / step).astype(np.int64),
        least=np.maximum.accumulate(np.maximum(least, 0)),
        most=most,
    )


def _common_step(stated: Floats, corners: Floats, *, whole: bool) -> float | None:
    """Between the corners, costs are concave, and the corners of a flow problem with data on a grid lie on the grid."""
    if whole and (corners % 1).any():
        return 1.0
    scaled = np.concatenate((stated, corners)) * 10**_DECIMALS
    if scaled.max() > 1e15 or (np.abs(scaled - np.rint(scaled)) > 1e-7).any():
        return None
    return int(np.gcd.reduce(np.rint(scaled).astype(np.int64))) / 10**_DECIMALS or 1.0

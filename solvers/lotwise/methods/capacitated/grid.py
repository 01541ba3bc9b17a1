"""The stock levels that a best plan needs, counted in steps of the largest quantity that divides all the data."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.concave.conditions import stated_quantities
from lotwise.methods.concave.curves import CostCurve
from lotwise.model import Flags, Floats, Ints, Item, Limits, expand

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


def grid_of(item: Item, horizon: int) -> Grid | None:
    """None if the quantities have no common step of a sensible size."""

    def by_supplier(series: list[Limits | None], absent: float) -> Floats:
        return np.array([expand(row, horizon, absent) for row in series])

    suppliers, prices = item.suppliers, [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
    due = np.array([[supplier.lead_time] for supplier in suppliers]) + np.arange(horizon)
    pins = by_supplier([supplier.pinned for supplier in suppliers], np.nan)
    smallest = np.fmax(by_supplier([supplier.min_order for supplier in suppliers], 0), pins)
    largest = np.minimum(by_supplier([s.capacity for s in suppliers], np.inf), [[price.largest] for price in prices])
    largest = np.where(due < horizon, np.fmin(largest, pins), 0)

    incoming = np.zeros(horizon)
    for lot in item.opening_stock:
        incoming[lot.arrives - 1] += lot.quantity
    owed = np.cumsum(expand(item.demand, horizon) - incoming)
    needed = owed + expand(item.safety_stock, horizon) * (np.arange(horizon) >= item.first_arrival)
    # Buying more than is needed pays only to reach a minimum order or a lower price.
    breaks = [price.largest if price.curve.points else price.starts[-1] for price in prices if not price.never_falls]
    enough = max(needed.max(), 0) + max([smallest.max(), *breaks]) + np.nansum(pins)
    holding, backlog = CostCurve(item.holding_cost, horizon), CostCurve(item.backlog_cost, horizon)
    room = np.minimum(expand(item.max_stock, horizon, np.inf), holding.largest)

    limits = np.concatenate((smallest.ravel(), largest.ravel(), room, [backlog.largest]))
    corners = np.concatenate([limits, *(curve.starts for curve in (*prices, holding, backlog))])
    reach = enough + incoming.sum() + expand(item.demand, horizon).sum()
    step = _common_step(stated_quantities(item, horizon), corners[corners <= reach], whole=item.whole_units)
    if step is None or reach / step > 1e12:
        return None

    def up(quantities: Floats) -> Ints:
        return np.ceil(quantities / step - 1e-7).astype(np.int64)

    def down(quantities: Floats) -> Ints:
        return np.floor(np.minimum(quantities, enough + step) / step + 1e-7).astype(np.int64)

    arriving = np.bincount(np.minimum(due, horizon).ravel(), down(largest).ravel(), horizon + 1)[:horizon]
    supply = np.cumsum(np.minimum(arriving, enough // step + 2).astype(np.int64))
    if item.backlog_cost is not None:
        needed[:-1] = 0
    # What later orders cannot bring has to be there already.
    least = np.maximum.accumulate((up(needed) - supply)[::-1])[::-1] + supply
    most = np.minimum.accumulate(np.minimum(down(owed + room), supply)[::-1])[::-1]
    return Grid(
        step=step,
        smallest=np.maximum(up(smallest), 1),
        largest=down(largest),
        forced=pins > 0,
        owed=np.rint(owed / step).astype(np.int64),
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

"""Where stock is counted: a bin for each lot, but one for all the lots that nothing tells apart."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.lots import decay_rates
from lotwise.milp.general.orders import OrderVariables
from lotwise.milp.linear import ranges
from lotwise.model import Feature, Flags, Floats, Ints, Item, item_features
from lotwise.plan.lots import OPENING, consumption_ranks

TERMS_A_CELL = 12


@dataclass(frozen=True, eq=False)
class Bins:
    """A cell is one bin in one period. The cells of a bin follow each other."""

    pooled: Flags
    """For each lot: whether it goes into the common bin."""
    rank: Ints
    """For each lot: its place in the consumption order."""
    arrival_cell: Ints
    """For each lot: the cell into which it arrives."""
    lot: Ints
    """For each cell: its lot, or in the common bin any one of its lots. The fields below are also by cell."""
    period: Ints
    age: Ints
    decay: Floats
    expiring: Flags
    continues: Flags

    def __len__(self) -> int:
        return len(self.period)

    @property
    def common(self) -> Flags:
        return self.pooled[self.lot]


def lay_out_bins(builder: ModelBuilder, item: Item, orders: OrderVariables) -> Bins:
    lots, horizon = orders.lots, builder.horizon
    rank = consumption_ranks(item.consumption, lots.arrives - lots.age, lots.expires, lots.turn)
    pooled = _alike(item, orders, rank, horizon)
    owners = np.append(np.flatnonzero(~pooled), np.flatnonzero(pooled)[:1])
    first = np.where(pooled[owners], 0, lots.arrives[owners])
    length = lots.last[owners] - first + 1
    builder.program.make_room(TERMS_A_CELL * length.sum())
    lot, period = np.repeat(owners, length), ranges(first, length)
    age = period - np.repeat(first, length) + lots.age[lot]
    rates = decay_rates(item, horizon)
    starts = np.append(np.cumsum(length) - length, 0)
    bin_of_lot = np.where(pooled, len(owners) - 1, np.cumsum(~pooled) - 1)
    return Bins(
        pooled=pooled,
        rank=rank,
        arrival_cell=starts[bin_of_lot] + pooled * lots.arrives,
        lot=lot,
        period=period,
        age=age,
        decay=rates[np.minimum(age, len(rates) - 1), lots.arrives[lot]],
        expiring=period == lots.expires[lot],
        continues=period < lots.last[lot],
    )


def _alike(item: Item, orders: OrderVariables, rank: Ints, horizon: int) -> Flags:
    lots, rates = orders.lots, decay_rates(item, horizon)
    nothing = np.zeros(len(lots), dtype=bool)
    if item.holding_by_age:
        return nothing
    if Feature.DECAY in item_features(item) and (item.whole_units or np.ptp(rates) > 0 or rates.max() == 1):
        return nothing
    alike: Flags = lots.expires >= horizon
    if item.whole_units:  # What is left of a broken unit cannot be delivered.
        alike &= (lots.supplier != OPENING) | (orders.most % 1 == 0)
    if item.back_room:
        alike &= lots.on_shelf == 0
    if 2 * alike.sum() <= len(lots):
        return nothing
    stand_together = np.ptp(rank[alike]) + 1 == alike.sum()
    return alike if stand_together or item.consumption == "any" else nothing

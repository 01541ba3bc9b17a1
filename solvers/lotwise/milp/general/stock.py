"""Stock on the shelf and in the back room: its flow, expiry, decay, costs and limits."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.bins import Bins
from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.curves import Amounts, charge_curve
from lotwise.milp.general.limits import Limits
from lotwise.milp.general.orders import OrderVariables
from lotwise.milp.linear import Linear
from lotwise.model import Floats, Item, expand


@dataclass(frozen=True, eq=False)
class Stock:
    """The fields up to `most_taken` have an entry for each cell of the bins, and the rest one for each period."""

    taken: Linear
    moved: Linear
    shelf: Linear
    """What is left after the period's deliveries, before anything expires."""
    most: Floats
    most_taken: Floats
    held: Linear
    """What pays holding cost."""
    carried: Linear
    """What the period starts with."""
    delivered: Linear
    waste: Linear


def add_stock(builder: ModelBuilder, position: int, orders: OrderVariables, limits: Limits, bins: Bins) -> Stock:
    item, program, horizon, cells = builder.scenario.items[position], builder.program, builder.horizon, len(bins)
    most = np.where(bins.common, np.inf, orders.most[bins.lot])
    most = np.where(bins.expiring, most, np.minimum(most, limits.stock[bins.period]))
    survives = (1 - bins.decay) * bins.continues

    def by_period(terms: Linear) -> Linear:
        return terms.sum_by(bins.period, horizon)

    most_taken = np.minimum(limits.deliverable[bins.period], np.where(bins.common, np.inf, orders.most[bins.lot]))
    taken = builder.flows(item, "taken", most_taken)
    shelf, room = program.variables("stock", cells), Linear.zeros(cells)
    moved = arriving = orders.quantity.sum_by(bins.arrival_cell, cells)
    periods, shelved = np.arange(horizon), np.zeros(cells)
    if item.back_room:
        shelved = np.bincount(bins.arrival_cell, orders.lots.on_shelf, cells).astype(float)
        room, moved = program.variables("back_room", cells), builder.flows(item, "moved", np.full(cells, np.inf))
        program.equal("back_room_balance", room, (survives * room).shifted() + arriving - shelved - moved)
        in_room = Amounts("back_room", by_period(room * ~bins.expiring), periods, limits.stock)
        charge_curve(builder, "holding", item.back_room.holding_cost, in_room)
        most_moved = np.append(0, limits.stock[:-1]) + np.bincount(orders.lots.arrives, orders.most, horizon)
        transfers = Amounts("transfer", by_period(moved), periods, most_moved)
        charge_curve(builder, "transfer", item.back_room.transfer_cost, transfers)
    program.equal("balance", shelf, (survives * shelf).shifted() + shelved + moved - taken)
    on_shelf = Amounts("stock", by_period(shelf * ~bins.expiring), periods, limits.stock)
    charge_curve(builder, "holding", item.holding_cost, on_shelf)

    left = shelf + room
    _charge_by_age(builder, item, orders, bins, left, most)
    held, waste = by_period(left * ~bins.expiring), by_period(left * np.where(bins.expiring, 1, bins.decay))
    builder.charge("disposal", expand(item.disposal_cost, horizon) * waste)
    _keep_within_limits(builder, position, held)
    carried = by_period(survives * left).shifted()
    return Stock(taken, moved, shelf, most, most_taken, held, carried, by_period(taken), waste)


def _charge_by_age(
    builder: ModelBuilder, item: Item, orders: OrderVariables, bins: Bins, left: Linear, most: Floats
) -> None:
    step = np.minimum(bins.age, len(item.holding_by_age) - 1)
    for age, curve in enumerate(item.holding_by_age[: step.max(initial=0) + 1]):
        cells = np.flatnonzero((step == age) & ~bins.expiring)
        aged = Amounts("aged", left[cells], orders.lots.arrives[bins.lot[cells]], most[cells])
        charge_curve(builder, "holding", curve, aged)


def _keep_within_limits(builder: ModelBuilder, position: int, held: Linear) -> None:
    item = builder.scenario.items[position]
    least, most = item.safety_levels(builder.horizon), expand(item.max_stock, builder.horizon, np.inf)
    periods = np.flatnonzero(least)
    lacking = builder.slack("safety_stock", ("items", position, "safety_stock"), periods, -1)
    builder.outside_limits.append(lacking)
    builder.program.at_least("safety_stock", held[periods] + lacking, least[periods])
    periods = np.flatnonzero(np.isfinite(most))
    excess = builder.slack("max_stock", ("items", position, "max_stock"), periods, 1)
    builder.outside_limits.append(excess)
    builder.program.at_most("max_stock", held[periods] - excess, most[periods])

"""What stock costs and the limits on it."""

import numpy as np

from lotwise.model import BackRoom, Feature, Floats
from lotwise.model.curve import FREE
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch, tolerance
from lotwise.plan.auditing.curves import charge_entries, charge_table, step_in_lists
from lotwise.plan.auditing.findings import Lots, LotStock

_NO_BACK_ROOM = BackRoom()


def review_stock_limits(batch: Batch, stock: Floats) -> tuple[Floats, Floats]:
    """By how much stock is under its safety stock, and over its maximum. Either breaks a rule but under best effort."""
    below = above = batch.zeros()
    if Feature.SAFETY_STOCK in batch.features:
        counts = np.arange(batch.horizon) >= np.array([item.first_arrival for item in batch.items])[:, None]
        least = batch.table(lambda item: item.safety_stock) * counts
        below = np.where(stock < least - batch.slack(least), least - stock, 0.0)
        batch.flag_table(
            (below > 0) & (not batch.scenario.best_effort),
            ("safety_stock",),
            lambda row, t: f"stock of {units(stock[row, t])} is below the safety stock of {units(least[row, t])}.",
        )
    if Feature.MAX_STOCK in batch.features:
        most = batch.table(lambda item: item.max_stock, np.inf)
        above = np.where(stock > most + batch.slack(stock), stock - most, 0.0)
        batch.flag_table(
            (above > 0) & (not batch.scenario.best_effort),
            ("max_stock",),
            lambda row, t: f"stock of {units(stock[row, t])} is above the limit of {units(most[row, t])}.",
        )
    return below, above


def holding_costs(batch: Batch, lots: Lots, by_lot: LotStock, shelf: Floats, back_room: Floats) -> Floats:
    costs = charge_table(batch, shelf, lambda item: item.holding_cost, "holding_cost")
    if Feature.BACK_ROOM in batch.features:
        field = ("back_room", "holding_cost")
        costs += charge_table(batch, back_room, lambda item: (item.back_room or _NO_BACK_ROOM).holding_cost, *field)
    if Feature.HOLDING_BY_AGE in batch.features:
        lists = [item.holding_by_age or (FREE,) for item in batch.items]
        row, arrived = lots.item[by_lot.lot], lots.arrives[by_lot.lot]
        which = step_in_lists([len(by_age) for by_age in lists], row, by_lot.period - arrived + lots.age[by_lot.lot])
        curves = [curve for by_age in lists for curve in by_age]
        charges = charge_entries(batch, curves, which, row, arrived, by_lot.shelf + by_lot.back_room, "holding_by_age")
        costs += batch.total(row, by_lot.period, charges)
    return costs


def transfer_costs(batch: Batch, lots: Lots, by_lot: LotStock) -> Floats:
    if Feature.BACK_ROOM not in batch.features:
        return batch.zeros()
    moved = batch.total(lots.item[by_lot.lot], by_lot.period, by_lot.moved)
    field = ("back_room", "transfer_cost")
    return charge_table(batch, moved, lambda item: (item.back_room or _NO_BACK_ROOM).transfer_cost, *field)


def insertion_costs(batch: Batch, lots: Lots, by_lot: LotStock) -> Floats:
    """An order finds what was carried over, and the lots that came in before it in the same period.

    Of the opening stock, only the orders on their way from one of the item's suppliers are still to be put away.
    """
    costs = batch.zeros()
    if Feature.INSERTION not in batch.features:
        return costs
    carried = batch.total(lots.item[by_lot.lot], by_lot.period, by_lot.shelf + by_lot.back_room - by_lot.decayed)
    on_hand = batch.zeros()
    on_hand[:, 1:] = carried[:, :-1]
    fixed = batch.table(lambda item: item.insertion.fixed if item.insertion else None)
    unit = batch.table(lambda item: item.insertion.unit if item.insertion else None)
    in_turn = np.lexsort((lots.number, lots.turn, lots.arrives, lots.item))
    in_turn = in_turn[lots.arrives[in_turn] < batch.horizon]
    slot = lots.item[in_turn] * batch.horizon + lots.arrives[in_turn]
    place = np.arange(len(slot)) - np.searchsorted(slot, slot)
    for theirs in (in_turn[place == each] for each in range(place.max(initial=-1) + 1)):
        cell, quantity = (lots.item[theirs], lots.arrives[theirs]), lots.quantity[theirs]
        pays = (lots.turn[theirs] >= 0) & (quantity > 0) & (on_hand[cell] > tolerance(on_hand[cell]))
        costs[cell] += pays * (fixed[cell] + unit[cell] * (quantity + on_hand[cell]))
        on_hand[cell] += quantity
    return costs

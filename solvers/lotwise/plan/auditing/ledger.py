"""Follows each lot from its arrival until it is used up, expires or outlasts the horizon."""

import numpy as np

from lotwise.model import Feature, Flags, Floats, Ints, stack
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import NEGLIGIBLE, Batch, tolerance
from lotwise.plan.auditing.curves import step_in_lists
from lotwise.plan.auditing.findings import Lots, LotStock
from lotwise.plan.auditing.movements import Movements


def follow_lots(batch: Batch, lots: Lots, deliveries: Movements, transfers: Movements) -> LotStock:
    # Most lots are gone at their last movement. Stopping there keeps the work linear in the horizon.
    last = lots.arrives.copy()
    for moves in (deliveries, transfers):
        np.maximum.at(last, moves.lot, moves.period)
    final = np.minimum(lots.expires, batch.horizon - 1).astype(np.int64)
    left_over = lots.quantity - np.bincount(deliveries.lot, deliveries.quantity, len(last)) > _slack(batch, lots)
    if Feature.DECAY in batch.features:
        trial = _Ledger(batch, lots, np.minimum(last, final), deliveries, transfers)
        at_last = trial.period == last[trial.lot]
        left_over[trial.lot[at_last]] = (trial.shelf + trial.room)[at_last] > trial.slack[at_last]
    return _Ledger(batch, lots, np.where(left_over, final, np.minimum(last, final)), deliveries, transfers).close()


def _slack(batch: Batch, lots: Lots) -> Floats:
    return np.fmax(tolerance(lots.quantity), batch.rounding[lots.item])


class _Ledger:
    """`shelf` and `room` hold each lot's stock after the deliveries of each period."""

    def __init__(self, batch: Batch, lots: Lots, last: Ints, deliveries: Movements, transfers: Movements) -> None:
        self.batch, self.lots = batch, lots
        self.length = np.maximum(last - lots.arrives + 1, 0)
        self.start = np.cumsum(self.length) - self.length
        self.lot = np.repeat(np.arange(len(last)), self.length)
        self.age = np.arange(len(self.lot)) - self.start[self.lot]
        self.period = lots.arrives[self.lot] + self.age
        self.row = lots.item[self.lot]
        self.slack = _slack(batch, lots)[self.lot]
        self.delivered, self.moved = self._by_cell(deliveries), self._by_cell(transfers)
        self.decay = np.zeros(len(self.lot))

        quantity = lots.quantity[self.lot]
        self.room = np.zeros(len(self.lot))
        stored = np.zeros(len(last), dtype=bool)
        if Feature.BACK_ROOM in batch.features or len(transfers.lot):
            stored = batch.rows_with(Feature.BACK_ROOM)[lots.item]
            self.room = ((lots.quantity - lots.on_shelf) * stored)[self.lot] - self._running_total(self.moved)
        self.shelf = quantity - self._running_total(self.delivered) - self.room
        if Feature.DECAY in batch.features:
            self._replay_decaying_lots(stored)

    def close(self) -> LotStock:
        def lacking(stock: Floats, field: str, place: str) -> Floats:
            short = stock < -self.slack
            first = short & ((self.age == 0) | ~np.roll(short, 1)) if short.any() else short
            problem = f"more is taken from a lot than it has {place}."
            self.batch.flag(first, self.row, self.period, (field,), lambda k: f"{units(-stock[k])} {problem}")
            return np.where(stock > self.slack, stock, 0.0)

        shelf = lacking(self.shelf, "suppliers", "on the shelf")
        room = lacking(self.room, "back_room", "in the back room")
        if self.slack.max(initial=0) > 2 * NEGLIGIBLE:
            # A huge lot's last few units pass for rounding, but not if they are drawn on later.
            to_move, to_deliver = self._small_draws_to_come(self.moved), self._small_draws_to_come(self.delivered)
            shelf = np.where((shelf + room == 0) & (to_deliver - to_move > NEGLIGIBLE), to_deliver - to_move, shelf)
            room = np.where((room == 0) & (to_move > NEGLIGIBLE), to_move, room)
        keeps = self.period < self.lots.expires[self.lot]
        if Feature.CONSUMPTION_ORDER in self.batch.features:
            self._check_consumption_order(shelf)
        expired = (shelf + room) * ~keeps
        shelf, room = shelf * keeps, room * keeps
        decayed = (shelf + room) * self.decay
        return LotStock(self.lot, self.period, self.moved, self.delivered, expired, shelf, room, decayed)

    def _by_cell(self, moves: Movements) -> Floats:
        cell = self.start[moves.lot] + moves.period - self.lots.arrives[moves.lot]
        return np.bincount(cell, moves.quantity, len(self.lot)).astype(float, copy=False)

    def _small_draws_to_come(self, flows: Floats) -> Floats:
        """The small draws on each lot after each period. They are summed apart, as large ones would drown them."""
        small = np.where(flows <= 2 * self.slack, flows, 0.0)
        return np.bincount(self.lot, small, len(self.length))[self.lot] - self._running_total(small)

    def _running_total(self, flows: Floats) -> Floats:
        """Within each lot. The sum falls back to zero between lots, so a large lot's rounding spares a small one."""
        starts = self.start[self.length > 0]
        if not len(starts):
            return flows
        steps = flows.copy()
        steps[starts[1:]] -= np.add.reduceat(flows, starts)[:-1]
        running = np.cumsum(steps)
        drift = running[starts] - flows[starts]
        return running - np.repeat(drift, self.length[self.length > 0])

    def _replay_decaying_lots(self, stored: Flags) -> None:
        lists = [item.decay_by_age or (0.0,) for item in self.batch.items]
        rates = stack([rate for by_age in lists for rate in by_age], self.batch.horizon)
        which = step_in_lists([len(by_age) for by_age in lists], self.row, self.age + self.lots.age[self.lot])
        self.decay = rates[which, self.lots.arrives[self.lot]]

        alive = np.flatnonzero(self.batch.rows_with(Feature.DECAY)[self.lots.item])
        room = (self.lots.quantity - self.lots.on_shelf) * stored
        shelf = self.lots.quantity - room
        for age in range(self.length[alive].max(initial=0)):
            alive = alive[self.length[alive] > age]
            cell = self.start[alive] + age
            self.room[cell] = room[alive] - self.moved[cell]
            self.shelf[cell] = shelf[alive] + self.moved[cell] - self.delivered[cell]
            room[alive] = self.room[cell] * (1 - self.decay[cell])
            shelf[alive] = self.shelf[cell] * (1 - self.decay[cell])

    def _check_consumption_order(self, shelf: Floats) -> None:
        batch, lots = self.batch, self.lots
        order = np.array([item.consumption for item in batch.items])[lots.item]
        by_arrival = (order == "fifo") | (order == "lifo")
        direction = np.where((order == "lifo") | (order == "lefo"), -1, 1)
        ahead = direction * np.where(by_arrival, lots.arrives - lots.age, lots.expires)
        tie = np.where(by_arrival, lots.expires, lots.arrives - lots.age)
        rank = np.empty(len(order), dtype=np.int64)
        rank[np.lexsort((lots.number, lots.turn, tie, ahead))] = np.arange(len(order))

        slot, cell_rank = self.row * batch.horizon + self.period, rank[self.lot]
        first_left = np.full(batch.demand.size, len(order))
        np.minimum.at(first_left, slot[shelf > 0], cell_rank[shelf > 0])
        jumped = (self.delivered > self.slack) & (cell_rank > first_left[slot]) & (order != "any")[self.lot]
        problem = "a lot is drawn from while one ahead of it in the consumption order still has stock."
        batch.flag(jumped, self.row, self.period, ("consumption",), lambda k: problem)

"""Deliveries and transfers, tied to the lots that they draw from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.model import Feature, Flags, Floats, Ints
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch, fractional
from lotwise.plan.auditing.findings import Lots
from lotwise.plan.item_plan import Deliveries, Transfers


@dataclass(frozen=True)
class Movements:
    """The movements that can take place. `lot` is a position in `Lots`; `kept` marks them among all in the plans."""

    row: Ints
    lot: Ints
    period: Ints
    quantity: Floats
    kept: Flags


def tie_to_lots(batch: Batch, lots: Lots, listed: Sequence[Deliveries | Transfers], noun: str) -> Movements:
    """Reports the movements that name no lot on hand, and leaves them out."""
    row = np.repeat(np.arange(len(listed)), [len(moves.lot) for moves in listed])
    if not len(row):
        return Movements(row, row, row, np.zeros(0), np.zeros(0, dtype=bool))
    number = np.concatenate([moves.lot for moves in listed])
    period = np.concatenate([moves.period for moves in listed])
    quantity = np.concatenate([moves.quantity for moves in listed], dtype=float)

    span = int(lots.number.max(initial=0)) + 2
    keys = np.append(lots.item * span + lots.number, np.iinfo(np.int64).max)
    wanted = row * span + np.clip(number, -1, span - 1)
    lot = np.searchsorted(keys, wanted)
    on_hand = (keys[lot] == wanted) & (np.append(lots.arrives, 0)[lot] <= period) & (period < batch.horizon)
    fresh = period <= np.append(lots.expires, np.inf)[lot]
    sensible = (quantity >= 0) & (quantity < np.inf)

    def flag(broken: Flags, field: str, problem: str) -> None:
        batch.flag(broken, row, period, (field,), lambda k: f"a {noun} of {units(quantity[k])} {problem}")

    flag(~sensible, "demand", "is not a quantity.")
    flag(~on_hand & (quantity > 0), "suppliers", "draws on a lot that is not there.")
    flag(on_hand & ~fresh & (quantity > 0), "suppliers", "draws on a lot that has expired.")
    kept = on_hand & fresh & sensible & (quantity > 0)
    if Feature.WHOLE_UNITS in batch.features:
        broken = batch.rows_with(Feature.WHOLE_UNITS)[row] & fractional(np.where(kept, quantity, 0))
        flag(broken, "whole_units", "is not whole units.")
    if kept.all():
        return Movements(row, lot, period, quantity, kept)
    return Movements(row[kept], lot[kept], period[kept], quantity[kept], kept)

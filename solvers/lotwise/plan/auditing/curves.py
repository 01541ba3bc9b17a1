"""Pricing quantities on curves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.model import Curve, Flags, Floats, Ints, Item, stack
from lotwise.model.curve import FREE
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch, tolerance


@dataclass(frozen=True)
class Charges:
    fixed: Floats
    variable: Floats
    past_last_point: Flags


def charge(curves: Sequence[Curve], horizon: int, which: Ints, period: Ints, quantity: Floats) -> Charges:
    """The cost of each quantity on the curve at position `which`, with the prices of `period`."""
    fixed = stack([curve.fixed for curve in curves], horizon)[which, period] * (quantity > 0)
    variable = stack([curve.unit for curve in curves], horizon)[which, period] * quantity
    past_last_point = np.zeros(len(quantity), dtype=bool)
    shaped = [position for position, curve in enumerate(curves) if not curve.is_affine]
    if shaped:
        order = np.argsort(which, kind="stable")
        edges = np.searchsorted(which[order], np.arange(len(curves) + 1))
        for position in shaped:
            curve, entries = curves[position], order[edges[position] : edges[position + 1]]
            amounts = quantity[entries]
            variable[entries] = _shape_cost(curve, horizon, period[entries], amounts)
            if curve.points:
                past_last_point[entries] = amounts > curve.points[-1][0] + tolerance(amounts)
    return Charges(fixed, variable, past_last_point)


def _shape_cost(curve: Curve, horizon: int, period: Ints, quantity: Floats) -> Floats:
    if curve.points:
        corners = np.array(curve.points, dtype=float)
        return np.interp(quantity, corners[:, 0], corners[:, 1])
    if curve.power:
        return stack([curve.power.scale], horizon)[0, period] * quantity**curve.power.exponent
    tiers = curve.incremental or curve.all_units
    starts = np.array([tier.start for tier in tiers], dtype=float)
    prices = stack([tier.unit for tier in tiers], horizon)
    if curve.all_units:
        reached = np.searchsorted(starts, quantity + tolerance(quantity), side="right") - 1
        return prices[reached, period] * quantity
    in_tier = np.clip(quantity - starts[:, None], 0, np.diff(starts, append=np.inf)[:, None])
    total: Floats = (prices[:, period] * in_tier).sum(axis=0)
    return total


def charge_table(batch: Batch, quantities: Floats, curve_of: Callable[[Item], Curve | None], *field: str) -> Floats:
    """Prices a table of items by periods on each item's own curve."""
    curves = [curve_of(item) or FREE for item in batch.items]
    if all(curve.is_linear for curve in curves):
        return stack([curve.unit for curve in curves], batch.horizon) * quantities
    row, period = np.nonzero(quantities)
    return batch.total(row, period, charge_entries(batch, curves, row, row, period, quantities[row, period], *field))


def charge_entries(
    batch: Batch, curves: Sequence[Curve], which: Ints, row: Ints, period: Ints, quantity: Floats, *field: str
) -> Floats:
    charges = charge(curves, batch.horizon, which, period, quantity)
    problem = "is past the last point of its cost curve."
    batch.flag(charges.past_last_point, row, period, field, lambda k: f"{units(quantity[k])} {problem}")
    return charges.fixed + charges.variable


def step_in_lists(lengths: Sequence[int], row: Ints, step: Ints) -> Ints:
    """Positions in the items' lists laid end to end, where each list's last entry repeats."""
    counts = np.array(lengths)
    positions: Ints = (np.cumsum(counts) - counts)[row] + np.minimum(step, counts[row] - 1)
    return positions

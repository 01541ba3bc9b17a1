"""A concave cost curve as the cheapest of a few fixed-plus-linear offers."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Curve, Floats, expand, stack


@dataclass(frozen=True)
class Pieces:
    """A row a piece and a column a period."""

    fixed: Floats
    unit: Floats


def concave_pieces(curve: Curve, horizon: int, largest: float) -> Pieces | None:
    """None unless the curve is concave, piecewise linear, never falling, and open to quantities up to `largest`."""
    if curve.power or curve.all_units or (curve.points and curve.points[-1][0] < largest):
        return None
    starts, unit = np.zeros(1), stack([curve.unit], horizon)
    if curve.incremental:
        starts = np.array([tier.start for tier in curve.incremental], dtype=float)
        unit = stack([tier.unit for tier in curve.incremental], horizon)
    elif curve.points:
        quantities, costs = np.array(curve.points, dtype=float).T
        starts, unit = quantities[:-1], stack((np.diff(costs) / np.diff(quantities)).tolist(), horizon)
    drops = -np.diff(unit, axis=0, prepend=unit[:1])
    if (drops < 0).any() or (unit < 0).any():
        return None
    return Pieces(expand(curve.fixed, horizon) + np.cumsum(drops * starts[:, None], axis=0), unit)

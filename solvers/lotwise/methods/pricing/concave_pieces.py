"""A concave cost curve as the cheapest of a few fixed-plus-linear offers."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import CostCurve, Curve, Floats


@dataclass(frozen=True)
class Pieces:
    """A row a piece and a column a period."""

    fixed: Floats
    unit: Floats


def concave_pieces(curve: Curve, horizon: int, largest: float) -> Pieces | None:
    """None unless the curve is concave, piecewise linear, never falling, and open to quantities up to `largest`."""
    tiers = CostCurve(curve, horizon)
    if curve.power or curve.all_units or not tiers.is_concave_up_to(largest):
        return None
    drops = -np.diff(tiers.slopes, axis=0, prepend=tiers.slopes[:1])
    return Pieces(tiers.fixed + np.cumsum(drops * tiers.starts[:, None], axis=0), tiers.slopes)

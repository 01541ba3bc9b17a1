"""Cost curves as straight pieces, and what their shapes allow a bound to assume."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Curve, Floats, Ints
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import ROUNDING

POWER_PIECES, POWER_RATIO = 7, 2.2


@dataclass(frozen=True, eq=False)
class Pieces:
    """A row for each quantity, a column a piece."""

    start: Floats
    end: Floats
    cost_at_start: Floats
    slope: Floats


def pieces_of(curve: Curve, horizon: int, periods: Ints, most: Floats) -> Pieces:
    """The pieces at each of `periods`, without the fixed charge. A power curve gets chords below it, up to `most`."""
    costs = CostCurve(curve, horizon)
    slope = costs.slopes.T[periods]
    if curve.power:
        shares = POWER_RATIO ** np.arange(1 - POWER_PIECES, 1) if costs.exponent < 1 else np.ones(1)
        corners = np.maximum(most, ROUNDING)[:, None] * np.append(0, shares)
        heights = slope * corners**costs.exponent
        return Pieces(corners[:, :-1], corners[:, 1:], heights[:, :-1], np.diff(heights) / np.diff(corners))
    start, end = (np.tile(edges, (len(periods), 1)) for edges in (costs.starts, costs.ends))
    return Pieces(start, end, costs.intercepts.T[periods] + slope * start, slope)


def least_rate(curve: Curve, horizon: int) -> Floats:
    """For each period, a price a unit that no further unit undercuts, the jumps of a discount aside."""
    return CostCurve(curve, horizon).least_margin().clip(min=0)

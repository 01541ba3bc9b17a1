"""How far a plan fails demand and the stock limits. Costs are comparable only between plans that fail alike."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

from lotwise.model.precision import NEGLIGIBLE
from lotwise.plan import Audit
from lotwise_gui.formatting import number

NOISE = 1e-4  # Units. Solvers differ by less.


class Shortfall(NamedTuple):
    """The fields are in the order in which best effort weighs them, so the lesser tuple is the better."""

    short: float = 0.0
    outside_limits: float = 0.0

    @classmethod
    def of(cls, audit: Audit, rows: Sequence[int] | None = None) -> Self:
        chosen = slice(None) if rows is None else list(rows)
        return cls.noticeable(audit.item_short[chosen].sum(), audit.item_outside_limits[chosen].sum())

    @classmethod
    def noticeable(cls, short: float, outside_limits: float) -> Self:
        return cls(*(round(float(units), 4) if units > NOISE else 0.0 for units in (short, outside_limits)))

    def against(self, other: Self) -> str:
        """Gives "12 more short" or "3 fewer outside limits", for the first field that differs, or else a blank."""
        for mine, theirs, what in zip(self, other, ("short", "outside limits"), strict=True):
            if not math.isclose(mine, theirs, rel_tol=NEGLIGIBLE, abs_tol=2 * NOISE):
                return f"{number(abs(mine - theirs), 1)} {'more' if mine > theirs else 'fewer'} {what}"
        return ""

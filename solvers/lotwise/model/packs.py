"""What an order must be a multiple of."""

import math
from fractions import Fraction
from functools import lru_cache

from lotwise.model.item import Item
from lotwise.model.precision import NEGLIGIBLE, RELATIVE_ROUNDING
from lotwise.model.supplier import Supplier


def order_multiple(item: Item, supplier: Supplier) -> float:
    """0 if an order can have any size. In whole units, packs of 1.5 come in threes and packs of 10/3 in tens."""
    pack = supplier.pack_size or 0.0
    if pack <= NEGLIGIBLE:  # Any quantity is whole packs of this, to within rounding.
        return float(item.whole_units)
    return _least_whole_multiple(pack) if item.whole_units else pack


@lru_cache(maxsize=1000)
def _least_whole_multiple(pack: float) -> float:
    """The least whole number of units that is whole packs, to within rounding.

    No fraction comes nearer to the pack size with a smaller denominator than those of its continued fraction.
    """
    rest, (units, packs), before = Fraction(pack), (1, 0), (0, 1)
    while True:
        term = math.floor(rest)
        (units, packs), before = (term * units + before[0], term * packs + before[1]), (units, packs)
        if units and abs(packs * Fraction(pack) - units) <= NEGLIGIBLE + RELATIVE_ROUNDING * units:
            return float(units)
        rest = 1 / (rest - term)

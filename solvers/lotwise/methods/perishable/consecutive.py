"""Whether some best plan lets each lot serve consecutive periods, as Hsu's recursion assumes.

Costs are concave, so each period is served whole by one lot, the cheapest at the margin among those ordered. The runs
are consecutive if a later lot that is once cheaper than an earlier one stays at least as cheap.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from lotwise.methods.perishable.ageing import AgeingCosts, AgeingLot
from lotwise.model.precision import RELATIVE_ROUNDING

_TIE = 10 * RELATIVE_ROUNDING  # These costs are differences of running sums, which magnifies their noise.
_QUICKLY_COMPARED = 1e7  # With more pairs of costs, the weaker but quicker test is tried first.


def lots_serve_consecutive_periods(ageing: AgeingCosts, should_stop: Callable[[], bool] | None = None) -> bool | None:
    """Returns None after a stop, or if only a long comparison can tell and there is no `should_stop` to end it."""
    if (np.diff(ageing.by_delay, axis=0) < 0).any():
        return False  # It could pay to deliver later than need be.
    item = ageing.item
    if all(supplier.cost.is_affine for supplier in item.suppliers) and all(c.is_linear for c in item.holding_by_age):
        if sum(len(lot.purchase) ** 2 for lot in ageing.lots) <= _QUICKLY_COMPARED:
            return _no_earlier_lot_wins_back(ageing, lambda: False)
        if _older_stock_is_always_worse(ageing):
            return True
        return None if should_stop is None else _no_earlier_lot_wins_back(ageing, should_stop)
    return _older_stock_is_always_worse(ageing)


def _no_earlier_lot_wins_back(ageing: AgeingCosts, should_stop: Callable[[], bool]) -> bool | None:
    """Compares each pair of lots period by period, which is valid where marginal costs are constant."""
    costs = np.full((len(ageing.lots), len(ageing.periods)), np.inf)
    stops = np.maximum.accumulate([0, *(lot.served.stop for lot in ageing.lots)])
    for later, lot in enumerate(ageing.lots):
        if should_stop():
            return None
        costs[later, lot.served] = ageing.offers.unit[later] * lot.purchase + lot.holding + lot.backlog
        shared = slice(lot.served.start, stops[later])
        own, earlier = costs[later, shared], costs[stops[1:].searchsorted(shared.start, "right") : later, shared]
        has_lost = np.logical_or.accumulate(own < earlier * (1 - _TIE), axis=1)
        if (has_lost & (earlier < own * (1 - _TIE))).any():
            return False
    return True


def _older_stock_is_always_worse(ageing: AgeingCosts) -> bool:
    """Hsu's conditions: an older lot decays no slower and costs no less to hold. They are transitive."""
    least = np.array([curve.least_margin() for curve in ageing.by_age])
    greatest = np.array([curve.greatest_margin() for curve in ageing.by_age])
    for older, newer in pairwise(ageing.lots):
        age_gap = newer.arrives - older.arrives
        if len(older.decay) > age_gap + len(newer.decay):
            return False
        ages = np.arange(len(older.decay) - age_gap - 1)  # Of the newer lot, while both are kept overnight.
        old_margin = least[np.minimum(ages + age_gap, len(least) - 1), older.arrives]
        new_margin = greatest[np.minimum(ages, len(least) - 1), newer.arrives]
        if (older.decay[ages + age_gap] < newer.decay[ages]).any() or (old_margin < new_margin).any():
            return False
        if not _extra_backlog_never_rises(ageing, older, newer):
            return False
    return True


def _extra_backlog_never_rises(ageing: AgeingCosts, older: AgeingLot, newer: AgeingLot) -> bool:
    """Whether the extra cost a unit of waiting for the newer lot never rises from one period's demand to the next."""
    extra = newer.backlog.copy()
    shared = older.backlog[newer.served.start - older.served.start :]
    extra[: len(shared)] -= shared
    extra /= ageing.demand[newer.served]
    return bool((np.diff(extra) <= _TIE * np.abs(extra).max(initial=0)).all())

"""A dominance rule that shortens each lot's life to the periods that it could pay to serve.

Under free choice, FEFO or LIFO, a period can always be given an order of its own. If that is cheaper than serving it
from an older lot, no optimal plan does the latter. The item with the shorter lives therefore has the same optimum.
"""

from dataclasses import replace

import numpy as np

from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Floats
from lotwise.model.precision import ROUNDING

MOST_LOT_PERIODS = 2e7  # Beyond this the step would keep a stop waiting.


def with_useful_lives(offers: Offers, demand: Floats, holding: Floats, insertion: Floats) -> Offers:
    """The offers of an item without backlog, shortened. `insertion` is the fixed cost of an order that finds stock."""
    if (offers.ends - offers.arrives).sum() > MOST_LOT_PERIODS:
        return offers
    price = offers.unit - running_total(holding)[offers.arrives]
    needed = demand > 0
    own_order_price = price + (offers.fixed + insertion[offers.arrives]) / np.where(needed, demand, 1)[offers.arrives]
    price_limit = np.where(needed, np.inf, -np.inf)
    np.minimum.at(price_limit, offers.arrives, own_order_price + ROUNDING * (1 + np.abs(own_order_price)))

    ends, undecided = offers.ends.copy(), np.arange(len(offers))
    while len(undecided):
        last = ends[undecided] - 1
        undecided = undecided[(last > offers.arrives[undecided]) & (price[undecided] > price_limit[last])]
        ends[undecided] -= 1
    in_line = np.lexsort((ends, offers.arrives))
    columns = {name: getattr(offers, name)[in_line] for name in ("supplier", "placed", "arrives", "fixed", "unit")}
    return replace(offers, ends=ends[in_line], expires=(ends[in_line] - 1).astype(float), **columns)

"""Where a dragged quantity comes to rest: on round numbers, whole packs and the quantities that matter."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from lotwise.model import Floats, value_in
from lotwise.model.packs import order_multiple
from lotwise.plan.netting import Netting
from lotwise_gui.views.charting.scale import round_step
from lotwise_gui.views.plan.bars import Bar, Bars

PULL_PIXELS = 3
HOLD_PIXELS = 7  # Moving an order sideways should not change it by a wobble of the hand.


def quantity_step(bars: Bars, bar: Bar, wanted: float) -> float:
    """Returns a round step near `wanted`. It keeps to whole packs, and to whole units if the forecast does."""
    supplier = None if bar.supplier is None else bars.item.suppliers[bar.supplier]
    if supplier and supplier.pack_size and (pack := order_multiple(bars.item, supplier)):
        return pack * max(1, round(wanted / pack))
    whole = bars.item.whole_units or (bars.forecast == np.rint(bars.forecast)).all()
    return round_step(max(wanted, 1 if whole else 1e-4))


def price_breaks(bars: Bars, supplier: int) -> list[float]:
    cost = bars.item.suppliers[supplier].cost
    return cost.starts[1:] + [cost.last_point] * bool(cost.points)


@dataclass(frozen=True, eq=False)
class Snap:
    units_a_pixel: float
    step: float
    original: float
    magnets: Floats

    @classmethod
    def for_bar(cls, bars: Bars, bar: Bar, to: Bar, units_a_pixel: float) -> Self:
        magnets = np.zeros(0)
        if to.supplier is not None and not bars.item.suppliers[to.supplier].pack_size:
            supplier = bars.item.suppliers[to.supplier]
            limits = [value_in(supplier.capacity, to.period), value_in(supplier.min_order, to.period)]
            magnets = np.concatenate((limits, price_breaks(bars, to.supplier), _just_enough(bars, bar, to)))
        step = quantity_step(bars, to, units_a_pixel / 2)
        return cls(units_a_pixel, step, bars.quantity(bar), magnets[magnets > 0])

    def __call__(self, quantity: float) -> float:
        if self.original and abs(quantity - self.original) <= HOLD_PIXELS * self.units_a_pixel:
            return self.original
        distances = np.abs(self.magnets - quantity)
        if distances.min(initial=np.inf) <= PULL_PIXELS * self.units_a_pixel:
            return round(float(self.magnets[distances.argmin()]), 9)
        return max(0.0, round(round(quantity / self.step) * self.step, 9))


def _just_enough(bars: Bars, bar: Bar, to: Bar) -> Floats:
    """Returns the quantities that, with the other orders, leave just the safety stock at some period's end."""
    item, horizon = bars.item, len(bars.demand)
    supply = item.opening_arrivals(horizon)
    for supplier, row in zip(item.suppliers, bars.with_order_moved(bar, to, 0), strict=True):
        supply[supplier.lead_time :] += row[: max(0, horizon - supplier.lead_time)]
    arrives = to.period + item.suppliers[to.supplier or 0].lead_time
    needed = Netting(bars.demand, supply, item.safety_levels(horizon)).needed
    return np.maximum.accumulate(needed[arrives : arrives + 12])

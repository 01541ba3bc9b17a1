"""Whether the least cost is monotone in the demand. Packs, minimum orders and discounts can make less cost more."""

import math

import numpy as np

from lotwise.model import Curve, Feature, Floats, Item, expand, item_features
from lotwise.model.cost_curve import CostCurve
from lotwise.model.features import BASE_FEATURES
from lotwise.model.precision import NEGLIGIBLE

_FORCE_SURPLUS = {Feature.MIN_ORDER, Feature.PACKS, Feature.PINS, Feature.INCOMING_STOCK}
_GO_WITH_STOCK = {
    Feature.OPENING_STOCK, Feature.SAFETY_STOCK, Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.PRICE_BREAKS,
    Feature.CAPACITY, Feature.CLOSED_PERIODS, Feature.RESOURCES, Feature.CONSUMPTION_ORDER, Feature.WHOLE_UNITS,
}  # fmt: skip
COVERED = BASE_FEATURES  # What `least_saving` takes into account. Any other feature might break monotonicity.


def least_saving(item: Item, lowest: Floats) -> float:
    """A lower bound on the saving for each unit of demand dropped, down to `lowest`. Negative if it may cost more.

    The unit is taken out of the order that served it, which breaks no rule and lowers every later stock.
    """
    horizon, used = len(lowest), item_features(item)
    if used & _FORCE_SURPLUS or used >= {Feature.WHOLE_UNITS, Feature.DECAY}:
        return -math.inf
    if any(_least_slope(curve, horizon) < 0 for curve in item.curves):
        return -math.inf
    saving = min(_least_slope(supplier.cost, horizon) for supplier in item.suppliers)
    saving = min(saving, float(expand(item.lost_sale_cost, horizon, np.inf).min()))
    if used & {Feature.OPENING_STOCK, Feature.SAFETY_STOCK}:
        return saving - _most_extra_holding(item, lowest)
    return saving


def _most_extra_holding(item: Item, lowest: Floats) -> float:
    """An upper bound on the extra holding cost of a dropped unit that opening or safety stock would have served.

    The unit comes out of the latest order so far, which a constant safety stock allows, or else out of the first.
    """
    horizon = len(lowest)
    runs_out = np.cumsum(lowest) > sum(lot.quantity for lot in item.opening_stock) + NEGLIGIBLE
    if item_features(item) - _GO_WITH_STOCK or np.ptp(expand(item.safety_stock, horizon)) or not runs_out.any():
        return math.inf
    return float(expand(item.holding_cost.unit, horizon)[: runs_out.argmax()].sum())


def _least_slope(curve: Curve, horizon: int) -> float:
    if len(curve.all_units) > 1:
        return -math.inf
    return 0.0 if curve.power else float(CostCurve(curve, horizon).least_margin().min())

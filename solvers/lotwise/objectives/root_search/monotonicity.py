"""Whether the least cost is monotone in the demand. Packs, minimum orders and discounts can make less cost more."""

import math

import numpy as np

from lotwise.model import CostCurve, Curve, Feature, Floats, Item, expand, item_features
from lotwise.model.precision import NEGLIGIBLE

_FORCE_SURPLUS = {Feature.MIN_ORDER, Feature.PACKS, Feature.PINS, Feature.INCOMING_STOCK}
_GO_WITH_STOCK = {
    Feature.OPENING_STOCK, Feature.SAFETY_STOCK, Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.PRICE_BREAKS,
    Feature.CAPACITY, Feature.CLOSED_PERIODS, Feature.RESOURCES, Feature.CONSUMPTION_ORDER, Feature.WHOLE_UNITS,
}  # fmt: skip
COVERED = _FORCE_SURPLUS | _GO_WITH_STOCK | {
    Feature.FUZZY, Feature.SEVERAL_ITEMS, Feature.SHELF_LIFE, Feature.DECAY, Feature.DISPOSAL, Feature.MAX_STOCK,
    Feature.NONLINEAR_HOLDING, Feature.HOLDING_BY_AGE, Feature.BACKLOG, Feature.NONLINEAR_BACKLOG,
    Feature.BACKLOG_BY_DELAY, Feature.LOST_SALES, Feature.BACK_ROOM, Feature.INSERTION,
}  # fmt: skip
"""The features that `least_saving` takes into account. Any other might break monotonicity."""


def least_saving(item: Item, lowest: Floats) -> float:
    """A lower bound on the saving for each unit of demand dropped, down to `lowest`. Negative if it may cost more.

    The unit is taken out of the order that served it, which breaks no rule and lowers every later stock.
    """
    horizon, used = len(lowest), item_features(item)
    curves = [item.holding_cost, item.backlog_cost, *item.holding_by_age, *item.backlog_by_delay]
    if item.back_room:
        curves += [item.back_room.holding_cost, item.back_room.transfer_cost]
    if used & _FORCE_SURPLUS or used >= {Feature.WHOLE_UNITS, Feature.DECAY}:
        return -math.inf
    if any(curve and _least_slope(curve, horizon) < 0 for curve in curves):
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

"""Whether planning for less is sure to save money. Packs, minimum orders and discounts can make it cost more."""

import math
from itertools import pairwise

import numpy as np

from lotwise.model import Curve, Feature, Floats, Item, expand, item_features

_FORCE_SURPLUS = {Feature.MIN_ORDER, Feature.PACKS, Feature.PINS, Feature.INCOMING_STOCK}
_GO_WITH_STOCK = {
    Feature.OPENING_STOCK, Feature.SAFETY_STOCK, Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.PRICE_BREAKS,
    Feature.CAPACITY, Feature.CLOSED_PERIODS, Feature.RESOURCES, Feature.CONSUMPTION_ORDER, Feature.WHOLE_UNITS,
}  # fmt: skip


def least_saving(item: Item, lowest: Floats) -> float:
    """What any plan is sure to save for each unit of demand that it drops, down to `lowest`. Negative if unsure.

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
    """The unit comes out of the latest order so far, which a level safety stock allows, or else out of the first."""
    horizon = len(lowest)
    runs_out = np.cumsum(lowest) > sum(lot.quantity for lot in item.opening_stock) + 1e-6
    if item_features(item) - _GO_WITH_STOCK or np.ptp(expand(item.safety_stock, horizon)) or not runs_out.any():
        return math.inf
    return float(expand(item.holding_cost.unit, horizon)[: runs_out.argmax()].sum())


def _least_slope(curve: Curve, horizon: int) -> float:
    if len(curve.all_units) > 1:
        return -math.inf
    if curve.points:
        return min((high - low) / (end - start) for (start, low), (end, high) in pairwise(curve.points))
    prices = [tier.unit for tier in curve.incremental + curve.all_units] or [curve.unit or 0.0]
    return min(float(expand(price, horizon).min()) for price in prices)

"""How large orders and stock need ever be. Tight limits make the model strong; wrong ones would hide the best plan.

Among the best plans take one that orders least. None of its lots is larger than it takes to serve, alone, all the
demand within its reach and keep every useful reserve: the rest could go unordered, and no rule or cost would mind.
"""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.lots import PossibleLots, decay_rates
from lotwise.milp.general.pieces import least_rate
from lotwise.model import Feature, Floats, Item, expand, item_features
from lotwise.model.packs import order_multiple
from lotwise.model.precision import RELATIVE_ROUNDING, ROUNDING, TINY, multiples_up
from lotwise.model.series import largest
from lotwise.plan.lots import OPENING

ABSURD = 1e4  # Times all demand. Only heavy decay could call for such an order, and no solver could handle it.


@dataclass(frozen=True, eq=False)
class Limits:
    least: Floats
    most: Floats
    """For each lot: the range of its quantity, if it is ordered at all."""
    deliverable: Floats
    stock: Floats
    """For each period: the most that it can deliver, and the most stock that it need end with."""


def find_limits(builder: ModelBuilder, item: Item, lots: PossibleLots, most_demand: Floats) -> Limits:
    horizon, suppliers = builder.horizon, item.suppliers
    due_before = np.append(0, np.cumsum(most_demand))
    oldest_waiting = (np.arange(horizon) - item.longest_delay(horizon)).clip(min=0)
    deliverable = due_before[1:] - due_before[oldest_waiting] if oldest_waiting[-1] < horizon - 1 else most_demand
    step = lots.pick([order_multiple(item, supplier) for supplier in suppliers], horizon)
    least = multiples_up(lots.pick([supplier.min_order for supplier in suppliers], horizon), step)
    worth_buying = np.maximum(least, lots.pick([supplier.cost.rises_from for supplier in suppliers], horizon))
    reserve, moved_for_discount = _reserve(item), _transfer_reserve(item)

    allowed = _allowed(builder, item, lots, deliverable)
    if Feature.DECAY in item_features(item):
        absurd = ABSURD * (due_before[-1] + reserve + moved_for_discount + worth_buying.max(initial=0))
        useful = _useful_despite_decay(item, lots, most_demand, deliverable, 2 * absurd)
        useful = _short_of_absurd(builder, item, lots, np.minimum(useful, allowed), deliverable, absurd)
    else:
        useful = due_before[lots.last + 1] - due_before[oldest_waiting[lots.arrives]]
        useful += reserve * (lots.expires > lots.arrives) + moved_for_discount * (lots.last - lots.arrives + 1)
    pins = lots.pick([supplier.pinned for supplier in suppliers], horizon, np.nan)
    useful = multiples_up(np.maximum(useful, worth_buying), step)
    useful = np.fmax(useful, pins) if "pinned" in builder.soft else np.where(np.isnan(pins), useful, pins)
    most = np.minimum(useful, -multiples_up(-np.minimum(allowed, useful + step), step))
    most = np.where(most < least - ROUNDING, 0, np.maximum(most, least))
    most[lots.supplier == OPENING] = [lot.quantity for lot in item.opening_stock]

    arriving, leaving = np.bincount(lots.arrives, most, horizon), np.bincount(lots.last + 1, most, horizon + 1)
    on_hand = np.cumsum(
        np.bincount(lots.arrives, most > 0, horizon) - np.bincount(lots.last + 1, most > 0, horizon)[:horizon]
    )
    stock = (np.cumsum(arriving - leaving[:-1]).clip(min=0) + RELATIVE_ROUNDING * most.sum()) * (on_hand > 0)
    lots_differ = item_features(item) & {Feature.DECAY, Feature.SHELF_LIFE, Feature.HOLDING_BY_AGE}
    if not (lots_differ or moved_for_discount or builder.has_goal("mismatch")):
        # With more stock than this, the latest order that is free to shrink could do so.
        given = most[lots.supplier == OPENING].sum() + np.nansum(pins)
        still_due = due_before[-1] - due_before[oldest_waiting]
        stock = np.minimum(stock, still_due + reserve + given + (worth_buying + 2 * step).max(initial=0))
    if "max_stock" not in builder.soft:
        stock = np.minimum(stock, expand(item.max_stock, horizon, np.inf))
    return Limits(least, most, deliverable, stock)


def _reserve(item: Item) -> float:
    """Stock that may be worth keeping though it is never delivered: safety stock, or to reach a lower holding rate."""
    curves = [item.holding_cost, *item.holding_by_age, item.back_room.holding_cost if item.back_room else None]
    levels = [largest(item.safety_stock), *(curve.rises_from for curve in curves if curve)]
    return sum(map(math.ceil, levels) if item.whole_units else levels)


def _transfer_reserve(item: Item) -> float:
    """What may be worth moving to the shelf in a period though it is never delivered."""
    if not item.back_room:
        return 0.0
    level = item.back_room.transfer_cost.rises_from
    return math.ceil(level) + (Feature.DECAY in item_features(item)) if item.whole_units else level


def _allowed(builder: ModelBuilder, item: Item, lots: PossibleLots, deliverable: Floats) -> Floats:
    """The largest orders that the rules permit."""
    horizon, suppliers = builder.horizon, item.suppliers
    allowed = lots.pick([supplier.cost.last_point for supplier in suppliers], horizon, np.inf)
    if "capacity" not in builder.soft:
        allowed = np.minimum(allowed, lots.pick([supplier.capacity for supplier in suppliers], horizon, np.inf))
    if "max_stock" not in builder.soft:
        fits = (expand(item.max_stock, horizon, np.inf) + deliverable)[lots.arrives]
        allowed = np.minimum(allowed, np.where(lots.expires > lots.arrives, fits, np.inf))
    for resource in () if "resources" in builder.soft else builder.scenario.resources:
        if any(resource.name in supplier.uses for supplier in suppliers):
            setup, unit = lots.usage(item, resource.name, horizon)
            left = expand(resource.capacity, horizon, np.inf)[lots.placed] - setup
            fits = np.divide(left, unit, out=np.full(len(lots), np.inf), where=unit > 0)
            allowed = np.minimum(allowed, np.where(left < 0, 0, fits))
    return allowed


def _useful_despite_decay(
    item: Item, lots: PossibleLots, most_demand: Floats, deliverable: Floats, enough: float
) -> Floats:
    """Each demand is taken to be delivered as late as it may be, when the least of the lot is left."""
    horizon = len(most_demand)
    rates, delay = decay_rates(item, horizon), item.longest_delay(horizon)
    last_chance = np.append(np.zeros(delay), most_demand)
    reserve, moved = _reserve(item), _transfer_reserve(item)
    useful, surviving, alive = np.zeros(len(lots)), np.ones(len(lots)), np.arange(len(lots))
    for age in range(horizon):
        period = lots.arrives[alive] + age
        ends = period == lots.last[alive]
        wanted = np.where(ends, deliverable[period] + reserve, last_chance[period]) + moved
        useful[alive] += wanted / surviving[alive]
        surviving[alive] = (surviving[alive] * (1 - rates[min(age, len(rates) - 1), lots.arrives[alive]])).clip(TINY)
        alive = alive[~ends & (useful[alive] <= enough)]
        if not len(alive):
            break
    return useful


def _short_of_absurd(
    builder: ModelBuilder, item: Item, lots: PossibleLots, useful: Floats, deliverable: Floats, absurd: float
) -> Floats:
    """Cuts orders down to what can be paid for. If that is still absurd, it notes what the plans left out cost."""
    horizon = builder.horizon
    keeping = sum(least_rate(curve, horizon) for curve in item.holding_by_age[:1]) + np.zeros(horizon)
    room_rate = least_rate(item.back_room.holding_cost, horizon) if item.back_room else np.inf
    keeping += np.minimum(least_rate(item.holding_cost, horizon), room_rate)
    keeping += expand(item.disposal_cost, horizon) * decay_rates(item, horizon)[0]
    prices = np.array([*(least_rate(supplier.cost, horizon) for supplier in item.suppliers), np.zeros(horizon)])
    rate = prices[lots.supplier, lots.placed] + keeping[lots.arrives] * (lots.expires > lots.arrives)
    at_once = deliverable[lots.arrives]
    useful = np.minimum(
        useful, at_once + np.divide(builder.most_cost, rate, out=np.full(len(lots), np.inf), where=rate > 0)
    )
    cut = (useful > absurd) & (lots.supplier != OPENING)
    builder.least_cost_left_out = (rate * (absurd - at_once))[cut].min(initial=builder.least_cost_left_out)
    return np.minimum(useful, absurd)

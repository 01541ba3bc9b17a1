"""Which parts of the model a scenario really uses. Methods state their reach in these terms."""

from collections.abc import Callable
from enum import StrEnum

from lotwise.model.item import Item
from lotwise.model.record import shared
from lotwise.model.scenario import Scenario
from lotwise.model.series import any_positive, entries
from lotwise.model.supplier import Supplier


class Feature(StrEnum):
    """Each value completes the sentence "It cannot plan with ..."."""

    SEVERAL_ITEMS = "several items that depend on each other"
    RESOURCES = "shared resources"
    FUZZY = "tolerances"
    GOALS = "goals"
    PRICE_CURVE = "demand that depends on the price"
    SINGLE_PRICE = "a single price"
    SEGMENTS = "market segments"
    SEVERAL_SUPPLIERS = "several suppliers"
    LEAD_TIME = "lead times"
    PRICE_BREAKS = "prices that depend on the order's size"
    CAPACITY = "a supplier's capacity"
    CLOSED_PERIODS = "periods in which a supplier is closed"
    MIN_ORDER = "minimum orders"
    PACKS = "packs"
    PINS = "pinned orders"
    SHELF_LIFE = "shelf life"
    DECAY = "decay"
    DISPOSAL = "disposal costs"
    CONSUMPTION_ORDER = "a consumption order"
    NONLINEAR_HOLDING = "holding costs that are not simply a cost a unit"
    HOLDING_BY_AGE = "holding costs by age"
    BACKLOG = "backlog"
    NONLINEAR_BACKLOG = "backlog costs that are not simply a cost a unit"
    BACKLOG_BY_DELAY = "backlog costs by delay"
    LOST_SALES = "lost sales"
    OPENING_STOCK = "opening stock"
    INCOMING_STOCK = "stock already on its way"
    SAFETY_STOCK = "safety stock"
    MAX_STOCK = "a stock limit"
    BACK_ROOM = "a back room"
    INSERTION = "insertion costs"
    WHOLE_UNITS = "whole units"


def features(scenario: Scenario) -> frozenset[Feature]:
    if len(scenario.items) == 1 and not scenario.fuzzy and not scenario.goals:
        return item_features(scenario.items[0])
    used = {
        Feature.SEVERAL_ITEMS: len(scenario.items) > 1,
        Feature.FUZZY: scenario.fuzzy,
        Feature.GOALS: scenario.goals,
    }
    return frozenset(feature for feature, on in used.items() if on).union(*map(item_features, scenario.items))


def item_features(item: Item) -> frozenset[Feature]:
    # Kept on the immutable item, since every method asks about every item.
    known: frozenset[Feature] | None = item.__dict__.get("_features")
    if known is None:
        known = item.__dict__["_features"] = _find_features(item)
    return known


_ITEM_USES: dict[Feature, Callable[[Item], object]] = {
    Feature.PRICE_CURVE: lambda item: item.market and not item.market.segments,
    Feature.SINGLE_PRICE: lambda item: item.market and item.market.single_price,
    Feature.SEGMENTS: lambda item: item.market and item.market.segments,
    Feature.SEVERAL_SUPPLIERS: lambda item: len(item.suppliers) > 1,
    Feature.DECAY: lambda item: item.decay_by_age and any(map(any_positive, item.decay_by_age)),
    Feature.CONSUMPTION_ORDER: lambda item: item.consumption != "any",
    Feature.NONLINEAR_HOLDING: lambda item: not item.holding_cost.is_linear,
    Feature.HOLDING_BY_AGE: lambda item: item.holding_by_age,
    Feature.BACKLOG: lambda item: item.backlog_cost or item.backlog_by_delay,
    Feature.NONLINEAR_BACKLOG: lambda item: item.backlog_cost and not item.backlog_cost.is_linear,
    Feature.BACKLOG_BY_DELAY: lambda item: item.backlog_by_delay,
    Feature.LOST_SALES: lambda item: item.lost_sale_cost is not None,
    Feature.SAFETY_STOCK: lambda item: item.safety_stock and any_positive(item.safety_stock),
    Feature.MAX_STOCK: lambda item: item.max_stock is not None and entries(item.max_stock),
    Feature.BACK_ROOM: lambda item: item.back_room,
    Feature.INSERTION: lambda item: item.insertion,
    Feature.WHOLE_UNITS: lambda item: item.whole_units,
}
_SUPPLIER_USES: dict[Feature, Callable[[Supplier], object]] = {
    Feature.RESOURCES: lambda source: source.uses,
    Feature.LEAD_TIME: lambda source: source.lead_time,
    Feature.PRICE_BREAKS: lambda source: not source.cost.is_affine,
    Feature.CAPACITY: lambda source: source.capacity and any_positive(source.capacity),
    Feature.CLOSED_PERIODS: lambda source: source.capacity is not None and 0 in entries(source.capacity),
    Feature.MIN_ORDER: lambda source: source.min_order and any_positive(source.min_order),
    Feature.PACKS: lambda source: source.pack_size,
    Feature.PINS: lambda source: source.has_pins,
    Feature.SHELF_LIFE: lambda source: source.shelf_life and any_positive(source.shelf_life),
}


def _find_features(item: Item) -> frozenset[Feature]:
    found = {feature for feature, uses in _ITEM_USES.items() if uses(item)}
    found.update([feature for source in item.suppliers for feature, uses in _SUPPLIER_USES.items() if uses(source)])
    for lot in item.opening_stock:
        if lot.quantity:
            found.add(Feature.OPENING_STOCK if lot.arrives == 1 else Feature.INCOMING_STOCK)
            if lot.shelf_life:
                found.add(Feature.SHELF_LIFE)
    if any_positive(item.disposal_cost) and found & {Feature.SHELF_LIFE, Feature.DECAY}:
        found.add(Feature.DISPOSAL)
    return shared(frozenset(found))

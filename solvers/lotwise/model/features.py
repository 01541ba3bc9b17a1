"""Which parts of the model a scenario really uses. Methods state their reach in these terms."""

from enum import StrEnum

from lotwise.model.item import Item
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


def _find_features(item: Item) -> frozenset[Feature]:
    market = item.market
    used = (
        (Feature.PRICE_CURVE, market and not market.segments),
        (Feature.SINGLE_PRICE, market and market.single_price),
        (Feature.SEGMENTS, market and market.segments),
        (Feature.SEVERAL_SUPPLIERS, len(item.suppliers) > 1),
        (Feature.DECAY, any(map(any_positive, item.decay_by_age))),
        (Feature.CONSUMPTION_ORDER, item.consumption != "any"),
        (Feature.NONLINEAR_HOLDING, not item.holding_cost.is_linear),
        (Feature.HOLDING_BY_AGE, item.holding_by_age),
        (Feature.BACKLOG, item.backlog_cost or item.backlog_by_delay),
        (Feature.NONLINEAR_BACKLOG, item.backlog_cost and not item.backlog_cost.is_linear),
        (Feature.BACKLOG_BY_DELAY, item.backlog_by_delay),
        (Feature.LOST_SALES, item.lost_sale_cost is not None),
        (Feature.SAFETY_STOCK, any_positive(item.safety_stock)),
        (Feature.MAX_STOCK, entries(item.max_stock)),
        (Feature.BACK_ROOM, item.back_room),
        (Feature.INSERTION, item.insertion),
        (Feature.WHOLE_UNITS, item.whole_units),
    )
    found = {feature for feature, on in used if on}.union(*map(_supplier_features, item.suppliers))
    for lot in item.opening_stock:
        if lot.quantity:
            found.add(Feature.OPENING_STOCK if lot.arrives == 1 else Feature.INCOMING_STOCK)
            if lot.shelf_life:
                found.add(Feature.SHELF_LIFE)
    if any_positive(item.disposal_cost) and found & {Feature.SHELF_LIFE, Feature.DECAY}:
        found.add(Feature.DISPOSAL)
    return frozenset(found)


def _supplier_features(supplier: Supplier) -> list[Feature]:
    capacities = entries(supplier.capacity)
    used = (
        (Feature.RESOURCES, supplier.uses),
        (Feature.LEAD_TIME, supplier.lead_time),
        (Feature.PRICE_BREAKS, not supplier.cost.is_affine),
        (Feature.CAPACITY, any(capacities)),
        (Feature.CLOSED_PERIODS, not all(capacities)),
        (Feature.MIN_ORDER, any_positive(supplier.min_order)),
        (Feature.PACKS, supplier.pack_size),
        (Feature.PINS, entries(supplier.pinned)),
        (Feature.SHELF_LIFE, entries(supplier.shelf_life)),
    )
    return [feature for feature, on in used if on]

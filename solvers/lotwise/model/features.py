"""Which parts of the model a scenario really uses. Methods state their reach in these terms."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any

from lotwise.model.item import Item
from lotwise.model.links import ITEMS_AND_LABELS, linked_items
from lotwise.model.opening_lot import OpeningLot
from lotwise.model.record import Record, shared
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
    BEST_EFFORT = "shortages that cannot be avoided"
    WAITING_DEMAND = "demand that waits at the start"
    AGED_ORDER = "a consumption order among opening lots of different ages"
    AGED_COSTS = "decay or holding costs by age for stock that is old already"
    SHELVED_STOCK = "opening stock that has left the back room"
    STILL_TO_INSERT = "insertion costs for orders on their way"


BASE_FEATURES = frozenset({
    Feature.SEVERAL_ITEMS, Feature.RESOURCES, Feature.FUZZY, Feature.GOALS, Feature.PRICE_CURVE, Feature.SINGLE_PRICE,
    Feature.SEGMENTS, Feature.SEVERAL_SUPPLIERS, Feature.LEAD_TIME, Feature.PRICE_BREAKS, Feature.CAPACITY,
    Feature.CLOSED_PERIODS, Feature.MIN_ORDER, Feature.PACKS, Feature.PINS, Feature.SHELF_LIFE, Feature.DECAY,
    Feature.DISPOSAL, Feature.CONSUMPTION_ORDER, Feature.NONLINEAR_HOLDING, Feature.HOLDING_BY_AGE, Feature.BACKLOG,
    Feature.NONLINEAR_BACKLOG, Feature.BACKLOG_BY_DELAY, Feature.LOST_SALES, Feature.OPENING_STOCK,
    Feature.INCOMING_STOCK, Feature.SAFETY_STOCK, Feature.MAX_STOCK, Feature.BACK_ROOM, Feature.INSERTION,
    Feature.WHOLE_UNITS,
})  # fmt: skip
"""The features of file version 1. A new feature is never added here, but to each method that has learnt it."""

OLDER_STOCK = frozenset({Feature.AGED_ORDER, Feature.AGED_COSTS, Feature.SHELVED_STOCK, Feature.STILL_TO_INSERT})
"""What opening lots bring in once a plan has moved on."""

OBJECTIVES = frozenset({Feature.FUZZY, Feature.GOALS})


def features(scenario: Scenario) -> frozenset[Feature]:
    """All that a group uses: in its items, in the links between them, and for the scenario as a whole."""
    if len(scenario.items) == 1 and scenario.given_fields <= ITEMS_AND_LABELS:
        return item_features(scenario.items[0])
    found = {Feature.SEVERAL_ITEMS} if len(scenario.items) > 1 else set()
    _add_used(found, scenario)
    for link in linked_items(scenario):
        _add_used(found, link.entry_in(scenario))
    return frozenset(found).union(*map(item_features, scenario.items))


def item_features(item: Item) -> frozenset[Feature]:
    """What one item uses by itself. Choose a method by `features`, which sees the links and the scenario too."""
    # Kept on the immutable item, since every method asks about every item.
    known: frozenset[Feature] | None = item.__dict__.get("_features")
    if known is None:
        known = item.__dict__["_features"] = _find_features(item)
    return known


_USES: dict[type[Record], dict[str, dict[Feature, Callable[[Any], object]]]] = {
    Scenario: {
        "fuzzy": {Feature.FUZZY: lambda scenario: scenario.fuzzy},
        "goals": {Feature.GOALS: lambda scenario: scenario.goals},
        "best_effort": {Feature.BEST_EFFORT: lambda scenario: scenario.best_effort},
    },
    Item: {
        "market": {
            Feature.PRICE_CURVE: lambda item: item.market and not item.market.segments,
            Feature.SINGLE_PRICE: lambda item: item.market and item.market.single_price,
            Feature.SEGMENTS: lambda item: item.market and item.market.segments,
        },
        "suppliers": {Feature.SEVERAL_SUPPLIERS: lambda item: len(item.suppliers) > 1},
        "decay_by_age": {Feature.DECAY: lambda item: any(map(any_positive, item.decay_by_age))},
        "consumption": {Feature.CONSUMPTION_ORDER: lambda item: item.consumption != "any"},
        "holding_cost": {Feature.NONLINEAR_HOLDING: lambda item: not item.holding_cost.is_linear},
        "holding_by_age": {Feature.HOLDING_BY_AGE: lambda item: item.holding_by_age},
        "backlog_cost": {
            Feature.BACKLOG: lambda item: item.backlog_cost,
            Feature.NONLINEAR_BACKLOG: lambda item: item.backlog_cost and not item.backlog_cost.is_linear,
        },
        "backlog_by_delay": {
            Feature.BACKLOG: lambda item: item.backlog_by_delay,
            Feature.BACKLOG_BY_DELAY: lambda item: item.backlog_by_delay,
        },
        "lost_sale_cost": {Feature.LOST_SALES: lambda item: item.lost_sale_cost is not None},
        "opening_stock": {
            Feature.AGED_ORDER: lambda item: item.consumption != "any" and _has_lots_out_of_turn(item),
            Feature.AGED_COSTS: lambda item: _goes_by_age(item) and any(lot.age for lot in item.opening_stock),
            Feature.SHELVED_STOCK: lambda item: item.back_room and any(lot.on_shelf for lot in item.opening_stock),
            Feature.STILL_TO_INSERT: lambda item: item.insertion and any(lot.supplier for lot in item.opening_stock),
        },
        "waiting": {Feature.WAITING_DEMAND: lambda item: any(item.waiting)},
        "safety_stock": {Feature.SAFETY_STOCK: lambda item: any_positive(item.safety_stock)},
        "max_stock": {Feature.MAX_STOCK: lambda item: entries(item.max_stock)},
        "back_room": {Feature.BACK_ROOM: lambda item: item.back_room},
        "insertion": {Feature.INSERTION: lambda item: item.insertion},
        "whole_units": {Feature.WHOLE_UNITS: lambda item: item.whole_units},
    },
    OpeningLot: {
        "quantity": {
            Feature.OPENING_STOCK: lambda lot: lot.quantity and lot.arrives == 1,
            Feature.INCOMING_STOCK: lambda lot: lot.quantity and lot.arrives > 1,
        },
        "shelf_life": {Feature.SHELF_LIFE: lambda lot: lot.quantity},
    },
    Supplier: {
        "uses": {Feature.RESOURCES: lambda source: source.uses},
        "lead_time": {Feature.LEAD_TIME: lambda source: source.lead_time},
        "cost": {Feature.PRICE_BREAKS: lambda source: not source.cost.is_affine},
        "capacity": {
            Feature.CAPACITY: lambda source: any_positive(source.capacity),
            Feature.CLOSED_PERIODS: lambda source: 0 in entries(source.capacity),
        },
        "min_order": {Feature.MIN_ORDER: lambda source: any_positive(source.min_order)},
        "pack_size": {Feature.PACKS: lambda source: source.pack_size},
        "pinned": {Feature.PINS: lambda source: source.has_pins},
        "shelf_life": {Feature.SHELF_LIFE: lambda source: any_positive(source.shelf_life)},
    },
}
"""For each record and field, the features that it can bring in. They are tested only where the field is given.

The record of a link, such as a resource, counts only for the groups that `linked_items` ties to it.
"""


def _has_lots_out_of_turn(item: Item) -> bool:
    """Whether some opening lot does not simply arrive in its period, before all others that arrive with it."""
    return any(lot.age or lot.supplier for lot in item.opening_stock)


def _goes_by_age(item: Item) -> bool:
    return len(item.decay_by_age) > 1 or len(item.holding_by_age) > 1


def _add_used(found: set[Feature], record: Record) -> None:
    uses = _USES.get(type(record), {})
    for field in record.given_fields:
        if field in uses:
            for feature, is_used in uses[field].items():
                if is_used(record):
                    found.add(feature)


def _find_features(item: Item) -> frozenset[Feature]:
    found: set[Feature] = set()
    for record in (item, *item.suppliers, *item.opening_stock):
        _add_used(found, record)
    if any_positive(item.disposal_cost) and found & {Feature.SHELF_LIFE, Feature.DECAY}:
        found.add(Feature.DISPOSAL)
    return shared(frozenset(found))

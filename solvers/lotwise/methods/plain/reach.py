"""The scenarios that the Wagner-Whitin family covers."""

from lotwise.methods.method import EXACT, Fit, refuse_beyond, refused
from lotwise.model import Feature, Item, Scenario, features
from lotwise.model.series import entries

WITHOUT_BACKLOG = frozenset({
    Feature.SEVERAL_SUPPLIERS,
    Feature.LEAD_TIME,
    Feature.CLOSED_PERIODS,
    Feature.OPENING_STOCK,
    Feature.INCOMING_STOCK,
    Feature.SAFETY_STOCK,
    Feature.CONSUMPTION_ORDER,  # Lots that never spoil are all alike.
    Feature.WHOLE_UNITS,
})  # fmt: skip
WITH_BACKLOG = WITHOUT_BACKLOG | {Feature.BACKLOG}


def plain_fit(group: Scenario, covered: frozenset[Feature]) -> Fit:
    if refusal := refuse_beyond(group, covered):
        return refusal
    if group.items[0].whole_units and not _has_whole_quantities(group.items[0]):
        return refused("For whole units it needs whole demand, opening stock and safety stock.")
    return EXACT


def netted_fit(group: Scenario, covered: frozenset[Feature]) -> Fit:
    """Netting fixes which demand each stock serves, which under backlog is a decision."""
    used = features(group)
    if Feature.BACKLOG in used and used <= covered and used & {Feature.INCOMING_STOCK, Feature.SAFETY_STOCK}:
        return refused("It cannot combine backlog with safety stock or with stock already on its way.")
    return plain_fit(group, covered)


def _has_whole_quantities(item: Item) -> bool:
    quantities = (*entries(item.demand), *entries(item.safety_stock), *(lot.quantity for lot in item.opening_stock))
    return not any(quantity % 1 for quantity in quantities)

"""The groups of items that this family covers."""

from lotwise.methods.method import EXACT, Fit, refuse_beyond, refused
from lotwise.model import Feature, Scenario, features
from lotwise.model.features import item_features

MOST_SPANS = 4_000_000
"""The limit on items times the square of the periods, since the subproblems hold that many costs in memory."""

_COVERED = frozenset({
    Feature.SEVERAL_ITEMS,
    Feature.RESOURCES,
    Feature.PRICE_CURVE,
    Feature.SINGLE_PRICE,
    Feature.LEAD_TIME,
    Feature.CLOSED_PERIODS,
    Feature.OPENING_STOCK,
    Feature.INCOMING_STOCK,
    Feature.SAFETY_STOCK,
    Feature.CONSUMPTION_ORDER,  # Lots that never spoil are all alike.
})  # fmt: skip


def line_fit(group: Scenario) -> Fit:
    if Feature.RESOURCES not in features(group):
        return refused("It is for items that share a resource.")
    if refusal := refuse_beyond(group, _COVERED):
        return refusal
    if any(
        item.market and item_features(item) & {Feature.SAFETY_STOCK, Feature.INCOMING_STOCK} for item in group.items
    ):
        return refused("It cannot set prices for an item with safety stock or with stock already on its way.")
    if len(group.items) * group.horizon**2 > MOST_SPANS:
        return refused("There are too many items and periods for it.")
    return EXACT

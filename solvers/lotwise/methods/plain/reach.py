"""The scenarios that the Wagner-Whitin family covers."""

from lotwise.methods.method import EXACT, Fit, refuse_beyond, refused
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, OPENING_LOTS, refuse_fractions
from lotwise.model import Feature, Scenario, features

WITHOUT_BACKLOG = ALWAYS_COVERED | OPENING_LOTS | {Feature.SAFETY_STOCK}
WITH_BACKLOG = WITHOUT_BACKLOG | {Feature.BACKLOG}


def plain_fit(group: Scenario, covered: frozenset[Feature]) -> Fit:
    return refuse_beyond(group, covered) or refuse_fractions(group.items[0]) or EXACT


def netted_fit(group: Scenario, covered: frozenset[Feature]) -> Fit:
    """Netting fixes which demand each stock serves, which under backlog is a decision."""
    used = features(group)
    if Feature.BACKLOG in used and used <= covered and used & {Feature.INCOMING_STOCK, Feature.SAFETY_STOCK}:
        return refused("It cannot combine backlog with safety stock or with stock already on its way.")
    return plain_fit(group, covered)

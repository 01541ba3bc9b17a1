"""The planning model: immutable, and valid by construction. In code, periods count from 0."""

from lotwise.model.curve import Curve, Power, Tier
from lotwise.model.errors import Cell, InputError, Path
from lotwise.model.features import Feature, features, item_features
from lotwise.model.item import BackRoom, Consumption, Insertion, Item
from lotwise.model.market import Market, Segment
from lotwise.model.objective import COST_PARTS, MEASURES, Fuzzy, Goal
from lotwise.model.opening_lot import OpeningLot
from lotwise.model.scenario import Resource, Scenario
from lotwise.model.series import Flags, Floats, Ints, Limits, Series, expand, stack, value_in
from lotwise.model.supplier import Supplier, Usage

__all__ = [
    "COST_PARTS", "MEASURES", "BackRoom", "Cell", "Consumption", "Curve", "Feature", "Flags", "Floats", "Fuzzy", "Goal",
    "InputError", "Insertion", "Ints", "Item", "Limits", "Market", "OpeningLot", "Path", "Power", "Resource",
    "Scenario", "Segment", "Series", "Supplier", "Tier", "Usage", "expand", "features", "item_features", "stack",
    "value_in",
]  # fmt: skip

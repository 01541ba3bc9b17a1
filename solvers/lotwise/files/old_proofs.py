"""Which saved proofs no longer count, because the methods that gave them have since been corrected."""

from lotwise.engine.conditioning.costs import cost_amounts
from lotwise.engine.conditioning.quantities import without_negligible_quantities
from lotwise.model import Feature, Item, Scenario, item_features

PROOF_REVISION = 2
"""Raise this whenever a method is found to have given false proofs, and say below for which scenarios."""

WITHDRAWN = "The release that saved this plan could be wrong about the best plan for such a scenario. Solve it again."
"""The message of a saved result whose proof no longer counts."""

_KEEPS_STOCK_BACK = {Feature.SHELF_LIFE, Feature.LOST_SALES}


def is_in_doubt(revision: int, scenario: Scenario) -> bool:
    if revision >= PROOF_REVISION:
        return False
    amounts = cost_amounts(scenario) or [1.0]
    has_extreme_costs = amounts[-1] > 1e5 * amounts[(len(amounts) - 1) // 2]
    has_extreme_quantities = without_negligible_quantities(scenario) is not scenario
    return has_extreme_costs or has_extreme_quantities or any(map(_was_misjudged, scenario.items))


def _was_misjudged(item: Item) -> bool:
    if item.consumption == "fifo" and item.opening_stock and item_features(item) >= _KEEPS_STOCK_BACK:
        return True
    return item.whole_units and any((supplier.pack_size or 0) % 1 for supplier in item.suppliers)

"""Splitting a scenario into groups of items that can be planned apart."""

from lotwise.model import Scenario


def independent_groups(scenario: Scenario) -> list[tuple[int, ...]]:
    """Positions of items. Only a shared resource ties items together under the plain objective."""
    positions = range(len(scenario.items))
    if not scenario.resources:
        return [(position,) for position in positions]
    import networkx as nx  # Slow to import, and most scenarios have no use for it.

    linked = nx.utils.UnionFind(positions)
    for position, item in enumerate(scenario.items):
        linked.union(position, *(name for supplier in item.suppliers for name in supplier.uses))
    return sorted(tuple(sorted(node for node in group if isinstance(node, int))) for group in linked.to_sets())

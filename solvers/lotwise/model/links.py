"""What ties items together. A new kind of tie is added to `linked_items`, and its list to `_NOT_SETTINGS`."""

from typing import NamedTuple

from lotwise.model.record import Record
from lotwise.model.scenario import Scenario

ITEMS_AND_LABELS = frozenset({"items", "name", "description", "periods", "period_unit", "start"})
"""Every other field of a scenario is a list of links, or a setting that holds for all items."""
_NOT_SETTINGS = ITEMS_AND_LABELS | {"resources"}


class Link(NamedTuple):
    """Something that items share: the entry called `name` in the scenario's list `field`."""

    field: str
    name: str

    def entry_in(self, scenario: Scenario) -> Record:
        return next(entry for entry in getattr(scenario, self.field) if entry.name == self.name)


def linked_items(scenario: Scenario) -> dict[Link, list[int]]:
    """Each link that is in use, with the positions of the items whose plans it affects."""
    linked: dict[Link, list[int]] = {}
    for position, item in enumerate(scenario.items if scenario.resources else ()):
        for name in {name for supplier in item.suppliers for name in supplier.uses}:
            linked.setdefault(Link("resources", name), []).append(position)
    return linked


def independent_groups(scenario: Scenario) -> list[tuple[int, ...]]:
    """The positions of the items, in groups that can be planned apart under the plain objective."""
    positions, linked = range(len(scenario.items)), linked_items(scenario)
    if not linked:
        return [(position,) for position in positions]
    import networkx as nx  # Slow to import, and most scenarios have no use for it.

    groups = nx.utils.UnionFind(positions)
    for members in linked.values():
        groups.union(*members)
    return sorted(tuple(sorted(group)) for group in groups.to_sets())


def unchanged_items(old: Scenario, new: Scenario) -> dict[int, int]:
    """The items whose plans, costs and proofs carry over from `old`: each position in `new`, with that in `old`.

    Their whole group must be as it was, links included, and so must every field that holds for the whole scenario.
    """
    if old.fuzzy or old.goals or _settings(old) != _settings(new):  # Tolerances and goals tie all items together.
        return {}
    earlier = {item.name: position for position, item in enumerate(old.items)}
    same = {
        position: was
        for position, item in enumerate(new.items)
        if (was := earlier.get(item.name)) is not None and (old.items[was] is item or old.items[was] == item)
    }
    before, after = linked_items(old), linked_items(new)
    affected, were_affected = set[int](), set[int]()
    for link in before.keys() | after.keys():
        members, old_members = after.get(link, []), set(before.get(link, ()))
        if set(map(same.get, members)) != old_members or link.entry_in(old) != link.entry_in(new):
            affected.update(members)
            were_affected |= old_members
    if affected or were_affected:
        same = {now: was for now, was in same.items() if now not in affected and was not in were_affected}
    if not after:
        return same
    return {now: same[now] for group in independent_groups(new) if same.keys() >= set(group) for now in group}


def _settings(scenario: Scenario) -> tuple[int, dict[str, object]]:
    return scenario.horizon, {name: value for name, _, value in scenario.stated_fields() if name not in _NOT_SETTINGS}

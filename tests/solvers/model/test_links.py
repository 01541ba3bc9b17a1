from dataclasses import replace

import pytest

from lotwise.model import Goal
from lotwise.model.links import Link, independent_groups, linked_items, unchanged_items
from lotwise.model.paths import replace_at
from lotwise.plan import audit
from lotwise.result import Options
from lotwise.solving import solve
from tests.support.build import item, scenario
from tests.support.shared_costs import charge_for_resources


def using(name, *resources):
    return item([1, 2], {"uses": {resource: {"unit": 1} for resource in resources}}, name)


SHOP = scenario(
    using("bolt", "A"),
    using("nut"),
    using("axle", "A", "B"),
    using("cap", "C"),
    using("hub", "B"),
    resources=[{"name": name, "capacity": 9} for name in "ABCD"],
)


def carried_over(changed):
    return {changed.items[now].name for now, was in unchanged_items(SHOP, changed).items()}


def test_items_are_grouped_through_the_links_that_they_share():
    assert linked_items(SHOP) == {
        Link("resources", name): at for name, at in zip("ABC", ([0, 2], [2, 4], [3]), strict=True)
    }
    assert independent_groups(SHOP) == [(0, 2, 4), (1,), (3,)]


@pytest.mark.parametrize(
    ("path", "value", "kept"),
    [
        (("name",), "Renamed", "bolt nut axle cap hub"),
        (("periods",), ["May", "June"], "bolt nut axle cap hub"),
        (("resources", 3, "capacity"), 5, "bolt nut axle cap hub"),
        (("items", 1, "demand"), 7, "bolt axle cap hub"),
        (("items", 0, "demand"), 7, "nut cap"),
        (("resources", 1, "capacity"), 5, "nut cap"),
        (("items", 4, "suppliers", 0, "uses"), None, "nut cap"),
        (("items", 1, "suppliers", 0, "uses"), {"C": {"unit": 1}}, "bolt axle hub"),
        (("items",), SHOP.items[1:], "nut cap"),
        (("items",), SHOP.items[::-1], "bolt nut axle cap hub"),
        (("goals",), [Goal(measure="orders")], ""),
    ],
)
def test_a_proof_carries_over_only_while_its_whole_group_is_as_it_was(path, value, kept):
    assert carried_over(replace_at(SHOP, path, value)) == set(kept.split())


def test_an_item_that_has_moved_is_found_at_its_old_position():
    assert unchanged_items(SHOP, replace(SHOP, items=SHOP.items[::-1])) == {0: 4, 1: 3, 2: 2, 3: 1, 4: 0}


def test_the_cost_of_a_link_counts_once_in_the_totals_and_survives_an_edit_elsewhere(monkeypatch):
    free = solve(SHOP, Options(method="lot-for-lot"))
    charge_for_resources(monkeypatch, 50)
    charged = solve(SHOP, Options(method="lot-for-lot"))
    assert (charged.cost, charged.costs["ordering"]) == (free.cost + 300, free.costs["ordering"] + 300)
    assert charged.audit.net_cost_of([3], [Link("resources", "C")]) == free.audit.item_costs[3].sum() + 100

    edited = replace_at(SHOP, ("items", 1, "holding_cost"), 7)
    again = solve(edited, Options(previous=charged, time_limit=0))
    assert again.cost == audit(edited, again.plan).cost == charged.cost

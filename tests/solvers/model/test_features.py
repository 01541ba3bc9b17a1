"""No method may plan with a field that it does not know: every field has a feature, and methods list theirs."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path

from lotwise.files.project import Project, dumps
from lotwise.files.versions import ADDED_IN_VERSION_2
from lotwise.model import Feature, InputError, Scenario, features
from lotwise.model.features import BASE_FEATURES
from lotwise.model.paths import replace_at
from lotwise.model.record import Nested, Record, declared_fields
from tests.support.build import single
from tests.support.random_scenarios import random_scenario

ROOT = Path(__file__).parents[3]
FIELDS_OF_VERSION_1 = 73
NEED_NONE = {
    # Names and labels.
    "Scenario.name", "Scenario.description", "Scenario.periods", "Scenario.period_unit",
    "Item.name", "Supplier.name", "Resource.name",
    # The planner's records, which no plan depends on.
    "Scenario.start", "Supplier.placed", "OpeningLot.expiry", "OpeningLot.due", "OpeningLot.overdue",
    "OpeningLot.on_order",
    # The plainest problem, which every method for a forecast knows.
    "Scenario.items", "Item.demand", "Item.suppliers",
    # Parameters of a feature that another field brings in. A new one needs a feature of its own.
    "Scenario.resources", "Resource.capacity", "Usage.setup", "Usage.unit", "Supplier.pack_cost",
    "OpeningLot.quantity", "Curve.unit", "Tier.start", "Tier.unit", "Power.scale", "Power.exponent",
    "BackRoom.holding_cost", "BackRoom.transfer_cost", "Insertion.fixed", "Insertion.unit",
    "Market.max_demand", "Market.slope", "Market.min_price", "Market.max_price", "Market.segments", "Item.market",
    "Segment.price", "Segment.quantity",
    "Fuzzy.demand_tolerance", "Fuzzy.budget_tolerance", "Fuzzy.budget", "Item.demand_tolerance",
    "Goal.measure", "Goal.target", "Goal.under", "Goal.over",
}  # fmt: skip


def all_fields(record_type):
    for name, (kind, _) in declared_fields(record_type).items():
        yield f"{record_type.__name__}.{name}"
        while hasattr(kind, "entry"):
            kind = kind.entry
        if isinstance(kind, Nested):
            yield from all_fields(kind.record_type)


def stated_fields(kind, value, path=()):
    for key, child_kind, child in kind.children(value):
        if isinstance(value, Record):
            yield f"{type(value).__name__}.{key}", (*path, key)
        yield from stated_fields(child_kind, child, (*path, key))


@cache
def examples():
    drawn = [random_scenario(seed, frozenset(Feature), periods=3, chance=0.25) for seed in range(150)]
    return [*drawn, single([1], {"pack_size": 2}, opening_stock=[{"quantity": 1, "shelf_life": 1}])]


def shows_in_the_features(scenario, path):
    try:
        return features(replace_at(scenario, path, None)) != features(scenario)
    except InputError:
        return False


def test_every_field_has_a_feature():
    fields = set(all_fields(Scenario))
    unseen = fields - NEED_NONE
    for scenario in examples():
        for field, path in stated_fields(Nested(Scenario), scenario):
            if field in unseen and shows_in_the_features(scenario, path):
                unseen.remove(field)
    assert not unseen, "Give each a Feature and draw it in tests/support/random_scenarios.py, or list it in NEED_NONE."
    assert fields >= NEED_NONE


def test_a_project_is_saved_as_version_1_exactly_if_the_first_release_knows_its_fields():
    added = {f"{record.__name__}.{name}" for record, names in ADDED_IN_VERSION_2.items() for name in names}
    assert len(BASE_FEATURES) == 32
    assert len(set(all_fields(Scenario)) - added) == FIELDS_OF_VERSION_1, "List a new field in files/versions.py."
    for scenario in examples():
        is_old = added.isdisjoint(field for field, _ in stated_fields(Nested(Scenario), scenario))
        assert json.loads(dumps(Project((scenario,))))["version"] == (1 if is_old else 2)
        assert features(scenario) <= BASE_FEATURES or not is_old


def test_a_resource_brings_its_features_only_to_the_items_that_use_it():
    assert features(replace_at(single([1]), ("resources",), [{"name": "Oven", "capacity": 5}])) == frozenset()


def test_every_method_declines_a_feature_that_it_does_not_know():
    """In a process of its own, where the feature exists before any method says what it covers."""
    found = subprocess.run(
        [sys.executable, "-m", "tests.support.new_feature"], capture_output=True, text=True, cwd=ROOT
    )
    assert (found.returncode, found.stdout, found.stderr) == (0, "", "")

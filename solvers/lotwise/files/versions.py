"""The versions of the project file, and the oldest that can hold a project."""

from collections.abc import Iterator

from lotwise.model import Item, OpeningLot, Scenario, Supplier
from lotwise.model.record import Record, declared_fields

FORMAT_VERSION = 2

ADDED_IN_VERSION_2: dict[type[Record], frozenset[str]] = {
    Scenario: frozenset({"start", "best_effort"}),
    Item: frozenset({"waiting"}),
    Supplier: frozenset({"placed"}),
    OpeningLot: frozenset({"expiry", "age", "on_shelf", "on_order", "supplier", "due", "overdue"}),
}


def oldest_version(scenario: Scenario) -> int:
    """A project is saved in the oldest version that will do, so that earlier releases open what they can."""
    for record in _records(scenario):
        for name in record.given_fields & ADDED_IN_VERSION_2[type(record)]:
            if getattr(record, name) != declared_fields(type(record))[name].default:
                return 2
    return 1


def _records(scenario: Scenario) -> Iterator[Record]:
    yield scenario
    for item in scenario.items:
        yield from (item, *item.suppliers, *item.opening_stock)

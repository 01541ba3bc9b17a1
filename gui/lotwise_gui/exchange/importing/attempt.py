"""One reading of the table, made off the window's thread."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from lotwise.files.tables.choices import Choices, Progress, Remembered
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.remembering import recalled
from lotwise.files.tables.scenarios import Costs, Imported, new_scenario, updated_scenario
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.table import Table
from lotwise.model import Feature, InputError, Item, Scenario, item_features


@dataclass(frozen=True, eq=False)
class Attempt:
    """Holds the outcome of reading a table once: either `imported` or a `problem`."""

    reading: Reading | None = None
    table: Table | None = None
    imported: Imported | None = None
    problem: InputError | None = None
    recalled: Choices | None = None
    """If answers were remembered from an earlier import, these are the choices that they gave."""


class Reader:
    """Opens the source once, however many choices are tried."""

    def __init__(self, opener: Callable[[], Source]) -> None:
        self._opener = opener
        self._source: Source | None = None
        self._turn = threading.Lock()  # A superseded attempt may still be on its way out.

    def attempt(
        self,
        choices: Choices,
        picks: Mapping[str, str],
        into: Scenario | None,
        remembered: Sequence[Remembered],
        progress: Progress,
    ) -> Attempt:
        reading = table = earlier = None
        with self._turn:
            try:
                self._source = self._source or self._opener()
                earlier = recalled(remembered, self._source, choices, progress)
                reading = Reading(self._source, earlier or choices, into, picks=picks)
                table = reading.read(progress)
                return Attempt(reading, table, scenario_from(table, choices, into, Costs()), recalled=earlier)
            except InputError as problem:
                return Attempt(reading, table, problem=problem, recalled=earlier)


def scenario_from(table: Table, choices: Choices, into: Scenario | None, costs: Costs) -> Imported:
    """Makes or updates the scenario as the window wants it: with best effort, and with dates in place of labels."""
    imported = (
        updated_scenario(into, table, costs) if into else new_scenario(table, costs, unit=choices.bucket or "period")
    )
    scenario = imported.scenario
    if table.inputs is None:  # A workbook from Lotwise keeps what it states.
        periods = scenario.horizon if scenario.start else scenario.periods
        scenario = replace(scenario, periods=periods, best_effort=into.best_effort if into else True)
        imported = _first_expired_first_out(replace(imported, scenario=scenario), into)
    return imported


def _first_expired_first_out(imported: Imported, into: Scenario | None) -> Imported:
    """Left free, a plan may let one lot expire to save holding another, which no shop does."""
    scenario, known = imported.scenario, {item.name for item in (into.items if into else ()) if _perishes(item)}
    changed = {
        position: replace(item, consumption="fefo")
        for position, item in enumerate(scenario.items)
        if item.consumption == "any" and _perishes(item) and item.name not in known
    }
    if not changed:
        return imported
    names = name_list(item.name for item in changed.values())
    note = f"What expires first is used first, unless you change that under Shelf life: {names}."
    return replace(imported, scenario=scenario.with_items(changed), notes=(*imported.notes, note))


def _perishes(item: Item) -> bool:
    return Feature.SHELF_LIFE in item_features(item)

"""The rows of an Inputs sheet once they are read, and how they come together as the fields of a record."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.own_workbook.titles import SHEET, first_number, kinds_by_key, numbers_mean_periods
from lotwise.model import InputError, Path
from lotwise.model.errors import quoted
from lotwise.model.kinds import Kind
from lotwise.model.record import ListOf, MapOf, Nested, Record, declared_fields


@dataclass(frozen=True)
class Input:
    row: int
    item: str | None
    supplier: str | None
    title: str
    path: Path
    """It starts at the supplier, or else the item, or else the scenario. List entries go by name or number."""
    value: object
    """The checked value. None only says that the record at the path exists."""


@dataclass(frozen=True)
class Inputs:
    """The rows of an Inputs sheet, with their series moved onto the periods of the forecast."""

    rows: tuple[Input, ...]
    complete: bool = True
    """Whether whatever Inputs and Items do not state is switched off. The first release wrote only some inputs."""
    shifted: bool = False
    """Demand no longer starts with the period for which the stock and the placed orders were written down."""


def in_row(row: int, title: str, problem: str) -> InputError:
    titled = f" ({quoted(title)})" if title else ""
    return InputError(f"Sheet {quoted(SHEET)}, row {row + 1}{titled}: {problem}")


def left_out(error: InputError) -> str:
    return f"Sheet {quoted(SHEET)} was left out. {error}"


def fields_from(inputs: Sequence[Input], record_type: type[Record], depth: int = 0) -> dict[str, Any]:
    """A record's fields, keyed as in a project file. Each is checked, but not yet against the others."""
    kinds = kinds_by_key(record_type)
    return {str(key): _value(own, kinds[str(key)], depth + 1) for key, own in _by_key(inputs, depth).items()}


def error_in_row(error: InputError, inputs: Sequence[Input], path: Path, depth: int = 0) -> InputError:
    """Adds to an error the row that comes nearest to `path`, a path of the model below the given depth."""
    for step in path:
        groups = _by_key(inputs, depth)
        own = list(groups.values())[step : step + 1] if isinstance(step, int) else [groups.get(step, [])]
        if not (own and own[0]):
            return in_row(inputs[0].row, inputs[0].title, str(error))
        inputs, depth = own[0], depth + 1
    period = "" if error.period is None else f"in period {error.period + 1}, "
    return in_row(inputs[0].row, inputs[0].title, period + error.problem)


def _by_key(inputs: Sequence[Input], depth: int) -> dict[str | int, list[Input]]:
    """Groups inputs by their key at this depth. Numbered entries are sorted, and others keep their order."""
    groups = grouped((each for each in inputs if len(each.path) > depth), lambda each: each.path[depth])
    return dict(sorted(groups.items(), key=lambda group: group[0] if isinstance(group[0], int) else 0))


def _value(inputs: list[Input], kind: Kind, depth: int) -> Any:
    """Builds a value of this kind from inputs whose paths agree up to the depth."""
    stating = [each for each in inputs if each.value is not None]
    if whole := next((each for each in stating if len(each.path) == depth), None):
        if other := next((each for each in stating if (each.path, each.value) != (whole.path, whole.value)), None):
            raise in_row(other.row, other.title, f"row {whole.row + 1} states this too. Keep one of them.")
        return whole.value
    data = _parts(inputs, kind, depth)
    try:
        return kind.clean(data)
    except InputError as error:
        raise error_in_row(error, inputs, error.path, depth) from None


def _parts(inputs: list[Input], kind: Kind, depth: int) -> object:
    path = inputs[0].path[:depth]
    if isinstance(kind, Nested):
        named = {"name": path[-1]} if "name" in declared_fields(kind.record_type) else {}
        return named | fields_from(inputs, kind.record_type, depth)
    assert isinstance(kind, ListOf | MapOf)
    groups = _by_key(inputs, depth)
    if numbers_mean_periods(path):
        for expected, (number, (first, *_)) in enumerate(groups.items(), start=first_number(path)):
            if number != expected:
                raise in_row(first.row, first.title, f"the entries must go in turn, so this should be {expected}.")
    parts = {key: _value(own, kind.entry, depth + 1) for key, own in groups.items()}
    return parts if isinstance(kind, MapOf) else list(parts.values())

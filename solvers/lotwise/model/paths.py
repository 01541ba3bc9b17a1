"""Reading and changing a record at a path, which is how editors and messages refer to inputs."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from lotwise.model.errors import InputError, Path
from lotwise.model.kinds import ByPeriod, Kind
from lotwise.model.record import Nested, Record
from lotwise.model.series import Limits

R = TypeVar("R", bound=Record)
SeriesChange = Callable[[Path, ByPeriod, Limits], object]


def value_at(root: Any, path: Path) -> Any:
    """The value at `path`, or None if something on the way is switched off."""
    for key in path:
        if root is None:
            break
        if isinstance(root, Record):
            root = getattr(root, str(key))
        else:
            root = root.get(key) if isinstance(root, Mapping) else root[key]
    return root


def replace_at(root: R, path: Path, value: object) -> R:
    """A copy with one value changed, sharing all the rest. `value` may be in file form; None resets a field."""
    changed: R = _replace(root, path, value)
    return changed


def _replace(node: Any, path: Path, value: object) -> Any:
    if not path:
        return value
    key = path[0]
    try:
        child = _replace(value_at(node, (key,)), path[1:], value)
    except InputError as error:
        raise error.inside(key).owned_by(getattr(node, "noun", ""), getattr(node, "name", None)) from None
    return _with_children(node, {key: child})


def _with_children(node: Any, children: Mapping[Any, object]) -> Any:
    if isinstance(node, Record):
        return dataclasses.replace(node, **children)
    if isinstance(node, tuple):
        return tuple([children.get(position, entry) for position, entry in enumerate(node)])
    return {**(node or {}), **children}  # A record that was off starts from its file form.


def walk_series(root: Record) -> Iterator[tuple[Path, Limits]]:
    """Every series that the record states, at any depth."""

    def walk(kind: Kind, value: Any, path: Path) -> Iterator[tuple[Path, Limits]]:
        if isinstance(kind, ByPeriod):
            yield path, value
        for key, child_kind, child in kind.children(value):
            yield from walk(child_kind, child, (*path, key))

    return walk(Nested(type(root)), root, ())


def map_series(root: R, change: SeriesChange, at: Path = (), **fields: object) -> R:
    """A copy with `fields` replaced, and every other series passed through `change` with its path, from `at` on."""

    def visit(kind: Kind, value: Any, path: Path) -> object:
        if isinstance(kind, ByPeriod):
            return change(path, kind, value)
        children = changed(kind.children(value), path)
        return _with_children(value, children) if children else value

    def changed(children: Iterable[tuple[str | int, Kind, Any]], path: Path) -> dict[str | int, object]:
        return {key: new for key, kind, old in children if (new := visit(kind, old, (*path, key))) is not old}

    rest = changed((field for field in root.stated_fields() if field[0] not in fields), at)
    mapped: R = _with_children(root, {**rest, **fields})
    return mapped


def error_at(root: Record, path: Path, problem: str) -> InputError:
    """An error that names the records between `root` and `path`."""
    error = InputError(problem)
    for depth in range(len(path), 0, -1):
        node = value_at(root, path[:depth])
        error.owned_by(getattr(node, "noun", ""), getattr(node, "name", None)).inside(path[depth - 1])
    return error

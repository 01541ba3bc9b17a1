"""Sorting entries into groups."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Entry = TypeVar("Entry")
Key = TypeVar("Key")


def grouped(entries: Iterable[Entry], key: Callable[[Entry], Key]) -> dict[Key, list[Entry]]:
    groups: dict[Key, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups

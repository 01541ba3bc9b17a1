"""Where in a scenario something is, and the error that points there."""

from dataclasses import dataclass
from typing import Self

Path = tuple[str | int, ...]
"""Field names and list positions from a scenario down, such as `("items", 0, "suppliers", 1, "capacity")`."""


@dataclass(frozen=True)
class Cell:
    """One input of a scenario. `period` counts from 0, and is None for a field as a whole."""

    path: Path
    period: int | None = None


class InputError(ValueError):
    """Input that Lotwise refuses. It collects its location on the way out of nested records."""

    def __init__(self, problem: str, *field: str | int, period: int | None = None) -> None:
        super().__init__(problem)
        self.problem = problem
        self.period = period
        self.path: Path = field
        self._field: Path = field
        self._owners: tuple[str, ...] = ()

    @property
    def cell(self) -> Cell:
        return Cell(self.path, self.period)

    def inside(self, key: str | int) -> Self:
        self.path = (key, *self.path)
        if not self._owners:
            self._field = self.path
        return self

    def owned_by(self, noun: str, name: object) -> Self:
        if noun and isinstance(name, str) and name.strip():
            self._owners = (f"{noun} {quoted(name)}", *self._owners)
        return self

    def __str__(self) -> str:
        places = list(self._owners)
        if self._field:
            steps = (f" #{key + 1}" if isinstance(key, int) else f".{key}" for key in self._field)
            places.append(f"field {quoted(''.join(steps).lstrip('. '))}")
        if self.period is not None:
            places.append(f"period {self.period + 1}")
        where = ", ".join(places)
        return f"{where[0].upper()}{where[1:]}: {self.problem}" if where else self.problem


def quoted(text: str, longest: int = 80) -> str:
    """A user's text in quotation marks, short and printable enough for a message."""
    shown = text if len(text) <= longest else text[: longest - 1] + "…"
    return '"' + shown.encode("utf-8", "replace").decode() + '"'

"""Changes to a scenario that give it a plan."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lotwise.methods.general.explaining.trials import Trials
from lotwise.methods.general.explaining.wording import listed
from lotwise.model import Cell, Path, Scenario
from lotwise.search import Repair


@dataclass(frozen=True)
class Edit:
    path: Path
    value: object
    advice: str
    """An instruction without its capital and full stop."""
    cause: str = ""
    """A sentence on the rule that stands in the way."""
    periods: tuple[int, ...] = ()
    also_clears: str | None = None
    """A neighbouring field that cannot stay without this one."""

    @property
    def cells(self) -> list[Cell]:
        return [Cell(self.path, period) for period in self.periods] or [Cell(self.path)]


Remedy = list[Edit]
"""Edits that help when they are made together."""


def as_repair(edits: Sequence[Edit]) -> Repair:
    values: dict[Path, object] = {}
    for edit in edits:
        if edit.also_clears:
            values[*edit.path[:-1], edit.also_clears] = None
        values[edit.path] = edit.value
    return Repair(listed([edit.advice for edit in edits]), values)


def apply(scenario: Scenario, edits: Iterable[Edit]) -> Scenario:
    made = list(edits)
    return as_repair(made).applied_to(scenario) if made else scenario


class Lever(ABC):
    """One kind of change. No two levers edit the same input."""

    @abstractmethod
    def lift(self, scenario: Scenario) -> Scenario:
        """With the change made as far as it goes."""

    @abstractmethod
    def ease(self, scenario: Scenario, trials: Trials) -> Remedy | None:
        """As little of the change as gives a plan, or None if it does not help alone."""

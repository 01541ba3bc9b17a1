"""Relaxations of the rules, and the edits of inputs that make them. A repair is a list of edits that gives a plan."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lotwise.methods.general.explaining.oracle import FeasibilityOracle
from lotwise.methods.general.explaining.wording import listed
from lotwise.model import Cell, Path, Scenario
from lotwise.search import Repair


@dataclass(frozen=True)
class InputEdit:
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


def as_repair(edits: Sequence[InputEdit], kind: str = "") -> Repair:
    values: dict[Path, object] = {}
    for edit in edits:
        if edit.also_clears:
            values[*edit.path[:-1], edit.also_clears] = None
        values[edit.path] = edit.value
    return Repair(listed([edit.advice for edit in edits]), values, kind)


def apply(scenario: Scenario, edits: Iterable[InputEdit]) -> Scenario:
    made = list(edits)
    return as_repair(made).applied_to(scenario) if made else scenario


class RuleRelaxation(ABC):
    """One kind of rule that can be relaxed. No two relaxations edit the same input."""

    @property
    @abstractmethod
    def kind(self) -> str:
        """A name that no other relaxation has."""

    @abstractmethod
    def relax_fully(self, scenario: Scenario) -> Scenario:
        """The scenario with the rule relaxed as far as it goes."""

    @abstractmethod
    def least_repair(self, scenario: Scenario, oracle: FeasibilityOracle) -> list[InputEdit] | None:
        """The least relaxation of this rule that gives a plan, or None if it is not enough alone."""

"""The model while it is being written: what the files for each group of fields add to."""

import math
from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from lotwise.milp.general.whole_units import WholeUnits
from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import COST_PARTS, Feature, Floats, Ints, Item, Path, Scenario, item_features
from lotwise.model.precision import ROUNDING, SOLVER_TOLERANCE


class Approximation(Protocol):
    """Something simpler that stands in for a part of the model, and never makes a plan look worse than it is."""

    def refine(self, values: Floats) -> bool:
        """Adds to the program until it is exact at this solution. False if it already was."""


class DeferredRule(Approximation, Protocol):
    """A rule that is left out until a solution breaks it."""

    def enforce(self) -> None: ...


@dataclass(frozen=True, eq=False)
class Slack:
    """By how much a solution moves the input at `path` in each of `periods`: up if `sign` is 1, down if -1."""

    path: Path
    periods: Ints
    amount: Linear
    sign: int


@dataclass(eq=False)
class ModelBuilder:
    scenario: Scenario
    program: Program
    soft: Set[str]
    """Rules that may be broken, by the name of their field ("resources" for those), to learn why there is no plan."""
    priced: bool
    """Whether costs are modelled. Where only the rules matter, the model is far smaller without them."""
    most_cost: float = math.inf
    """Plans that cost more are of no interest."""
    least_cost_left_out: float = math.inf
    """No plan that the model leaves out for its absurdly large orders costs less."""
    costs: dict[str, list[Linear]] = field(default_factory=lambda: {part: [] for part in COST_PARTS})
    approximations: list[Approximation] = field(default_factory=list)
    deferred: list[DeferredRule] = field(default_factory=list)
    slacks: list[Slack] = field(default_factory=list)
    short: list[Linear] = field(default_factory=list)
    outside_limits: list[Linear] = field(default_factory=list)
    unearned: list[Linear] = field(default_factory=list)
    """Revenue from demand that is short."""

    @property
    def horizon(self) -> int:
        return self.scenario.horizon

    def each_item(self) -> Iterator[tuple[int, Item]]:
        """Yields the items, and names what is added to the program meanwhile after each."""
        for position, item in enumerate(self.scenario.items):
            self.program.prefix = f"item{position + 1}_"
            yield position, item
        self.program.prefix = ""

    def has_goal(self, measure: str) -> bool:
        return any(goal.measure == measure for goal in self.scenario.goals)

    def charge(self, part: str, terms: Linear) -> None:
        self.costs[part].append(terms.total())

    def slack(self, rule: str, path: Path, periods: Ints, sign: int, *, whole: bool = False) -> Linear:
        """Elastic variables by which a rule may be broken. They are 0 unless the rule is soft."""
        if rule not in self.soft:
            return Linear.zeros(len(periods))
        amount = self.program.variables(f"{rule}_slack", len(periods), integer=whole)
        self.slacks.append(Slack(path, periods, amount, sign))
        return amount

    def flows(self, item: Item, name: str, most: Floats) -> Linear:
        """Variables for quantities of an item, which are whole if it is planned in whole units."""
        if not item.whole_units:
            return self.program.variables(name, len(most), upper=most)
        seldom_whole = bool(item_features(item) & {Feature.DECAY, Feature.RESOURCES})
        flows = self.program.variables(name, len(most), upper=np.floor(most + SOLVER_TOLERANCE), integer=seldom_whole)
        if not seldom_whole:
            self.deferred.append(WholeUnits(self.program, flows))
        return flows

    def bounded(self, name: str, lower: Floats, upper: Floats, *, whole: bool = False) -> Linear:
        """Variables whose range may turn out empty, which leaves the model without a solution."""
        if whole:
            lower, upper = np.ceil(lower - SOLVER_TOLERANCE), np.floor(upper + SOLVER_TOLERANCE)
        if (lower > upper + ROUNDING).any():
            self.program.at_least(f"{name}_in_range", Linear.zeros(), 1)
        return self.program.variables(name, len(lower), np.minimum(lower, upper), upper, integer=whole)

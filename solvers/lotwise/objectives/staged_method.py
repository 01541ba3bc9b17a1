"""What a method for tolerances or goals declares."""

from abc import abstractmethod
from collections.abc import Set

from lotwise.methods.method import Fit, Method, refuse_beyond, refused
from lotwise.model import Feature, Scenario
from lotwise.objectives.lexicographic import StagedOutcome
from lotwise.search import Scores, Search


def refuse_unless_tolerances(group: Scenario, covered: Set[Feature]) -> Fit | None:
    return refuse_beyond(group, covered) if group.fuzzy else refused("It is for scenarios with tolerances.")


class StagedMethod(Method):
    """A method that sees the whole scenario, since a budget or a goal ties all the items together.

    A scenario with tolerances states its budget. `search.bound` is the lower bound without tolerances or goals.
    """

    def is_quick(self, scenario: Scenario) -> bool:
        """Whether it can run in the caller's thread: it then asks `should_stop` at least every 0.1 s."""
        return False

    @abstractmethod
    def solve(self, group: Scenario, search: Search, known: Scores = ()) -> StagedOutcome:
        """`known` holds the bounds that earlier methods have proven on the first stages."""

"""What a scenario may ask for besides the least cost."""

from dataclasses import dataclass
from typing import Annotated

from lotwise.model.kinds import FRACTION, NUMBER, Choice
from lotwise.model.record import Record

COST_TITLES = {
    "ordering": "Ordering", "purchase": "Purchase", "holding": "Holding", "backlog": "Backlog",
    "lost_sales": "Lost sales", "disposal": "Disposal", "transfer": "Transfer", "insertion": "Rearranging",
}  # fmt: skip
"""The parts of the cost, each with what a planner reads in the window, in reports and in the terminal."""

COST_PARTS = tuple(COST_TITLES)
MEASURES = ("cost", *COST_PARTS, "orders", "waste", "mismatch")


@dataclass(frozen=True, kw_only=True)
class Fuzzy(Record):
    """Tolerances as fractions. Without a `budget`, the plain optimum is the budget."""

    demand_tolerance: Annotated[float, FRACTION] = 0
    budget_tolerance: Annotated[float, FRACTION] = 0
    budget: Annotated[float | None, NUMBER] = None


@dataclass(frozen=True, kw_only=True)
class Goal(Record):
    """Keep `measure` at or below `target`. `under` and `over` weigh the two sides of a mismatch."""

    measure: Annotated[str, Choice(MEASURES)]
    target: Annotated[float, NUMBER] = 0
    under: Annotated[float, NUMBER] = 1
    over: Annotated[float, NUMBER] = 1

    @property
    def is_money(self) -> bool:
        return self.measure == "cost" or self.measure in COST_PARTS

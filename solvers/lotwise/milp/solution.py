"""What a solve of a program comes to."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from lotwise.model import Floats


class Ending(Enum):
    OPTIMAL = auto()
    """Within the search's gap."""
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    STOPPED = auto()
    """A stop or a limit ended the solve, with or without values."""
    FAILED = auto()


@dataclass(frozen=True, eq=False)
class Solution:
    ending: Ending
    values: Floats | None = None
    objective: float = math.inf
    bound: float = -math.inf
    row_duals: Floats | None = None
    """Given for an optimal linear program. A column's reduced cost is its cost less the duals times its entries."""
    reduced_costs: Floats | None = None
    nodes: int = 0

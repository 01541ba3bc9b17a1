"""Mixed-integer linear programs as sparse arrays, and the one adapter to HiGHS."""

from lotwise.milp.highs import Solver
from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.milp.solution import Ending, Solution

__all__ = ["Ending", "Linear", "Program", "Solution", "Solver"]

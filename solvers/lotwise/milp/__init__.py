"""Mixed-integer linear programs as sparse arrays, and the one adapter to HiGHS."""

from lotwise.milp.highs import Ending, Solution, Solver
from lotwise.milp.linear import Linear
from lotwise.milp.program import Program

__all__ = ["Ending", "Linear", "Program", "Solution", "Solver"]

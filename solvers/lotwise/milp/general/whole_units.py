"""Whole units, demanded of the solver only when they do not come by themselves."""

from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import Floats
from lotwise.model.precision import is_fractional


class WholeUnits:
    """Flows of whole demand through whole limits are whole at their best, and wide integer ranges slow HiGHS down."""

    def __init__(self, program: Program, variables: Linear) -> None:
        self._program, self._columns = program, variables.column

    def refine(self, values: Floats) -> bool:
        broken = bool(is_fractional(values[self._columns]).any())
        if broken:
            self.enforce()
        return broken

    def enforce(self) -> None:
        self._program.make_integer(self._columns)
        self._columns = self._columns[:0]

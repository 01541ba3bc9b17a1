"""The consumption order: a bin is drawn from only if every bin ahead of it is left empty."""

import numpy as np

from lotwise.milp.general.bins import Bins
from lotwise.milp.general.stock import Stock
from lotwise.milp.program import Program
from lotwise.model import Floats
from lotwise.model.precision import SOLVER_TOLERANCE

TERMS_A_PAIR = 10


class ConsumptionOrder:
    """A lazy constraint: it takes a binary for each lot and period, so it is added only once a solution breaks it."""

    def __init__(self, program: Program, bins: Bins, stock: Stock, deliverable: Floats) -> None:
        line = np.lexsort((bins.rank[bins.lot], bins.period))
        line = line[deliverable[bins.period[line]] > 0]
        same_period = np.diff(bins.period[line]) == 0
        self._ahead, self._behind = line[:-1][same_period], line[1:][same_period]
        self._period = bins.period[self._ahead]
        self._program, self._stock, self._deliverable = program, stock, deliverable[self._period]
        self._prefix, self._enforced = program.prefix, False
        program.make_room(TERMS_A_PAIR * len(self._ahead))

    def refine(self, values: Floats) -> bool:
        if self._enforced:
            return False
        has_stock = self._stock.shelf.at(values)[self._ahead] > SOLVER_TOLERANCE
        stocked = np.cumsum(has_stock)
        in_earlier_periods = (stocked - has_stock)[np.searchsorted(self._period, self._period)]
        if ((stocked > in_earlier_periods) & (self._stock.taken.at(values)[self._behind] > SOLVER_TOLERANCE)).any():
            self.enforce()
        return self._enforced

    def enforce(self) -> None:
        program, stock, ahead, prefix = self._program, self._stock, self._ahead, self._prefix
        self._enforced = True
        follows = np.diff(self._period, append=-1) == 0
        passed = program.binaries(f"{prefix}passed", len(ahead))
        taken_behind = program.variables(f"{prefix}taken_behind", len(ahead))
        program.equal(f"{prefix}behind", taken_behind, stock.taken[self._behind] + follows * taken_behind.shifted(-1))
        program.at_most(f"{prefix}wait_for_turn", taken_behind, self._deliverable * passed)
        program.at_most(f"{prefix}left_empty", stock.shelf[ahead], stock.most[ahead] * (1 - passed))
        program.at_least(f"{prefix}passed_in_order", passed[follows], passed.shifted(-1)[follows])

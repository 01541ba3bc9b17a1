"""A line with fixed demand as a facility-location model (Krarup and Bilde 1977), for HiGHS to cut and branch on."""

from collections.abc import Callable

import numpy as np

from lotwise.methods.shared_line.line import Line
from lotwise.milp import Ending, Program, Solver
from lotwise.model import Flags, Floats
from lotwise.search import Search

MOST_SHARES = 100_000

_WITHOUT_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


class FacilityLocation:
    """A share is the part of one period's demand that one order makes."""

    @staticmethod
    def suits(line: Line) -> bool:
        items, horizon = line.shape
        fixed = not line.demand.elastic.any() and not len(line.stocked)
        return fixed and items * horizon * (horizon + 1) // 2 <= MOST_SHARES

    def __init__(self, line: Line) -> None:
        self._line, demand, horizon = line, line.demand.least, line.shape[1]
        self._program = program = Program()
        self._setups = setups = program.variables("setup", demand.size, upper=line.possible.ravel(), integer=True)
        item, made, due = np.nonzero(np.triu(line.possible[:, :, None] & (demand > 0)[:, None, :]))
        shares = program.variables("share", len(item), upper=1.0)
        program.at_most("needs_setup", shares, setups[item * horizon + made])
        program.equal("demand", shares.sum_by(item * horizon + due, demand.size), (demand > 0).ravel())
        lots = (shares * demand[item, due]).sum_by(item * horizon + made, demand.size)
        for resource, capacity in enumerate(line.capacity.T):
            time = line.setup_time[..., resource].ravel() * setups + line.unit_time[..., resource].ravel() * lots
            program.at_most("capacity", time.sum_by(line.placed.ravel(), horizon), capacity)
        earned = float((line.refund * demand + line.demand.revenue(line.demand.highest)).sum())
        paid = (line.setup_cost.ravel() * setups + line.unit_cost.ravel() * lots).total()
        program.minimise(paid + (line.unavoidable_cost - earned))

    def solve(
        self, start: Flags | None, search: Search, on_setups: Callable[[Flags], None], on_bound: Callable[[float], None]
    ) -> int:
        """Returns the count of nodes. Given a start, it leaves the search for plans to others."""

        def pass_on(values: Floats) -> None:
            on_setups(self._setups.at(values).reshape(self._line.shape) > 0.5)

        solver = Solver(self._program, mip_rel_gap=0.9 * search.gap)
        if start is not None:
            solver.set_options(**_WITHOUT_HEURISTICS)
            solver.start_from(start.ravel().astype(float), self._setups.column)
        solution = solver.solve(search, pass_on, on_bound)
        if solution.values is not None:
            pass_on(solution.values)
        if start is None or solution.ending is not Ending.INFEASIBLE:
            on_bound(solution.bound)
        return solution.nodes

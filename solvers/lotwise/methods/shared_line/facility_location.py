"""A line with fixed demand as a facility-location model (Krarup and Bilde 1977), for HiGHS to cut and branch on.

y[i, s] is a setup, and x[i, s, t] the share of the demand d[i, t] that is made in s. It minimises the cost subject to

    x[i, s, t] <= y[i, s],   sum over s of x[i, s, t] + z[i, t] = 1 where d[i, t] > 0,   setup and run time <= capacity

An x exists only for t within a window after s (Van Vyve and Wolsey 2006). What a lot makes for later goes through an
aggregate stock, which meets the share z. That loses no plan and hardly any of the bound.
"""

from collections.abc import Callable

import numpy as np

from lotwise.methods.shared_line.line import SharedLine
from lotwise.milp import Ending, Linear, Program
from lotwise.milp.highs import Option
from lotwise.milp.proof import Prover
from lotwise.milp.scaling import SHARES, rate_unit
from lotwise.model import Flags, Floats, Ints
from lotwise.search import Search

MOST_SHARES = 100_000
_SPARE_PERIODS = 2

_WITHOUT_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


class LineFacilityLocation:
    def __init__(self, line: SharedLine, start: Flags | None) -> None:
        """`start` holds the setups of a plan. Its longest gap between setups sizes each item's window."""
        self._line, self._start, self._program = line, start, Program()
        count, horizon = line.shape
        self._window = np.full(count, horizon) if start is None else _longest_runs(start) + _SPARE_PERIODS
        self._setups = self._program.variables("setup", count * horizon, upper=line.possible.ravel(), integer=True)

    @property
    def applies(self) -> bool:
        line = self._line
        fixed = not line.demand.elastic.any() and not len(line.stocked)
        return fixed and int(self._window.sum()) * line.shape[1] <= MOST_SHARES

    def solve(self, search: Search, on_setups: Callable[[Flags], None], on_bound: Callable[[float], None]) -> int:
        """Returns the count of nodes. Given a start, HiGHS runs without its primal heuristics."""

        def pass_on(values: Floats) -> None:
            on_setups(self._setups.at(values).reshape(self._line.shape) > 0.5)

        self._build()
        options: dict[str, Option] = {"mip_rel_gap": 0.9 * search.gap, "mip_pscost_minreliable": 1}
        prover = Prover(self._program, SHARES, search, pass_on, on_bound, options)
        if self._start is not None:
            options |= _WITHOUT_HEURISTICS
            prover.start = self._start.ravel().astype(float), self._setups.column
        solution = prover.solve()
        if solution.values is not None:
            pass_on(solution.values)
        if self._start is None or solution.ending is not Ending.INFEASIBLE:
            on_bound(solution.bound)
        return solution.nodes

    def _build(self) -> None:
        line, program, setups = self._line, self._program, self._setups
        demand, horizon = line.demand.least, line.shape[1]
        ahead = np.arange(horizon) - np.arange(horizon)[:, None]
        near = (ahead >= 0) & (ahead < self._window[:, None, None])
        item, made, due = np.nonzero(near & line.possible[:, :, None] & (demand > 0)[:, None, :])
        shares = program.variables("share", len(item), upper=1.0)
        program.at_most("needs_setup", shares, setups[item * horizon + made])
        made_for_later, from_stock = self._aggregate_stock()
        program.equal("demand", shares.sum_by(item * horizon + due, demand.size) + from_stock, (demand > 0).ravel())
        lots = (shares * demand[item, due]).sum_by(item * horizon + made, demand.size) + made_for_later
        for resource, capacity in enumerate(line.capacity.T):
            time = line.setup_time[..., resource].ravel() * setups + line.unit_time[..., resource].ravel() * lots
            unit = rate_unit(capacity.max() / 1000)
            program.at_most("capacity", time.sum_by(line.order_period.ravel(), horizon) * (1 / unit), capacity / unit)
        earned = float((line.holding_credit * demand + line.demand.revenue(line.demand.highest)).sum())
        paid = (line.setup_cost.ravel() * setups + line.unit_cost.ravel() * lots).total()
        program.minimise(paid + (line.unavoidable_cost - earned))

    def _aggregate_stock(self) -> tuple[Linear, Linear]:
        """Returns what each lot makes for beyond its window, and z. That quantity enters stock as the window ends."""
        program, demand, horizon = self._program, self._line.demand.least, self._line.shape[1]
        item, due = np.nonzero(np.arange(horizon) >= self._window[:, None])
        made, usual = item * horizon + due - self._window[item], demand.mean(axis=1)[item]
        lots, shares = usual * program.variables("later", len(item)), program.variables("met", len(item), upper=1.0)
        stock = usual * program.variables("stock", len(item), upper=np.where(due < horizon - 1, np.inf, 0))
        still_due = np.cumsum(demand[:, ::-1], axis=1)[:, ::-1]
        program.at_most("later_needs_setup", lots, still_due[item, due] * self._setups[made])
        program.equal("balance", stock.shifted() + lots, stock + demand[item, due] * shares)
        return lots.sum_by(made, demand.size), shares.sum_by(item * horizon + due, demand.size)


def _longest_runs(setups: Flags) -> Ints:
    """Returns, for each item, the most periods from one setup to the next, or to the end."""
    periods = np.arange(setups.shape[1])
    return (periods - np.maximum.accumulate(setups * periods, axis=1)).max(axis=1) + 1

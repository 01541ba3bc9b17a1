"""The restricted master problem of Önal's finite formulation (2009, 3.3.2.1), a quadratic program.

It has the linear master's constraints, but its columns carry no revenue. The objective subtracts R(p), the revenue at
the selling prices p = sum of price[k] w[k]. The subproblems get the tangent of R at p, so their prices are extreme.
"""

from dataclasses import replace

import numpy as np

from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.schedules import Schedules
from lotwise.milp import Program, Solution, Solver
from lotwise.milp.quadratic import QuadraticSolver
from lotwise.model import Floats


class QuadraticMaster(LinearMaster):
    def _open_solver(self, program: Program) -> Solver:
        demand = self.line.demand
        self._prices = program.variables("price", demand.linear.size, lower=-np.inf)
        program.equal("combined_price", -self._prices, 0.0)
        program.minimise(program.objective - (demand.linear.ravel() * self._prices).total())
        solver = QuadraticSolver(program, presolve="off", qp_iteration_limit=100 * program.column_count)
        solver.set_squares(self._prices.column, demand.quadratic.ravel())
        return solver

    def _add_columns(self, schedules: Schedules, costs: Floats, entries: Floats) -> None:
        revenue = self.subproblem_line.demand.of(schedules.item).revenue(schedules.prices).sum(axis=1)
        prices = np.zeros((len(schedules), *self.line.shape))
        prices[np.arange(len(schedules)), schedules.item] = schedules.prices
        super()._add_columns(schedules, costs + revenue, np.hstack([entries, prices.reshape(-1, len(self._prices))]))

    def _convexity_duals(self, lp: Solution, duals: Floats) -> Floats:
        """Linearises the revenue, and takes each item's least Lagrangian cost among its columns as its dual."""
        assert lp.values is not None
        prices = self._prices.at(lp.values).reshape(self.line.shape)
        self.subproblem_line = replace(self.line, demand=self.line.demand.tangent_at(prices))
        held = self._schedules[self._admitted]
        values = np.full(self.line.shape[0], np.inf)
        np.minimum.at(values, held.item, held.net_costs(self.subproblem_line) + held.loads(self.line) @ duals)
        return values

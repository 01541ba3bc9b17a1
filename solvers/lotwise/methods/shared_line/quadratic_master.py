"""The restricted master problem of Önal's finite formulation (2009, 3.3.2.1).

It mixes schedules whose prices are at their limits, and earns the revenue of the mixed prices. So it is a
quadratic program, and its subproblems see the revenue's tangent at those prices.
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
        self._prices = program.variables("price", demand.rise.size, lower=-np.inf)
        program.equal("mixed_price", -self._prices, 0.0)
        program.minimise(program.objective - (demand.rise.ravel() * self._prices).total())
        solver = QuadraticSolver(program, presolve="off", qp_iteration_limit=100 * program.column_count)
        solver.set_squares(self._prices.column, demand.bend.ravel())
        return solver

    def _add_columns(self, schedules: Schedules, costs: Floats, entries: Floats) -> None:
        revenue = self.line_to_price.demand.of(schedules.item).revenue(schedules.prices).sum(axis=1)
        prices = np.zeros((len(schedules), *self.line.shape))
        prices[np.arange(len(schedules)), schedules.item] = schedules.prices
        super()._add_columns(schedules, costs + revenue, np.hstack([entries, prices.reshape(-1, len(self._prices))]))

    def _item_values(self, solution: Solution, tolls: Floats) -> Floats:
        assert solution.values is not None
        prices = self._prices.at(solution.values).reshape(self.line.shape)
        self.line_to_price = replace(self.line, demand=self.line.demand.tangent_at(prices))
        held = self._schedules[self._admitted]
        values = np.full(self.line.shape[0], np.inf)
        np.minimum.at(values, held.item, held.net_costs(self.line_to_price) + held.loads(self.line) @ tolls)
        return values

"""Solving again with the integers fixed, so that no order hides behind a setup of 0.000001."""

import numpy as np

from lotwise.milp.general.extraction import tidy
from lotwise.milp.general.model import GeneralModel
from lotwise.milp.highs import Solver
from lotwise.milp.linear import Linear
from lotwise.milp.scaling import objective_unit
from lotwise.milp.solution import Ending
from lotwise.model import Floats
from lotwise.model.precision import RELATIVE_ROUNDING
from lotwise.search import Search

SURPLUS_PENALTY = 1e-5  # For each unit ordered: enough for HiGHS to see, and too little to outweigh a real cost.
PRICE_PRECISION = 1e-6  # As a share of the highest price.
PRICE_STEPS = PRICE_PRECISION * np.append(0, 2.0 ** np.arange(21))
MOST_PRICE_ROUNDS = 40


class Polisher:
    """Solves the LP that is left with the integers fixed. It copies the program, so a refinement needs a new one."""

    def __init__(self, model: GeneralModel) -> None:
        self._model, self._objective = model, model.program.objective
        self._integers = np.flatnonzero(model.program.integers())
        self._ordered = Linear.join(item.orders.quantity for item in model.items).total()
        self._solver = Solver(model.program, relaxed=True)
        self._largest_quantity, self._unit = model.quantities().largest, 1.0

    def polish(self, values: Floats) -> Floats | None:
        """The best solution with the same integers, and of those one that orders least. None if there is none."""
        whole = np.rint(values[self._integers])
        self._solver.set_bounds(self._integers, whole, whole)
        self._solver.forget_basis()
        self._unit = objective_unit(self._objective.at(values)[0], self._largest_quantity)
        return self._solve_with_least_surplus(self._objective)

    def finish(self, values: Floats, search: Search) -> Floats | None:
        """Polishes, and settles the prices too. The polisher cannot be used afterwards."""
        polished = self.polish(values)
        return None if polished is None else self._settle_prices(polished, search)

    def _settle_prices(self, values: Floats, search: Search) -> Floats:
        """The prices that are best on the true revenue, for the integers last polished.

        Revenue is drawn around the current prices in straight steps that double in length, and drawn again around
        the result. Unlike tangents, steps lose no precision near the top of the curve.
        """
        markets = [item.sales.tangents for item in self._model.items if item.sales.tangents]
        revenue, price = Linear.join(market.revenue for market in markets), Linear.join(m.price for m in markets)
        worth = -self._model.program.costs()[revenue.column]
        if not worth.any():
            return values
        linear, square = np.concatenate([m.linear for m in markets]), np.concatenate([m.square for m in markets])
        unit, solver = np.concatenate([market.highest for market in markets]), self._solver
        centred = solver.add_rows(price)
        objective = self._objective + (worth * revenue).total()
        owner = np.repeat(np.arange(len(price)), len(PRICE_STEPS) - 1)
        steps = unit[:, None] * PRICE_STEPS
        loss, length = ((worth * square)[:, None] * (steps[:, 1:] + steps[:, :-1])).ravel(), np.diff(steps).ravel()
        for sign in (-1.0, 1.0):
            weights = np.full(len(owner), sign)
            columns = solver.add_columns(loss, np.arange(len(owner)), centred[owner], weights, upper=length)
            objective += (loss * Linear.of_columns(columns)).total()

        for _ in range(MOST_PRICE_ROUNDS):
            centre = tidy(price.at(values), 0.45 * PRICE_PRECISION * unit)
            solver.set_row_bounds(centred, centre, centre)
            found = self._solve_with_least_surplus(objective - (worth * (linear - 2 * square * centre) * price).total())
            if found is None:
                break
            settled = (np.abs(price.at(found) - price.at(values)) <= 1e-3 * PRICE_PRECISION * unit).all()
            values = found[: len(values)]
            if settled or search.should_stop():
                break
        return values

    def _solve_with_least_surplus(self, objective: Linear) -> Floats | None:
        objective *= 1 / self._unit
        self._solver.minimise(objective)
        best = self._solver.solve()
        if best.ending is not Ending.OPTIMAL:
            return None
        self._solver.minimise(objective + SURPLUS_PENALTY * self._ordered)
        lean = self._solver.solve().values
        is_as_good = lean is not None and objective.at(lean)[0] <= best.objective + RELATIVE_ROUNDING * abs(
            best.objective
        )
        return lean if is_as_good else best.values

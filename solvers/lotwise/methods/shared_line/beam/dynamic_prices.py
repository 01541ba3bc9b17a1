"""The beam search for items with a selling price for each period.

A state holds n[i], the period of item i's next setup, or the horizon if it has none. A setup in period t makes one lot
for the periods t to n[i] - 1, at the selling prices that are best under the duals. It adds that lot's cost less its
revenue, and sets n[i] = t. Selling prices, not split lots, then bring the period's load to its capacity.
"""

import numpy as np

from lotwise.methods.shared_line.beam.scaled_line import BeamSettings, ScaledLine
from lotwise.methods.shared_line.beam.transitions import BeamTransitions, SetupSubsets, best_distinct
from lotwise.methods.shared_line.line import SharedLine
from lotwise.model import Floats
from lotwise.model.precision import TINY

_NO_STOCK = 1e6  # The unit cost of opening stock that does not exist, in perturbations.
_LEAST_SENSITIVITY = 1e-4  # Keeps the cost of an overload finite where no selling price can move.


class DynamicPriceBeam:
    def __init__(self, line: SharedLine, duals: Floats, settings: BeamSettings) -> None:
        self._scaled = scaled = ScaledLine.of(line, duals, settings)
        count, horizon = line.shape
        self._items = np.arange(count)
        self._next_setup = np.full((1, count), horizon)
        self._costs = np.zeros(1)
        self._hash_weights = np.random.default_rng(0).random(count)

        # By source (the opening stock, then each order period), item and period.
        stock_cost = np.full(count, _NO_STOCK * scaled.perturbation)
        stock_cost[line.stocked] = duals[line.capacity.size :]
        unit = np.vstack([stock_cost, scaled.lagrangian_unit_cost.T])
        demand, marginal = line.demand, unit[:, :, None] - line.holding_credit
        prices = demand.best_prices(marginal)
        sales = demand.sales(prices)
        sensitivity = demand.slope / 2 * ((prices > demand.lowest) & (prices < demand.highest))
        served = np.arange(horizon) - line.lead_time[:, None] >= np.arange(-1, horizon)[:, None, None]
        served[0] = True
        ends = np.minimum(np.arange(horizon + 1) + line.lead_time[:, None], horizon)

        def up_to_each_end(table: Floats) -> Floats:
            sums = np.cumsum(np.pad(table * served, ((0, 0), (0, 0), (1, 0))), axis=2)
            return sums[:, self._items[:, None], ends]

        # By source, item and next setup. Sensitivity is the fall in a lot's size for a rise of 1 in its unit cost.
        self._lot_cost = up_to_each_end(marginal * sales - demand.revenue(prices))
        self._lot_cost[1:] += (scaled.setup_cost + (scaled.setup_time * scaled.duals).sum(axis=2)).T[:, :, None]
        self._lot_size, self._lot_sensitivity = up_to_each_end(sales)[1:], up_to_each_end(sensitivity)[1:]

    def step(self, period: int) -> BeamTransitions:
        scaled, items, ends = self._scaled, self._items, self._next_setup
        completion, capacity_value = self._completion_bound(period)
        bound_if_idle, size = completion[items, ends, 0], self._lot_size[period][items, ends]
        time = scaled.setup_time[:, period] + size[..., None] * scaled.unit_time[:, period]
        lot_cost = self._lot_cost[period + 1][items, ends] - time @ scaled.duals[period]
        saving = np.maximum(bound_if_idle - completion[:, period, 0] - lot_cost, scaled.least_saving)
        subsets = SetupSubsets.near_greedy(saving, time, scaled.capacity[period], scaled.resource_weights)
        adjustment = self._adjustment_cost(period, subsets, time)
        rough_costs = (self._costs + bound_if_idle.sum(axis=1))[:, None] - subsets.totals(saving) + adjustment
        transitions = subsets.cheapest(rough_costs, scaled.settings.candidates)

        costs = self._costs[transitions.state] + (lot_cost[transitions.state] * transitions.setups).sum(axis=1)
        costs += adjustment[transitions.state, transitions.subset]
        ends = np.where(transitions.setups, period, ends[transitions.state])
        estimates = costs + scaled.soft_maximum(completion[items[:, None], ends.T].sum(axis=0) - capacity_value)
        kept = best_distinct(estimates, (ends * self._hash_weights).sum(axis=1), scaled.settings.width)
        self._next_setup, self._costs = ends[kept], costs[kept]
        return transitions[kept]

    def _adjustment_cost(self, period: int, subsets: SetupSubsets, time: Floats) -> Floats:
        """Estimates, by state and subset, the cost of bringing the load to the capacity through selling prices.

        If a resource's dual u changes by v, its excess load e falls by S v, where S is the lots' joint sensitivity.
        The cost is the maximum of (u + v) e - S v^2 / 2 over v >= -u.
        """
        scaled, adjustment = self._scaled, np.zeros(1)
        lot_sensitivity = self._lot_sensitivity[period][self._items, self._next_setup]
        for resource, dual in enumerate(scaled.duals[period]):
            excess = subsets.totals(time[..., resource]) - scaled.capacity[period, resource]
            sensitivity = subsets.totals(lot_sensitivity * scaled.unit_time[:, period, resource] ** 2)
            sensitivity += _LEAST_SENSITIVITY / scaled.perturbation
            change = np.maximum(excess / sensitivity, -dual)
            adjustment = adjustment + (dual + change) * excess - sensitivity * change**2 / 2
        return adjustment

    def _completion_bound(self, remaining: int) -> tuple[Floats, Floats]:
        """Returns B by item, next setup n and dual vector, and the value of the capacity by dual vector.

        B[n] = min(L[stock, n], min over s < `remaining` of B[s] + L[s, n]), where L[s, n] is the Lagrangian net cost
        of a lot from source s that lasts until n. Under perturbed duals, L is expanded to the second order.
        """
        scaled = self._scaled
        changes = scaled.dual_perturbations(remaining)
        best = np.repeat(self._lot_cost[0][:, :, None], changes.shape[2], axis=2)
        for start, change in enumerate(changes):
            later = slice(start + 1, None)
            size, sensitivity = self._lot_size[start, :, later, None], self._lot_sensitivity[start, :, later, None]
            unit = np.minimum((scaled.unit_time[:, start] @ change)[:, None], size / (sensitivity + TINY))
            before = scaled.setup_time[:, start] @ change + best[:, start]
            extra = before[:, None] + unit * (size - sensitivity * unit / 2)
            np.minimum(best[:, later], self._lot_cost[start + 1, :, later, None] + extra, out=best[:, later])
        return best, scaled.capacity_value(changes)

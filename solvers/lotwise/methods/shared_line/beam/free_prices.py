"""The beam's step for items with a price each period. A state holds, for each item, its next setup.

Every lot serves the periods up to the next one. A period that is too full or too empty changes its toll, and so
its lots' prices, which costs about the square of the misfit.
"""

import numpy as np

from lotwise.methods.shared_line.beam.subsets import Choices, Subsets, best_distinct
from lotwise.methods.shared_line.beam.view import Temper, View
from lotwise.methods.shared_line.line import Line
from lotwise.model import Floats

_NO_STOCK = 1e6


class FreePriceWalk:
    def __init__(self, line: Line, tolls: Floats, temper: Temper) -> None:
        self._view = view = View.of(line, tolls, temper)
        count, horizon = line.shape
        self._items = np.arange(count)
        self._next = np.full((1, count), horizon)
        self._costs = np.zeros(1)
        self._fingerprint = np.random.default_rng(0).random(count)

        # By source (the opening stock, then each period of placing), item and period.
        stock_cost = np.full(count, _NO_STOCK * view.surprise)
        stock_cost[line.stocked] = tolls[line.capacity.size :]
        unit = np.vstack([stock_cost, view.tolled_unit_cost.T])
        demand, marginal = line.demand, unit[:, :, None] - line.refund
        prices = demand.best_prices(marginal)
        sales = demand.sales(prices)
        yielding = demand.slope / 2 * ((prices > demand.lowest) & (prices < demand.highest))
        served = np.arange(horizon) - line.lead_time[:, None] >= np.arange(-1, horizon)[:, None, None]
        served[0] = True
        ends = np.minimum(np.arange(horizon + 1) + line.lead_time[:, None], horizon)

        def up_to_each_end(table: Floats) -> Floats:
            sums = np.cumsum(np.pad(table * served, ((0, 0), (0, 0), (1, 0))), axis=2)
            return sums[:, self._items[:, None], ends]

        # By source, item and next setup. The yield is how much less a lot sells for each unit more that it costs.
        self._lot_cost = up_to_each_end(marginal * sales - demand.revenue(prices))
        self._lot_cost[1:] += (view.setup_cost + (view.setup_time * view.tolls).sum(axis=2)).T[:, :, None]
        self._lot_size, self._lot_yield = up_to_each_end(sales)[1:], up_to_each_end(yielding)[1:]

    def step(self, period: int) -> Choices:
        view, items, ends = self._view, self._items, self._next
        outlook, credit = self._outlook(period)
        waiting, size = outlook[items, ends, 0], self._lot_size[period][items, ends]
        time = view.setup_time[:, period] + size[..., None] * view.unit_time[:, period]
        paid = self._lot_cost[period + 1][items, ends] - time @ view.tolls[period]
        gain = np.maximum(waiting - outlook[:, period, 0] - paid, view.worst_gain)
        subsets = Subsets.near_greedy(gain, time, view.capacity[period], view.importance)
        misfit = self._misfit(period, subsets, time)
        rough_costs = (self._costs + waiting.sum(axis=1))[:, None] - subsets.totals(gain) + misfit
        choices = subsets.cheapest(rough_costs, view.temper.candidates)

        costs = self._costs[choices.state] + (paid[choices.state] * choices.setups).sum(axis=1)
        costs += misfit[choices.state, choices.subset]
        ends = np.where(choices.setups, period, ends[choices.state])
        promise = costs + view.expected(outlook[items[:, None], ends.T].sum(axis=0) - credit)
        kept = best_distinct(promise, (ends * self._fingerprint).sum(axis=1), view.temper.width)
        self._next, self._costs = ends[kept], costs[kept]
        return choices[kept]

    def _misfit(self, period: int, subsets: Subsets, time: Floats) -> Floats:
        """By state and subset: what it costs to bring the load to the capacity by changing the tolls."""
        view, misfit = self._view, np.zeros(1)
        lot_yield = self._lot_yield[period][self._items, self._next]
        for resource, toll in enumerate(view.tolls[period]):
            excess = subsets.totals(time[..., resource]) - view.capacity[period, resource]
            give = subsets.totals(lot_yield * view.unit_time[:, period, resource] ** 2) + 1e-4 / view.surprise
            change = np.maximum(excess / give, -toll)
            misfit = misfit + (toll + change) * excess - give * change**2 / 2
        return misfit

    def _outlook(self, remaining: int) -> tuple[Floats, Floats]:
        """By item, next setup and variant of the tolls: the least cost of what comes before that setup."""
        view = self._view
        changes = view.toll_changes(remaining)
        best = np.repeat(self._lot_cost[0][:, :, None], changes.shape[2], axis=2)
        for start, change in enumerate(changes):
            later = slice(start + 1, None)
            size, give = self._lot_size[start, :, later, None], self._lot_yield[start, :, later, None]
            unit = np.minimum((view.unit_time[:, start] @ change)[:, None], size / (give + 1e-30))
            extra = (view.setup_time[:, start] @ change + best[:, start])[:, None] + unit * (size - give * unit / 2)
            np.minimum(best[:, later], self._lot_cost[start + 1, :, later, None] + extra, out=best[:, later])
        return best, view.capacity_credit(changes)

"""The beam's step for given sales. A state holds, for each item, how much earlier periods still have to make.

An item that is set up makes all of that. If the period is then too full, one item leaves a part for earlier.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.beam.subsets import Choices, Subsets, best_distinct
from lotwise.methods.shared_line.beam.view import Temper, View
from lotwise.methods.shared_line.line import Line
from lotwise.model import Floats, Ints

_CANDIDATES_A_STATE = 3
_ITEMS_TRIED_FOR_A_SPLIT = 2
_SOURCES_CONSIDERED = 8


@dataclass(frozen=True, eq=False)
class _Outlook:
    """By source, item and variant of the tolls: the cost of the remaining periods if that source makes the last lot."""

    cost: Floats
    unit_cost: Floats
    credit: Floats

    def owing(self, item: Ints, quantity: Floats) -> Floats:
        """By debt and variant."""
        least = self.cost[0][item] + self.unit_cost[0][item] * quantity[:, None]
        for cost, unit_cost in zip(self.cost[1:], self.unit_cost[1:], strict=True):
            np.minimum(least, cost[item] + unit_cost[item] * quantity[:, None], out=least)
        return least


class FixedDemandWalk:
    """States share their debts, so each pair of an item and a quantity is priced once."""

    def __init__(self, line: Line, tolls: Floats, temper: Temper, sales: Floats) -> None:
        self._view = view = View.of(line, tolls, temper)
        demand = np.minimum(sales, np.maximum(np.cumsum(sales, axis=1) - line.opening_stock[:, None], 0))
        self._demand = line.by_placing(demand * (demand > 1e-6) * (np.arange(line.shape[1]) >= line.lead_time[:, None]))
        # A higher price can make up for a small shortage, but nothing else can.
        tolled = (view.unit_cost + (view.unit_time * view.tolls).sum(axis=2)).max(axis=1)
        step = view.surprise / (demand.sum(axis=1) / np.maximum((demand > 0).sum(axis=1), 1) + 1e-9)
        self._shortage_cost = 1.2 * tolled + step * np.where(line.demand.elastic, 2.0, 1000.0)
        self._items = self._debtor = np.arange(len(demand))
        self._owed = np.zeros(len(demand))
        self._debts = self._items[None]
        self._costs = np.zeros(1)
        self._fingerprint = np.random.default_rng(0).random(len(demand))

    def step(self, period: int) -> Choices:
        view, items, debtor, debts = self._view, self._items, self._debtor, self._debts
        owed, outlook = self._owed + self._demand[debtor, period], self._outlook(period)
        waiting, cleared = outlook.owing(debtor, owed), outlook.cost.min(axis=0)
        unit_cost, unit_time, capacity = view.unit_cost[:, period], view.unit_time[:, period], view.capacity[period]
        paid = np.where(owed > 0, np.minimum(view.setup_cost[debtor, period], 1e30) + unit_cost[debtor] * owed, 1e30)
        run = unit_time[debtor] * owed[:, None]
        time = view.setup_time[debtor, period] + run
        saved = waiting[:, 0] - cleared[debtor, 0]
        gain = np.maximum(saved - paid, -1e4 * view.surprise)
        split_rate = (saved - unit_cost[debtor] * owed) / (run @ view.importance + 1e-12)

        subsets = Subsets.near_greedy(gain[debts], time[debts], capacity, view.importance)
        costs = (self._costs + waiting[debts, 0].sum(axis=1))[:, None] - subsets.totals(gain[debts])
        rate = np.maximum(np.where(subsets.greedy, split_rate[debts], np.inf).min(axis=1, keepdims=True), 0)
        rate = np.where(rate < np.inf, rate, subsets.rate)
        for resource, importance in enumerate(view.importance):
            excess = np.maximum(subsets.totals(time[debts, resource]) - capacity[resource], 0)
            costs += excess * (rate * importance)
            costs[excess > run[debts, resource].max(axis=1, keepdims=True) + 1e-12] = np.inf
        choices = subsets.cheapest(costs, _CANDIDATES_A_STATE * view.temper.width)

        debts = debts[choices.state]
        costs = self._costs[choices.state] + (paid[debts] * choices.setups).sum(axis=1)
        excess = (time[debts] * choices.setups[..., None]).sum(axis=1) - capacity
        overfull = (excess > 1e-12).any(axis=1)
        whole, tight = np.flatnonzero(~overfull), np.flatnonzero(overfull)
        left = (np.maximum(excess[tight, None] - 1e-13, 0) / (unit_time + 1e-30)).max(axis=2)
        rates = np.where(choices.setups[tight] & (left < owed[debts[tight]]), split_rate[debts[tight]], np.inf)
        tried = min(_ITEMS_TRIED_FOR_A_SPLIT, len(items))
        splitter = np.argpartition(rates, tried - 1, axis=1)[:, :tried].ravel()
        row = np.arange(len(tight)).repeat(tried)
        able = rates[row, splitter] < np.inf
        split, splitter, left = tight[row[able]], splitter[able], left[row[able], splitter[able]]

        debts = np.where(choices.setups, len(owed) + items, debts)
        bounds = np.vstack([waiting, cleared])[debts.T].sum(axis=0) - outlook.credit
        bounds = np.vstack([bounds[whole], bounds[split] + outlook.owing(splitter, left) - cleared[splitter]])
        costs = np.concatenate([costs[whole], costs[split] - unit_cost[splitter] * left])
        origin = np.concatenate([whole, split])
        debts = debts[origin]
        debts[len(whole) + np.arange(len(split)), splitter] = len(owed) + len(items) + np.arange(len(split))
        debtor, owed = np.concatenate([debtor, items, splitter]), np.concatenate([owed, np.zeros(len(items)), left])

        fingerprints = (owed.round(6) * self._fingerprint[debtor])[debts].sum(axis=1)
        kept = best_distinct(costs + view.expected(bounds), fingerprints, view.temper.width)
        live = np.bincount(debts[kept].ravel(), minlength=len(owed)) > 0
        self._debts, self._debtor, self._owed = (np.cumsum(live) - 1)[debts[kept]], debtor[live], owed[live]
        self._costs = costs[kept]
        return choices[origin[kept]]

    def _outlook(self, remaining: int) -> _Outlook:
        """Source 0 is the shortage, for what no period has made."""
        view = self._view
        changes = view.toll_changes(remaining)
        tolls = view.tolls[:remaining, :, None] + changes
        setup_cost = view.setup_cost.T[:remaining, :, None] + view.setup_time.swapaxes(0, 1)[:remaining] @ tolls
        unit_cost = np.empty((remaining + 1, len(self._items), changes.shape[2]))
        unit_cost[0] = self._shortage_cost[:, None]
        unit_cost[1:] = view.unit_cost.T[:remaining, :, None] + view.unit_time.swapaxes(0, 1)[:remaining] @ tolls
        cost = np.zeros_like(unit_cost)
        for start in range(remaining):
            cost[start + 1] = cost[: start + 1].min(axis=0) + setup_cost[start]
            cost[: start + 2] += unit_cost[: start + 2] * self._demand[:, start, None]
        merit = (cost + unit_cost * self._demand[:, remaining:].mean(axis=1)[:, None])[:, :, :1]
        sources = np.argsort(merit, axis=0)[:_SOURCES_CONSIDERED]
        return _Outlook(
            np.take_along_axis(cost, sources, 0),
            np.take_along_axis(unit_cost, sources, 0),
            view.capacity_credit(changes),
        )

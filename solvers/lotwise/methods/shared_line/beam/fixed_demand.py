"""The beam's step for given sales. A state holds, for each item, how much earlier periods still have to make.

An item that is set up makes all of that. If the period is then too full, one item leaves a part for earlier.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.beam.subsets import Choices, Subsets, best_distinct
from lotwise.methods.shared_line.beam.view import NEVER, Temper, View
from lotwise.methods.shared_line.line import Line
from lotwise.model import Floats, Ints

_ROUNDING = 1e-12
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


@dataclass(frozen=True, eq=False)
class _Debts:
    """Each distinct pair of an item and a quantity that it owes, and what making that in this period would mean."""

    item: Ints
    owed: Floats
    waiting: Floats
    """By variant of the tolls: the bound on the item's remaining periods if it is not set up now."""
    paid: Floats
    gain: Floats
    run_time: Floats
    time: Floats
    split_rate: Floats
    """About what it costs to free a share of capacity by leaving part of the lot for earlier."""


@dataclass(frozen=True, eq=False)
class _Splits:
    """In choice number `choice`, `item` leaves `left` for earlier."""

    choice: Ints
    item: Ints
    left: Floats


class FixedDemandWalk:
    """A state is a row of numbers of debts. States share their debts, so each is priced only once."""

    def __init__(self, line: Line, tolls: Floats, temper: Temper, sales: Floats) -> None:
        self._view = view = View.of(line, tolls, temper)
        demand = np.minimum(sales, np.maximum(np.cumsum(sales, axis=1) - line.opening_stock[:, None], 0))
        self._demand = line.by_placing(demand * (demand > 1e-6) * (np.arange(line.shape[1]) >= line.lead_time[:, None]))
        # A higher price can make up for a small shortage, but nothing else can.
        tolled = view.tolled_unit_cost.max(axis=1)
        step = view.surprise / (demand.sum(axis=1) / np.maximum((demand > 0).sum(axis=1), 1) + 1e-9)
        self._shortage_cost = 1.2 * tolled + step * np.where(line.demand.elastic, 2.0, 1000.0)
        self._items = self._debtor = np.arange(len(demand))
        self._owed = np.zeros(len(demand))
        self._states, self._costs = self._items[None], np.zeros(1)
        self._fingerprint = np.random.default_rng(0).random(len(demand))

    def step(self, period: int) -> Choices:
        view, items, outlook = self._view, self._items, self._outlook(period)
        cleared = outlook.cost.min(axis=0)
        debts = self._price_debts(period, outlook, cleared)
        choices = self._choose(period, debts)
        states = self._states[choices.state]
        costs = self._costs[choices.state] + (debts.paid[states] * choices.setups).sum(axis=1)
        excess = (debts.time[states] * choices.setups[..., None]).sum(axis=1) - view.capacity[period]
        whole = np.flatnonzero((excess <= _ROUNDING).all(axis=1))
        splits = self._split(period, debts, choices, excess)

        # New debts are numbered after the old: nothing owed, for each item, and then what each split leaves.
        debtor = np.concatenate([debts.item, items, splits.item])
        owed = np.concatenate([debts.owed, np.zeros(len(items)), splits.left])
        states = np.where(choices.setups, len(debts.item) + items, states)
        bounds = np.vstack([debts.waiting, cleared])[states.T].sum(axis=0) - outlook.credit
        origin, split_rows = np.concatenate([whole, splits.choice]), len(whole) + np.arange(len(splits.item))
        states, costs, bounds = states[origin], costs[origin], bounds[origin]
        states[split_rows, splits.item] = np.arange(len(owed) - len(split_rows), len(owed))
        costs[split_rows] -= view.unit_cost[splits.item, period] * splits.left
        bounds[split_rows] += outlook.owing(splits.item, splits.left) - cleared[splits.item]

        fingerprints = (owed.round(6) * self._fingerprint[debtor])[states].sum(axis=1)
        kept = best_distinct(costs + view.expected(bounds), fingerprints, view.temper.width)
        live = np.bincount(states[kept].ravel(), minlength=len(owed)) > 0
        self._debtor, self._owed = debtor[live], owed[live]
        self._states, self._costs = (np.cumsum(live) - 1)[states[kept]], costs[kept]
        return choices[origin[kept]]

    def _price_debts(self, period: int, outlook: _Outlook, cleared: Floats) -> _Debts:
        view, item = self._view, self._debtor
        owed = self._owed + self._demand[item, period]
        waiting, making = outlook.owing(item, owed), view.unit_cost[item, period] * owed
        paid = np.where(owed > 0, view.setup_cost[item, period] + making, NEVER)
        saved, run_time = waiting[:, 0] - cleared[item, 0], view.unit_time[item, period] * owed[:, None]
        return _Debts(
            item,
            owed,
            waiting,
            paid,
            gain=np.maximum(saved - paid, view.worst_gain),
            run_time=run_time,
            time=view.setup_time[item, period] + run_time,
            split_rate=(saved - making) / (run_time @ view.importance + _ROUNDING),
        )

    def _choose(self, period: int, debts: _Debts) -> Choices:
        """By a rough cost, in which any excess is split off at the state's best rate."""
        view, states = self._view, self._states
        subsets = Subsets.near_greedy(debts.gain[states], debts.time[states], view.capacity[period], view.importance)
        costs = (self._costs + debts.waiting[states, 0].sum(axis=1))[:, None] - subsets.totals(debts.gain[states])
        rate = np.maximum(np.where(subsets.greedy, debts.split_rate[states], np.inf).min(axis=1, keepdims=True), 0)
        rate = np.where(rate < np.inf, rate, subsets.rate)
        for resource, importance in enumerate(view.importance):
            excess = np.maximum(subsets.totals(debts.time[states, resource]) - view.capacity[period, resource], 0)
            costs += excess * (rate * importance)
            costs[excess > debts.run_time[states, resource].max(axis=1, keepdims=True) + _ROUNDING] = np.inf
        return subsets.cheapest(costs, view.temper.candidates)

    def _split(self, period: int, debts: _Debts, choices: Choices, excess: Floats) -> _Splits:
        """The cheapest ways for each overfull choice to fit."""
        overfull = np.flatnonzero((excess > _ROUNDING).any(axis=1))
        states = self._states[choices.state[overfull]]
        excess = np.maximum(excess[overfull, None] - _ROUNDING / 10, 0)
        left = (excess / (self._view.unit_time[:, period] + 1 / NEVER)).max(axis=2)
        rates = np.where(choices.setups[overfull] & (left < debts.owed[states]), debts.split_rate[states], np.inf)
        tried = min(_ITEMS_TRIED_FOR_A_SPLIT, len(self._items))
        row, item = np.arange(len(overfull)).repeat(tried), np.argpartition(rates, tried - 1, axis=1)[:, :tried].ravel()
        able = rates[row, item] < np.inf
        return _Splits(overfull[row[able]], item[able], left[row[able], item[able]])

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

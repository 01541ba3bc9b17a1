"""The beam search for given sales d[i, t], of item i in period t.

A state holds r[i], the demand of the periods already decided that earlier ones must still make. In period t, the item's
open requirement is q = r[i] + d[i, t]. With setup cost f and unit cost c, the transitions are

    no setup:   r[i] = q,  at no cost
    setup:      r[i] = 0,  at cost f[i, t] + c[i, t] q
    split lot:  r[i] = x,  at cost f[i, t] + c[i, t] (q - x)

At most one item splits its lot, and x is the least that makes the period fit its capacity.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.beam.scaled_line import PROHIBITIVE_COST, BeamSettings, ScaledLine
from lotwise.methods.shared_line.beam.transitions import BeamTransitions, SetupSubsets, best_distinct
from lotwise.methods.shared_line.line import SharedLine
from lotwise.model import Floats, Ints
from lotwise.model.precision import NEGLIGIBLE, RELATIVE_ROUNDING, ROUNDING, TINY

_ITEMS_TRIED_FOR_A_SPLIT = 2
_SOURCES_CONSIDERED = 8


@dataclass(frozen=True, eq=False)
class _CompletionBound:
    """The Lagrangian cost of an item's earlier periods if they also make r: min over s of cost[s] + unit_cost[s] r.

    The source s is the period of the last lot. Both tables are by source, item and dual vector.
    """

    cost: Floats
    unit_cost: Floats
    capacity_value: Floats

    def at(self, item: Ints, quantity: Floats) -> Floats:
        """Returns a row for each pair of item and quantity, and a column for each dual vector."""
        least = self.cost[0][item] + self.unit_cost[0][item] * quantity[:, None]
        for cost, unit_cost in zip(self.cost[1:], self.unit_cost[1:], strict=True):
            np.minimum(least, cost[item] + unit_cost[item] * quantity[:, None], out=least)
        return least


@dataclass(frozen=True, eq=False)
class _OpenRequirements:
    """The distinct pairs of item and open requirement in the beam, with the effect of making each in this period."""

    item: Ints
    quantity: Floats
    bound_if_idle: Floats
    """The item's completion bound by dual vector, if it is not set up in this period."""
    lot_cost: Floats
    saving: Floats
    """The fall in the completion bound that a setup brings, less the cost of its lot."""
    run_time: Floats
    time: Floats
    split_cost_rate: Floats
    """The estimated cost of freeing a unit of capacity by splitting the lot."""


@dataclass(frozen=True, eq=False)
class _LotSplits:
    """In each `transition`, `item` leaves `remainder` to earlier periods."""

    transition: Ints
    item: Ints
    remainder: Floats


class FixedDemandBeam:
    """A state is a row of indices into `_item` and `_quantity`, so that a shared requirement is evaluated once."""

    def __init__(self, line: SharedLine, duals: Floats, settings: BeamSettings, sales: Floats) -> None:
        self._scaled = scaled = ScaledLine.of(line, duals, settings)
        demand = np.minimum(sales, np.maximum(np.cumsum(sales, axis=1) - line.opening_stock[:, None], 0))
        reachable = np.arange(line.shape[1]) >= line.lead_time[:, None]
        self._demand = line.by_order_period(demand * (demand > NEGLIGIBLE) * reachable)
        # A higher selling price can absorb a small shortage, so that is penalised far less than under fixed demand.
        dearest = scaled.lagrangian_unit_cost.max(axis=1)
        step = scaled.perturbation / (demand.sum(axis=1) / np.maximum((demand > 0).sum(axis=1), 1) + ROUNDING)
        self._shortage_cost = 1.2 * dearest + step * np.where(line.demand.elastic, 2.0, 1000.0)
        self._items = self._item = np.arange(len(demand))
        self._quantity = np.zeros(len(demand))
        self._states, self._costs = self._items[None], np.zeros(1)
        self._hash_weights = np.random.default_rng(0).random(len(demand))

    def step(self, period: int) -> BeamTransitions:
        scaled, items, completion = self._scaled, self._items, self._completion_bound(period)
        bound_if_set_up = completion.cost.min(axis=0)
        requirements = self._requirements(period, completion, bound_if_set_up)
        transitions = self._candidates(period, requirements)
        states = self._states[transitions.state]
        costs = self._costs[transitions.state] + (requirements.lot_cost[states] * transitions.setups).sum(axis=1)
        excess = (requirements.time[states] * transitions.setups[..., None]).sum(axis=1) - scaled.capacity[period]
        fitting = np.flatnonzero((excess <= RELATIVE_ROUNDING).all(axis=1))
        splits = self._split(period, requirements, transitions, excess)

        # New requirements are indexed after the old: one of 0 for each item, and then each split's remainder.
        item = np.concatenate([requirements.item, items, splits.item])
        quantity = np.concatenate([requirements.quantity, np.zeros(len(items)), splits.remainder])
        states = np.where(transitions.setups, len(requirements.item) + items, states)
        item_bounds = np.vstack([requirements.bound_if_idle, bound_if_set_up])
        bounds = item_bounds[states.T].sum(axis=0) - completion.capacity_value

        # A successor for each transition that fits as it is, and then one for each split.
        origin, split_rows = np.concatenate([fitting, splits.transition]), len(fitting) + np.arange(len(splits.item))
        states, costs, bounds = states[origin], costs[origin], bounds[origin]
        states[split_rows, splits.item] = np.arange(len(quantity) - len(split_rows), len(quantity))
        costs[split_rows] -= scaled.unit_cost[splits.item, period] * splits.remainder
        bounds[split_rows] += completion.at(splits.item, splits.remainder) - bound_if_set_up[splits.item]
        return transitions[origin[self._prune(states, costs, bounds, item, quantity)]]

    def _prune(self, states: Ints, costs: Floats, bounds: Floats, item: Ints, quantity: Floats) -> Ints:
        """Makes the best distinct states the new beam, drops unused requirements, and returns the rows kept."""
        hashes = (quantity.round(6) * self._hash_weights[item])[states].sum(axis=1)
        kept = best_distinct(costs + self._scaled.soft_maximum(bounds), hashes, self._scaled.settings.width)
        used = np.bincount(states[kept].ravel(), minlength=len(quantity)) > 0
        self._item, self._quantity = item[used], quantity[used]
        self._states, self._costs = (np.cumsum(used) - 1)[states[kept]], costs[kept]
        return kept

    def _requirements(self, period: int, completion: _CompletionBound, bound_if_set_up: Floats) -> _OpenRequirements:
        scaled, item = self._scaled, self._item
        quantity = self._quantity + self._demand[item, period]
        bound_if_idle, variable_cost = completion.at(item, quantity), scaled.unit_cost[item, period] * quantity
        lot_cost = np.where(quantity > 0, scaled.setup_cost[item, period] + variable_cost, PROHIBITIVE_COST)
        saved = bound_if_idle[:, 0] - bound_if_set_up[item, 0]
        run_time = scaled.unit_time[item, period] * quantity[:, None]
        return _OpenRequirements(
            item,
            quantity,
            bound_if_idle,
            lot_cost,
            saving=np.maximum(saved - lot_cost, scaled.least_saving),
            run_time=run_time,
            time=scaled.setup_time[item, period] + run_time,
            split_cost_rate=(saved - variable_cost) / (run_time @ scaled.resource_weights + RELATIVE_ROUNDING),
        )

    def _candidates(self, period: int, requirements: _OpenRequirements) -> BeamTransitions:
        """Shortlists transitions by an estimate that charges excess load at the state's lowest rate for a split."""
        scaled, states, saving = self._scaled, self._states, requirements.saving[self._states]
        capacity = scaled.capacity[period]
        subsets = SetupSubsets.near_greedy(saving, requirements.time[states], capacity, scaled.resource_weights)
        costs = (self._costs + requirements.bound_if_idle[states, 0].sum(axis=1))[:, None] - subsets.totals(saving)
        rate = np.where(subsets.greedy, requirements.split_cost_rate[states], np.inf).min(axis=1, keepdims=True)
        rate = np.where(rate < np.inf, np.maximum(rate, 0), subsets.critical_ratio)
        for resource, weight in enumerate(scaled.resource_weights):
            excess = np.maximum(subsets.totals(requirements.time[states, resource]) - capacity[resource], 0)
            costs += excess * (rate * weight)
            longest_run = requirements.run_time[states, resource].max(axis=1, keepdims=True)
            costs[excess > longest_run + RELATIVE_ROUNDING] = np.inf  # No single split can make it fit.
        return subsets.cheapest(costs, scaled.settings.candidates)

    def _split(
        self, period: int, requirements: _OpenRequirements, transitions: BeamTransitions, excess: Floats
    ) -> _LotSplits:
        """Finds the cheapest lots to split for each transition that exceeds the capacity."""
        overfull = np.flatnonzero((excess > RELATIVE_ROUNDING).any(axis=1))
        states = self._states[transitions.state[overfull]]
        excess = np.maximum(excess[overfull, None] - RELATIVE_ROUNDING / 10, 0)
        remainder = (excess / (self._scaled.unit_time[:, period] + TINY)).max(axis=2)
        splittable = transitions.setups[overfull] & (remainder < requirements.quantity[states])
        rates = np.where(splittable, requirements.split_cost_rate[states], np.inf)
        tried = min(_ITEMS_TRIED_FOR_A_SPLIT, len(self._items))
        row, item = np.arange(len(overfull)).repeat(tried), np.argpartition(rates, tried - 1, axis=1)[:, :tried].ravel()
        able = rates[row, item] < np.inf
        return _LotSplits(overfull[row[able]], item[able], remainder[row[able], item[able]])

    def _completion_bound(self, remaining: int) -> _CompletionBound:
        """Runs Wagner and Whitin's recursion on the first `remaining` periods, with Lagrangian costs f and c.

        F[s, t] = (min over u < s of F[u, s]) + f[s] + c[s] (d[s] + ... + d[t - 1]) is the cost of the periods before t
        if the last lot is made in s. Row 0 stands for a shortage, which has no setup, and row s + 1 for period s.
        """
        scaled = self._scaled
        changes = scaled.dual_perturbations(remaining)
        duals = scaled.duals[:remaining, :, None] + changes
        setup_cost = scaled.setup_cost.T[:remaining, :, None] + scaled.setup_time.swapaxes(0, 1)[:remaining] @ duals
        unit_cost = np.empty((remaining + 1, len(self._items), changes.shape[2]))
        unit_cost[0] = self._shortage_cost[:, None]
        unit_cost[1:] = scaled.unit_cost.T[:remaining, :, None] + scaled.unit_time.swapaxes(0, 1)[:remaining] @ duals
        cost = np.zeros_like(unit_cost)
        for start in range(remaining):
            cost[start + 1] = cost[: start + 1].min(axis=0) + setup_cost[start]
            cost[: start + 2] += unit_cost[: start + 2] * self._demand[:, start, None]
        typical_cost = (cost + unit_cost * self._demand[:, remaining:].mean(axis=1)[:, None])[:, :, :1]
        sources = np.argsort(typical_cost, axis=0)[:_SOURCES_CONSIDERED]
        cost, unit_cost = np.take_along_axis(cost, sources, 0), np.take_along_axis(unit_cost, sources, 0)
        return _CompletionBound(cost, unit_cost, scaled.capacity_value(changes))

"""The data that all the formulations share: one item, one supplier, and a lot for each period."""

from functools import cached_property

import numpy as np

from lotwise.milp.linear import ranges
from lotwise.model import Consumption, Flags, Floats, Ints, Item, expand
from lotwise.plan.lots import PossibleOrders, consumption_ranks


class LotSizingData:
    """A *pair* is a lot and a period in which it can be used. Pairs are listed lot by lot, in order of time."""

    def __init__(self, item: Item, horizon: int) -> None:
        supplier = item.suppliers[0]
        self.horizon = horizon
        self.periods = np.arange(horizon)
        self.demand = expand(item.demand, horizon)
        self.setup = expand(supplier.cost.fixed, horizon)
        self.unit = expand(supplier.cost.unit, horizon)
        self.holding = expand(item.holding_cost.unit, horizon)
        self.held_until = np.append(0.0, np.cumsum(self.holding))[:-1]
        """What a unit has cost to hold from the first period up to each."""
        self.expires = PossibleOrders([supplier], horizon).expires[0]
        self.last_use = np.minimum(self.expires, horizon - 1).astype(np.int64)
        self.life = self.last_use - self.periods + 1

    @property
    def pair_count(self) -> int:
        return int(self.life.sum())

    @cached_property
    def lot(self) -> Ints:
        return np.repeat(self.periods, self.life)

    @cached_property
    def period(self) -> Ints:
        return ranges(self.periods, self.life)

    def pair_costs(self) -> Floats:
        """For each pair, the cost of a unit that is bought with its lot and held until its period."""
        return self.unit[self.lot] + self.held_until[self.period] - self.held_until[self.lot]

    def demand_between(self, first: Ints, last: Ints) -> Floats:
        before = np.append(0.0, np.cumsum(self.demand))
        return before[last + 1] - before[first]

    def ranks(self, order: Consumption) -> Floats:
        """The place of each lot in a consumption order, from 0."""
        return consumption_ranks(order, self.periods, self.expires).astype(float)

    def orders_for_draws(self, drawn: Floats) -> Floats:
        """Each period takes all its demand from the lot that gives it most, which sheds a solver's rounding."""
        by_period = np.lexsort((-drawn, self.period))
        source = self.lot[by_period[np.searchsorted(self.period[by_period], self.periods)]]
        return self._orders_from(source)

    def orders_for_setups(self, placed: Flags) -> Floats:
        """The orders for these setups if nothing expires: each period takes from the cheapest so far, or its own."""
        price = np.where(placed, self.unit - self.held_until, np.inf)
        cheapest_so_far = price <= np.minimum.accumulate(price)
        return self._orders_from(np.maximum.accumulate(self.periods * cheapest_so_far))

    def _orders_from(self, source: Ints) -> Floats:
        return np.bincount(source, self.demand, self.horizon).astype(float, copy=False)

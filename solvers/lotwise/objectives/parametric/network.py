"""A shortest-path network in which each period takes its demand from one lot, never an earlier one than before.

With linear costs that holds for some optimal plan whatever the quantities are, so one network serves for every demand.
"""

import numpy as np

from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Floats, Ints, Item, Scenario, expand
from lotwise.plan import Plan, replay_orders


def _unit_costs(item: Item, offers: Offers, horizon: int) -> Floats:
    """The cost of a unit by period and offer, with holding or backlog. It is infinite where the lot cannot serve."""

    def since_arrival(rates: Floats) -> Floats:
        before = running_total(rates)
        return before[:horizon, None] - before[offers.arrives]

    period = np.arange(horizon)[:, None]
    late = -since_arrival(expand(item.backlog_cost.unit, horizon)) if item.backlog_cost else np.inf
    costs = np.where(period < offers.arrives, late, since_arrival(expand(item.holding_cost.unit, horizon)))
    return np.where(period <= offers.expires, costs + offers.unit, np.inf)


def setups_after(before: Ints, setup: Floats) -> Floats:
    """The setup cost of each lot after lot `before`: none for the same lot, and infinite for an earlier one."""
    lots = np.arange(setup.shape[-1])
    return np.where(lots > before, setup, np.where(lots == before, 0.0, np.inf))


class LotNetwork:
    """The networks of all items side by side. Lot 0 stands for "none yet", and serves only periods without demand."""

    def __init__(self, scenario: Scenario, forecast: Floats) -> None:
        self.items, self.horizon = scenario.items, scenario.horizon
        self._offers = [Offers.of(item, self.horizon) for item in self.items]
        self.setup = np.full((len(self.items), 1 + max(len(offers) for offers in self._offers)), np.inf)
        self.unit = np.full((self.horizon, *self.setup.shape), np.inf)
        """The cost of a unit by period, item and lot."""
        for row, (item, offers) in enumerate(zip(self.items, self._offers, strict=True)):
            self.setup[row, 1 : 1 + len(offers)] = offers.fixed
            self.unit[:, row, 1 : 1 + len(offers)] = _unit_costs(item, offers, self.horizon)
        self.unit[forecast.T == 0] = 0.0

    def costs_to_go(self, demand: Floats, multiplier: float = 0.0, optional: Floats | None = None) -> Floats:
        """V(t, i) by period, item and lot: the least cost from period t on, if the period before used lot i.

            V(t, i) = min over j ≥ i of unit(t, j) × demand(t) + V(t + 1, j), plus setup(j) if j > i

        `optional` is further demand that earns `multiplier` a unit, and is served where that pays.
        """
        to_go = np.zeros((self.horizon + 1, *self.setup.shape))
        for period in range(self.horizon - 1, -1, -1):
            costs = to_go[period]
            np.multiply(self.unit[period], demand[:, period, None], out=costs)
            if optional is not None:
                costs -= np.maximum(multiplier - self.unit[period], 0) * optional[:, period, None]
            costs += to_go[period + 1]
            with_later_lot = np.minimum.accumulate((costs + self.setup)[:, :0:-1], axis=1)[:, ::-1]
            np.minimum(costs[:, :-1], with_later_lot, out=costs[:, :-1])
        return to_go

    def cheapest_sources(self, demand: Floats, to_go: Floats) -> Ints:
        """The lot that serves each item and period on the shortest path."""
        sources = np.zeros(demand.shape, dtype=np.int64)
        for period in range(self.horizon):
            setup = setups_after(sources[:, max(period - 1, 0), None], self.setup)
            sources[:, period] = (to_go[period + 1] + self.unit[period] * demand[:, period, None] + setup).argmin(1)
        return sources

    def plan(self, sources: Ints, demand: Floats) -> Plan:
        plans = []
        for item, offers, source, planned in zip(self.items, self._offers, sources, demand, strict=True):
            orders = offers.orders(source[planned > 0] - 1, planned[planned > 0])
            plans.append(replay_orders(item, orders.round(12), planned))
        return tuple(plans)

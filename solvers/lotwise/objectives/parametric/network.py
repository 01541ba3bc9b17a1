"""Each period takes its demand from one lot, and never from an earlier lot than the period before it did.

With linear costs that holds for some best plan whatever the quantities are, so one network serves for every demand.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Ints, Item, Scenario, expand
from lotwise.plan import Plan, replay_orders


@dataclass(frozen=True, eq=False)
class Lots:
    """Every order that an item could place, in order of arrival and then of expiry."""

    cell: Ints
    """In the flattened table of orders."""
    arrives: Ints
    expires: Floats
    setup: Floats
    price: Floats

    @classmethod
    def of(cls, item: Item, horizon: int) -> "Lots":
        sources = item.suppliers
        arrives = np.concatenate([np.arange(horizon) + min(source.lead_time, horizon) for source in sources])
        expires = arrives + np.concatenate([expand(source.shelf_life, horizon, np.inf) for source in sources]) - 1
        is_open = np.concatenate([expand(source.capacity, horizon, np.inf) for source in sources]) > 0
        setup = np.concatenate([expand(source.cost.fixed, horizon) for source in sources])
        price = np.concatenate([expand(source.cost.unit, horizon) for source in sources])
        cell = np.lexsort((expires, arrives))
        cell = cell[(is_open & (arrives < horizon))[cell]]
        return cls(cell, arrives[cell], expires[cell], setup[cell], price[cell])

    def unit_costs(self, item: Item, horizon: int) -> Floats:
        """A row a period, a column a lot; infinite where the lot cannot serve."""

        def since_arrival(rates: Floats) -> Floats:
            before = np.append(0.0, np.cumsum(rates))
            return before[:horizon, None] - before[self.arrives]

        period = np.arange(horizon)[:, None]
        late = -since_arrival(expand(item.backlog_cost.unit, horizon)) if item.backlog_cost else np.inf
        costs = np.where(period < self.arrives, late, since_arrival(expand(item.holding_cost.unit, horizon)))
        return np.where(period <= self.expires, costs + self.price, np.inf)


class Network:
    """All items side by side. Lot 0 stands for "none yet", and serves only periods without demand."""

    def __init__(self, scenario: Scenario, forecast: Floats) -> None:
        self.items, self.horizon = scenario.items, scenario.horizon
        self._lots = [Lots.of(item, self.horizon) for item in self.items]
        self.setup = np.full((len(self.items), 1 + max(len(lots.cell) for lots in self._lots)), np.inf)
        self.unit = np.full((self.horizon, *self.setup.shape), np.inf)
        """By period, item and lot."""
        for row, (item, lots) in enumerate(zip(self.items, self._lots, strict=True)):
            self.setup[row, 1 : 1 + len(lots.cell)] = lots.setup
            self.unit[:, row, 1 : 1 + len(lots.cell)] = lots.unit_costs(item, self.horizon)
        self.unit[forecast.T == 0] = 0.0

    def costs_to_go(self, demand: Floats, reward: float = 0.0, optional: Floats | None = None) -> Floats:
        """By period, item and lot: the least cost from that period on, after the period before used that lot.

        `optional` is further demand that earns `reward` a unit, and is served where that pays.
        """
        to_go = np.zeros((self.horizon + 1, *self.setup.shape))
        for period in range(self.horizon - 1, -1, -1):
            costs = to_go[period]
            np.multiply(self.unit[period], demand[:, period, None], out=costs)
            if optional is not None:
                costs -= np.maximum(reward - self.unit[period], 0) * optional[:, period, None]
            costs += to_go[period + 1]
            with_later_lot = np.minimum.accumulate((costs + self.setup)[:, :0:-1], axis=1)[:, ::-1]
            np.minimum(costs[:, :-1], with_later_lot, out=costs[:, :-1])
        return to_go

    def cheapest_sources(self, demand: Floats, to_go: Floats) -> Ints:
        """The lot for each item and period."""
        sources, lots = np.zeros(demand.shape, dtype=np.int64), np.arange(self.setup.shape[1])
        for period in range(self.horizon):
            before = sources[:, max(period - 1, 0), None]
            setup = np.where(lots > before, self.setup, np.where(lots == before, 0.0, np.inf))
            sources[:, period] = (to_go[period + 1] + self.unit[period] * demand[:, period, None] + setup).argmin(1)
        return sources

    def plan(self, sources: Ints, demand: Floats) -> Plan:
        plans = []
        for item, lots, source, planned in zip(self.items, self._lots, sources, demand, strict=True):
            orders = np.zeros((len(item.suppliers), self.horizon))
            np.add.at(orders.reshape(-1), lots.cell[source[planned > 0] - 1], planned[planned > 0])
            plans.append(replay_orders(item, orders.round(12), planned))
        return tuple(plans)

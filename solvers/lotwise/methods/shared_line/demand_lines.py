"""How each item's sales and revenue follow its prices. A fixed demand is a line with no slope and no price."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lotwise.model import Flags, Floats, Ints, Item, Market, stack

_NO_MARKET = Market(max_demand=0, slope=0, max_price=0)
_ALMOST_STRAIGHT = 1e-30


@dataclass(frozen=True, eq=False)
class DemandLines:
    """A row an item. The revenue is `base + rise * price - bend * price ** 2`."""

    least: Floats
    """What sells at the highest price."""
    slope: Floats
    lowest: Floats
    highest: Floats
    single: Flags
    base: Floats
    rise: Floats
    bend: Floats

    @classmethod
    def fixed(cls, demand: Floats) -> "DemandLines":
        zero = np.zeros_like(demand)
        return cls(demand, zero, zero, zero, np.zeros(len(demand), dtype=bool), zero, zero, zero)

    @cached_property
    def most(self) -> Floats:
        return self.sales(self.lowest)

    @cached_property
    def elastic(self) -> Flags:
        """The items whose sales are a decision."""
        return np.asarray((self.most > self.least).any(axis=1))

    def of(self, items: Ints) -> "DemandLines":
        tables = (self.least, self.slope, self.lowest, self.highest)
        least, slope, lowest, highest = (table[items] for table in tables)
        revenue = (self.base[items], self.rise[items], self.bend[items])
        return DemandLines(least, slope, lowest, highest, self.single[items], *revenue)

    def sales(self, prices: Floats) -> Floats:
        return self.least + self.slope * (self.highest - prices)

    def revenue(self, prices: Floats) -> Floats:
        return self.base + (self.rise - self.bend * prices) * prices

    def best_prices(self, marginal_cost: Floats) -> Floats:
        """The prices that earn most if a unit sold costs so much. It may have more axes in front."""
        pull, bend = self.rise + self.slope * marginal_cost, self.bend
        if self.single.any():
            one = self.single[:, None]
            pull = np.where(one, pull.sum(axis=-1, keepdims=True), pull)
            bend = np.where(one, bend.sum(axis=-1, keepdims=True), bend)
        return np.minimum(np.maximum(pull * (0.5 / (bend + _ALMOST_STRAIGHT)), self.lowest), self.highest)

    def tangent_at(self, prices: Floats) -> "DemandLines":
        """The same sales with a straight revenue, which is nowhere below the true one."""
        base, rise = self.base + self.bend * prices**2, self.rise - 2 * self.bend * prices
        return replace(self, base=base, rise=rise, bend=np.zeros_like(base))

    def at_highest_prices(self) -> "DemandLines":
        """And with no revenue."""
        nothing = np.zeros_like(self.base)
        return replace(self, lowest=self.highest, base=nothing, rise=nothing, bend=nothing)


def read_demand_lines(items: Sequence[Item], fixed_demand: Floats) -> DemandLines:
    """Where no price is allowed, `lowest` comes out above `highest`."""
    markets, horizon = [item.market or _NO_MARKET for item in items], fixed_demand.shape[1]
    top = np.array(stack([market.max_demand for market in markets], horizon))
    slope = np.array(stack([market.slope for market in markets], horizon))
    choke = np.divide(top, slope, out=np.full_like(top, np.inf), where=slope > 0)
    lowest = np.array(stack([market.min_price for market in markets], horizon))
    highest = np.minimum(choke, stack([market.max_price for market in markets], horizon, np.inf))
    single = np.array([market.single_price for market in markets])
    lowest[single] = lowest[single].max(axis=1, keepdims=True)
    highest[single] = highest[single].min(axis=1, keepdims=True)
    lowest = np.where(np.isclose(lowest, highest, rtol=1e-12, atol=0), highest, lowest)
    least = np.where(highest >= choke * (1 - 1e-12), 0.0, top - slope * highest)
    return DemandLines(least + fixed_demand, slope, lowest, highest, single, np.zeros_like(top), top, slope)

"""Sales and revenue as functions of the selling price. A fixed demand has a slope and a price of 0."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lotwise.model import Flags, Floats, Ints, Item, Market, stack
from lotwise.model.precision import RELATIVE_ROUNDING, TINY

_NO_MARKET = Market(max_demand=0, slope=0, max_price=0)


@dataclass(frozen=True, eq=False)
class LinearDemand:
    """Tables by item and period, for a selling price p from `lowest` to `highest`.

    Sales are `least + slope (highest - p)`, and revenue is `constant + linear p - quadratic p^2`.
    """

    least: Floats
    slope: Floats
    lowest: Floats
    highest: Floats
    single: Flags
    """Whether each item has one selling price for the whole horizon."""
    constant: Floats
    linear: Floats
    quadratic: Floats

    @classmethod
    def fixed(cls, demand: Floats) -> "LinearDemand":
        zero = np.zeros_like(demand)
        return cls(demand, zero, zero, zero, np.zeros(len(demand), dtype=bool), zero, zero, zero)

    @cached_property
    def most(self) -> Floats:
        return self.sales(self.lowest)

    @cached_property
    def elastic(self) -> Flags:
        """Whether each item's sales are a decision."""
        return np.asarray((self.most > self.least).any(axis=1))

    def of(self, items: Ints) -> "LinearDemand":
        tables = (self.least, self.slope, self.lowest, self.highest)
        least, slope, lowest, highest = (table[items] for table in tables)
        revenue = (self.constant[items], self.linear[items], self.quadratic[items])
        return LinearDemand(least, slope, lowest, highest, self.single[items], *revenue)

    def sales(self, prices: Floats) -> Floats:
        return self.least + self.slope * (self.highest - prices)

    def revenue(self, prices: Floats) -> Floats:
        return self.constant + (self.linear - self.quadratic * prices) * prices

    def best_prices(self, marginal_cost: Floats) -> Floats:
        """Maximises revenue less `marginal_cost` times sales. The costs may have further axes in front."""
        linear, quadratic = self.linear + self.slope * marginal_cost, self.quadratic
        if self.single.any():
            one = self.single[:, None]
            linear = np.where(one, linear.sum(axis=-1, keepdims=True), linear)
            quadratic = np.where(one, quadratic.sum(axis=-1, keepdims=True), quadratic)
        return np.minimum(np.maximum(linear * (0.5 / (quadratic + TINY)), self.lowest), self.highest)

    def tangent_at(self, prices: Floats) -> "LinearDemand":
        """Replaces the revenue by its tangent at `prices`, which is nowhere below it."""
        constant, linear = self.constant + self.quadratic * prices**2, self.linear - 2 * self.quadratic * prices
        return replace(self, constant=constant, linear=linear, quadratic=np.zeros_like(constant))

    def least_without_revenue(self) -> "LinearDemand":
        """Fixes the sales at their least, and drops the revenue."""
        nothing = np.zeros_like(self.constant)
        return replace(self, lowest=self.highest, constant=nothing, linear=nothing, quadratic=nothing)


def read_linear_demand(items: Sequence[Item], fixed_demand: Floats) -> LinearDemand:
    """Where no price is allowed, `lowest` comes out above `highest`."""
    markets, horizon = [item.market or _NO_MARKET for item in items], fixed_demand.shape[1]
    intercept = np.array(stack([market.max_demand for market in markets], horizon))
    slope = np.array(stack([market.slope for market in markets], horizon))
    choke = np.divide(intercept, slope, out=np.full_like(intercept, np.inf), where=slope > 0)
    lowest = np.array(stack([market.min_price for market in markets], horizon))
    highest = np.minimum(choke, stack([market.max_price for market in markets], horizon, np.inf))
    single = np.array([market.single_price for market in markets])
    lowest[single] = lowest[single].max(axis=1, keepdims=True)
    highest[single] = highest[single].min(axis=1, keepdims=True)
    lowest = np.where(np.isclose(lowest, highest, rtol=RELATIVE_ROUNDING, atol=0), highest, lowest)
    least = np.where(highest >= choke * (1 - RELATIVE_ROUNDING), 0.0, intercept - slope * highest)
    return LinearDemand(least + fixed_demand, slope, lowest, highest, single, np.zeros_like(slope), intercept, slope)

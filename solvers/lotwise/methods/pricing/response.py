"""Price-response functions: the revenue of each period, and its best sales at a given marginal cost."""

from abc import ABC, abstractmethod

import numpy as np

from lotwise.model import Floats, Ints, Item, Market, expand, stack
from lotwise.model.precision import RELATIVE_ROUNDING, steps_down, steps_up

Periods = slice | int | Ints
ALL = slice(None)


class PriceResponse(ABC):
    """Each period sells between `least` and `most`, for a revenue that is concave in the quantity.

    Arrays of costs and quantities have `periods` as their last axis. An infinite cost means no supply.
    """

    least: Floats
    most: Floats
    choke_cost: float
    """A cost a unit above which no period sells more than it must."""

    def __init__(self, *, whole: bool) -> None:
        self._whole = whole
        if whole:
            self.least, self.most = steps_up(self.least), steps_down(self.most)

    @property
    def is_feasible(self) -> bool:
        return bool((self.least <= self.most).all())

    @abstractmethod
    def revenue(self, quantity: Floats, periods: Periods = ALL) -> Floats: ...

    @abstractmethod
    def prices(self, quantity: Floats) -> Floats | None: ...

    @abstractmethod
    def _unconstrained(self, cost: Floats, periods: Periods) -> Floats: ...

    def best_quantity(self, cost: Floats, periods: Periods = ALL) -> Floats:
        """The smallest quantity that maximises revenue − cost × quantity."""
        least, most = self.least[periods], self.most[periods]
        best = np.clip(self._unconstrained(cost, periods), least, most)
        if not self._whole:
            return best
        below, above = np.floor(best), np.ceil(best)  # Profit is concave, so one of the neighbours is best.
        return np.where(self.revenue(above, periods) - self.revenue(below, periods) > cost, above, below)

    def margin(self, cost: Floats, periods: Periods = ALL) -> Floats:
        """The contribution margin: the maximum of revenue − cost × quantity."""
        quantity = self.best_quantity(cost, periods)
        return self.revenue(quantity, periods) - np.where(quantity > 0, cost, 0) * quantity

    def margin_without_supply(self) -> Floats:
        return np.where(self.least > 0, -np.inf, 0.0)


class LinearPriceResponse(PriceResponse):
    def __init__(self, market: Market, horizon: int, *, whole: bool = False) -> None:
        self.max_demand, self.slope = expand(market.max_demand, horizon), expand(market.slope, horizon)
        self._sloped = self.slope > 0
        self._divisor = np.where(self._sloped, self.slope, 1)
        self.lowest_price, self.highest_price = market.price_range(horizon)
        self._flat_price = np.where(np.isfinite(self.highest_price), self.highest_price, 0)
        self.least, self.most = self.demand_at(self._flat_price), self.demand_at(self.lowest_price)
        self.choke_cost = float(np.where(self._sloped, market.choke_prices(horizon), 0).max()) + 1
        super().__init__(whole=whole)

    @property
    def is_feasible(self) -> bool:
        return super().is_feasible and bool((self.lowest_price <= self.highest_price * (1 + RELATIVE_ROUNDING)).all())

    def demand_at(self, price: Floats | float) -> Floats:
        demand = self.max_demand - self.slope * price
        return np.where(demand > RELATIVE_ROUNDING * self.max_demand, demand, 0.0)

    def prices(self, quantity: Floats, periods: Periods = ALL) -> Floats:
        on_line = (self.max_demand[periods] - quantity) / self._divisor[periods]
        return np.where(self._sloped[periods], on_line, self._flat_price[periods])

    def revenue(self, quantity: Floats, periods: Periods = ALL) -> Floats:
        return quantity * self.prices(quantity, periods)

    def _unconstrained(self, cost: Floats, periods: Periods) -> Floats:
        return (self.max_demand[periods] - self._divisor[periods] * cost) / 2


class SegmentPriceResponse(PriceResponse):
    def __init__(self, market: Market, horizon: int, *, whole: bool = False) -> None:
        offered = stack([segment.price for segment in market.segments], horizon)
        order = np.argsort(-offered, axis=0)
        self.price = np.take_along_axis(offered, order, 0)
        self.size = np.take_along_axis(stack([segment.quantity for segment in market.segments], horizon), order, 0)
        self._before = np.cumsum(self.size, axis=0) - self.size
        self.least, self.most = np.zeros(horizon), self.size.sum(axis=0)
        self.choke_cost = float(self.price.max()) + 1
        super().__init__(whole=whole)

    def prices(self, quantity: Floats) -> None:
        return None

    def revenue(self, quantity: Floats, periods: Periods = ALL) -> Floats:
        tiers = zip(self.price[:, periods], self.size[:, periods], self._before[:, periods], strict=True)
        return np.sum([price * np.clip(quantity - before, 0, size) for price, size, before in tiers], axis=0)

    def _unconstrained(self, cost: Floats, periods: Periods) -> Floats:
        tiers = zip(self.price[:, periods], self.size[:, periods], strict=True)
        return np.sum([size * (price > cost) for price, size in tiers], axis=0)


def price_response(item: Item, horizon: int) -> PriceResponse:
    assert item.market
    kind = SegmentPriceResponse if item.market.segments else LinearPriceResponse
    return kind(item.market, horizon, whole=item.whole_units)

"""An everyday item in terms of its level: cumulative supply less waste, which is the stock plus all demand so far.

Levels are whole steps, and prices are for a step. Each is reduced by the *base price*, the lowest of any order: what is
bought for demand then costs next to nothing, and a bound on a coarse grid loses little by rounding. Waste and the final
level pay the base price back.
"""

import math
from dataclasses import replace
from itertools import chain

import numpy as np

from lotwise.methods.everyday.grid import MOST_STEPS, perishes
from lotwise.methods.everyday.sources import Supply, SupplyKind, list_sources
from lotwise.model import Floats, Ints, Item, expand
from lotwise.model.cost_curve import CostCurve
from lotwise.model.packs import order_multiple
from lotwise.model.precision import steps_down, steps_up
from lotwise.plan.netting import Netting

ABOVE_ALL = 4 * MOST_STEPS
"""A level that no best plan reaches."""


class LevelProblem:
    """Each array has an entry for each period, and its levels are those at the period's end."""

    def __init__(self, item: Item, horizon: int, step: float) -> None:
        self.item, self.horizon, self.step, self.perishes = item, horizon, step, perishes(item)
        self.demand = expand(item.demand, horizon)
        opening = np.zeros(horizon) if self.perishes else item.opening_arrivals(horizon)
        self.demanded = np.rint(Netting(self.demand, opening, 0.0).deficit / step)
        """The level at which there is neither stock nor backlog. If the item keeps, opening stock is netted off."""
        self.undelivered = -np.rint(opening.cumsum() / step)
        """The level at which there is no stock although nothing was delivered."""
        safety = item.safety_levels(horizon)
        self.safety = steps_up(safety, step) if item.whole_units else np.rint(safety / step)
        self.room = steps_down(expand(item.max_stock, horizon, math.inf).clip(max=ABOVE_ALL * step), step)
        self.holding = expand(item.holding_cost.unit, horizon) * step
        self.backlog = expand(item.backlog_cost.unit, horizon) * step if item.backlog_cost else None
        self.disposal = expand(item.disposal_cost, horizon) * step
        base_price = max(0.0, min(float(CostCurve(s.cost, horizon).slopes.min()) for s in item.suppliers))
        self.base_price = base_price * step
        self.sources = self._list_sources(base_price)
        self._disposal_at = np.append(self.disposal, 0)
        self._held = np.append(0, self.holding.cumsum())
        self.expiries = sorted({s.expires for s in self.lots if s.expires < horizon}) if self.perishes else []
        """The periods in which some lot may expire."""
        latest = [max([s.expires for s in sources], default=0) for sources in self.sources]
        lasts_until = np.maximum(np.maximum.accumulate(latest), np.arange(horizon)).clip(max=horizon - 1)
        if self.perishes:
            self.room[np.maximum.accumulate(latest) <= np.arange(horizon)] = 0  # No lot can outlast such a period.
        most = np.maximum.accumulate(self.demanded)[lasts_until if self.perishes else np.full(horizon, -1)]
        self.useful = np.maximum(most + self.safety.max(), 0)
        """The highest level that is of any use."""

    @property
    def lots(self) -> list[Supply]:
        """The sources that bring stock, in the order of their arrival."""
        return [s for s in chain.from_iterable(self.sources) if s.kind in (SupplyKind.ORDER, SupplyKind.OPENING)]

    def demanded_before(self, period: int) -> float:
        return float(self.demanded[period - 1]) if period else 0.0

    def waste_price(self, period: Ints | int, expires: Ints | Floats | int) -> Floats:
        """What a step costs that is on hand in the period and never used. The horizon stands for outlasting it."""
        last = np.maximum(expires, period).astype(np.int64)
        return self.base_price + self._held[last] - self._held[period] + self._disposal_at[last]

    def least_waste_prices(self) -> Floats:
        """For each period, the least `waste_price` of any lot."""
        totals = np.full(self.horizon + 1, math.inf)
        totals[self.expiries] = (self._held[:-1] + self.disposal)[self.expiries]
        totals[-1] = self._held[-1]
        return self.base_price + (np.minimum.accumulate(totals[::-1])[::-1] - self._held)[:-1]

    def _list_sources(self, base_price: float) -> list[list[Supply]]:
        """Sales are given up last in a period, once it is known what has arrived. Under FIFO, old lots come first."""
        item = self.item
        if item.lost_sale_cost is not None:
            item = replace(item, demand=(self._most_lost().clip(min=0) * self.step).tolist())
        sources = list_sources(item, self.horizon, self.step, -base_price)
        if self.perishes and self.safety.any():
            self._allow_empty_orders(sources)
        by_age = item.consumption == "fifo"
        return [sorted(each, key=lambda s: (s.kind is SupplyKind.LOST_SALE, -s.age * by_age)) for each in sources]

    def _most_lost(self) -> Floats:
        """All of the demand, as it was rounded."""
        return np.diff(self.demanded - self.undelivered, prepend=0)

    def _allow_empty_orders(self, sources: list[list[Supply]]) -> None:
        """An order of any size may be less than a step, and a relaxation may gain by that: it needs the limit, 0."""
        suppliers = self.item.suppliers
        orders = [source for source in chain.from_iterable(sources) if source.kind is SupplyKind.ORDER]
        for terms, position in {source.terms: source.position for source in orders}.items():
            if (
                terms.optional
                and not order_multiple(self.item, suppliers[position])
                and not suppliers[position].min_order
            ):
                terms.pieces = tuple([piece._replace(least=0) if piece.least == 1 else piece for piece in terms.pieces])

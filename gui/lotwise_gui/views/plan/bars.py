"""The bars of the plan chart: what each stands for, how high it is and where it stands."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from lotwise.model import Flags, Floats, Ints, Item, expand
from lotwise.plan import lot_number
from lotwise_gui.document import Document, Selection
from lotwise_gui.views.plan.pins import frozen_periods, pin_table

EDGE, MIDDLE = 0.38, 0.02  # From a period's centre: demand stands left of it and orders right.


@dataclass(frozen=True)
class Bar:
    """Identifies the order placed with `supplier` in `period`, or without a supplier that period's demand."""

    period: int
    supplier: int | None = None

    @classmethod
    def selected(cls, item: Item, selection: Selection) -> Self | None:
        if selection.lot is None:
            return None if selection.period is None else cls(selection.period)
        order = selection.lot - len(item.opening_stock)
        return cls(*divmod(order, len(item.suppliers))) if order >= 0 else None

    def selection(self, item: Item) -> Selection:
        return Selection(self.period, None if self.supplier is None else lot_number(item, self.supplier, self.period))


@dataclass(frozen=True, eq=False)
class Bars:
    item: Item
    orders: Floats
    pins: Floats
    demand: Floats
    """This is the demand that the plan serves, which may differ from the forecast."""
    forecast: Floats

    @classmethod
    def of(cls, document: Document) -> Self:
        """Returns the current item's bars. Until an edit is solved, new demand and pins stand beside old orders."""
        shown, horizon = document.shown, document.scenario.horizon
        current = shown is not None and not shown.stale
        item = shown.item if shown and current else document.item
        pins, forecast = pin_table(item, horizon), expand(item.demand, horizon)
        orders = shown.plan.orders if shown else np.zeros_like(pins)
        if not current:
            orders = np.where(np.isnan(pins), orders, pins)
        demand = shown.plan.demand if shown and (current or item.market) else forecast
        return cls(item, orders, pins, demand, demand if item.market else forecast)

    @cached_property
    def frozen(self) -> int:
        return frozen_periods(self.pins)

    def quantity(self, bar: Bar) -> float:
        return float(self.forecast[bar.period] if bar.supplier is None else self.orders[bar.supplier, bar.period])

    def is_pinned(self, bar: Bar) -> bool:
        return bar.supplier is not None and not np.isnan(self.pins[bar.supplier, bar.period])

    def is_placed(self, bar: Bar) -> bool:
        return bar.supplier is not None and bar.period == 0 and self.item.suppliers[bar.supplier].placed

    def in_period(self, period: int) -> list[Bar]:
        """Returns the period's bars from left to right."""
        present = self._present(np.array([period]))[:, 0]
        return [Bar(period), *(Bar(period, supplier) for supplier in np.flatnonzero(present).tolist())]

    def order_slots(self, periods: Ints) -> tuple[Floats, Floats]:
        """Returns the order bars' left and right edges, by supplier. A period's orders share its right half."""
        present = self._present(periods)
        width = (EDGE - MIDDLE) / np.maximum(present.sum(axis=0), 1)
        left = periods + MIDDLE + width * np.where(present, present.cumsum(axis=0) - 1, 0)
        return left, left + width

    def edges(self, bar: Bar) -> tuple[float, float]:
        if bar.supplier is None:
            return bar.period - EDGE, bar.period - MIDDLE
        left, right = self.order_slots(np.array([bar.period]))
        return float(left[bar.supplier, 0]), float(right[bar.supplier, 0])

    def with_order_moved(self, bar: Bar, to: Bar, quantity: float) -> Floats:
        """Returns the orders with one moved to `to`, where it is added to any order that is already there."""
        orders = self.orders.copy()
        orders[bar.supplier, bar.period] = 0
        orders[to.supplier, to.period] += quantity
        return orders

    def _present(self, periods: Ints) -> Flags:
        """Flags the orders that take up a slot. One pinned at 0 does too, unless its period is frozen."""
        pinned = ~np.isnan(self.pins[:, periods]) & (periods >= self.frozen)
        return np.asarray((self.orders[:, periods] > 0) | pinned)

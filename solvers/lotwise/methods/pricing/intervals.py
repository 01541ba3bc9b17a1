"""The most profitable division of the horizon into regeneration intervals, each served by one order."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Ints


@dataclass(frozen=True)
class RegenerationIntervals:
    profit_from: Floats
    """F(t) for each period, and a last entry of 0."""
    _first_order: Ints
    _continues: np.ndarray

    def orders_from(self, start: int) -> Ints:
        """The order that serves each period from `start` on; -1 where nothing is sold."""
        serving, order = np.full(len(self._first_order), -1), -1
        for period in range(start, len(serving)):
            if order < 0 or not self._continues[period, order]:
                order = int(self._first_order[period])
            serving[period] = order
        return serving


def best_intervals(margin: Floats, fixed: Floats, without_supply: Floats) -> RegenerationIntervals:
    """Solves the recursion below in O(orders × periods). `margin` has a row an order and a column a period.

    F(t) is the best profit from period t on without stock, and V(i, t) the same if order i is paid for and serves t:

        V(i, t) = margin[i, t] + max(V(i, t + 1), F(t + 1))
        F(t)    = max(without_supply[t] + F(t + 1), max over i of V(i, t) − fixed[i])
    """
    count, horizon = margin.shape
    profit, first_order = np.zeros(horizon + 1), np.full(horizon, -1)
    continues, carried = np.zeros((horizon, count), dtype=bool), np.zeros(count)
    for period in reversed(range(horizon)):
        with_order = carried + margin[:, period]
        order = int((with_order - fixed).argmax())
        profit[period] = profit[period + 1] + without_supply[period]
        if with_order[order] - fixed[order] > profit[period]:
            profit[period], first_order[period] = with_order[order] - fixed[order], order
        continues[period] = with_order >= profit[period]
        carried = np.maximum(with_order, profit[period])
    return RegenerationIntervals(profit, first_order, continues)

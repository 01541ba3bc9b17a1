"""The most profitable way to cut the horizon into runs of periods, each sold from one order."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Ints


@dataclass(frozen=True)
class Runs:
    profit_from: Floats
    """The best profit of the periods from each on, starting without stock; one more entry for the end."""
    _first_order: Ints
    _goes_on: np.ndarray

    def orders_from(self, start: int) -> Ints:
        """The order that serves each period from `start` on; -1 where nothing is sold."""
        serving, order = np.full(len(self._first_order), -1), -1
        for period in range(start, len(serving)):
            if order < 0 or not self._goes_on[period, order]:
                order = int(self._first_order[period])
            serving[period] = order
        return serving


def best_runs(margin: Floats, fixed: Floats, without_supply: Floats) -> Runs:
    """`margin` has a row an order and a column a period. Each run pays its order's `fixed`. O(orders · T)."""
    count, horizon = margin.shape
    profit, first_order = np.zeros(horizon + 1), np.full(horizon, -1)
    goes_on, paid_for = np.zeros((horizon, count), dtype=bool), np.zeros(count)
    for period in reversed(range(horizon)):
        using = paid_for + margin[:, period]
        order = int((using - fixed).argmax())
        profit[period] = profit[period + 1] + without_supply[period]
        if using[order] - fixed[order] > profit[period]:
            profit[period], first_order[period] = using[order] - fixed[order], order
        goes_on[period] = using >= profit[period]
        paid_for = np.maximum(using, profit[period])
    return Runs(profit, first_order, goes_on)

"""How to sell opening stock before the plan first runs empty (Önal 2009, section 3.4.1).

Until then every unit sold has the same value at the margin, apart from holding cost. Either an order arrives in
that stretch and its price is that value, or none does and the value is the one at which the stock just sells out.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.plain.offer_table import OfferTable
from lotwise.methods.pricing.response import Response
from lotwise.model import Floats

BISECTIONS = 70


@dataclass(frozen=True)
class Opening:
    profit: float
    """Of the whole horizon."""
    sold: Floats
    """In each period of the first stretch."""
    order: int | None = None
    """`arrival period * suppliers + supplier`, if the stretch has an order."""


def best_opening(stock: float, response: Response, holding: Floats, offers: OfferTable, profit_from: Floats) -> Opening:
    """`profit_from` is the best profit from each period on, starting without stock."""
    held = np.cumsum(holding) - holding
    alone = _without_order(stock, response, held, float(holding.sum()), profit_from[1:])
    topped_up = _with_order(stock, response, held, offers, profit_from[1:])
    return max(alone, topped_up, key=lambda opening: opening.profit)


def _without_order(stock: float, response: Response, held: Floats, kept_to_end: float, after: Floats) -> Opening:
    horizon = len(held)
    within = np.tri(horizon)  # A row for each last period of the stretch.

    def sold_at(value: Floats) -> Floats:
        return response.quantity(value[:, None] + held) * within

    # A unit is never worth less than the cost of keeping it unsold to the end.
    low, high = np.full(horizon, -kept_to_end), np.full(horizon, response.dearest)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        oversold = sold_at(middle).sum(axis=1) > stock
        low, high = np.where(oversold, middle, low), np.where(oversold, high, middle)
    profit = (response.margin(high[:, None] + held) * within).sum(axis=1) + high * stock + after
    profit[np.cumsum(response.least) > stock + 1e-9] = -np.inf

    last = int(profit.argmax())
    fewer, more = sold_at(high)[last, : last + 1], sold_at(low)[last, : last + 1]
    extra = more - fewer  # A segment priced at exactly the value takes what is left.
    return Opening(float(profit[last]), fewer + np.clip(stock - fewer.sum() - (np.cumsum(extra) - extra), 0, extra))


def _with_order(stock: float, response: Response, held: Floats, offers: OfferTable, after: Floats) -> Opening:
    _, horizon, suppliers = offers.fixed.shape
    arrives = np.arange(horizon).repeat(suppliers)
    value = offers.unit.ravel() - held[arrives]
    sold = response.quantity(value[:, None] + held)
    so_far = np.cumsum(sold, axis=1)
    profit = np.cumsum(response.margin(value[:, None] + held), axis=1) + (value * stock - offers.fixed.ravel())[:, None]
    lasts_until_order = (so_far - sold)[np.arange(len(arrives)), arrives] <= stock + 1e-9
    valid = lasts_until_order[:, None] & (so_far > stock + 1e-9) & (np.arange(horizon) >= arrives[:, None])
    profit = np.where(valid, profit + after, -np.inf)
    order, last = divmod(int(profit.argmax()), horizon)
    return Opening(float(profit[order, last]), sold[order, : last + 1], order)

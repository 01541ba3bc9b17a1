"""The first regeneration interval of an item with opening stock (Önal 2009, 3.4.1).

Within it, a unit of stock has one dual price v. With stock I, holding cost H(t) before period t, the margin m(t, c) of
period t at unit cost c, and the best profit F(e) from period e on without stock, the interval [0, e) gives

    v × I + sum over t < e of m(t, v + H(t)) + F(e) − the fixed cost of its order, if it has one

With an order, v is its price less H(arrival). Without, bisection finds the v at which the stock just sells out.
"""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.plain.offer_table import OfferTable
from lotwise.methods.pricing.response import PriceResponse
from lotwise.methods.pricing.sales import sum_before
from lotwise.model import Floats
from lotwise.model.precision import ROUNDING

BISECTIONS = 70


@dataclass(frozen=True)
class FirstInterval:
    profit: float
    """The profit of the whole horizon, if it starts with this interval."""
    sold: Floats
    """The quantity sold in each period of the interval."""
    order: int | None = None
    """`arrival period * suppliers + supplier`, if the interval has an order."""


def best_first_interval(
    stock: float, response: PriceResponse, holding: Floats, offers: OfferTable, profit_from: Floats
) -> FirstInterval:
    held = sum_before(holding)
    selling_out = _without_order(stock, response, held, float(holding.sum()), profit_from[1:])
    ordering = _with_order(stock, response, held, offers, profit_from[1:])
    return max(selling_out, ordering, key=lambda first: first.profit)


def _without_order(
    stock: float, response: PriceResponse, held: Floats, kept_to_end: float, after: Floats
) -> FirstInterval:
    horizon = len(held)
    within = np.tri(horizon)  # A row for each last period of the interval.

    def sold_at(dual: Floats) -> Floats:
        return response.best_quantity(dual[:, None] + held) * within

    # A unit is never worth less than the cost of keeping it unsold to the end.
    low, high = np.full(horizon, -kept_to_end), np.full(horizon, response.choke_cost)
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        oversold = sold_at(middle).sum(axis=1) > stock
        low, high = np.where(oversold, middle, low), np.where(oversold, high, middle)
    profit = (response.margin(high[:, None] + held) * within).sum(axis=1) + high * stock + after
    profit[np.cumsum(response.least) > stock + ROUNDING] = -np.inf

    last = int(profit.argmax())
    fewer, more = sold_at(high)[last, : last + 1], sold_at(low)[last, : last + 1]
    extra = more - fewer  # A segment priced at exactly the dual price takes what is left.
    sold = fewer + np.clip(stock - fewer.sum() - sum_before(extra), 0, extra)
    return FirstInterval(float(profit[last]), sold)


def _with_order(
    stock: float, response: PriceResponse, held: Floats, offers: OfferTable, after: Floats
) -> FirstInterval:
    _, horizon, suppliers = offers.fixed.shape
    arrives = np.arange(horizon).repeat(suppliers)
    dual = offers.unit.ravel() - held[arrives]
    sold = response.best_quantity(dual[:, None] + held)
    so_far = np.cumsum(sold, axis=1)
    profit = np.cumsum(response.margin(dual[:, None] + held), axis=1) + (dual * stock - offers.fixed.ravel())[:, None]
    lasts_until_order = (so_far - sold)[np.arange(len(arrives)), arrives] <= stock + ROUNDING
    valid = lasts_until_order[:, None] & (so_far > stock + ROUNDING) & (np.arange(horizon) >= arrives[:, None])
    profit = np.where(valid, profit + after, -np.inf)
    order, last = divmod(int(profit.argmax()), horizon)
    return FirstInterval(float(profit[order, last]), sold[order, : last + 1], order)

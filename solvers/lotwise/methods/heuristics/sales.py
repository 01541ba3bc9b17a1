"""A sensible demand to plan for in a market, and the prices that bring it."""

import math

import numpy as np

from lotwise.model import Floats, Item, Market, expand, stack
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import NEGLIGIBLE, steps_down, steps_up
from lotwise.model.series import rounded


def demand_to_plan(item: Item, horizon: int, markup: float) -> Floats:
    """The forecast, or the most profitable sales if a unit cost `markup` times what it seems to."""
    market = item.market
    if market is None:
        return expand(item.demand, horizon)
    if market.segments:
        prices = stack([segment.price for segment in market.segments], horizon)
        sizes = stack([segment.quantity for segment in market.segments], horizon)
        sold: Floats = (sizes * (prices > markup * _unit_costs(item, sizes.sum(axis=0)))).sum(axis=0)
        return steps_down(sold) if item.whole_units else sold
    most, slope = expand(market.max_demand, horizon), expand(market.slope, horizon)
    lowest, highest = market.price_range(horizon)
    costs = markup * _unit_costs(item, most / 2)
    if market.single_price:
        best = (most + slope * costs).sum() / (2 * slope.sum()) if slope.any() else math.inf
        return np.maximum(most - slope * min(max(best, lowest.max()), highest.min()), 0)
    fewest, most_sold = np.maximum(most - slope * highest, 0), most - slope * lowest
    sold = (most - slope * costs) / 2
    if item.whole_units:
        sold, fewest, most_sold = np.rint(sold), steps_up(fewest), steps_down(most_sold)
    return rounded(np.maximum(np.minimum(sold, most_sold), fewest))


def prices_for(market: Market, sold: Floats) -> Floats | None:
    if market.segments:
        return None
    horizon = len(sold)
    most, slope = expand(market.max_demand, horizon), expand(market.slope, horizon)
    _, highest = market.price_range(horizon)
    if market.single_price:
        return np.full(horizon, (most - sold).sum() / slope.sum() if slope.any() else highest.min())
    prices: Floats = np.divide(most - sold, slope, out=highest, where=slope > 0)
    return prices


def _unit_costs(item: Item, typical: Floats) -> Floats:
    """For each period, the cost a unit of an order for two such periods, from the cheapest supplier."""
    horizon = len(typical)
    costs = np.full(horizon, np.inf)
    for supplier in item.suppliers:
        arrives = np.arange(supplier.lead_time, horizon)
        placed = arrives - supplier.lead_time
        size = np.maximum(2 * typical[arrives], expand(supplier.min_order, horizon)[placed])
        size = np.minimum(np.maximum(size, NEGLIGIBLE), supplier.cost.last_point)
        costs[arrives] = np.minimum(costs[arrives], CostCurve(supplier.cost, horizon).cost(placed, size) / size)
    costs[: item.first_arrival] = costs[item.first_arrival :].max(initial=0)
    return costs + NEGLIGIBLE  # So that a large markup prices out even what costs nothing.

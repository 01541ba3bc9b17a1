"""Whether the planned demand is one that the scenario allows, and what it earns."""

import numpy as np

from lotwise.model import Feature, Flags, Floats, Market, expand, stack
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch, fractional, tolerance


def review_sales(batch: Batch) -> Floats:
    """The revenue of each item and period."""
    planned, revenue = batch.demand, batch.zeros()
    forecast = batch.table(lambda item: item.demand, np.nan)
    leeway = tolerance(forecast)
    if fuzzy := batch.scenario.fuzzy:
        leeway += forecast * batch.table(lambda item: item.demand_tolerance, fuzzy.demand_tolerance)
    batch.flag_table(
        (np.abs(planned - forecast) > leeway) | ~(planned >= 0) | np.isinf(planned),
        ("demand",),
        lambda row, t: f"the plan is for a demand of {units(planned[row, t])}, which the scenario does not allow.",
    )
    if Feature.WHOLE_UNITS in batch.features:
        broken = fractional(planned) & batch.rows_with(Feature.WHOLE_UNITS)[:, None]
        batch.flag_table(broken, ("demand",), lambda row, t: f"a demand of {units(planned[row, t])} is not whole.")
    if batch.features & {Feature.PRICE_CURVE, Feature.SEGMENTS}:
        for row, item in enumerate(batch.items):
            if item.market:
                revenue[row] = (_sell_to_segments if item.market.segments else _sell_on_line)(batch, row, item.market)
    return revenue


def unearned_revenue(batch: Batch, revenue: Floats, missed: Floats) -> Floats:
    """What a market does not pay, since it was never delivered."""
    return revenue * np.divide(missed, batch.demand, out=batch.zeros(), where=missed > 0) if revenue.any() else revenue


def _flag(batch: Batch, row: int, broken: Flags, field: str, problem: str) -> None:
    for period in np.flatnonzero(broken).tolist():
        batch.report(row, period, ("market", field), problem)


def _sell_on_line(batch: Batch, row: int, market: Market) -> Floats:
    horizon, sold, prices = batch.horizon, batch.demand[row], batch.plans[row].prices
    if prices is None or prices.shape != (horizon,) or not np.isfinite(prices).all():
        batch.report(row, 0, ("market",), "the plan sets no price for each period.")
        return np.zeros(horizon)
    most, slope, slack = expand(market.max_demand, horizon), expand(market.slope, horizon), tolerance(prices)
    off_line = np.abs(most - slope * prices - sold) > tolerance(most)
    _flag(batch, row, off_line, "max_demand", "the planned demand is not what the price brings.")
    _flag(batch, row, prices < expand(market.min_price, horizon) - slack, "min_price", "the price is too low.")
    _flag(batch, row, prices > expand(market.max_price, horizon, np.inf) + slack, "max_price", "the price is too high.")
    if market.single_price:
        _flag(batch, row, np.abs(prices - prices[0]) > slack, "single_price", "the price differs from the first.")
    return prices * sold


def _sell_to_segments(batch: Batch, row: int, market: Market) -> Floats:
    """The best-paying segments are served first."""
    sold = batch.demand[row]
    prices = stack([segment.price for segment in market.segments], batch.horizon)
    sizes = stack([segment.quantity for segment in market.segments], batch.horizon)
    order = np.argsort(-prices, axis=0)
    prices, sizes = np.take_along_axis(prices, order, 0), np.take_along_axis(sizes, order, 0)
    _flag(batch, row, sold > sizes.sum(axis=0) + tolerance(sold), "segments", "more is sold than the segments take.")
    revenue: Floats = (prices * np.clip(sold - (np.cumsum(sizes, axis=0) - sizes), 0, sizes)).sum(axis=0)
    return revenue

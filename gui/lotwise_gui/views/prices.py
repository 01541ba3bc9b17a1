"""A market's prices, as a line in a strip along the top of a chart."""

import numpy as np
from PySide6.QtCore import QPointF

from lotwise.model import Floats, Ints
from lotwise.model.precision import NEGLIGIBLE
from lotwise_gui.document import ShownPlan
from lotwise_gui.formatting import money
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import ChartCanvas, pen
from lotwise_gui.views.charting.scale import Scale

PRICE_SHARE = 0.26
"""The strip of prices takes this share of a chart's height."""


def prices_of(shown: ShownPlan) -> Floats | None:
    """Returns the price in each period, if there is a market. For segments it is the average over what is sold."""
    if shown.plan.prices is not None or not shown.item.market:
        return shown.plan.prices
    sold = shown.plan.demand
    return np.asarray(np.divide(shown.trace.revenue[0], sold, out=np.full(len(sold), np.nan), where=sold > 0))


def with_price_strip(heights: tuple[float, float], prices: Floats | None) -> tuple[float, float]:
    """Extends a y range upwards to make room for the prices, if there are any."""
    low, high = heights
    return low, high if prices is None else low + (high - low) / (1 - PRICE_SHARE)


def price_floor(scale: Scale, prices: Floats | None) -> float:
    """Returns the y at which the quantities end and the strip of prices begins."""
    return scale.high - (0 if prices is None else PRICE_SHARE * (scale.high - scale.low))


def draw_prices(canvas: ChartCanvas, periods: Ints, prices: Floats) -> None:
    """Draws the strip of prices. It has its own scale and no axis, so the points carry their values."""
    stated = prices[np.isfinite(prices)]
    if not len(stated):
        return
    floor = price_floor(canvas.y, prices)
    pixel, spread = 1 / canvas.y.pixels_a_unit, float(np.ptp(stated))
    canvas.bars(canvas.x.low, canvas.x.high, floor, canvas.y.high + pixel, colour(Role.SURFACE))
    canvas.bars(canvas.x.low, canvas.x.high, floor, canvas.y.high, colour(Role.PRICE, 0.07))
    lowest, highest = floor + 6 * pixel, canvas.y.high - (canvas.metrics.height() + 6) * pixel
    shares = (prices[periods] - stated.min()) / spread if spread > NEGLIGIBLE else prices[periods] * 0 + 0.5
    heights = lowest + shares * (highest - lowest)
    canvas.line(periods.astype(float), heights, pen(colour(Role.PRICE), 2), dots=canvas.x.pixels_a_unit >= 12)
    extremes_first = np.argsort(-np.abs(shares - 0.5), kind="stable")
    for column in extremes_first[np.isfinite(shares[extremes_first])][:40].tolist():
        at = canvas.point(periods[column], heights[column]) - QPointF(0, 4)
        canvas.label(money(prices[periods[column]]), at, colour(Role.TEXT))

"""Planned demand: the forecast, a range around it under tolerances, or what a market takes."""

from dataclasses import dataclass, field

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.pieces import least_rate
from lotwise.milp.general.revenue import RevenueTangents
from lotwise.milp.linear import Linear
from lotwise.milp.scaling import rate_unit
from lotwise.model import Feature, Floats, Item, Market, expand, item_features, stack
from lotwise.model.precision import steps_up

_MAY_LEAVE_SURPLUS = {
    Feature.OPENING_STOCK, Feature.INCOMING_STOCK, Feature.SAFETY_STOCK, Feature.MIN_ORDER, Feature.PACKS,
    Feature.PINS, Feature.WHOLE_UNITS, Feature.SINGLE_PRICE,
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Demand:
    planned: Linear
    most: Floats
    revenue: Linear = field(default_factory=Linear.zeros)
    most_revenue: float = 0.0
    prices: Linear | None = None
    tangents: RevenueTangents | None = None
    price_if_short: Floats | None = None
    """A plan that is as little short as it can be asks the highest price wherever it is short."""

    @property
    def is_fixed(self) -> bool:
        return not len(self.planned.column)


def add_demand(builder: ModelBuilder, item: Item) -> Demand:
    if item.market:
        return (_sell_to_segments if item.market.segments else _sell_on_line)(builder, item, item.market)
    forecast, fuzzy = expand(item.demand, builder.horizon), builder.scenario.fuzzy
    leeway = forecast * (expand(item.demand_tolerance, builder.horizon, fuzzy.demand_tolerance) if fuzzy else 0)
    if not leeway.any() and not (item.whole_units and (forecast % 1).any()):
        return Demand(Linear.of_constants(forecast), forecast)
    return Demand(
        builder.bounded("demand", forecast - leeway, forecast + leeway, whole=item.whole_units), forecast + leeway
    )


def _sell_to_segments(builder: ModelBuilder, item: Item, market: Market) -> Demand:
    horizon = builder.horizon
    prices = stack([segment.price for segment in market.segments], horizon)
    sizes = stack([segment.quantity for segment in market.segments], horizon)
    sold = builder.program.variables("sold", sizes.size, upper=sizes.ravel())
    planned = builder.bounded("demand", np.zeros(horizon), sizes.sum(axis=0), whole=item.whole_units)
    builder.program.equal("segments", sold.sum_by(np.arange(sizes.size) % horizon, horizon), planned)
    return Demand(planned, sizes.sum(axis=0), (prices.ravel() * sold).total(), float((prices * sizes).sum()))


def _sell_on_line(builder: ModelBuilder, item: Item, market: Market) -> Demand:
    horizon = builder.horizon
    at_no_price, slope = expand(market.max_demand, horizon), expand(market.slope, horizon)
    lowest, highest = market.price_range(horizon)
    if not builder.scenario.goals and _never_has_surplus(item):
        # Below this price a further sale earns less than the cheapest unit costs.
        cheapest = min(least_rate(supplier.cost, horizon).min() for supplier in item.suppliers)
        lowest = np.maximum(lowest, np.minimum(highest, (market.choke_prices(horizon) + cheapest) / 2))
    which = np.arange(horizon)
    if market.single_price:
        lowest, highest, which = lowest.max(keepdims=True), highest.min(keepdims=True), which * 0
    most = (at_no_price - slope * lowest[which]).clip(min=0)
    price_if_short = highest[which]
    if item.whole_units:
        least = steps_up(at_no_price - slope * highest, 1.0)
        price_if_short = np.divide(at_no_price - least, slope, out=highest.copy(), where=slope > 0)
    # Prices and revenue are counted in units that make them about the size of the quantities.
    price_unit, revenue_unit = rate_unit(highest.max() / item.peak_demand), rate_unit(highest.max())
    lowest, highest, slope = lowest / price_unit, highest / price_unit, slope * price_unit
    price = builder.bounded("price", lowest, highest)
    planned = builder.bounded("demand", np.zeros(horizon), most, whole=item.whole_units)
    builder.program.equal("demand_line", planned + slope * price[which], at_no_price)
    linear, square = (
        np.bincount(which, terms * (price_unit / revenue_unit)).astype(float) for terms in (at_no_price, slope)
    )
    tangents = RevenueTangents(builder.program, price, linear, square, np.minimum(lowest, highest), highest)
    builder.approximations.append(tangents)
    revenue, most_revenue = revenue_unit * tangents.revenue.total(), revenue_unit * tangents.most_revenue
    return Demand(planned, most, revenue, most_revenue, price_unit * price[which], tangents, price_if_short)


def _never_has_surplus(item: Item) -> bool:
    """Whether selling a unit less always lets the plan buy a unit less, at no further cost."""
    return not item_features(item) & _MAY_LEAVE_SURPLUS and not any(curve.rises_from for curve in item.curves)

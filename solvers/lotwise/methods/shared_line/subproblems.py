"""Each item's best schedule when the limits are replaced by tolls (Önal 2009, 3.4), for all items as one batch."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.demand_lines import DemandLines
from lotwise.methods.shared_line.line import Line
from lotwise.methods.shared_line.schedules import Restriction, Schedules
from lotwise.methods.shared_line.setup_paths import NO_SOURCE, Sources, paths_for_demand, paths_for_free_prices
from lotwise.methods.shared_line.single_prices import paths_for_single_prices
from lotwise.model import Flags, Floats


@dataclass(frozen=True, eq=False, slots=True)
class Response:
    schedules: Schedules
    bound: float
    """On every plan within the restriction. It is infinite if some item has no schedule."""


def respond(line: Line, tolls: Floats, restriction: Restriction, tolerance: float = 0.0) -> Response:
    """`tolls` are not negative. The schedules miss the bound by `tolerance` at most."""
    time_tolls = line.time_tolls(tolls)
    setup_cost = line.setup_cost + (line.setup_time * time_tolls).sum(axis=2)
    unit = np.full((line.shape[0], line.shape[1] + 1), NO_SOURCE)
    unit[:, 1:] = line.unit_cost + (line.unit_time * time_tolls).sum(axis=2)
    unit[line.stocked, 0] = tolls[line.capacity.size :]
    sources = Sources(np.where(restriction.allowed, setup_cost * ~restriction.required, np.inf), unit, line.refund)

    demand, setups = line.demand, restriction.required.copy()
    choosing, floors = restriction.free.any(axis=1), np.full(len(setups), np.inf)
    if len(rows := np.flatnonzero(choosing & ~demand.elastic)):
        setups[rows] |= paths_for_demand(sources.of(rows), demand.least[rows]).setups
    if len(rows := np.flatnonzero(choosing & demand.elastic & ~demand.single)):
        setups[rows] |= paths_for_free_prices(sources.of(rows), demand.of(rows)).setups
    if len(rows := np.flatnonzero(choosing & demand.elastic & demand.single)):
        paths = paths_for_single_prices(sources.of(rows), demand.of(rows), tolerance / len(rows) + 1e-9)
        setups[rows] |= paths.setups
        floors[rows] = paths.cost

    schedules, costs = _fill_in(sources, demand, setups)
    if costs.max() > NO_SOURCE**0.5:
        return Response(schedules, np.inf)
    total = np.minimum(costs, floors).sum() + setup_cost[restriction.required].sum()
    return Response(schedules, float(total + line.unavoidable_cost - tolls @ line.limits))


def _fill_in(sources: Sources, demand: DemandLines, setups: Flags) -> tuple[Schedules, Floats]:
    """The best prices and lots for given setups, and what each item then pays."""
    count, horizon = setups.shape
    cheapest = sources.marginal_costs(setups)
    takes_over = setups & (sources.unit[:, 1:] <= cheapest[:, :-1])
    source = np.maximum.accumulate(takes_over * np.arange(1, horizon + 1), axis=1)
    marginal = cheapest[:, 1:] - sources.refund
    prices = demand.best_prices(marginal)
    sales, items = demand.sales(prices), np.arange(count)
    places = (source + items[:, None] * (horizon + 1)).ravel()
    supplied = np.bincount(places, sales.ravel(), count * (horizon + 1)).astype(float, copy=False).reshape(count, -1)
    costs = np.where(setups, sources.setup, 0) + marginal * sales - demand.revenue(prices)
    return Schedules(items, setups, supplied[:, 1:], prices, supplied[:, 0]), costs.sum(axis=1)

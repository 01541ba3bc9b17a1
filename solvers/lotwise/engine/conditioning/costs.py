"""The sizes of a scenario's costs, and the scenario with its dearest costs cut down.

To compare a price with a fixed charge, each is taken as the *amount* that it comes to in a period of peak demand.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

from lotwise.model import Curve, Item, Scenario, Series, Supplier
from lotwise.model.record import Record
from lotwise.model.series import largest

R = TypeVar("R", bound=Record)
Visit = Callable[[Series, float], Series]
"""Takes a cost and how many times a period of peak demand pays it, and gives the cost to put in its place."""


def cost_amounts(scenario: Scenario) -> list[float]:
    """For each cost above 0, the amount of its dearest period, from small to large."""
    amounts = []

    def note(cost: Series, times: float) -> Series:
        amounts.append(largest(cost) * times)
        return cost

    _visit_costs(scenario, note)
    return sorted(filter(None, amounts))


def revenue_amount(item: Item) -> float:
    """Roughly what a period can earn at most."""
    if (market := item.market) is None:
        return 0.0
    if market.segments:
        return sum([largest(segment.price) * largest(segment.quantity) for segment in market.segments])
    no_demand_at = item.peak_demand / slope if (slope := largest(market.slope)) else math.inf
    return item.peak_demand * min(no_demand_at, largest(market.max_price) or math.inf)


def with_costs_capped(scenario: Scenario, most: float) -> Scenario:
    """No plan costs more in the copy than in the scenario, so a lower bound for the copy holds for the scenario too."""

    def cap(cost: Series, times: float) -> Series:
        if largest(cost) * times <= most:
            return cost
        return tuple([min(value, most / times) for value in cost]) if isinstance(cost, tuple) else most / times

    return _visit_costs(scenario, cap)


def _visit_costs(scenario: Scenario, visit: Visit) -> Scenario:
    """The scenario with every cost passed through `visit`. A new cost is listed here or in `_visit_item`."""
    visited = {at: new for at, item in enumerate(scenario.items) if (new := _visit_item(item, visit)) is not item}
    return scenario.with_items(visited) if visited else scenario


def _visit_item(item: Item, visit: Visit) -> Item:
    peak = item.peak_demand

    def series(record: R, times: float, *fields: str) -> R:
        costs = {field: getattr(record, field) for field in fields}
        return _changed(record, **{field: visit(cost, times) for field, cost in costs.items() if cost})

    def curve(cost: Curve) -> Curve:
        cost = series(series(cost, 1, "fixed"), peak, "unit")
        if cost.is_affine:
            return cost
        return _changed(
            cost,
            incremental=tuple([series(tier, peak, "unit") for tier in cost.incremental]),
            all_units=tuple([series(tier, peak, "unit") for tier in cost.all_units]),
            power=cost.power and series(cost.power, peak**cost.power.exponent, "scale"),
            points=_visit_points(cost.points, peak, visit),
        )

    def supplier(source: Supplier) -> Supplier:
        source = series(source, max(1, peak / (source.pack_size or peak)), "pack_cost")
        return _changed(source, cost=curve(source.cost))

    room, insertion = item.back_room, item.insertion
    return _changed(
        series(item, peak, "disposal_cost", "lost_sale_cost"),
        suppliers=tuple(map(supplier, item.suppliers)),
        holding_cost=curve(item.holding_cost),
        holding_by_age=tuple(map(curve, item.holding_by_age)),
        backlog_cost=item.backlog_cost and curve(item.backlog_cost),
        backlog_by_delay=tuple(map(curve, item.backlog_by_delay)),
        back_room=room
        and _changed(room, holding_cost=curve(room.holding_cost), transfer_cost=curve(room.transfer_cost)),
        insertion=insertion and series(series(insertion, 1, "fixed"), peak, "unit"),
    )


def _visit_points(
    points: tuple[tuple[float, float], ...], peak: float, visit: Visit
) -> tuple[tuple[float, float], ...]:
    """The cost that is visited is the rise from one point to the next."""
    visited = list(points[:1])
    for (start, _), (end, cost) in pairwise(points):
        rise = max(0.0, cost - visited[-1][1])
        new_rise = largest(visit(rise, min(1.0, peak / (end - start))))
        visited.append((end, cost if new_rise == rise else visited[-1][1] + new_rise))
    return tuple(visited)


def _changed(record: R, **values: Any) -> R:
    """The record itself if nothing differs, which spares checking it again."""
    for field, value in values.items():
        if value is not (old := getattr(record, field)) and value != old:
            return replace(record, **values)
    return record

"""The edits that can be tried, each with its advice and the cause that it points to."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lotwise.methods.general.explaining.relaxation import InputEdit
from lotwise.methods.general.explaining.wording import whose
from lotwise.model import Curve, Feature, Floats, Item, Limits, Path, Scenario, Supplier, expand, item_features
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.series import entries
from lotwise.model.wording import counted, units

PRICE_STEP = 0.01
LOST_SALE_COST = 100  # Any cost gives a plan, but a low one gives up sales that could be made.


def _items(scenario: Scenario, *field: str) -> Iterator[tuple[Item, Path, str]]:
    for position, item in enumerate(scenario.items):
        path: Path = ("items", position, *field)
        yield item, path, whose(scenario, path)


def _suppliers(scenario: Scenario, field: str) -> Iterator[tuple[Supplier, Path, str]]:
    for position, item in enumerate(scenario.items):
        for index, supplier in enumerate(item.suppliers):
            path = ("items", position, "suppliers", index, field)
            yield supplier, path, whose(scenario, path)


def _each(series: Limits | None, change: Callable[[float], float]) -> Limits | None:
    if isinstance(series, tuple):
        return tuple(None if value is None else change(value) for value in series)
    return None if series is None else change(series)


def shorten_lead_times(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for supplier, path, who in _suppliers(scenario, "lead_time"):
        if supplier.lead_time:
            shorter = max(0, supplier.lead_time - steps)
            only = len(scenario.items) == len(scenario.items[0].suppliers) == 1
            arrival = f"can arrive in {scenario.period_name(supplier.lead_time)}"
            if supplier.lead_time >= scenario.horizon:
                arrival = f"would arrive after the last {scenario.period_unit}"
            cause = f"The first order{'' if only else whose(scenario, path, 'from')} {arrival}."
            yield InputEdit(path, shorter, f"cut the lead time{who} to {counted(shorter, scenario.period_unit)}", cause)


def extend_shelf_lives(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    more = min(steps, scenario.horizon)
    by = counted(more, scenario.period_unit)
    for supplier, path, who in _suppliers(scenario, "shelf_life"):
        if lives := entries(supplier.shelf_life):
            shortest = "as little as " * (min(lives) < max(lives)) + counted(int(min(lives)), scenario.period_unit)
            cause = f"Lots{who} keep for {shortest}."
            longer = _each(supplier.shelf_life, lambda life: life + more)
            yield InputEdit(path, longer, f"extend the shelf life{who} by {by}", cause)
    for item, path, who in _items(scenario, "opening_stock"):
        for index, lot in enumerate(item.opening_stock):
            if lot.shelf_life and (last := lot.arrives + lot.shelf_life - 2) < scenario.horizon:
                name = f"the opening lot of {units(lot.quantity)}{who}"
                cause = f"The opening lot of {units(lot.quantity)}{who} expires in {scenario.period_name(last)}."
                advice = f"extend the shelf life of {name} by {by}"
                yield InputEdit((*path, index, "shelf_life"), lot.shelf_life + more, advice, cause)


def lower_minimum_orders(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for supplier, path, who in _suppliers(scenario, "min_order"):
        if largest := max(entries(supplier.min_order), default=0):
            level = max(0, math.ceil(largest) - steps)
            lowered = _at_most(supplier.min_order, level)
            cause = f"The minimum order{who} is {'up to ' * isinstance(lowered, tuple)}{units(largest)}."
            yield InputEdit(path, lowered, f"lower the minimum order{who} to {units(level)}", cause)


def _at_most(series: Limits | None, level: float) -> Limits | None:
    return _each(series, lambda value: min(value, level))


def break_packs(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for supplier, path, who in _suppliers(scenario, "pack_size"):
        if supplier.pack_size:
            cause = f"A pack{who} holds {units(supplier.pack_size)}."
            advice = f"order loose units{whose(scenario, path, 'from')}"
            yield InputEdit(path, None, advice, cause, also_clears="pack_cost")


def extend_cost_curves(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for path, curve, name in _curves(scenario):
        if curve and curve.points:
            end, cost = curve.points[-1]
            further = min(math.floor(end) + steps, LARGEST_NUMBER)
            points = (*curve.points, (further, min(cost * further / end, LARGEST_NUMBER)))
            if further > end:
                advice = f"extend the curve of the {name} to {units(further)}"
                yield InputEdit((*path, "points"), points, advice, f"The curve of the {name} ends at {units(end)}.")


def _curves(scenario: Scenario) -> Iterator[tuple[Path, Curve | None, str]]:
    for supplier, path, who in _suppliers(scenario, "cost"):
        yield path, supplier.cost, f"order cost{who}"
    for item, path, who in _items(scenario, "holding_cost"):
        base = path[:-1]
        yield path, item.holding_cost, f"holding cost{who}"
        yield (*base, "backlog_cost"), item.backlog_cost, f"backlog cost{who}"
        for age, curve in enumerate(item.holding_by_age):
            yield (*base, "holding_by_age", age), curve, f"holding cost{who} at age {age}"
        for delay, curve in enumerate(item.backlog_by_delay):
            yield (*base, "backlog_by_delay", delay), curve, f"backlog cost{who} at delay {delay + 1}"
        if item.back_room:
            yield (*base, "back_room", "holding_cost"), item.back_room.holding_cost, f"back room's holding cost{who}"
            yield (*base, "back_room", "transfer_cost"), item.back_room.transfer_cost, f"transfer cost{who}"


def allow_backlog(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, _ in _items(scenario, "backlog_cost"):
        who = whose(scenario, path, "for")
        if curves := item.backlog_by_delay:
            longer = curves + curves[-1:] * min(steps, scenario.horizon)
            advice = f"allow delays{who} of {counted(len(longer), scenario.period_unit)}"
            yield InputEdit((*path[:-1], "backlog_by_delay"), longer, advice)
        elif item.backlog_cost is None:
            yield InputEdit(path, 1, f"allow backlog{who}")


def allow_lost_sales(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "lost_sale_cost"):
        if item.lost_sale_cost is None and not item.market:
            yield InputEdit(path, LOST_SALE_COST, f"allow lost sales{who}")


def free_consumption(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "consumption"):
        if item.consumption != "any":
            cause = f"Lots{who} must be used in {item.consumption.upper()} order."
            yield InputEdit(path, "any", f"let any lot{who} be used first", cause)


def stop_decay(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "decay_by_age"):
        if Feature.DECAY in item_features(item):
            yield InputEdit(path, None, f"switch off decay{who}", f"Stock{who} decays while it is kept.")


def allow_fractions(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "whole_units"):
        if item.whole_units:
            yield InputEdit(path, False, f"switch off whole units{who}")


def round_demand(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "demand"):
        demand: Floats = expand(item.demand, scenario.horizon)
        if item.whole_units and (broken := np.flatnonzero(demand % 1)).size:
            rounded = np.floor(demand + 0.5).tolist()
            yield InputEdit(path, rounded, f"round the demand{who}", periods=tuple(broken.tolist()))


def raise_highest_prices(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "market", "max_price"):
        if item.market and (limits := entries(item.market.max_price)):
            level = round(min(limits) + steps * PRICE_STEP, 6)
            raised = np.maximum(expand(item.market.max_price, scenario.horizon, np.inf), level)
            cause = f"At the highest price{who} of {units(min(limits))} there is more demand than can be met."
            prices = [None if math.isinf(price) else price for price in raised.tolist()]
            yield InputEdit(path, prices, f"raise the highest price{who} to {units(level)}", cause)


def lower_lowest_prices(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "market", "min_price"):
        if item.market and (highest := max(entries(item.market.min_price), default=0)):
            level = max(0.0, round(highest - steps * PRICE_STEP, 6))
            advice = f"lower the lowest price{who} to {units(level)}"
            yield InputEdit(path, _at_most(item.market.min_price, level), advice)


def free_prices(scenario: Scenario, steps: int) -> Iterator[InputEdit]:
    for item, path, who in _items(scenario, "market", "single_price"):
        if item.market and item.market.single_price and expand(item.market.slope, scenario.horizon).all():
            cause = f"One price{who} must serve every {scenario.period_unit}."
            yield InputEdit(path, False, f"let the price{who} change by {scenario.period_unit}", cause)

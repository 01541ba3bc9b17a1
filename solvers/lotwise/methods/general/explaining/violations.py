"""The first violation of a rule that a planner would meet in a scenario without a plan."""

from collections.abc import Iterator

import numpy as np

from lotwise.methods.general.explaining.oracle import ElasticSlack, FeasibilityOracle
from lotwise.methods.general.explaining.wording import listed, owner
from lotwise.model import Cell, Item, Market, Path, Scenario, Supplier, expand, value_in
from lotwise.model.precision import ROUNDING, SOLVER_TOLERANCE, is_fractional
from lotwise.model.wording import units
from lotwise.search import Explanation

_BY_PERIOD = {"capacity", "min_order", "max_stock", "max_demand"}
_ELASTIC_RULES = ("safety_stock", "demand", "max_stock", "resources")
_VIOLATIONS = {
    "safety_stock": "stock falls {} below the safety stock",
    "demand": "{} short",
    "max_stock": "stock is {} over the limit",
    "capacity": "the items need {} more than its capacity",
}


def contradiction(scenario: Scenario) -> Explanation | None:
    """The first contradiction between inputs that can be seen without a solve."""
    found = (e for position, item in enumerate(scenario.items) for e in _contradictions(scenario, position, item))
    return next(found, None)


def first_violation(scenario: Scenario, oracle: FeasibilityOracle) -> Explanation:
    # When a shared line is too small, which of its items falls short is chance, so the line is named first.
    shared = ("resources",) if len(scenario.items) > 1 else ()
    each_alone = [(rule,) for rule in dict.fromkeys(shared + _ELASTIC_RULES)]
    for rules in (*each_alone, _ELASTIC_RULES):
        if slacks := oracle.least_slacks(scenario, *rules):
            return _describe(scenario, slacks)
    return Explanation(f"{listed([item.name for item in scenario.items])}: no plan can meet all the rules.")


def _describe(scenario: Scenario, slacks: list[ElasticSlack]) -> Explanation:
    first = slacks[0]
    total = sum(float(slack.amounts.sum()) for slack in slacks if slack.path[-1] == first.path[-1])
    text = _VIOLATIONS[str(first.path[-1])].format(_figure(float(first.amounts[0])))
    if first.path[-1] in ("demand", "capacity") and total > first.amounts[0]:
        text += f" ({_figure(total)} short over all {scenario.period_unit}s)"
    return _at(scenario, first.path, int(first.periods[0]), text)


def _figure(amount: float) -> str:
    return units(round(amount, 2) if amount >= 1 else amount)


def _at(scenario: Scenario, path: Path, period: int, problem: str, *other_fields: str) -> Explanation:
    cells = [
        Cell(path, period),
        *(Cell((*path[:-1], field), period if field in _BY_PERIOD else None) for field in other_fields),
    ]
    return Explanation(f"{owner(scenario, path)}, {scenario.period_name(period)}: {problem}.", tuple(cells))


def _contradictions(scenario: Scenario, position: int, item: Item) -> Iterator[Explanation]:
    horizon, path = scenario.horizon, ("items", position)
    demand = expand(item.demand, horizon)
    if item.whole_units and not scenario.fuzzy:
        for period in np.flatnonzero(is_fractional(demand)).tolist():
            problem = f"the demand of {units(demand[period])} is not whole, but the item is planned in whole units"
            yield _at(scenario, (*path, "demand"), period, problem, "whole_units")
    least, most = expand(item.safety_stock, horizon), expand(item.max_stock, horizon, np.inf)
    for period in np.flatnonzero((least > most) & (np.arange(horizon) >= item.first_arrival)).tolist():
        problem = f"the safety stock of {units(least[period])} is above the stock limit of {units(most[period])}"
        yield _at(scenario, (*path, "safety_stock"), period, problem, "max_stock")
    if item.market and not item.market.segments:
        yield from _unsellable_prices(scenario, (*path, "market"), item.market)
    for index, supplier in enumerate(item.suppliers):
        pins = expand(supplier.pinned, horizon)
        for period in np.flatnonzero(pins).tolist():
            for field, objection in _pin_conflicts(scenario, item, supplier, period, float(pins[period])):
                problem = f"the pinned order of {units(pins[period])} from {supplier.name} {objection}"
                yield _at(scenario, (*path, "suppliers", index, "pinned"), period, problem, field)


def _unsellable_prices(scenario: Scenario, path: Path, market: Market) -> Iterator[Explanation]:
    most, slope, lowest = (expand(s, scenario.horizon) for s in (market.max_demand, market.slope, market.min_price))
    if market.single_price:
        lowest[:] = lowest.max()
    for period in np.flatnonzero(slope * lowest > most + ROUNDING).tolist():
        last = units(most[period] / slope[period])
        problem = f"the lowest price is {units(lowest[period])}, but demand already ends at a price of {last}"
        yield _at(scenario, (*path, "min_price"), period, problem, "max_demand")


def _pin_conflicts(
    scenario: Scenario, item: Item, supplier: Supplier, period: int, pin: float
) -> Iterator[tuple[str, str]]:
    if period + supplier.lead_time >= scenario.horizon:
        yield "lead_time", f"would arrive after the last {scenario.period_unit}"
    if pin > (capacity := value_in(supplier.capacity, period, np.inf)):
        yield "capacity", f"is above the capacity of {units(capacity)}"
    if pin < (least := value_in(supplier.min_order, period)):
        yield "min_order", f"is below the minimum order of {units(least)}"
    if (pack := supplier.pack_size) and abs(pin - pack * round(pin / pack)) > SOLVER_TOLERANCE:
        yield "pack_size", f"is not whole packs of {units(pack)}"
    if item.whole_units and is_fractional(pin):
        yield "pinned", "is not whole units"

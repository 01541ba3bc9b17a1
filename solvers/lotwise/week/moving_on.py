"""Moving a scenario on to a later period, so that what has happened becomes the state that it starts from."""

import math
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lotwise.model import Floats, Item, OpeningLot, Path, Scenario, expand
from lotwise.model.horizon import period_repeated
from lotwise.model.kinds import ByPeriod
from lotwise.model.paths import SeriesChange, map_series
from lotwise.model.series import Limits
from lotwise.plan import ItemPlan, Plan, audit, goal_values, lot_number
from lotwise.week.labels import later_labels
from lotwise.week.passing import Passing

Plans = Sequence[ItemPlan | None]
"""A plan for each item that has one."""

LotKey = tuple[int, int]
"""The position of an item, and the number of one of its lots."""


class DueDelivery(NamedTuple):
    """An order that should have arrived in the periods that pass, or else is due in the new first one."""

    key: LotKey
    supplier: str | None
    quantity: float
    period: int
    """From 0. It is -1 for an order that was overdue already."""


@dataclass(frozen=True)
class Events:
    """What happened in the periods that have passed. By default, all went to plan."""

    proposals_placed: bool = True
    """Otherwise only the orders that were placed or pinned count."""
    arrived: Set[LotKey] | None = None
    """Which of `due_deliveries` came; the others are overdue once their period has passed.

    None stands for all of the passing periods that were not overdue already.
    """


NOTHING_CONFIRMED = Events(proposals_placed=False, arrived=frozenset())


class MovedOn:
    def __init__(self, scenario: Scenario, passed: Sequence[Passing]) -> None:
        self.scenario, self._passed = scenario, passed
        self.sold: Floats = np.array([each.sold for each in passed], dtype=float)
        """For each item, the units that left stock for customers in the periods that have passed."""
        self.wasted: Floats = np.array([each.wasted for each in passed], dtype=float)
        self.unserved: Floats = np.array([each.unserved for each in passed], dtype=float)
        """Demand of those periods that was neither delivered nor waits."""

    @cached_property
    def rest(self) -> tuple[ItemPlan | None, ...]:
        """What is left of each plan that was followed, over the periods that the old and the new horizon share."""
        return tuple([each.rest_of_plan() for each in self._passed])


def due_deliveries(
    scenario: Scenario, plans: Plans | None, periods: int, *, proposals_placed: bool
) -> list[DueDelivery]:
    due = []
    for position, (item, plan) in enumerate(zip(scenario.items, _each(scenario, plans), strict=True)):
        for number, lot in enumerate(item.opening_stock):
            if not lot.is_on_hand and lot.quantity and (lot.overdue or lot.arrives <= periods + 1):
                period = -1 if lot.overdue else lot.arrives - 1
                due.append(DueDelivery((position, number), lot.supplier, lot.quantity, period))
        orders = _placed(item, plan, scenario.horizon, periods, proposals_placed)
        for index, placed in np.argwhere(orders).tolist():
            supplier, key = item.suppliers[index], (position, lot_number(item, index, placed))
            if (arrives := placed + supplier.lead_time) <= periods:
                due.append(DueDelivery(key, supplier.name, float(orders[index, placed]), arrives))
    return due


def move_on(
    scenario: Scenario, plans: Plans | None, periods: int = 1, events: Events | None = None, *, keep_end: bool = False
) -> MovedOn:
    """The scenario as it stands after some periods. An item without a plan has only its pinned orders.

    With `keep_end` the horizon shrinks. Otherwise new periods repeat the last, or for days the same weekday, and
    `periods` may pass the horizon.
    """
    events, horizon = events or Events(), scenario.horizon
    assert 0 < periods < (horizon if keep_end else math.inf)
    new_horizon = horizon - periods if keep_end else horizon
    sources = [period_repeated(period + periods, horizon, scenario.period_unit) for period in range(new_horizon)]
    kept = max(0, horizon - periods)

    def later(path: Path, _: ByPeriod, series: Limits) -> Limits | None:
        if not isinstance(series, tuple):
            return series
        if path[-1] == "pinned":
            pins = series[periods:] + (None,) * (new_horizon - kept)
            return pins if pins.count(None) < len(pins) else None
        return series[periods:] + tuple([series[source] for source in sources[kept:]])

    due = due_deliveries(scenario, plans, periods, proposals_placed=events.proposals_placed)
    arrived = {each.key for each in due if 0 <= each.period < periods} if events.arrived is None else events.arrived
    arrivals: dict[int, dict[int, bool]] = {}
    for each in due:
        if each.period < periods or each.key in arrived:
            arrivals.setdefault(each.key[0], {})[each.key[1]] = each.key in arrived
    items, passed = [], []
    for position, (item, plan) in enumerate(zip(scenario.items, _each(scenario, plans), strict=True)):
        orders = _placed(item, plan, horizon, periods, events.proposals_placed)
        passing = Passing(scenario, item, plan, orders, periods, arrivals.get(position, {}))
        items.append(_moved_item(item, passing.opening_stock(new_horizon), passing.waiting(), later))
        passed.append(passing)
    calendar = scenario.calendar
    moved = map_series(
        scenario,
        later,
        periods=new_horizon if calendar else later_labels(scenario.periods, periods, new_horizon),
        start=calendar and calendar.first_day(periods),
        items=tuple(items),
    )
    moved_on = MovedOn(moved, passed)
    if keep_end and (scenario.fuzzy or scenario.goals) and plans and all(moved_on.rest):
        left = _less_what_is_spent(scenario, tuple(filter(None, plans)), moved, tuple(filter(None, moved_on.rest)))
        return MovedOn(left, passed)
    return moved_on


def _less_what_is_spent(old: Scenario, plan: Plan, new: Scenario, rest: Plan) -> Scenario:
    """A budget or a target is for the whole horizon, so a shorter one has only what is left of it."""
    whole, left = audit(old, plan), audit(new, rest)
    if new.fuzzy and new.fuzzy.budget is not None:
        return replace(new, fuzzy=replace(new.fuzzy, budget=max(0.0, new.fuzzy.budget - whole.cost + left.cost)))
    measures = zip(goal_values(old, whole), goal_values(new, left), strict=True)
    goals = [replace(was.goal, target=max(0.0, was.goal.target - was.value + now.value)) for was, now in measures]
    return replace(new, goals=tuple(goals))


def _each(scenario: Scenario, plans: Plans | None) -> Plans:
    return [None] * len(scenario.items) if plans is None else plans


def _placed(item: Item, plan: ItemPlan | None, horizon: int, periods: int, proposals_placed: bool) -> Floats:
    """The orders of the periods that have passed, a row a supplier."""
    if plan and proposals_placed:
        return plan.orders[:, :periods]
    return np.array([expand(supplier.pinned, horizon)[:periods] for supplier in item.suppliers])


def _moved_item(item: Item, stock: tuple[OpeningLot, ...], waiting: tuple[float, ...], later: SeriesChange) -> Item:
    suppliers = [
        map_series(each, later, placed=False) if each.series_lengths or each.placed else each for each in item.suppliers
    ]
    return map_series(item, later, opening_stock=stock, waiting=waiting, suppliers=tuple(suppliers))

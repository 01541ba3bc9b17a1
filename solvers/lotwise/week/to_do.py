"""What needs the planner, worst first. It is read from the audit's tables, for many items at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from lotwise.model import Floats, Ints, Scenario, clock, value_in
from lotwise.model.precision import NEGLIGIBLE
from lotwise.plan import Trace, trace_items
from lotwise.plan.auditing import BATCH_CELLS
from lotwise.result import Result
from lotwise.week.moving_on import Plans
from lotwise.week.placing import is_overdue, open_orders, proposals


class Concern(IntEnum):
    """From the worst to the mildest."""

    SHORT_BEFORE_ARRIVAL = 0
    SHORT = 1
    NO_PLAN = 2
    LOST_SALES = 3
    OVERDUE = 4
    ORDER_NOW = 5
    DEMAND_WAITS = 6
    BELOW_SAFETY = 7
    EXPIRES = 8
    ABOVE_MAX = 9
    NEVER_USED = 10


class ToDoLine(NamedTuple):
    concern: Concern
    item: int
    period: int
    """When it first happens, from 0. It is -1 for an order that was due before the first period."""
    quantity: float
    """The units of that period."""
    total: float
    """The units of all periods or, for a level of stock or of waiting demand, the most in any."""
    source: int
    """The position of an order's supplier, the number of a lot that is overdue or expires, or else -1."""


@dataclass(frozen=True, eq=False)
class ToDo:
    """A line for each item and concern, or for each order: by concern, then the soonest, then the largest."""

    scenario: Scenario
    table: Floats
    """A row a line, and a column for each field of `ToDoLine`."""

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, line: int) -> ToDoLine:
        concern, item, period, quantity, total, source = self.table[line].tolist()
        return ToDoLine(Concern(int(concern)), int(item), int(period), quantity, total, int(source))

    @property
    def concerns(self) -> Ints:
        return self.table[:, 0].astype(np.int64)

    @property
    def items(self) -> Ints:
        return self.table[:, 1].astype(np.int64)


def to_do(result: Result, plans: Plans | None = None) -> ToDo:
    """The list for a result, or for other `plans` of its scenario, such as the planner's own."""
    scenario = result.scenario
    plans = [item.plan for item in result.items] if plans is None else plans
    parts = [np.array(list(_single_tasks(scenario, plans)), dtype=float).reshape(-1, len(ToDoLine._fields))]
    positions, planned = np.flatnonzero([plan is not None for plan in plans]), [plan for plan in plans if plan]
    part, step = scenario.part(positions.tolist()), max(1, BATCH_CELLS // scenario.horizon)
    for first in range(0, len(planned), step):
        traced = trace_items(part, first, tuple(planned[first : first + step]))
        parts += _traced_tasks(scenario, positions[first : first + step], traced)
    table = np.concatenate(parts)
    concern, item, period, _, total, _ = table.T
    return ToDo(scenario, table[np.lexsort((item, -total, period, concern))])


def _single_tasks(scenario: Scenario, plans: Plans) -> Iterator[ToDoLine]:
    for position, plan in enumerate(plans):
        if plan is None:
            yield ToDoLine(Concern.NO_PLAN, position, 0, 0, 0, -1)
    calendar, today = scenario.calendar, clock.today()
    for position, number in open_orders(scenario):
        if is_overdue(calendar, lot := scenario.items[position].opening_stock[number], today):
            period = -1 if lot.overdue else lot.arrives - 1
            yield ToDoLine(Concern.OVERDUE, position, period, lot.quantity, lot.quantity, number)
    for order in proposals(scenario, plans):
        yield ToDoLine(Concern.ORDER_NOW, order.item, 0, order.quantity, order.quantity, order.supplier)


def _traced_tasks(scenario: Scenario, positions: Ints, traced: Trace) -> Iterator[Floats]:
    items = [scenario.items[position] for position in positions.tolist()]
    too_soon = np.arange(scenario.horizon) < np.array([item.first_arrival for item in items])[:, None]
    for concern, table in (
        (Concern.SHORT_BEFORE_ARRIVAL, traced.short * too_soon),
        (Concern.SHORT, traced.short * ~too_soon),
        (Concern.LOST_SALES, traced.undelivered - traced.short),
    ):
        yield _lines(concern, positions, table, table.sum(axis=1))
    for concern, table in (
        (Concern.DEMAND_WAITS, traced.backlog),
        (Concern.BELOW_SAFETY, traced.below_safety),
        (Concern.ABOVE_MAX, traced.above_max),
    ):
        yield _lines(concern, positions, table, table.max(axis=1))
    yield _expiring(positions, traced)

    # Only what would be left even if nothing arrived counts, so the remainder of a pack does not.
    last = scenario.horizon - 1
    kept_back = [
        value_in(item.safety_stock, last) + sum([lot.quantity for lot in item.opening_stock if not lot.is_on_hand])
        for item in items
    ]
    unused = np.zeros(traced.shelf.shape)
    unused[:, last] = traced.shelf[:, last] + traced.back_room[:, last] - traced.arrivals.sum(axis=1) - kept_back
    yield _lines(Concern.NEVER_USED, positions, unused, unused[:, last])


def _expiring(positions: Ints, traced: Trace) -> Floats:
    ledger, table = traced.lot_stock, np.zeros(traced.shelf.shape)
    cells = np.flatnonzero(ledger.expired > NEGLIGIBLE)
    lot, period = ledger.lot[cells], ledger.period[cells]
    np.add.at(table, (traced.lots.item[lot], period), ledger.expired[cells])
    numbers = np.full(table.shape, -1)
    numbers[traced.lots.item[lot], period] = traced.lots.number[lot]
    return _lines(Concern.EXPIRES, positions, table, table.sum(axis=1), numbers)


def _lines(concern: Concern, positions: Ints, table: Floats, totals: Floats, sources: Ints | None = None) -> Floats:
    """A line for each item that has an entry in a table by item and period."""
    happens = table > NEGLIGIBLE
    rows = np.flatnonzero(happens.any(axis=1))
    first = happens[rows].argmax(axis=1)
    source = np.full(len(rows), -1) if sources is None else sources[rows, first]
    columns: Sequence[Floats | Ints] = (positions[rows], first, table[rows, first], totals[rows], source)
    return np.column_stack((np.full(len(rows), float(concern)), *columns))

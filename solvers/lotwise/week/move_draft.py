"""A move to a later period while the planner still says what arrived and what was counted."""

import math
from collections.abc import Callable, Collection, Iterator, Set
from dataclasses import dataclass, replace
from datetime import date

from lotwise.model import Item, Scenario, value_in
from lotwise.model.precision import NEGLIGIBLE
from lotwise.week.count import on_hand, with_count
from lotwise.week.moving_on import DueDelivery, Events, LotKey, Plans, due_deliveries, move_on
from lotwise.week.order_changes import EarlierOrders


def periods_behind(scenario: Scenario, today: date) -> int:
    """How many of a dated scenario's periods are over."""
    return max(0, scenario.calendar.period_of(today)) if scenario.calendar else 0


@dataclass(frozen=True)
class StockCount:
    """A table that may state stock on hand. It is applied last, so that its dates are read against the new start."""

    items: Set[str]
    apply: Callable[[Scenario], Scenario]
    periods: int = 0
    """If the table is a later forecast, by how many periods it moves the plan on."""


class MoveDraft:
    """At first nothing is assumed: no proposal was placed, and no delivery came."""

    def __init__(self, scenario: Scenario, plans: Plans, periods: int) -> None:
        self.scenario, self.plans = scenario, plans
        self.arrived: set[LotKey] = set()
        self.counts: dict[int, float] = {}
        """The units that were counted, by the item's position."""
        self._table: StockCount | None = None
        self._from_table: dict[int, float] = {}
        self.periods, self.proposals_placed = 0, False
        self.start_over(periods, proposals_placed=False)

    def start_over(self, periods: int, *, proposals_placed: bool, all_on_time: bool = False) -> None:
        """Counts stay, and so do the ticks that still apply. Only other `periods` move every item again."""
        due = due_deliveries(self.scenario, self.plans, periods, proposals_placed=proposals_placed)
        still_apply = (each for each in due if each.period < periods or periods == self.periods)
        arrived = {each.key for each in still_apply if each.key in self.arrived}
        arrived.update(each.key for each in due if all_on_time and 0 <= each.period < periods)
        is_elsewhere, affected = periods != self.periods, {position for position, _ in arrived ^ self.arrived}
        if proposals_placed != self.proposals_placed:
            affected.update(position for position, is_pinned in self._unmarked() if not is_pinned)
        self.periods, self.proposals_placed, self.arrived = periods, proposals_placed, arrived
        self.due: list[DueDelivery] = sorted(due, key=lambda each: (each.period, each.key))
        if is_elsewhere:
            self.expected = move_on(self.scenario, self.plans, periods, Events(proposals_placed, arrived)).scenario
        else:
            self._move_again(affected)

    def set_arrived(self, keys: Collection[LotKey], came: bool) -> None:
        self.arrived = self.arrived.union(keys) if came else self.arrived.difference(keys)
        self._move_again({position for position, _ in keys})

    @property
    def past_due(self) -> list[DueDelivery]:
        """The others of `due` are for the new first period, and may have come already."""
        return [each for each in self.due if each.period < self.periods]

    def unmarked_orders(self) -> tuple[int, int]:
        """Of the passing periods' orders that were never marked placed: how many are proposed, and how many pinned."""
        pinned = [is_pinned for _, is_pinned in self._unmarked()]
        return pinned.count(False), pinned.count(True)

    def _unmarked(self) -> Iterator[tuple[int, bool]]:
        for position, (item, plan) in enumerate(zip(self.scenario.items, self.plans, strict=True)):
            for supplier, orders in (
                zip(item.suppliers, plan.orders[:, : self.periods].tolist(), strict=True) if plan else ()
            ):
                for period, quantity in enumerate(orders):
                    if quantity > NEGLIGIBLE and (period or not supplier.placed):
                        yield position, bool(value_in(supplier.pinned, period))

    def _move_again(self, positions: Set[int]) -> None:
        if rows := {position: row for row, position in enumerate(sorted(positions))}:
            arrived = {(rows[position], number) for position, number in self.arrived if position in rows}
            events, plans = Events(self.proposals_placed, arrived), [self.plans[position] for position in rows]
            items = move_on(self.scenario.part(rows), plans, self.periods, events).scenario.items
            self.expected = self.expected.with_items(dict(zip(rows, items, strict=True)))

    def take_table(self, table: StockCount) -> None:
        """Fills in the counts from a table. One that does not fit raises InputError, to no effect."""
        earlier = self._table
        items = table.apply(self.expected).items[: len(self.scenario.items)]
        counts = {position: on_hand(item) for position, item in enumerate(items) if item.name in table.items}
        if earlier:  # One shelf after another, perhaps.
            table = _one_after_another(earlier, table)
        self._table, self._from_table, self.counts = table, self._from_table | counts, self.counts | counts

    def finished(self) -> Scenario:
        scenario = self._table.apply(self.expected) if self._table else self.expected
        changed: dict[int, Item] = {}
        for position in self._from_table.keys() - self.counts.keys():
            lots = [lot for lot in self.expected.items[position].opening_stock if lot.is_on_hand]
            changed[position] = with_count(scenario.items[position], lots)
        for position, count in self.counts.items():
            if count != self._from_table.get(position):
                changed[position] = with_count(scenario.items[position], count)
        for position in self.counts:
            if not on_hand(self.expected.items[position]):
                changed[position] = _as_left_over(changed.get(position, scenario.items[position]))
        return scenario.with_items(changed)

    def earlier_orders(self) -> EarlierOrders:
        return EarlierOrders.of(self.scenario, self.plans, self.periods, proposals_placed=self.proposals_placed)


def _as_left_over(item: Item) -> Item:
    """Stock that nobody expected is taken to have come in the period just past, unless its expiry is known."""
    life = max(value_in(supplier.shelf_life, 0, math.inf) for supplier in item.suppliers)
    if life == math.inf:
        return item
    lots = [
        replace(lot, age=1, shelf_life=max(1, int(life) - 1)) if lot.is_on_hand and lot.shelf_life is None else lot
        for lot in item.opening_stock
    ]
    return replace(item, opening_stock=tuple(lots))


def _one_after_another(first: StockCount, second: StockCount) -> StockCount:
    return StockCount(first.items | second.items, lambda scenario: second.apply(first.apply(scenario)))

"""One item's plan with its audit: what the chart, the grid and the flow view draw."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lotwise.model import Floats, Ints, Item, OpeningLot, Scenario
from lotwise.model.links import linked_items, unchanged_items
from lotwise.own_plan import replay, whole_own_plan
from lotwise.plan import ItemPlan, Trace, Violation, audit, lot_number, trace
from lotwise.result import Result, Status
from lotwise_gui.document.selection import Selection
from lotwise_gui.document.shortfall import Shortfall

ON_HAND, ON_ORDER = -1, -2
"""These are the sources of opening lots. The source of a planned order is its supplier's position."""


@dataclass(frozen=True, eq=False)
class ShownPlan:
    """A `lot` is a position in `trace.lots`, unless it is called a number."""

    scenario: Scenario
    """What the plan was audited against: for a stale plan, the inputs before the edit."""
    position: int
    plan: ItemPlan
    trace: Trace
    """The audit of this item alone, so its tables have one row."""
    stale: bool = False
    own: bool = False
    """Whether the plan was made by hand, in which case it may break rules."""
    overloads: tuple[Violation, ...] = ()
    extra_shared_cost: float = 0.0
    """What an own plan adds to the costs that belong to no single item."""

    @property
    def item(self) -> Item:
        return self.scenario.items[self.position]

    @property
    def net_cost(self) -> float:
        own = sum(table.sum() for table in self.trace.costs.values()) - self.trace.revenue.sum()
        return float(own) + self.extra_shared_cost

    @property
    def violations(self) -> tuple[Violation, ...]:
        """The item's own broken rules, and those of the links between items."""
        return self.trace.violations + self.overloads

    @cached_property
    def stock(self) -> Floats:
        return np.asarray(self.trace.shelf[0] + self.trace.back_room[0])

    @property
    def shortfall(self) -> Shortfall:
        return Shortfall.noticeable(self.trace.short.sum(), self.trace.outside_limits.sum())

    @cached_property
    def sources(self) -> Ints:
        sources = self.trace.lots.supplier.copy()
        for lot in np.flatnonzero(sources < 0).tolist():
            sources[lot] = ON_HAND if self.opening_lot(lot).is_on_hand else ON_ORDER
        return sources

    def opening_lot(self, lot: int) -> OpeningLot:
        return self.item.opening_stock[int(self.trace.lots.number[lot])]

    def age_of(self, lot: int, period: int) -> int:
        return int(period - self.trace.lots.arrives[lot] + self.trace.lots.age[lot])

    def lot_of_order(self, supplier: int, placed: int) -> int | None:
        return self.lot_numbered(lot_number(self.item, supplier, placed))

    def lot_numbered(self, number: int) -> int | None:
        numbers = self.trace.lots.number
        lot = int(np.searchsorted(numbers, number))
        return lot if lot < len(numbers) and numbers[lot] == number else None

    def start_of(self, lot: int) -> int:
        """Returns the period in which an order is placed, or in which opening stock arrives."""
        lots = self.trace.lots
        return int(lots.placed[lot] if lots.supplier[lot] >= 0 else lots.arrives[lot])

    def selection_of(self, lot: int) -> Selection:
        return Selection(self.start_of(lot), int(self.trace.lots.number[lot]))

    def selected_lot(self, selection: Selection) -> int | None:
        return None if selection.lot is None else self.lot_numbered(selection.lot)

    def source_name(self, source: int) -> str:
        return self.item.suppliers[source].name if source >= 0 else "On hand" if source == ON_HAND else "On order"

    def served_by(self, lot: int) -> Floats:
        """Returns how much of each period's demand the lot serves."""
        deliveries = self.plan.deliveries
        from_lot = (deliveries.lot == self.trace.lots.number[lot]) & (deliveries.for_period >= 0)
        served = np.bincount(deliveries.for_period[from_lot], deliveries.quantity[from_lot], self.scenario.horizon)
        return served.astype(float)

    def serving(self, period: int) -> dict[int, float]:
        """Returns how much each lot gives to the period's demand. Period -1 is all demand that waited at the start."""
        deliveries, given = self.plan.deliveries, dict[int, float]()
        for row in np.flatnonzero((deliveries.for_period.clip(min=-1) == period) & (deliveries.quantity > 0)).tolist():
            if (lot := self.lot_numbered(deliveries.lot[row])) is not None:
                given[lot] = given.get(lot, 0.0) + float(deliveries.quantity[row])
        return given


def on_order_by_period(item: Item, horizon: int) -> Floats:
    """Returns what arrives in each period from the orders that were on their way at the start."""
    orders = [lot for lot in item.opening_stock if not lot.is_on_hand]
    return np.bincount([lot.arrives - 1 for lot in orders], [lot.quantity for lot in orders], horizon).astype(float)


def shown_part(result: Result | None) -> Result | None:
    """Returns a whole plan's result, or the planned items' if others have no plan. None while a search is under way."""
    return result.planned_part if result and (result.audit or result.status == Status.INFEASIBLE) else None


def solved_position(result: Result, scenario: Scenario, position: int) -> int | None:
    """Where an item of `scenario` stands in a result that may be older."""
    name, solved = scenario.items[position].name, result.scenario.items
    if position < len(solved) and solved[position].name == name:
        return position
    found = next((index for index, item in enumerate(solved) if item.name == name), None)
    return position if found is None and len(solved) == len(scenario.items) else found


def solver_plan(
    result: Result | None, scenario: Scenario, position: int, known: ShownPlan | None = None
) -> ShownPlan | None:
    """The item's plan in a result, unless an edit has changed its periods or suppliers. `known` may save a trace."""
    solved = None if result is None else solved_position(result, scenario, position)
    if result is None or solved is None:
        return None
    item, old, plan = scenario.items[position], result.scenario, result.items[solved].plan
    if plan is None or plan.orders.shape != (len(item.suppliers), scenario.horizon):
        return None
    stale = old is not scenario and position not in unchanged_items(old, scenario)
    if known and known.plan is plan and known.position == solved and known.scenario is old:
        return ShownPlan(old, solved, plan, known.trace, stale=stale)
    return ShownPlan(old, solved, plan, trace(old, solved, plan), stale=stale)


def own_plan(
    scenario: Scenario, position: int, own_orders: Mapping[str, Floats], best: ShownPlan | None, result: Result | None
) -> ShownPlan:
    item = scenario.items[position]
    plan = replay(item, own_orders[item.name], best.plan if best else None, scenario.fuzzy is not None)
    shown = ShownPlan(scenario, position, plan, trace(scenario, position, plan), own=True)
    linked = {member for members in linked_items(scenario).values() for member in members}
    if position not in linked:
        return shown
    sharing = scenario.part(sorted(linked))
    if (together := whole_own_plan(sharing, own_orders, result)) is None:
        return shown
    report = audit(sharing, together)
    extra = report.shared_costs.sum() - (result.audit.shared_costs.sum() if result and result.audit else 0)
    overloads = tuple(violation for violation in report.violations if violation.link)
    return replace(shown, overloads=overloads, extra_shared_cost=float(extra))

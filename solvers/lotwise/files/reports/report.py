"""What every export says about a plan. All figures come from the audit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, Self

import numpy as np

from lotwise.files.tables.notes import name_list
from lotwise.gap_wording import gap_words
from lotwise.model import Floats, InputError, Item, Scenario
from lotwise.model.calendar import date_text
from lotwise.model.objective import COST_TITLES
from lotwise.model.precision import ROUNDING
from lotwise.model.wording import counted
from lotwise.own_plan import whole_own_plan
from lotwise.plan import Audit, Plan, audit, trace_items
from lotwise.plan.auditing import BATCH_CELLS
from lotwise.result import Result, Status


@dataclass(frozen=True, slots=True)
class Order:
    item: Item
    supplier: str
    placed: int
    arrives: int
    quantity: float
    packs: float | None
    cost: float
    status: Literal["proposed", "placed"] = "proposed"


@dataclass(frozen=True, eq=False)
class ItemFigures:
    """One item's plan, with a figure a period."""

    position: int
    item: Item
    demand: Floats
    placed: Floats
    arrivals: Floats
    stock: Floats
    backlog: Floats
    lost: Floats
    short: Floats
    below_safety: Floats
    above_max: Floats
    waste: Floats
    cost: Floats
    prices: Floats | None
    orders: tuple[Order, ...]

    def rows(self) -> dict[str, Floats]:
        """The rows of the plan by title, without optional ones that are all zero."""
        rows = {"Demand": self.demand, "Order": self.placed}
        if not np.array_equal(self.placed, self.arrivals):
            rows["Arrives"] = self.arrivals
        rows["Closing stock"] = self.stock
        rare = {
            "Waiting demand": self.backlog, "Lost sales": self.lost, **self.shortcomings(), "Waste": self.waste,
            "Price": self.prices,
        }  # fmt: skip
        return rows | {title: row for title, row in rare.items() if row is not None and row.round(9).any()}

    def shortcomings(self) -> dict[str, Floats]:
        """What the plan fails to do, by title."""
        rows = {"Short": self.short, "Below safety stock": self.below_safety, "Above maximum": self.above_max}
        return {title: row for title, row in rows.items() if row.sum() > ROUNDING}


@dataclass(frozen=True)
class Headline:
    title: str
    value: float
    kind: Literal["money", "quantity", "share"]


@dataclass(frozen=True, eq=False)
class Report:
    scenario: Scenario
    plan: Plan
    audit: Audit
    verdict: str
    """How good the plan is known to be."""
    proven: bool = False
    satisfaction: float | None = None
    by_hand: bool = False
    whole: Scenario | None = None
    """The scenario with all its items, if `scenario` has only those that have a plan."""

    @classmethod
    def of_planned_items(cls, result: Result, own_orders: Mapping[str, Floats]) -> Self | None:
        """The items that have a plan, with the orders that were changed by hand. None if no item has."""
        if own_orders and (own := whole_own_plan(result.scenario, own_orders, result)):
            return cls.of_own_plan(result.scenario, own)
        if (part := result.planned_part) is None:
            return None
        is_changed = any(item.name in own_orders for item in part.scenario.items)
        own = whole_own_plan(part.scenario, own_orders, part) if is_changed else None
        report = cls.of_own_plan(part.scenario, own) if own else cls.of_result(part)
        return report if part is result else replace(report, whole=result.scenario)

    @classmethod
    def of_result(cls, result: Result) -> Self:
        if result.audit is None or (plan := result.plan) is None:
            raise InputError("There is no plan to export yet.")
        scenario, proven = result.scenario, result.status == Status.OPTIMAL
        if not proven:
            verdict = f"{gap_words(result) or 'not proven best'}.".capitalize()
        elif scenario.goals or scenario.fuzzy:
            verdict = f"Proven best for the scenario's {'goals' if scenario.goals else 'tolerances'}."
        else:
            rivals = "no plan that keeps the pinned orders" if scenario.has_pins else "no plan"
            better = "earns more" if result.revenue else "is cheaper"
            if result.audit.short + result.audit.outside_limits > ROUNDING:
                better = f"meets the demand and the stock limits better, and of those that do as well, none {better}"
            verdict = f"Proven best: {rivals} {better}."
        return cls(scenario, plan, result.audit, verdict, proven, result.satisfaction)

    @classmethod
    def of_own_plan(cls, scenario: Scenario, plan: Plan) -> Self:
        found = audit(scenario, plan)
        broken = "" if found.valid else f" It breaks a rule: {found.violations[0].message}"
        return cls(scenario, plan, found, f"Changed by hand, so not proven best.{broken}", by_hand=True)

    @property
    def omission(self) -> str:
        """A sentence that names the items without a plan. Empty if there are none."""
        planned = {item.name for item in self.scenario.items} if self.whole else ()
        missing = [item.name for item in self.whole.items if item.name not in planned] if self.whole else []
        verbs = "has no plan, and is" if len(missing) == 1 else "have no plan, and are"
        return f"{counted(len(missing), 'item')} {verbs} left out: {name_list(missing)}." if missing else ""

    def when(self, period: int) -> date | str:
        """A period's first day, or its title if there is no calendar."""
        calendar = self.scenario.calendar
        return calendar.first_day(period) if calendar else self.scenario.period_title(period)

    def when_in_words(self, period: int) -> str:
        """A period's title, with its year if it has one."""
        calendar = self.scenario.calendar
        if calendar and calendar.unit != "month":
            return date_text(calendar.first_day(period))
        return self.scenario.period_title(period)

    def failing_items(self) -> list[int]:
        """The positions of the items that run short or leave their stock limits, the worst first."""
        short, outside = self.audit.item_short, self.audit.item_outside_limits
        return [at for at in np.lexsort((-outside, -short)).tolist() if short[at] + outside[at] > ROUNDING]

    def headlines(self) -> list[Headline]:
        found = self.audit
        lines = [Headline("Total cost", found.cost, "money")]
        if any(item.market for item in self.scenario.items):
            lines += [Headline("Revenue", found.revenue, "money"), Headline("Profit", -found.net_cost, "money")]
        lines.append(Headline("Orders", found.orders, "quantity"))
        lines.append(Headline("Units ordered", float(sum(plan.orders.sum() for plan in self.plan)), "quantity"))
        if found.waste > ROUNDING:
            lines.append(Headline("Units wasted", found.waste, "quantity"))
        failings = {"Units short": found.short, "Outside limits": found.outside_limits}
        lines += [Headline(title, total, "quantity") for title, total in failings.items() if total > ROUNDING]
        if self.satisfaction is not None:
            lines.append(Headline("Satisfaction", self.satisfaction, "share"))
        return lines

    def costs(self) -> dict[str, float]:
        """The parts of the cost by title, without those that are zero."""
        return {COST_TITLES[part]: cost for part, cost in self.audit.costs.items() if cost > ROUNDING}

    def item(self, position: int) -> ItemFigures:
        return next(self._figures(position, position + 1))

    def items(self) -> Iterator[ItemFigures]:
        step = max(1, BATCH_CELLS // self.scenario.horizon)
        for first in range(0, len(self.plan), step):
            yield from self._figures(first, first + step)

    def orders(self) -> list[Order]:
        """All orders, sorted by when they are to be placed and then by supplier."""
        orders = [order for figures in self.items() for order in figures.orders]
        return sorted(orders, key=lambda order: (order.placed, order.supplier))

    def _figures(self, first: int, end: int) -> Iterator[ItemFigures]:
        plans, items = self.plan[first:end], self.scenario.items[first:end]
        traced = trace_items(self.scenario, first, plans)
        lots, cost = traced.lots, np.sum(list(traced.costs.values()), axis=0)
        orders: list[list[Order]] = [[] for _ in plans]
        columns = (lots.item, lots.supplier, lots.placed, lots.arrives, lots.quantity, traced.lot_costs)
        for row, index, placed, arrives, quantity, price in zip(*(column.tolist() for column in columns), strict=True):
            if index >= 0:
                supplier = items[row].suppliers[index]
                packs = round(quantity / supplier.pack_size, 6) if supplier.pack_size else None
                order = Order(items[row], supplier.name, placed, arrives, quantity, packs, price)
                orders[row].append(replace(order, status="placed") if supplier.placed and not placed else order)
        for row, (item, plan) in enumerate(zip(items, plans, strict=True)):
            yield ItemFigures(
                position=first + row,
                item=item,
                demand=traced.demand[row],
                placed=traced.releases[row],
                arrivals=traced.arrivals[row],
                stock=traced.shelf[row] + traced.back_room[row],
                backlog=traced.backlog[row],
                lost=traced.undelivered[row] - traced.short[row],
                short=traced.short[row],
                below_safety=traced.below_safety[row],
                above_max=traced.above_max[row],
                waste=traced.waste[row],
                cost=cost[row],
                prices=plan.prices,
                orders=tuple(orders[row]),
            )

"""What an audit reports."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.model import COST_PARTS, Cell, Floats, Ints
from lotwise.model.links import Link


@dataclass(frozen=True)
class Violation:
    """A broken rule, in a planner's words. It is the rule of the `item` at a position, or else of a `link`."""

    item: int | None
    period: int
    message: str
    cell: Cell
    """The input that states the rule."""
    link: Link | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkUse:
    """What a plan does with something that items share. Each kind of link has a subclass."""

    costs: Floats | None = None
    """What it costs on top of the items' own costs: a row for each of COST_PARTS, and a column a period."""


def shared_costs(uses: Iterable[LinkUse]) -> Floats:
    """The sum of some links' costs, by part and period. If they cost nothing, it is one column of zeros."""
    return sum((use.costs for use in uses if use.costs is not None), np.zeros((len(COST_PARTS), 1)))


@dataclass(frozen=True, eq=False)
class ResourceLoad(LinkUse):
    """Time taken in each period; `capacity` is infinite where there is no limit."""

    name: str
    capacity: Floats
    setup: Floats
    run: Floats


@dataclass(frozen=True, eq=False)
class Audit:
    """The price of a plan, and the rules that it breaks. The `item_` arrays have a row for each item."""

    violations: tuple[Violation, ...]
    item_costs: Floats
    """A column for each of COST_PARTS."""
    item_revenue: Floats
    item_orders: Ints
    item_waste: Floats
    item_shortfall: Floats
    """Demand less the orders that arrive, summed over the periods in which that is positive."""
    item_excess: Floats
    """The orders that arrive less demand, summed in the same way."""
    item_short: Floats
    item_outside_limits: Floats
    """The sums of the tables of these names in `Trace`."""
    links: Mapping[Link, LinkUse]
    """Every link of the scenario, in use or not."""

    @cached_property
    def shared_costs(self) -> Floats:
        """The costs that belong to no single item, by part and period."""
        return shared_costs(self.links.values())

    @property
    def loads(self) -> tuple[ResourceLoad, ...]:
        return tuple(use for use in self.links.values() if isinstance(use, ResourceLoad))

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def costs(self) -> Mapping[str, float]:
        totals = self.item_costs.sum(axis=0) + self.shared_costs.sum(axis=1)
        return dict(zip(COST_PARTS, totals.tolist(), strict=True))

    @property
    def cost(self) -> float:
        return float(self.item_costs.sum() + self.shared_costs.sum())

    @property
    def revenue(self) -> float:
        return float(self.item_revenue.sum())

    @property
    def net_cost(self) -> float:
        """Cost minus revenue: the plain objective."""
        return self.cost - self.revenue

    @property
    def orders(self) -> int:
        return int(self.item_orders.sum())

    @property
    def waste(self) -> float:
        return float(self.item_waste.sum())

    @property
    def short(self) -> float:
        return float(self.item_short.sum())

    @property
    def outside_limits(self) -> float:
        return float(self.item_outside_limits.sum())

    @property
    def shortfalls(self) -> tuple[float, float]:
        """What best effort minimises before the cost, in that order."""
        return self.short, self.outside_limits

    def shortfalls_of(self, rows: Sequence[int]) -> tuple[float, float]:
        short, outside = self._item_shortfalls
        return sum([short[row] for row in rows]), sum([outside[row] for row in rows])

    @cached_property
    def _item_shortfalls(self) -> tuple[list[float], list[float]]:
        return self.item_short.tolist(), self.item_outside_limits.tolist()

    def net_cost_of(self, rows: Iterable[int], links: Collection[Link]) -> float:
        """Cost minus revenue of an independent group: its items, and the links that tie them together."""
        shared = float(shared_costs(self.links[link] for link in links).sum()) if links else 0.0
        return sum([self._item_net_costs[row] for row in rows]) + shared

    @cached_property
    def _item_net_costs(self) -> list[float]:
        return (self.item_costs.sum(axis=1) - self.item_revenue).tolist()


@dataclass(frozen=True, eq=False)
class Lots:
    """The lots of a plan: opening stock, then the orders above 0, item by item in the order of their numbers."""

    item: Ints
    number: Ints
    supplier: Ints
    """The supplier's position in the item's list; -1 for opening stock."""
    placed: Ints
    """The period of the order; -1 for opening stock."""
    arrives: Ints
    age: Ints
    """Its age in the period of `arrives`: above 0 only for stock that was on hand before period 1."""
    turn: Ints
    """Its place among the lots that arrive together: that of its supplier, which an order on its way may name too."""
    on_shelf: Floats
    """How much of it skips the back room."""
    expires: Floats
    """The last usable period; infinite without a shelf life."""
    quantity: Floats


@dataclass(frozen=True, eq=False)
class LotStock:
    """A row for each lot and period, from the lot's arrival until it is gone. `lot` is a position in `Lots`."""

    lot: Ints
    period: Ints
    moved: Floats
    delivered: Floats
    expired: Floats
    shelf: Floats
    """The stock that pays holding cost: at the end of the period, after expiry and before decay."""
    back_room: Floats
    decayed: Floats


@dataclass(frozen=True, eq=False)
class Trace:
    """Where every unit of some items goes. Tables have a row an item and a column a period."""

    lots: Lots
    lot_costs: Floats
    """Ordering and purchase cost of each lot."""
    lot_stock: LotStock
    demand: Floats
    releases: Floats
    arrivals: Floats
    """What arrives from orders. Opening stock is in `lots`."""
    shelf: Floats
    back_room: Floats
    backlog: Floats
    undelivered: Floats
    """Each period's demand that is never delivered: lost sales, or a shortage where those are not allowed.

    Demand that waited at the start counts for the first period.
    """
    short: Floats
    """`undelivered`, for the items that have no cost for a lost sale."""
    missed: Floats
    """`short`, without the demand that waited at the start."""
    below_safety: Floats
    above_max: Floats
    waste: Floats
    revenue: Floats
    costs: Mapping[str, Floats]
    """A table for each of COST_PARTS."""
    violations: tuple[Violation, ...]

    @property
    def outside_limits(self) -> Floats:
        return self.below_safety + self.above_max

"""Something that is bought or made, kept, and delivered."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, get_args

from lotwise.model.curve import CURVE, FREE, Curve
from lotwise.model.errors import InputError
from lotwise.model.kinds import (
    FRACTION,
    LOWER_LIMITS,
    NAME,
    NUMBER,
    SERIES,
    SWITCH,
    UPPER_LIMITS,
    ByPeriod,
    Choice,
)
from lotwise.model.limits import PERIODS
from lotwise.model.market import Market
from lotwise.model.opening_lot import OpeningLot
from lotwise.model.record import ListOf, Nested, Record
from lotwise.model.series import Floats, Limits, Series, expand, largest, value_in
from lotwise.model.supplier import Supplier

Consumption = Literal["any", "fifo", "lifo", "fefo", "lefo"]


@dataclass(frozen=True, kw_only=True)
class BackRoom(Record):
    holding_cost: Annotated[Curve, CURVE] = FREE
    transfer_cost: Annotated[Curve, CURVE] = FREE


@dataclass(frozen=True, kw_only=True)
class Insertion(Record):
    fixed: Annotated[Series, SERIES] = 0
    unit: Annotated[Series, SERIES] = 0


class _OpeningStock(ListOf):
    """A bare number is short for one lot on hand that keeps."""

    def clean(self, value: object) -> tuple[Any, ...]:
        return super().clean(value if isinstance(value, list | tuple) else [{"quantity": NUMBER.clean(value)}])

    def write(self, value: Any) -> Any:
        lots = super().write(value)
        return lots[0]["quantity"] if len(lots) == 1 and len(lots[0]) == 1 else lots


class _Waiting(ListOf):
    """A bare number is short for demand of the period just past."""

    def clean(self, value: object) -> tuple[Any, ...]:
        return super().clean(value if isinstance(value, list | tuple) else [NUMBER.clean(value)])


@dataclass(frozen=True, kw_only=True)
class Item(Record):
    noun = "item"

    name: Annotated[str, NAME]
    demand: Annotated[Series | None, SERIES] = None
    market: Annotated[Market | None, Nested(Market)] = None
    holding_cost: Annotated[Curve, CURVE] = FREE
    holding_by_age: Annotated[tuple[Curve, ...], ListOf(CURVE)] = ()
    decay_by_age: Annotated[tuple[Series, ...], ListOf(ByPeriod(FRACTION))] = ()
    disposal_cost: Annotated[Series | None, SERIES] = None
    backlog_cost: Annotated[Curve | None, CURVE] = None
    backlog_by_delay: Annotated[tuple[Curve, ...], ListOf(CURVE)] = ()
    lost_sale_cost: Annotated[Series | None, SERIES] = None
    consumption: Annotated[Consumption, Choice(get_args(Consumption))] = "any"
    opening_stock: Annotated[tuple[OpeningLot, ...], _OpeningStock(Nested(OpeningLot))] = ()
    waiting: Annotated[tuple[float, ...], _Waiting(NUMBER, most=PERIODS)] = ()
    """Demand from before period 1 that is still to be delivered: that of the period just past comes first."""
    safety_stock: Annotated[Limits | None, LOWER_LIMITS] = None
    max_stock: Annotated[Limits | None, UPPER_LIMITS] = None
    back_room: Annotated[BackRoom | None, Nested(BackRoom)] = None
    insertion: Annotated[Insertion | None, Nested(Insertion)] = None
    whole_units: Annotated[bool, SWITCH] = False
    demand_tolerance: Annotated[Limits | None, ByPeriod(FRACTION, gaps=True)] = None
    suppliers: Annotated[tuple[Supplier, ...], ListOf(Nested(Supplier), may_be_empty=False, named=True)]

    @property
    def first_arrival(self) -> int:
        """The first period, from 0, in which an order can arrive. Safety stock counts from here."""
        return min(supplier.lead_time for supplier in self.suppliers)

    @cached_property
    def peak_demand(self) -> float:
        """The most that one period can take, as a measure of the item's size. 1 if there is no demand."""
        if self.market and self.market.segments:
            return sum([largest(segment.quantity) for segment in self.market.segments]) or 1.0
        return largest(self.market.max_demand if self.market else self.demand) or 1.0

    @property
    def curves(self) -> list[Curve]:
        """Every cost curve of the item and its suppliers."""
        room = (self.back_room.holding_cost, self.back_room.transfer_cost) if self.back_room else ()
        own = (self.holding_cost, self.backlog_cost, *self.holding_by_age, *self.backlog_by_delay, *room)
        return [curve for curve in own if curve] + [supplier.cost for supplier in self.suppliers]

    def safety_levels(self, horizon: int) -> Floats:
        """The least stock at the end of each period: 0 until an order can arrive."""
        levels = expand(self.safety_stock, horizon)
        levels[: self.first_arrival] = 0
        return levels

    def opening_arrivals(self, horizon: int) -> Floats:
        """How much opening stock arrives in each period."""
        arrivals = expand(None, horizon)
        for lot in self.opening_stock:
            arrivals[lot.arrives - 1] += lot.quantity
        return arrivals

    def supplier_of(self, lot: OpeningLot) -> int | None:
        """The position of the supplier that an order on its way names, if the item has one of that name."""
        return next((at for at, supplier in enumerate(self.suppliers) if supplier.name == lot.supplier), None)

    def decay_rate(self, arrives: int, period: int) -> float:
        """The share of a lot's stock that is lost at the end of a period. `arrives` may be negative."""
        rates = self.decay_by_age
        return value_in(rates[min(period - arrives, len(rates) - 1)], max(arrives, 0)) if rates else 0.0

    def longest_delay(self, horizon: int) -> int:
        """How many periods a delivery may be late."""
        if self.backlog_by_delay:
            return min(len(self.backlog_by_delay), horizon - 1)
        return 0 if self.backlog_cost is None else horizon - 1

    def check(self) -> None:
        if self.market is None:
            if self.demand is None:
                raise InputError('is missing. An item has a "demand" or a "market".', "demand")
        elif self.demand is not None:
            raise InputError('an item has a "demand" or a "market", not both.', "market")
        elif self.lost_sale_cost is not None:
            raise InputError("does not go with a market, where the price decides what is sold.", "lost_sale_cost")
        elif self.market.single_price and self.whole_units:
            problem = 'does not go with "single_price": one price seldom gives whole demand in every period.'
            raise InputError(problem, "whole_units")

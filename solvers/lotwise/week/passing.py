"""One item's lots and waiting demand through the periods that have passed."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from lotwise.model import Floats, Item, OpeningLot, Scenario, Supplier, expand, value_in
from lotwise.model.horizon import period_repeated
from lotwise.model.lot_dates import due_date, expiring_on, expiry_date, overdue_arrival
from lotwise.model.precision import NEGLIGIBLE
from lotwise.plan import Deliveries, ItemPlan, Transfers, lot_number
from lotwise.plan.inventory import Delivery, Inventory, Lot, opening_lots
from lotwise.plan.replay import ordered_lot


def order_as_lot(supplier: Supplier, placed: int, quantity: float) -> OpeningLot:
    """An order that is placed in a period, from 0, as a lot on its way."""
    life = int(value_in(supplier.shelf_life, placed)) or None
    return OpeningLot(
        quantity=quantity, arrives=placed + supplier.lead_time + 1, shelf_life=life, supplier=supplier.name
    )


@dataclass(slots=True)
class _Followed:
    lot: Lot
    stated: OpeningLot
    """As the old scenario has it, or would have it if the order were on its way."""
    comes: float
    """The period in which it is there, from 0. Infinite if it is late."""
    left: float = 0.0
    on_shelf: float = 0.0


class Passing:
    """It follows the plan's own deliveries where all went to plan, and otherwise serves demand as a shop would."""

    def __init__(
        self,
        scenario: Scenario,
        item: Item,
        plan: ItemPlan | None,
        orders: Floats,
        periods: int,
        arrived: Mapping[int, bool],
    ) -> None:
        """`arrived` says of each lot that was due, by its number, whether it came."""
        self._scenario, self._item, self._periods, self._arrived = scenario, item, periods, arrived
        self._lots = self._list_lots(orders, arrived)
        on_time = all(
            each.comes == each.stated.arrives - 1 or min(each.comes, each.stated.arrives - 1) >= periods
            for each in self._lots.values()
        )
        followed = plan and on_time and periods <= scenario.horizon and (plan.orders[:, :periods] == orders).all()
        self._plan = plan if followed else None
        demand = self._demand(plan)
        self._waits: dict[int, float] = defaultdict(float)
        sent, moved = self._as_planned(self._plan) if self._plan else (self._as_a_shop_would(demand), None)
        self.sold = sum([row[3] for row in sent])
        self.unserved = max(0.0, round(sum(demand) + sum(item.waiting) - self.sold - sum(self._waits.values()), 9))
        self.wasted = self._follow_lots(sent, moved)
        self._kept = [each for each in self._lots.values() if each.left > NEGLIGIBLE]

    def opening_stock(self, horizon: int) -> tuple[OpeningLot, ...]:
        return tuple([self._restated(each, horizon) for each in self._kept])

    def waiting(self) -> tuple[float, ...]:
        oldest = min(self._waits, default=self._periods)
        return tuple([_tidy(self._waits.get(due, 0)) for due in range(self._periods - 1, oldest - 1, -1)])

    def rest_of_plan(self) -> ItemPlan | None:
        if (plan := self._plan) is None or self._periods == self._scenario.horizon:
            return None
        periods, item = self._periods, self._item
        first_later = lot_number(item, 0, periods)
        number = np.arange(lot_number(item, 0, self._scenario.horizon)) - first_later + len(self._kept)
        number[:first_later] = -1
        number[[each.lot.number for each in self._kept]] = range(len(self._kept))
        sent, moved = plan.deliveries, plan.transfers
        rows = (sent.period >= periods) & (number[sent.lot] >= 0)
        deliveries = Deliveries(
            number[sent.lot[rows]], sent.period[rows] - periods, sent.for_period[rows] - periods, sent.quantity[rows]
        )
        if len(moved.lot):
            rows = (moved.period >= periods) & (number[moved.lot] >= 0)
            moved = Transfers(number[moved.lot[rows]], moved.period[rows] - periods, moved.quantity[rows])
        prices = None if plan.prices is None else plan.prices[periods:]
        return ItemPlan(plan.orders[:, periods:], plan.demand[periods:], deliveries, moved, prices)

    def _list_lots(self, orders: Floats, arrived: Mapping[int, bool]) -> dict[int, _Followed]:
        """By number, and listed as they arrive, since that breaks ties in the consumption order."""
        item, listed = self._item, []
        for lot in (lot for lots in opening_lots(item).values() for lot in lots):
            stated = item.opening_stock[lot.number]
            listed.append(_Followed(lot, stated, stated.arrives - 1))
        for index, placed in np.argwhere(orders).tolist():
            lot = ordered_lot(item, index, placed, float(orders[index, placed]))
            listed.append(_Followed(lot, order_as_lot(item.suppliers[index], placed, lot.quantity), lot.arrives))
        for each in listed:
            if (came := arrived.get(each.lot.number)) is False:
                each.comes = math.inf
            elif came and each.stated.overdue and each.comes >= self._periods:  # It came sooner than expected.
                each.comes = self._periods - 1
                each.lot = Lot.of(
                    item, each.lot.supplier, each.lot.number, self._periods - 1, each.lot.expires, each.lot.quantity
                )
        listed.sort(key=lambda each: (each.lot.arrives, each.lot.supplier, each.lot.number))
        return {each.lot.number: each for each in listed}

    def _demand(self, plan: ItemPlan | None) -> list[float]:
        horizon, unit = self._scenario.horizon, self._scenario.period_unit
        demand = plan.demand if plan else expand(self._item.demand, horizon)
        return [float(demand[period_repeated(period, horizon, unit)]) for period in range(self._periods)]

    def _as_planned(self, plan: ItemPlan) -> tuple[list[Delivery], list[tuple[int, int, float]]]:
        periods, sent, moved = self._periods, plan.deliveries, plan.transfers
        rows = np.flatnonzero(sent.for_period < periods)
        columns = (sent.lot, sent.period, sent.for_period, sent.quantity)
        delivered: list[Delivery] = []
        for row in zip(*(column[rows].tolist() for column in columns), strict=True):
            if row[1] < periods:
                delivered.append(row)
            elif row[3] > 0:
                self._waits[row[2]] += row[3]
        transfers = zip(moved.lot.tolist(), moved.period.tolist(), moved.quantity.tolist(), strict=True)
        return delivered, [row for row in transfers if row[1] < periods]

    def _as_a_shop_would(self, demand: list[float]) -> list[Delivery]:
        item, rows = self._item, list[Delivery]()
        inventory, longest_delay = Inventory(item), item.longest_delay(len(item.waiting) + self._periods + 2)
        for period, due in enumerate(demand):
            for each in self._lots.values():
                if each.comes == period:
                    inventory.receive(each.lot)
            inventory.deliver(period, due, rows)
            inventory.give_up(before=period + 1 - longest_delay)
            inventory.decay(period)
        self._waits.update(inventory.waiting)
        return rows

    def _follow_lots(self, sent: list[Delivery], moved: list[tuple[int, int, float]] | None) -> float:
        """Finds what is left of each lot, and returns the waste. Without `moved`, stock is shelved as it is sold."""
        taken, shelved = defaultdict[tuple[int, int], float](float), defaultdict[tuple[int, int], float](float)
        for number, period, _, quantity in sent:
            taken[number, period] += quantity
        for number, period, quantity in moved or ():
            shelved[number, period] += quantity
        waste = 0.0
        for number, each in self._lots.items():
            left, shelf = each.lot.quantity, each.stated.on_shelf
            for period in range(int(min(each.comes, self._periods)), self._periods):
                left -= taken[number, period]
                shelf = max(0.0, shelf + shelved[number, period] - taken[number, period])
                lost = 1.0 if period >= each.lot.expires else self._item.decay_rate(each.lot.arrives, period)
                waste += left * lost
                left, shelf = left * (1 - lost), shelf * (1 - lost)
            each.left, each.on_shelf = left, min(shelf, left) if self._item.back_room else 0
        return max(0.0, round(waste, 9))

    def _restated(self, each: _Followed, horizon: int) -> OpeningLot:
        periods, stated, calendar = self._periods, each.stated, self._scenario.calendar
        if each.comes < periods or self._arrived.get(each.lot.number):
            return OpeningLot(
                quantity=_tidy(each.left),
                shelf_life=stated.shelf_life and int(each.lot.expires) - periods + 1,
                expiry=stated.expiry,
                age=periods - each.lot.arrives,
                on_shelf=_tidy(each.on_shelf),
            )
        if each.comes < math.inf:
            arrives = min(stated.arrives - periods, horizon)
            return replace(stated, quantity=_tidy(each.left), arrives=arrives, on_order=stated.supplier is None)
        late = replace(
            stated, arrives=overdue_arrival(horizon), overdue=True, due=due_date(calendar, stated) if calendar else None
        )
        if calendar and stated.expiry and stated.expiry == expiry_date(calendar, stated):
            moved = replace(calendar, start=calendar.first_day(periods))
            return expiring_on(moved, late, max(stated.expiry, moved.first_day(late.arrives - 1)))
        return late


def _tidy(quantity: float) -> float:
    """Without the noise of subtraction, but exact enough for what is left of a plan to stay valid."""
    rounded = round(quantity, 10)
    return int(rounded) if rounded == int(rounded) else rounded

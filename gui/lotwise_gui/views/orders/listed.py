"""The orders of a plan together with those on their way, each with its state. No Qt."""

from dataclasses import replace
from enum import IntEnum

import numpy as np

from lotwise.model import Ints, OpeningLot, Scenario, clock
from lotwise.week.placing import is_overdue, open_orders
from lotwise_gui.views.plan_summary import OrderArrays, PlanSummary


class OrderStage(IntEnum):
    OVERDUE = 0
    ON_ITS_WAY = 1
    PLACED = 2
    PROPOSED = 3

    @property
    def words(self) -> str:
        return self.name.replace("_", " ").capitalize()


class ListedOrders:
    """Orders on their way come first, as placed in period -1. Positions are those of the whole scenario."""

    def __init__(self, summary: PlanSummary, scenario: Scenario, only_item: int | None) -> None:
        """`summary` may be of only some items of `scenario`: those that have a plan."""
        self.scenario, planned = scenario, summary.orders
        if summary.scenario is not scenario:
            position_of = {item.name: position for position, item in enumerate(scenario.items)}
            positions = np.array([position_of[item.name] for item in summary.scenario.items])
            planned = replace(planned, item=positions[planned.item])
        keys = [key for key in open_orders(scenario) if only_item in (None, key[0])]
        self.lots = [scenario.items[position].opening_stock[number] for position, number in keys]
        columns = zip(vars(_as_orders(keys, self.lots)).values(), vars(planned).values(), strict=True)
        self.orders = OrderArrays(*map(np.concatenate, columns)) if keys else planned

        suppliers = [supplier for item in scenario.items for supplier in item.suppliers]
        first = np.cumsum([0, *(len(item.suppliers) for item in scenario.items)])
        source = first[planned.item] + planned.supplier
        self.supplier_names = [supplier.name for supplier in suppliers] + [lot.supplier or "" for lot in self.lots]
        self.source: Ints = np.concatenate((len(suppliers) + np.arange(len(keys)), source))
        """The position of each order's supplier in `supplier_names`."""

        calendar, today = scenario.calendar, clock.today()
        late = np.array([is_overdue(calendar, lot, today) for lot in self.lots], dtype=bool)
        sent = np.array([supplier.placed for supplier in suppliers])[source] & (planned.placed == 0)
        self.states: Ints = np.concatenate(
            (
                np.where(late, OrderStage.OVERDUE, OrderStage.ON_ITS_WAY),
                np.where(sent, OrderStage.PLACED, OrderStage.PROPOSED),
            )
        )

    def lot(self, order: int) -> OpeningLot | None:
        return self.lots[order] if order < len(self.lots) else None


def _as_orders(keys: list[tuple[int, int]], lots: list[OpeningLot]) -> OrderArrays:
    item, number = np.array(keys, dtype=np.int64).reshape(-1, 2).T
    return OrderArrays(
        item=item,
        supplier=np.full(len(lots), -1),
        number=number,
        placed=np.full(len(lots), -1),
        arrives=np.array([-1 if lot.overdue else lot.arrives - 1 for lot in lots], dtype=np.int64),
        expires=np.array([lot.expires for lot in lots], dtype=float),
        quantity=np.array([lot.quantity for lot in lots], dtype=float),
        cost=np.zeros(len(lots)),
    )

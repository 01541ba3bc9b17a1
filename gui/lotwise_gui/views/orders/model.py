"""The orders as a table. Sorting and searching work on arrays, so that a million rows stay quick."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from lotwise.model import Floats, InputError, Ints, value_in
from lotwise.model.lot_dates import due_date, expiry_date
from lotwise_gui.formatting import counted, money, number, with_cents
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.orders.days import day_text, start_text
from lotwise_gui.views.orders.listed import ListedOrders, OrderStage
from lotwise_gui.views.report_table import ReportColumn, ReportModel
from lotwise_gui.widgets.table_parts import CENTRE, LEFT, Data, Index

_STATE_INKS = (Role.ERROR, Role.ACCENT, Role.GOOD, Role.MUTED)


@dataclass(frozen=True, kw_only=True)
class OrderListColumn(ReportColumn[int]):
    sort_keys: Callable[[], Floats | Ints]


class OrderList:
    def __init__(self, listed: ListedOrders) -> None:
        self._listed = listed
        self._orders, self._scenario = orders, scenario = listed.orders, listed.scenario
        unit = "" if scenario.has_labels else f" {scenario.period_unit}"
        place, arrives = ("Place on", "Due") if scenario.start else (f"Place in{unit}", f"Arrives in{unit}")
        use_by = OrderListColumn(f"Use by{unit}", self._use_by, CENTRE, sort_keys=lambda: orders.expires)
        self.columns = [
            OrderListColumn(place, self._placed, CENTRE, sort_keys=lambda: orders.placed),
            OrderListColumn("Item", lambda k: scenario.items[orders.item[k]].name, LEFT, sort_keys=self._item_ranks),
            OrderListColumn("Supplier", self._supplier_name, LEFT, sort_keys=self._supplier_ranks),
            OrderListColumn("Quantity", lambda k: number(orders.quantity[k]), sort_keys=lambda: orders.quantity),
            OrderListColumn("Cost", self._cost, sort_keys=lambda: orders.cost),
            OrderListColumn(arrives, self._due, CENTRE, sort_keys=lambda: orders.arrives),
            *([use_by] if np.isfinite(orders.expires).any() else []),
            OrderListColumn("State", self._state, LEFT, sort_keys=lambda: listed.states),
        ]

    @cached_property
    def item_names(self) -> list[str]:
        return [item.name.casefold() for item in self._scenario.items]

    @cached_property
    def supplier_names(self) -> list[str]:
        return [name.casefold() for name in self._listed.supplier_names]

    def matching(self, words: str, periods: range | None, state: OrderStage | None) -> Ints:
        placed = self._orders.placed
        found = (placed >= periods.start) & (placed < periods.stop) if periods else np.ones(len(placed), dtype=bool)
        if state is not None:
            found &= self._listed.states == state
        for word in words.casefold().split():
            in_item = np.array([word in name for name in self.item_names])
            in_supplier = np.array([word in name for name in self.supplier_names])
            found &= in_item[self._orders.item] | in_supplier[self._listed.source]
        return np.flatnonzero(found)

    def _period(self, period: int) -> str:
        if period < 0 or self._scenario.start:
            return start_text(self._scenario, period)
        return self._scenario.period_label(period) if period < self._scenario.horizon else "after the end"

    def _placed(self, order: int) -> str:
        return "" if self._listed.lot(order) else self._period(int(self._orders.placed[order]))

    def _due(self, order: int) -> str:
        if (calendar := self._scenario.calendar) and (lot := self._listed.lot(order)):
            return day_text(self._scenario, due_date(calendar, lot))
        return self._period(int(self._orders.arrives[order]))

    def _use_by(self, order: int) -> str:
        expires, calendar, lot = self._orders.expires[order], self._scenario.calendar, self._listed.lot(order)
        if not np.isfinite(expires):
            return ""
        if calendar is None:
            return self._period(int(expires))
        try:
            return day_text(self._scenario, (lot and expiry_date(calendar, lot)) or calendar.last_day(int(expires)))
        except InputError:  # A shelf life may outlast the calendar.
            return ""

    def _cost(self, order: int) -> str:
        return "" if self._listed.lot(order) else with_cents(self._orders.cost[order])

    def _supplier_name(self, order: int) -> str:
        return self._listed.supplier_names[self._listed.source[order]]

    def _state(self, order: int) -> str:
        if (state := OrderStage(self._listed.states[order])) == OrderStage.PROPOSED:
            supplier = self._scenario.items[int(self._orders.item[order])].suppliers[int(self._orders.supplier[order])]
            if value_in(supplier.pinned, self._orders.placed[order], -1) >= 0:
                return "Pinned"
        return state.words

    def _item_ranks(self) -> Ints:
        return self._ranks(self.item_names)[self._orders.item]

    def _supplier_ranks(self) -> Ints:
        return self._ranks(self.supplier_names)[self._listed.source]

    @staticmethod
    def _ranks(names: list[str]) -> Ints:
        rank = {name: position for position, name in enumerate(sorted(set(names)))}
        return np.array([rank[name] for name in names])


def _stable_order(keys: Floats | Ints) -> Ints:
    """Returns the indices of a stable sort. Small integers, as in most columns, are sorted in linear time."""
    if len(keys) and np.abs(keys).max() < 2**15 and ((small := keys.astype(np.int16)) == keys).all():
        return np.argsort(small, kind="stable")
    return np.argsort(keys, kind="stable")


class OrdersModel(ReportModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: Ints = np.zeros(0, dtype=np.int64)
        """For each row, this has the index of the order that it shows."""
        self._found = self.rows
        self._table: OrderList | None = None
        self._words, self._sorted_by, self._descending = "", 0, False
        self._periods: range | None = None
        self._state: OrderStage | None = None
        self.listed: ListedOrders | None = None

    def show_orders(self, listed: ListedOrders) -> None:
        self.listed, self._table = listed, OrderList(listed)
        self._arrange()

    def narrow_to(self, words: str, periods: range | None, state: OrderStage | None) -> None:
        self._words, self._periods, self._state = words, periods, state
        self._arrange()

    def totals(self) -> str:
        """Adds up the plan's orders in the list. Those on their way are paid for, so they stand apart."""
        if self.listed is None:
            return ""
        orders, known = self.listed.orders, len(self.listed.lots)
        rows, coming = self.rows[self.rows >= known], self.rows[self.rows < known]
        if len(coming) and not len(rows):
            return f"On order: {counted(len(coming), 'order')}, {number(orders.quantity[coming].sum())} units"
        planned = len(orders.item) - known
        count = (f"{number(len(rows))} of " if len(rows) < planned else "") + counted(planned, "order")
        units, cost = number(orders.quantity[rows].sum()), money(orders.cost[rows].sum())
        besides = f"; {number(len(coming))} on order" if len(coming) else ""
        return f"Total: {count}, {units} units, {cost} for ordering and purchase{besides}"

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        if role == Data.ForegroundRole and self.listed and index.column() == len(self.columns) - 1:
            return colour(_STATE_INKS[self.listed.states[self.rows[index.row()]]])
        return super().data(index, role)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Sorts the rows without resetting the model, which would make the view measure every row again."""
        wanted = (column, order == Qt.SortOrder.DescendingOrder)
        if wanted != (self._sorted_by, self._descending):
            self._sorted_by, self._descending = wanted
            if self._table and len(self.rows):
                self.rows = self._sorted(self._table)
                self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, len(self.columns) - 1))

    def _arrange(self) -> None:
        if self._table:
            self._found = self._table.matching(self._words, self._periods, self._state)
            self.show_rows(self._sorted(self._table), self._table.columns)

    def _sorted(self, table: OrderList) -> Ints:
        keys = table.columns[min(self._sorted_by, len(table.columns) - 1)].sort_keys()[self._found]
        return self._found[_stable_order(-keys if self._descending else keys)]

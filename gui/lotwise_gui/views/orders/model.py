"""The orders as a table. Sorting and searching work on arrays, so that a million rows stay quick."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt

from lotwise.model import Floats, Ints, Supplier, value_in
from lotwise_gui.formatting import number, with_cents
from lotwise_gui.views.plan_summary import PlanSummary
from lotwise_gui.views.report_table import ReportColumn, ReportModel
from lotwise_gui.widgets.table_parts import CENTRE, LEFT


@dataclass(frozen=True, kw_only=True)
class OrderListColumn(ReportColumn[int]):
    sort_keys: Callable[[], Floats | Ints]


class OrderList:
    def __init__(self, summary: PlanSummary) -> None:
        self._orders, self._scenario = orders, scenario = summary.orders, summary.scenario
        unit = "" if isinstance(scenario.periods, tuple) else f" {scenario.period_unit}"
        self.columns = [
            self._period_column(f"Place in{unit}", orders.placed),
            OrderListColumn("Item", lambda k: scenario.items[orders.item[k]].name, LEFT, sort_keys=self._item_ranks),
            OrderListColumn("Supplier", lambda k: self._supplier(k).name, LEFT, sort_keys=self._supplier_ranks),
            OrderListColumn("Quantity", lambda k: number(orders.quantity[k]), sort_keys=lambda: orders.quantity),
            OrderListColumn("Cost", lambda k: with_cents(orders.cost[k]), sort_keys=lambda: orders.cost),
            self._period_column(f"Arrives in{unit}", orders.arrives),
            *([self._period_column(f"Use by{unit}", orders.expires)] if np.isfinite(orders.expires).any() else []),
            OrderListColumn("", self._pin_text, LEFT, sort_keys=lambda: orders.placed),
        ]

    @cached_property
    def item_names(self) -> list[str]:
        return [item.name.casefold() for item in self._scenario.items]

    @cached_property
    def supplier_names(self) -> list[str]:
        return [supplier.name.casefold() for item in self._scenario.items for supplier in item.suppliers]

    @cached_property
    def source(self) -> Ints:
        """Returns the position of each order's supplier in `supplier_names`."""
        first = np.cumsum([0, *(len(item.suppliers) for item in self._scenario.items)])
        return np.asarray(first[self._orders.item] + self._orders.supplier)

    def matching(self, words: str, periods: range | None) -> Ints:
        placed = self._orders.placed
        found = (placed >= periods.start) & (placed < periods.stop) if periods else np.ones(len(placed), dtype=bool)
        for word in words.casefold().split():
            in_item = np.array([word in name for name in self.item_names])
            in_supplier = np.array([word in name for name in self.supplier_names])
            found &= in_item[self._orders.item] | in_supplier[self.source]
        return np.flatnonzero(found)

    def _period_column(self, title: str, periods: Floats | Ints) -> OrderListColumn:
        def text(order: int) -> str:
            if periods[order] < self._scenario.horizon:
                return self._scenario.period_label(int(periods[order]))
            return "after the end" if np.isfinite(periods[order]) else ""

        return OrderListColumn(title, text, CENTRE, sort_keys=lambda: periods)

    def _supplier(self, order: int) -> Supplier:
        return self._scenario.items[int(self._orders.item[order])].suppliers[int(self._orders.supplier[order])]

    def _pin_text(self, order: int) -> str:
        return "Pinned" if value_in(self._supplier(order).pinned, self._orders.placed[order], -1) >= 0 else ""

    def _item_ranks(self) -> Ints:
        return self._ranks(self.item_names)[self._orders.item]

    def _supplier_ranks(self) -> Ints:
        return self._ranks(self.supplier_names)[self.source]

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

    def show_summary(self, summary: PlanSummary) -> None:
        self._table = OrderList(summary)
        self._arrange()

    def search(self, words: str) -> None:
        self._words = words
        self._arrange()

    def narrow_to(self, periods: range | None) -> None:
        self._periods = periods
        self._arrange()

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
            self._found = self._table.matching(self._words, self._periods)
            self.show_rows(self._sorted(self._table), self._table.columns)

    def _sorted(self, table: OrderList) -> Ints:
        keys = table.columns[min(self._sorted_by, len(table.columns) - 1)].sort_keys()[self._found]
        return self._found[_stable_order(-keys if self._descending else keys)]

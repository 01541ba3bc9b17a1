"""The Orders tab: what to place, when and with whom."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QLineEdit

from lotwise.files.reports.report import Order
from lotwise_gui.document import Document, Selection
from lotwise_gui.formatting import counted, money, number
from lotwise_gui.views.orders.model import OrdersModel
from lotwise_gui.views.orders.span_box import SpanBox
from lotwise_gui.views.plan_summary import PlanSummary
from lotwise_gui.views.report_table import ReportTable
from lotwise_gui.views.summary_view import SummaryView
from lotwise_gui.widgets.controls import STRETCH, row, text_button
from lotwise_gui.widgets.plain_text import label


class OrdersView(SummaryView):
    order_opened = Signal()
    export_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.model = OrdersModel()
        self.table = ReportTable("Orders", self.model)
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self.table.clearSelection)
        self.table.activated.connect(self._open)
        self.table.doubleClicked.connect(self._open)
        self.search = QLineEdit(placeholderText="Search item or supplier", clearButtonEnabled=True)
        self.search.setFixedWidth(190)
        self.search.textChanged.connect(self.model.search)
        self.totals = label(style="heading")
        self.span = SpanBox()
        self.span.currentIndexChanged.connect(lambda: self.model.narrow_to(self.span.periods))
        self.export = text_button("Export this list…", self.export_requested.emit, "link", "export")
        self.model.modelReset.connect(self._add_totals)
        document.opened.connect(self._list_everything)
        self._listed: PlanSummary | None = None
        self.strip.addWidget(self.span)
        self.strip.addSpacing(6)
        self.strip.addWidget(self.caption, 1)
        self.strip.addWidget(self.search)
        self.add_tool("duplicate", "Copy the selected rows, or all of them, for Excel", self.table.copy)
        self.body.addWidget(self.table, 1)
        self.body.addLayout(row(self.totals, STRETCH, self.export, margins=(12, 4, 8, 4)))

    def show_summary(self, summary: PlanSummary) -> None:
        if summary is not self._listed:
            self._listed = summary
            self.model.show_summary(summary)
            self.span.offer(summary.scenario)
            self.table.fit_columns()
        advice = "Double-click to open." if len(summary.orders.item) else "The plan needs no orders."
        self.caption.setText(self.whose_plan() + advice)

    def order_filter(self) -> Callable[[Order], bool] | None:
        """Returns a test for whether an order is listed, or None if all are."""
        periods, words, only = self.span.periods, self.search.text().casefold().split(), self._only_item()

        def is_listed(order: Order) -> bool:
            names = f"{order.item.name} {order.supplier}".casefold()
            in_span = periods is None or order.placed in periods
            return in_span and only in (None, order.item.name) and all(word in names for word in words)

        return is_listed if periods or words or only else None

    def narrowed_to(self) -> str:
        """Says in words what the list is narrowed to."""
        span = self.span.currentText() if self.span.periods else ""
        return ", ".join(part for part in (span, self._only_item(), self.search.text().strip()) if part)

    def _only_item(self) -> str | None:
        return self.document.item.name if self.one_item and len(self.document.scenario.items) > 1 else None

    def _list_everything(self) -> None:
        self.search.clear()
        self.span.setCurrentIndex(0)

    def _add_totals(self) -> None:
        if self._listed:
            orders, rows = self._listed.orders, self.model.rows
            part = f"{number(len(rows))} of " if len(rows) < len(orders.item) else ""
            count = part + counted(len(orders.item), "order")
            units, cost = number(orders.quantity[rows].sum()), money(orders.cost[rows].sum())
            self.totals.setText(f"Total: {count}, {units} units, {cost} for ordering and purchase")

    def _open(self, index: QModelIndex) -> None:
        if self._listed is None or not index.isValid() or not self.isVisible():
            return
        orders, order = self._listed.orders, self.model.rows[index.row()]
        name, items = self._listed.scenario.items[orders.item[order]].name, self.document.scenario.items
        if (position := next((k for k, item in enumerate(items) if item.name == name), None)) is not None:
            self.document.go_to(item=position)
            if not self.document.stale:
                self.document.select(Selection(int(orders.placed[order]), int(orders.number[order])))
            self.order_opened.emit()

"""The Orders tab: what to place, when and with whom, and what is on its way."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit

from lotwise.files.reports.report import Order
from lotwise.model import Ints
from lotwise.plan import lot_number
from lotwise_gui import theme
from lotwise_gui.document import Document, Selection
from lotwise_gui.document.shown_plan import shown_part
from lotwise_gui.formatting import counted
from lotwise_gui.views.orders.buttons import OrderButtons, PickedOrders
from lotwise_gui.views.orders.changes import OrderChangesTable
from lotwise_gui.views.orders.commands import OrderCommands
from lotwise_gui.views.orders.listed import ListedOrders, OrderStage
from lotwise_gui.views.orders.model import OrdersModel
from lotwise_gui.views.orders.span_box import SpanBox
from lotwise_gui.views.plan_summary import PlanSummary
from lotwise_gui.views.report_table import ReportTable
from lotwise_gui.views.summary_view import SummaryView
from lotwise_gui.widgets.controls import STRETCH, row, text_button
from lotwise_gui.widgets.plain_text import ElidedLabel

STATES = (None, OrderStage.PROPOSED, OrderStage.PLACED, OrderStage.ON_ITS_WAY, OrderStage.OVERDUE)
CHANGED = len(STATES)  # The place of the changes in the box of states.


class OrdersView(SummaryView):
    order_opened = Signal()
    export_requested = Signal()

    def __init__(self, document: Document, orders: OrderCommands) -> None:
        super().__init__(document)
        self._orders, self.model = orders, OrdersModel()
        self._shown: PlanSummary | None = None
        self.table, self.changes = ReportTable("Orders", self.model, (1, 2), "On its way"), OrderChangesTable(document)
        self.table.setWordWrap(False)
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.search = QLineEdit(placeholderText="Search item or supplier", clearButtonEnabled=True)
        self.search.setFixedWidth(170)
        self.span, self.state = SpanBox(), QComboBox()
        self.state.setAccessibleName("Which orders")
        self.state.addItems([state.words if state is not None else "Any state" for state in STATES])
        self.totals = ElidedLabel(style="heading")
        self.export = text_button("Export this list…", self.export_requested.emit, "link", "export")
        self.place = text_button("", orders.place, "primary")
        self.export_now = text_button("", orders.export_requested.emit, icon="export")
        self.buttons = OrderButtons(document, orders, self.table)
        self._lay_out()

        self.table.horizontalHeader().sortIndicatorChanged.connect(self.table.clearSelection)
        self.table.selectionModel().selectionChanged.connect(self._offer_buttons)
        for table, run in ((self.table, self._open), (self.changes, self._open_change)):
            table.activated.connect(run)
            table.doubleClicked.connect(run)
        for signal in (self.search.textChanged, self.span.currentIndexChanged, self.state.currentIndexChanged):
            signal.connect(self._narrow)
        self.changes.listed.connect(self._describe)
        document.opened.connect(self._list_everything)

    def _lay_out(self) -> None:
        self.strip.addWidget(self.span)
        self.strip.addWidget(self.state)
        self.strip.addSpacing(6)
        self.strip.addWidget(self.caption, 1)
        self.strip.addWidget(self.search)
        tip = "Copy the selected rows, or all of them, for Excel"
        self.add_tool("duplicate", tip, lambda: (self.changes if self._lists_changes else self.table).copy())
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.changes, 1)
        self.changes.hide()
        self.body.addLayout(totals := row(self.totals, self.export, margins=(12, 4, 8, 2)))
        totals.setStretch(0, 1)
        self.body.addLayout(row(self.place, self.export_now, STRETCH, self.buttons, margins=(12, 2, 12, 8)))

    def show_summary(self, summary: PlanSummary) -> None:
        document, is_new = self.document, summary is not self._shown
        if is_new:
            self._shown, result = summary, document.result
            is_of_result = (part := shown_part(result)) and part.scenario is summary.scenario
            whole = result.scenario if result and is_of_result else summary.scenario
            only = document.shown.position if self.one_item and document.shown else None
            self.model.show_orders(ListedOrders(summary, whole, only))
            self.span.offer(whole)
        if document.entry.earlier_orders is None:
            self.state.removeItem(CHANGED)
        elif self.state.count() == CHANGED:
            self.state.addItem("Changed")
        if is_new:
            self.table.fit_columns()
        self._describe()

    def show_changes(self) -> None:
        self._list_everything()
        self.scope.buttons[0].click()
        if self.state.count() == CHANGED:
            self.state.addItem("Changed")
        self.state.setCurrentIndex(CHANGED)

    def order_filter(self) -> Callable[[Order], bool] | None:
        """Returns a test for whether an order is listed, or None if all are."""
        periods, words, only = self.span.periods, self.search.text().casefold().split(), self._only_item()
        state = self._chosen_state

        def is_listed(order: Order) -> bool:
            names = f"{order.item.name} {order.supplier}".casefold()
            in_span = periods is None or order.placed in periods
            in_state = state in (None, OrderStage[order.status.upper()])
            return in_span and in_state and only in (None, order.item.name) and all(word in names for word in words)

        return is_listed if periods or words or only or state is not None else None

    def narrowed_to(self) -> str:
        """Says in words what the list is narrowed to."""
        span = self.span.currentText() if self.span.periods else ""
        state = "" if self._chosen_state is None else self._chosen_state.words.lower()
        return ", ".join(part for part in (span, self._only_item(), self.search.text().strip(), state) if part)

    @property
    def _lists_changes(self) -> bool:
        return self.state.currentIndex() == CHANGED

    @property
    def _chosen_state(self) -> OrderStage | None:
        return None if self._lists_changes else STATES[self.state.currentIndex()]

    def _only_item(self) -> str | None:
        return self.document.item.name if self.one_item and len(self.document.scenario.items) > 1 else None

    def _list_everything(self) -> None:
        self.search.clear()
        self.span.setCurrentIndex(0)
        self.state.setCurrentIndex(0)

    def _narrow(self) -> None:
        self.model.narrow_to(self.search.text(), self.span.periods, self._chosen_state)
        self._describe()

    def _describe(self) -> None:
        document, listed, changed = self.document, self.model.listed, self._lists_changes
        for widget in (self.table, self.export, self.span):
            widget.setVisible(not changed)
        self.changes.setVisible(changed)
        if changed:
            self.changes.refresh(self.search.text(), document.item_position if self._only_item() else None)
        self.totals.setText(self.changes.summary if changed else self.model.totals())
        advice = "Double-click to open." if listed and len(listed.states) else "The plan needs no orders."
        self.caption.setText(self.whose_plan() + advice)
        proposed, placed = len(self._orders.proposals()), self._orders.placed_count()
        self.place.setText(f"Place {counted(proposed, 'Order')}")
        self.place.setVisible(proposed > 0)
        theme.set_kind(self.place, "" if self._orders.is_behind else "primary")
        self.export_now.setText(f"Export This {document.scenario.period_unit.title()}'s Orders…")
        self.export_now.setVisible(bool(proposed or placed))
        self._offer_buttons()

    def _offer_buttons(self) -> None:
        listed, picked = self.model.listed, PickedOrders()
        if listed and listed.scenario is self.document.scenario and self.document.plans and not self._lists_changes:
            orders, rows = listed.orders, self.model.rows[self.table.selected_rows()]
            states, is_now = listed.states[rows], orders.placed[rows] == 0
            keys = partial(_pairs, orders.item)
            picked = PickedOrders(
                proposed=keys(orders.supplier, rows[is_now & (states == OrderStage.PROPOSED)]),
                placed=keys(orders.supplier, rows[states == OrderStage.PLACED]),
                on_order=keys(orders.number, rows[states <= OrderStage.ON_ITS_WAY]),
            )
        self.buttons.offer(picked)

    def _open(self, index: QModelIndex) -> None:
        if (listed := self.model.listed) is None or not index.isValid() or not self.isVisible():
            return
        orders, order = listed.orders, self.model.rows[index.row()]
        name, items = listed.scenario.items[orders.item[order]].name, self.document.scenario.items
        if (position := next((k for k, item in enumerate(items) if item.name == name), None)) is not None:
            self.document.go_to(item=position)
            if not self.document.stale:
                period = lot.arrives - 1 if (lot := listed.lot(order)) else int(orders.placed[order])
                self.document.select(Selection(period, int(orders.number[order])))
            self.order_opened.emit()

    def _open_change(self, index: QModelIndex) -> None:
        if index.isValid() and self.isVisible():
            change = self.changes.changes.rows[index.row()]
            self.document.go_to(item=change.item)
            lot = lot_number(self.document.item, change.supplier, change.period) if change.quantity else None
            self.document.select(Selection(max(0, change.period), lot))
            self.order_opened.emit()


def _pairs(firsts: Ints, seconds: Ints, rows: Ints) -> list[tuple[int, int]]:
    return list(zip(firsts[rows].tolist(), seconds[rows].tolist(), strict=True))

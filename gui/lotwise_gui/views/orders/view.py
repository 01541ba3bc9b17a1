"""The Orders tab: what to place, when and with whom."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QLineEdit

from lotwise_gui.document import Document, Selection
from lotwise_gui.formatting import counted, money, number
from lotwise_gui.plain_text import label
from lotwise_gui.views.books import Books
from lotwise_gui.views.books_view import BooksView
from lotwise_gui.views.orders.model import OrdersModel
from lotwise_gui.views.tables import ReportTable


class OrdersView(BooksView):
    order_opened = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.model = OrdersModel()
        self.table = ReportTable("Orders", self.model)
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.table.activated.connect(self._open)
        self.table.doubleClicked.connect(self._open)
        self.search = QLineEdit()
        self.search.setPlaceholderText("Search item or supplier")
        self.search.setClearButtonEnabled(True)
        self.search.setFixedWidth(190)
        self.search.textChanged.connect(self.model.search)
        self.totals = label(style="heading")
        self.totals.setContentsMargins(12, 7, 12, 7)
        self.model.modelReset.connect(self._add_totals)
        self._listed: Books | None = None
        self.strip.addWidget(self.caption, 1)
        self.strip.addWidget(self.search)
        self.add_tool("duplicate", "Copy the selected rows, or all of them, for Excel", self.table.copy)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.totals)

    def show_books(self, books: Books) -> None:
        if books is not self._listed:
            self._listed = books
            self.model.show_books(books)
            self.table.fit_columns()
        advice = (
            "Double-click an order to see it on the chart." if len(books.orders.item) else "The plan needs no orders."
        )
        self.caption.setText(self.whose_plan() + advice)

    def follow_selection(self) -> None:
        """The list spans items, and a selection does not."""

    def _add_totals(self) -> None:
        if self._listed:
            orders, rows = self._listed.orders, self.model.rows
            count = counted(len(rows), "order") + (
                f" of {number(len(orders.item))}" if len(rows) < len(orders.item) else ""
            )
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

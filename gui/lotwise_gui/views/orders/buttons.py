"""What can be done with the orders that are selected in a list, as buttons and as its menu."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QPushButton, QTableView, QWidget

from lotwise.week.moving_on import LotKey
from lotwise.week.placing import OrderKey, sent_off
from lotwise_gui.document import Document
from lotwise_gui.views.orders.commands import OrderCommands
from lotwise_gui.views.orders.due_dialog import DueDialog
from lotwise_gui.widgets.controls import passing_menu, row, text_button


class PickedOrders(NamedTuple):
    proposed: Sequence[OrderKey] = ()
    placed: Sequence[OrderKey] = ()
    on_order: Sequence[LotKey] = ()


class OrderButtons(QWidget):
    """Shows only the buttons that fit the selection."""

    def __init__(self, document: Document, orders: OrderCommands, table: QTableView) -> None:
        super().__init__()
        self._document, self._orders, self._table, self._picked = document, orders, table, PickedOrders()
        self.place = text_button("Place Selected", lambda: orders.place(self._picked.proposed))
        tip = "The order was not sent after all, and is proposed afresh"
        self.take_back = text_button("Take Back", lambda: orders.take_back(self._picked.placed), tip=tip)
        tip = "It has come, and is added to the stock on hand"
        self.receive = text_button(
            "Received", lambda: orders.receive(self._picked.on_order, self._picked.placed), icon="check", tip=tip
        )
        self.new_date = text_button("New Date…", self._ask_for_date, icon="calendar")
        tip = "It will not come, or the stock count has it already"
        self.remove = text_button("Remove", lambda: orders.strike_off(self._picked.on_order), tip=tip)
        row(self.place, self.take_back, self.receive, self.new_date, self.remove, on=self)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(self._show_menu)
        self.offer(self._picked)

    def offer(self, picked: PickedOrders) -> None:
        self._picked = picked
        for button, fits in self._fitting().items():
            if button.hasFocus() and not fits:
                self._table.setFocus()  # Or Qt would pass it to the next button, which a second Space would press.
            button.setVisible(fits)

    def _fitting(self) -> dict[QPushButton, bool]:
        proposed, placed, on_order = map(bool, self._picked)
        return {
            self.place: proposed,
            self.take_back: placed,
            self.receive: on_order or placed,
            self.new_date: on_order or placed,
            self.remove: on_order,
        }

    def _show_menu(self, at: QPoint) -> None:
        if any(self._picked):
            menu = passing_menu(self)
            for button in (button for button, fits in self._fitting().items() if fits):
                menu.addAction(button.text(), button.click)
            menu.popup(self._table.viewport().mapToGlobal(at))

    def _ask_for_date(self) -> None:
        lots, placed = self._picked.on_order, self._picked.placed
        scenario, sent = sent_off(self._document.scenario, placed)
        dialog = DueDialog(self, scenario, [*lots, *sent])
        self._document.inputs_changed.connect(dialog.reject)
        dialog.accepted.connect(lambda: self._orders.reschedule(lots, placed, dialog.due))
        dialog.open()

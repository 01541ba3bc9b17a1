"""The steps of the planner's round, as a row of buttons. The one that is next stands out."""

from PySide6.QtWidgets import QWidget

from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.formatting import counted
from lotwise_gui.shell.actions import Actions
from lotwise_gui.views.orders.commands import OrderCommands
from lotwise_gui.widgets.controls import row, text_button
from lotwise_gui.widgets.plain_text import label


class RoundSteps(QWidget):
    def __init__(self, document: Document, orders: OrderCommands, commands: Actions) -> None:
        super().__init__()
        self._document, self._orders = document, orders
        tip = "A spreadsheet with the stock on hand. You can also type the count as you move on."
        self.count = text_button("Import Count…", commands["import"].trigger, tip=tip)
        tip = "Tick what has arrived, and start the plan at a later period"
        self.move_on = text_button("Move On…", commands["move-on"].trigger, tip=tip)
        tip = "Marks the first period's orders as sent, so that they are never proposed again"
        self.place = text_button("", orders.place, tip=tip)
        self.export = text_button("Export Orders…", orders.export_requested.emit, tip="A list to send to suppliers")
        steps = (self.count, self.move_on, self.place, self.export)
        row(*[part for step in steps for part in (label("→", "muted"), step)][1:], on=self)

    def refresh(self) -> None:
        document, proposed, placed = self._document, len(self._orders.proposals()), self._orders.placed_count()
        done = f"{counted(placed, 'Order')} Placed" if placed and document.plans else "Place Orders"
        self.place.setText(f"Place {counted(proposed, 'Order')}" if proposed else done)
        self.place.setEnabled(proposed > 0)
        self.export.setEnabled(bool(document.plans and (proposed or placed)))
        is_behind = self._orders.is_behind
        theme.set_kind(self.move_on, "primary" if is_behind else "")
        theme.set_kind(self.place, "primary" if proposed and not is_behind else "")

"""Placing orders, taking them back and receiving them, for the menu, Orders and To do. Each is one step of undo."""

from collections.abc import Callable, Collection
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, Signal

from lotwise.model import Floats, InputError, Item, clock
from lotwise.model.errors import quoted
from lotwise.week.move_draft import periods_behind
from lotwise.week.moving_on import LotKey
from lotwise.week.placing import (
    OrderKey,
    Proposal,
    proposals,
    rescheduled,
    sent_off,
    taken_back,
    with_placed,
    without_lot,
)
from lotwise.week.receiving import received
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.formatting import counted, sentence


class OrderCommands(QObject):
    done = Signal(str)
    """Says what was done. The scenario has changed, so it needs a new plan."""
    warned = Signal(str)
    export_requested = Signal()
    """The first period's orders are to be exported."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document

    def proposals(self) -> list[Proposal]:
        """Returns what is still to be placed in the first period. A stale plan proposes nothing."""
        plans = self._document.plans
        return proposals(self._document.scenario, plans) if plans else []

    @property
    def is_behind(self) -> bool:
        """Says whether the first period is over, so that moving on should come before placing."""
        return periods_behind(self._document.scenario, clock.today()) > 0

    def placed_count(self) -> int:
        return sum([supplier.placed for item in self._document.scenario.items for supplier in item.suppliers])

    def place(self, chosen: Collection[OrderKey] | None = None) -> None:
        """Places the chosen proposals, or all."""
        document, before = self._document, self._document.scenario
        keys = None if chosen is None else set(chosen)
        orders = [order for order in self.proposals() if keys is None or order[:2] in keys]
        if not orders:
            self.warned.emit(f"There is no order to place in {before.period_name(0)}.")
            return
        after, own_orders = wait_for(lambda: with_placed(before, orders)), self._still_own(orders)
        document.set_scenario(after, f"Place {counted(len(orders), 'order')}", own_orders=own_orders)
        self.done.emit(f"Placed {counted(len(orders), 'order')}.")
        if self.is_behind:
            when = f"They count as placed in {before.period_name(0)}, which is over."
            self.warned.emit(f"{when} For orders that you send today, undo this and move on first.")

    def take_back(self, orders: Collection[OrderKey]) -> None:
        before, what = self._document.scenario, counted(len(orders), "order")
        self._document.set_scenario(wait_for(lambda: taken_back(before, orders)), f"Take back {what}")
        self.done.emit(f"Took back {what}.")

    def receive(self, lots: Collection[LotKey], placed: Collection[OrderKey] = ()) -> None:
        """It takes orders that are on their way, and any of this period's `placed` ones."""
        what = counted(len(lots) + len(placed), "order")
        self._change_lots(lots, placed, received, f"Receive {what}", f"Received {what}.")

    def reschedule(self, lots: Collection[LotKey], placed: Collection[OrderKey], due: date | int) -> None:
        change, what = partial(rescheduled, self._document.scenario, due=due), counted(len(lots) + len(placed), "order")
        self._change_lots(lots, placed, change, "Change due date", f"Gave {what} a new date.")

    def strike_off(self, lots: Collection[LotKey]) -> None:
        what = counted(len(lots), "order")
        self._change_lots(sorted(lots, reverse=True), (), without_lot, f"Remove {what}", f"Removed {what}.")

    def _change_lots(
        self,
        lots: Collection[LotKey],
        placed: Collection[OrderKey],
        change: Callable[[Item, int], Item],
        label: str,
        said: str,
    ) -> None:
        (scenario, sent), items = sent_off(self._document.scenario, placed), dict[int, Item]()
        for position, number in (*lots, *sent):
            item = items.get(position, scenario.items[position])
            try:
                items[position] = change(item, number)
            except InputError as error:
                self.warned.emit(f"Nothing was changed. {quoted(item.name)}: {sentence(error.problem)}")
                return
        self._document.set_scenario(scenario.with_items(items), label)
        self.done.emit(said)

    def _still_own(self, placed: list[Proposal]) -> dict[str, Floats]:
        """An item goes back to the solver once every order that the planner has changed is placed."""
        items, changes = self._document.scenario.items, self._document.own_changes()
        for order in placed:
            if (changed := changes.get(items[order.item].name)) is not None:
                changed[order.supplier, 0] = False
        return {name: orders for name, orders in self._document.own_orders.items() if changes[name].any()}

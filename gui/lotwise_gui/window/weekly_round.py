"""The commands of the planner's round, and its banners: the offer to move on, and what changed by it."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from lotwise.model import clock
from lotwise.model.calendar import date_text
from lotwise.week.move_draft import periods_behind
from lotwise.week.order_changes import EarlierOrders, OrderChange
from lotwise_gui.background.runner import Runner
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.exchange.exports import Exports
from lotwise_gui.exchange.imports import CountRequest, Imports
from lotwise_gui.formatting import counted
from lotwise_gui.shell.actions import Action
from lotwise_gui.shell.banners import Banners
from lotwise_gui.views.orders.commands import OrderCommands
from lotwise_gui.widgets.lazy_tabs import LazyTabs

if TYPE_CHECKING:  # They are imported on first use.
    from lotwise_gui.dialogs.move_on.dialog import MoveOnDialog
    from lotwise_gui.views.orders.view import OrdersView

OFFER, CHANGES, WARNING = "move-on", "moved-on", "placing"


class WeeklyRound(QObject):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        solver: BackgroundSolver,
        tabs: LazyTabs,
        imports: Imports,
        exports: Exports,
        banners: Banners,
        say: Callable[[str], None],
    ) -> None:
        super().__init__(parent)
        self._parent, self._document, self._solver, self._tabs = parent, document, solver, tabs
        self._imports, self._exports, self._banners, self._say = imports, exports, banners, say
        self.orders, self.runner = OrderCommands(document), Runner(self)
        self._offered: object = None
        self._announced: EarlierOrders | None = None
        self.orders.done.connect(self._plan_again)
        self.orders.warned.connect(lambda text: banners.show(WARNING, text, "warning"))
        document.edited.connect(partial(banners.hide, WARNING))
        document.opened.connect(partial(banners.hide, WARNING))
        self.orders.export_requested.connect(self.export_orders)
        imports.counted_today.connect(lambda count: self._ask(count.periods).take_count(count))
        document.inputs_changed.connect(self._offer_to_move_on)
        for signal in (document.result_changed, solver.busy_changed):
            signal.connect(self._announce_changes)
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.applicationStateChanged.connect(self._offer_to_move_on)  # It may have been open for days.

    def actions(self) -> Iterator[Action]:
        def has_plans() -> bool:
            return self._document.current_result is not None

        tip = "Start the plan at the next period, or today"
        yield Action("move-on", "&Move On…", "round", self.move_on, "Ctrl+Shift+M", "move-on", tip)
        yield Action("place", "Place This Period's &Orders", "round", self.orders.place, enabled=has_plans)
        yield Action("export-now", "&This Period's Orders (CSV)…", "export", self.export_orders, submenu="&Export")

    def move_on(self) -> "MoveOnDialog":
        return self._ask(0)

    def _ask(self, periods: int) -> "MoveOnDialog":
        from lotwise_gui.dialogs.move_on.dialog import MoveOnDialog

        dialog = MoveOnDialog(self._parent, self._document, self._solver, periods)
        request = partial(CountRequest, dialog, dialog.take_count)
        dialog.file_wanted.connect(lambda moved: self._imports.choose_file(request(moved)))
        dialog.clipboard_wanted.connect(lambda moved: self._imports.from_clipboard(request(moved)))
        dialog.accepted.connect(lambda: self._plan_again(f"Moved on to {self._document.scenario.period_name(0)}."))
        dialog.open()
        return dialog

    def export_orders(self) -> None:
        """Once some orders are placed, only those are exported: one that was sent but not marked would be repeated."""
        when, placed = self._document.scenario.period_title(0), self.orders.placed_count()
        if not placed:
            remark = "These orders are not marked as placed. Place them once they are sent."
            self._exports.some_orders(lambda order: order.placed == 0, f"orders {when}", remark)
            return
        left = len(self.orders.proposals())
        remark = f"It has the {counted(placed, 'placed order')}" + (f", but not the {left} proposed." if left else ".")
        self._exports.some_orders(lambda order: order.status == "placed", f"orders {when}", remark)

    def _plan_again(self, said: str) -> None:
        self._solver.solve_unless_automatic()
        self._say(said)

    def _offer_to_move_on(self) -> None:
        """An offer that was dismissed comes back only for another scenario, or in another period."""
        scenario = self._document.scenario
        behind = periods_behind(scenario, clock.today())
        if (offer := (self._document.entry.key, scenario.start, behind)) == self._offered:
            return
        self._offered = offer
        if scenario.start and behind:
            over = f"{counted(behind, scenario.period_unit)} of it {'is' if behind == 1 else 'are'} over"
            text = f"This plan starts on {date_text(scenario.start)}, and {over}."
            self._banners.show(OFFER, text, buttons={"Move On to Today…": self.move_on})
        else:
            self._banners.hide(OFFER)

    def _announce_changes(self) -> None:
        document, earlier = self._document, self._document.entry.earlier_orders
        if earlier is not self._announced:
            self.runner.cancel()
            self._banners.hide(CHANGES)
            if earlier is None:
                self._announced = None
            elif document.plans and not self._solver.busy:
                self._announced, find = earlier, document.order_changes()
                self.runner.start(lambda _: find(), self._show_changes)

    def _show_changes(self, changes: list[OrderChange]) -> None:
        from lotwise_gui.views.orders.changes import changes_in_words

        if changes:
            text = f"Moving on has changed {counted(len(changes), 'order')}: {changes_in_words(changes)}."
            self._banners.show(CHANGES, text, buttons={"Show the Changes": self._open_changes})
        else:
            self._say("Moved on. No order has changed.")

    def _open_changes(self) -> None:
        self._banners.hide(CHANGES)
        cast("OrdersView", self._tabs.open("Orders")).show_changes()

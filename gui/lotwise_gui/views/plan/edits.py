"""The planner's changes to a plan. Each is one step of undo."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from lotwise.model import Flags, Item, value_in
from lotwise.model.paths import replace_at
from lotwise.model.precision import ROUNDING, round_up
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document, Selection
from lotwise_gui.editors.lot_edits import PLACED
from lotwise_gui.views.plan.bars import Bar, Bars
from lotwise_gui.views.plan.pins import frozen, has_pins, has_placed, unpinned, with_pins
from lotwise_gui.views.plan.snapping import quantity_step

_PLACED_STAY = "Orders that have been placed stay pinned."


class PlanEdits(QObject):
    """A changed order makes the plan the planner's own. A pin is an input, so the solver plans round it."""

    optimise_requested = Signal()
    refused = Signal(str)
    """Says why an order was left as it is."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document

    @property
    def selected(self) -> Bar | None:
        return Bar.selected(self._document.item, self._document.selection)

    @property
    def selected_order(self) -> Bar | None:
        bar = self.selected
        return bar if bar and bar.supplier is not None else None

    @property
    def has_own_plan(self) -> bool:
        return self._document.item.name in self._document.own_orders

    def may_change(self, *bars: Bar) -> bool:
        """Says whether none of these is an order that has been placed, and tells the planner if one is."""
        if placed := any(map(Bars.of(self._document).is_placed, bars)):
            self.refused.emit(PLACED)
        return not placed

    def set_quantity(self, bar: Bar, quantity: float) -> None:
        if bar.supplier is not None:
            self.move_order(bar, bar, quantity, "Change order" if quantity else "Delete order")
        elif not self._document.item.market:
            demand = Bars.of(self._document).forecast.tolist()
            demand[bar.period] = quantity
            self._document.edit_item(("demand",), [int(d) if d == int(d) else d for d in demand], "Change demand")

    def move_order(self, bar: Bar, to: Bar, quantity: float, label: str = "Move order") -> None:
        """Moves an order and sets its quantity. A pinned order takes its pin along."""
        document, bars = self._document, Bars.of(self._document)
        orders, pins = bars.with_order_moved(bar, to, quantity), bars.pins.copy()
        if np.array_equal(orders, bars.orders) or not self.may_change(bar, to):
            return
        if bars.is_pinned(bar):
            pins[bar.supplier, bar.period] = 0 if bar.period < bars.frozen else np.nan
        if bars.is_pinned(bar) or bars.is_pinned(to):
            pins[to.supplier, to.period] = orders[to.supplier, to.period]
        best = document.best
        as_best = best is not None and not best.stale and np.allclose(orders, best.plan.orders, rtol=0, atol=ROUNDING)
        own = None if as_best or (bars.is_pinned(bar) and not self.has_own_plan) else orders
        document.undo_stack.beginMacro(label)
        try:
            if not np.array_equal(pins, bars.pins, equal_nan=True):
                document.edit(document.item_path, with_pins(document.item, pins), label)
            document.set_own_orders(own, label)
        finally:
            document.undo_stack.endMacro()
        document.select(to.selection(document.item) if quantity else Selection(to.period))

    def free_place(self, period: int) -> Bar:
        """Chooses a new order's supplier: if possible one that has none in the period, is open and is in time."""
        bars, horizon = Bars.of(self._document), self._document.scenario.horizon

        def drawbacks(index: int) -> tuple[bool, bool, bool]:
            supplier = bars.item.suppliers[index]
            closed = value_in(supplier.capacity, period, np.inf) == 0
            return bars.orders[index, period] > 0, closed, period + supplier.lead_time >= horizon

        return Bar(period, min(range(len(bars.orders)), key=drawbacks))

    def add_order(self, bar: Bar, quantity: float | None = None) -> None:
        """Adds an order, by default for the demand of the period in which it arrives."""
        bars = Bars.of(self._document)
        if quantity is None:
            supplier, step = bars.item.suppliers[bar.supplier or 0], quantity_step(bars, bar, 0)
            wanted = bars.demand[min(bar.period + supplier.lead_time, len(bars.demand) - 1)] or bars.demand.mean() or 1
            wanted = max(float(wanted), value_in(supplier.min_order, bar.period))
            quantity = round_up(wanted, step)
        self.move_order(bar, bar, bars.quantity(bar) + quantity, "Add order")

    def add_at_selection(self) -> None:
        self.add_order(self.free_place(self._document.selection.period or 0))

    def delete_selected(self) -> None:
        """Deletes the selected order. A pinned one stays pinned at 0, and deleting that removes the pin."""
        if (bar := self.selected_order) and Bars.of(self._document).quantity(bar):
            self.set_quantity(bar, 0)
        elif bar:
            self._set_pin(bar, pinned=False)

    def toggle_pin(self) -> None:
        if (bar := self.selected_order) and self.may_change(bar):
            self._set_pin(bar, pinned=not Bars.of(self._document).is_pinned(bar))

    def pin_changes(self) -> None:
        """Pins every order that differs from the best plan's, a deleted one at 0."""
        bars = Bars.of(self._document)
        pins = np.where(self._changed(bars), bars.orders, bars.pins)
        self._replace_item(with_pins(self._document.item, pins), "Pin changes", drop_own=True)
        self.optimise_requested.emit()

    def discard_changes(self) -> None:
        self._document.set_own_orders(None, "Back to the best plan")

    def freeze(self) -> None:
        """Pins the item's orders up to and including the selected period."""
        if (period := self._document.selection.period) is not None:
            bars = Bars.of(self._document)
            later_changes = self._changed(bars)[:, period + 1 :].any()
            item = frozen(self._document.item, bars.orders, period + 1)
            self._replace_item(item, "Freeze periods", drop_own=not later_changes)

    def freeze_all_items(self) -> None:
        document, period = self._document, self._document.selection.period
        if period is None or (result := document.current_result) is None or result.audit is None:
            return
        own, solved = document.own_orders, result.plan or ()
        orders = {item.name: plan.orders for item, plan in zip(document.scenario.items, solved, strict=True)} | {**own}
        self._change_all(lambda item: frozen(item, orders[item.name], period + 1), "Freeze periods")

    def unpin_item(self) -> None:
        item = self._document.item
        if has_pins(item):
            self._replace_item(unpinned(item, self._document.scenario.horizon), "Unpin orders", drop_own=False)
        if has_placed(item):
            self.refused.emit(_PLACED_STAY)

    def unpin_all_items(self) -> None:
        scenario = self._document.scenario
        self._change_all(lambda item: unpinned(item, scenario.horizon), "Unpin orders")
        if any(map(has_placed, scenario.items)):
            self.refused.emit(_PLACED_STAY)

    def _set_pin(self, bar: Bar, *, pinned: bool) -> None:
        """Pins or unpins an order. The planner's own plan stays while it has other changed orders to pin."""
        bars = Bars.of(self._document)
        pins = bars.pins.copy()
        pins[bar.supplier, bar.period] = bars.quantity(bar) if pinned else np.nan
        more_to_pin = (self._changed(bars) & (bars.orders > 0) & np.isnan(pins)).any()
        label = "Pin order" if pinned else "Unpin order"
        self._replace_item(with_pins(self._document.item, pins), label, drop_own=not more_to_pin)

    def _changed(self, bars: Bars) -> Flags:
        best = self._document.best
        differs = np.abs(bars.orders - (best.plan.orders if best else 0)) > ROUNDING
        return np.asarray(differs & self.has_own_plan)

    def _replace_item(self, item: Item, label: str, *, drop_own: bool) -> None:
        document = self._document
        document.set_scenario(replace_at(document.scenario, document.item_path, item), label, drop_own=drop_own)

    def _change_all(self, change: Callable[[Item], Item], label: str) -> None:
        before = self._document.scenario
        after = wait_for(lambda: replace(before, items=tuple(map(change, before.items))))
        self._document.set_scenario(after, label)

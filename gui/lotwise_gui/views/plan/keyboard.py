"""The plan chart by keyboard: everything that the mouse does."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from lotwise_gui.document import Document
from lotwise_gui.views.plan.bars import Bar, Bars
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.views.plan.snapping import quantity_step

Key, Modifier = Qt.Key, Qt.KeyboardModifier
_SIDEWAYS: dict[int, int] = {Key.Key_Left: -1, Key.Key_Right: 1}
_UPWARDS: dict[int, int] = {Key.Key_Down: -1, Key.Key_Up: 1}


def handle_key(
    event: QKeyEvent, document: Document, edits: PlanEdits, bars: Bars, type_quantity: Callable[[Bar, str | None], None]
) -> bool:
    """Returns False if the key is not one that edits the plan."""
    key, bar, order = event.key(), edits.selected, edits.selected_order
    shift, control = (bool(event.modifiers() & held) for held in (Modifier.ShiftModifier, Modifier.ControlModifier))
    if key in _SIDEWAYS and order and (shift or control):
        period = max(0, min(order.period + _SIDEWAYS[key], len(bars.demand) - 1))
        edits.move_order(order, Bar(period, order.supplier), bars.quantity(order))
    elif control:
        return False
    elif key in _SIDEWAYS:
        document.select((_neighbour(bars, bar, _SIDEWAYS[key]) if bar else Bar(0)).selection(bars.item))
    elif key in _UPWARDS and bar:
        step = quantity_step(bars, bar, bars.forecast.max() / 200) * (10 if shift else 1)
        edits.set_quantity(bar, max(0.0, round(bars.quantity(bar) + _UPWARDS[key] * step, 9)))
    elif key in (Key.Key_Insert, Key.Key_A):
        edits.add_at_selection()
    elif key in (Key.Key_Delete, Key.Key_Backspace) and order:
        edits.delete_selected()
    elif key == Key.Key_P and order:
        edits.toggle_pin()
    elif key == Key.Key_S and order:
        next_supplier = ((order.supplier or 0) + 1) % len(bars.orders)
        edits.move_order(order, Bar(order.period, next_supplier), bars.quantity(order), "Change supplier")
    elif bar and (key in (Key.Key_Return, Key.Key_Enter, Key.Key_F2) or event.text().isdecimal()):
        type_quantity(bar, event.text() if event.text().isdecimal() else None)
    else:
        return False
    return True


def _neighbour(bars: Bars, bar: Bar, direction: int) -> Bar:
    periods = range(max(0, bar.period - 1), min(bar.period + 2, len(bars.demand)))
    row = [other for period in periods for other in bars.in_period(period)]
    place = row.index(bar if bar in row else Bar(bar.period))
    return row[max(0, min(place + direction, len(row) - 1))]

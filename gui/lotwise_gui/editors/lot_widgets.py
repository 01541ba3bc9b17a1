"""The editors that only opening stock has: its total, its dates, and the state of an order."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox

from lotwise.model import InputError, Limits, Path
from lotwise.model.lot_dates import due_date, expiry_date
from lotwise.week.count import on_hand
from lotwise_gui.editors import rows
from lotwise_gui.editors.changes import set_value
from lotwise_gui.editors.dates import parse_date, short_date
from lotwise_gui.editors.fields import Field
from lotwise_gui.editors.lot_edits import receive
from lotwise_gui.editors.row_widget import Binding, RowWidget
from lotwise_gui.editors.value_box import ValueBox
from lotwise_gui.widgets.combo_box import SteadyComboBox
from lotwise_gui.widgets.controls import text_button
from lotwise_gui.widgets.plain_text import tooltip


class OnHandBox(ValueBox):
    def stated(self) -> tuple[Field, Limits | str | None]:
        return self.binding.field(self.path), round(on_hand(self.binding.document.item), 9) or None


class DateBox(ValueBox):
    """Shows a lot's due date or expiry date, which follows from its periods unless a day has been stated."""

    def stated(self) -> tuple[Field, Limits | str | None]:
        field, calendar = self.binding.field(self.path), self.binding.document.scenario.calendar
        read = due_date if self.path[-1] == "due" else expiry_date
        try:
            return field, short_date(read(calendar, self.binding.value(self.path[:-1])) if calendar else None)
        except InputError:  # It keeps beyond the year 9999.
            return replace(field, blank="Far off"), ""

    def enter(self, text: str) -> str:
        set_value(self.binding.document, self.binding.whole(self.path), parse_date(text))
        return ""


def box_for(row: RowWidget, path: Path) -> ValueBox:
    return {"opening_stock": OnHandBox, "due": DateBox, "expiry": DateBox}.get(str(path[-1]), ValueBox)(row, path)


class OrderStateRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.OrderState) -> None:
        super().__init__(binding)
        self._path, self._supplier, self._overdue = row.path, SteadyComboBox(), QCheckBox("Overdue")
        self._supplier.setSizeAdjustPolicy(SteadyComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._supplier.activated.connect(lambda: self._set("supplier", self._supplier.currentData()))
        self._overdue.clicked.connect(partial(self._set, "overdue"))
        received = text_button("Received", partial(self.attempt, row.path, receive), "link", "check")
        for name, editor in (("supplier", self._supplier), ("overdue", self._overdue), ("on_order", received)):
            self.editors[*row.path, name] = editor
            editor.setToolTip(tooltip(binding.field((*row.path, name)).tip))
        self._supplier.setAccessibleName("Supplier")
        received.setToolTip(tooltip("It has come, and is on hand now."))
        self._layout.setContentsMargins(14, 0, 6, 6)
        self.add_line(self._supplier, self._overdue, received, spacing=6).setStretch(0, 1)

    def refresh(self) -> None:
        order, box = self.binding.value(self._path), self._supplier
        names = list(
            dict.fromkeys([*(each.name for each in self.binding.document.item.suppliers), order.supplier, None])
        )
        if names != [box.itemData(at) for at in range(box.count())]:
            box.clear()
            for name in names:
                box.addItem(name or "Not known", name)
        box.setCurrentIndex(names.index(order.supplier))
        self._overdue.setChecked(order.overdue)

    def _set(self, name: str, value: object) -> None:
        if not self.attempt((*self._path, name), partial(set_value, value=value)):
            self.refresh()

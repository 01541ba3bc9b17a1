"""The widget for each kind of row."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QMenu, QPlainTextEdit, QToolButton, QWidget

from lotwise.model import Path
from lotwise.model.kinds import Choice, Text
from lotwise_gui.editors import changes, plots, rows
from lotwise_gui.editors.curve_shapes import set_shape, shape_of
from lotwise_gui.editors.lot_widgets import OrderStateRow, box_for
from lotwise_gui.editors.market_kinds import market_kind, set_market
from lotwise_gui.editors.rate_box import RateBox
from lotwise_gui.editors.row_widget import Binding, RowWidget
from lotwise_gui.editors.wording import CHOICES, HOLDING_RATE, MARKET_KINDS, SHAPES
from lotwise_gui.widgets.combo_box import SteadyComboBox
from lotwise_gui.widgets.controls import STRETCH, icon_button, text_button
from lotwise_gui.widgets.plain_text import ElidedLabel, label, menu_text, tooltip

BOX_WIDTH, NAME_WIDTH, BUTTON_WIDTH = 116, 186, 22


def _gap() -> QWidget:
    gap = QWidget()
    gap.setFixedWidth(BUTTON_WIDTH)
    return gap


def _remove_button(row: RowWidget, entry: Path, tip: str = "Delete this row") -> QToolButton:
    return icon_button("close", tip, partial(row.attempt, entry, changes.remove_entry))


def _share_width(line: QBoxLayout, keys: Sequence[str | int]) -> None:
    for position, key in enumerate(keys):
        line.setStretch(position, {"due": 8, "expiry": 8, "age": 3}.get(str(key), 5))


def _shape_button(row: RowWidget, curve: Path, removes: Path | None) -> QToolButton:
    def add_tick(text: str, ticked: bool, run: Callable[[], object]) -> None:
        action = menu.addAction(text, run)
        action.setCheckable(True)
        action.setChecked(ticked)

    def fill() -> None:
        menu.clear()
        current = row.binding.value(curve)
        for shape, text in SHAPES.items():
            add_tick(text, shape == shape_of(current), partial(row.attempt, curve, partial(set_shape, shape=shape)))
        if curve[-1] != "cost":
            menu.addSeparator()
            toggle = partial(changes.set_value, value=0 if current.fixed is None else None)
            add_tick("Plus a fixed charge", current.fixed is not None, partial(row.attempt, (*curve, "fixed"), toggle))
        if removes:
            menu.addSeparator()
            menu.addAction("Delete this row", partial(row.attempt, removes, changes.remove_entry))

    button = row.editors[curve] = icon_button("more", "Price breaks, tiers and other shapes")
    menu = QMenu(button)
    menu.aboutToShow.connect(fill)
    button.setMenu(menu)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button


class ValueRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.Value) -> None:
        super().__init__(binding)
        self._row, self._title, self._box = row, ElidedLabel(), box_for(self, row.path)
        self.editors[row.path] = self._box
        is_name = isinstance(binding.field(row.path).kind, Text)
        self._box.setFixedWidth(NAME_WIDTH if is_name else BOX_WIDTH)
        if row.curve:
            end: QWidget = _shape_button(self, row.curve, row.removes)
        else:
            end = _remove_button(self, row.removes) if row.removes else _gap()
        self.add_line(self._title, self._box, end)

    def refresh(self) -> None:
        self._box.refresh()
        self._title.setText(self._row.title or self._box.accessibleName())
        self._title.setToolTip(self._box.toolTip())


class RateRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.HoldingPercent) -> None:
        super().__init__(binding)
        self._box, title = RateBox(self, row.path), ElidedLabel(f"   {row.title}", "muted")
        self._box.setFixedWidth(BOX_WIDTH)
        title.setToolTip(tooltip(HOLDING_RATE.tip))
        self.add_line(title, self._box, _gap())

    def refresh(self) -> None:
        self._box.refresh()


class TableLineRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.TableLine) -> None:
        super().__init__(binding)
        self._boxes = [box_for(self, (*row.path, key)) for key in row.keys]
        self.editors |= {box.path: box for box in self._boxes}
        self._boxes[0].setEnabled(row.path[-1] != 0 or row.keys[0] != "start")  # The first tier starts from 0.
        end = _remove_button(self, row.path, row.removal) if row.removable else _gap()
        _share_width(self.add_line(*self._boxes, end), row.keys)

    def refresh(self) -> None:
        for box in self._boxes:
            box.refresh()


class TableHeadRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.TableHead) -> None:
        super().__init__(binding)
        titles = [ElidedLabel(title, "caption") for title in row.titles]
        for title in titles:
            title.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
            title.setSizePolicy(title.sizePolicy().Policy.Ignored, title.sizePolicy().Policy.Preferred)
        _share_width(self.add_line(*titles, _gap()), row.keys)


class CurveTitleRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.CurveTitle) -> None:
        super().__init__(binding)
        self._path, self._title, self._shape = row.path, ElidedLabel(), ElidedLabel("", "caption")
        self.add_line(self._title, STRETCH, self._shape, _shape_button(self, row.path, row.removes))

    def refresh(self) -> None:
        field = self.binding.field(self._path)
        self._title.setText(field.title.removesuffix(" per unit"))
        self._title.setToolTip(tooltip(field.tip))
        self._shape.setText(SHAPES[shape_of(self.binding.value(self._path))].split(",")[0])


class ToggleRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.Toggle) -> None:
        super().__init__(binding)
        self._row, self._box = row, QCheckBox(menu_text(row.title or binding.field(row.path).title))
        self._box.setMinimumSize(40, 22)
        self._box.clicked.connect(self._switch)
        self.editors[row.path] = self._box
        self.add_line(self._box)

    def refresh(self) -> None:
        value = self.binding.value(self._row.path)
        self._box.setChecked(value is not None and value is not False and value != ())
        self._box.setToolTip(tooltip(self.binding.field(self._row.path).tip))

    def _switch(self, on: bool) -> None:
        if not self.attempt(self._row.path, partial(changes.set_value, value=self._row.start if on else None)):
            self.refresh()


class PickRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.Pick | rows.MarketKind) -> None:
        super().__init__(binding)
        field = binding.field(row.path)
        self._path, self._box, self._is_market = row.path, SteadyComboBox(), isinstance(row, rows.MarketKind)
        choices = {key: CHOICES[key] for key in field.kind.options} if isinstance(field.kind, Choice) else MARKET_KINDS
        for key, text in choices.items():
            self._box.addItem(text, key)
        self._box.setToolTip(tooltip(field.tip))
        self._box.setAccessibleName(field.title)
        self._box.activated.connect(self._pick)
        self.editors[row.path] = self._box
        if not self._is_market:
            self.add_line(label(field.title))
        self.add_line(self._box, _gap())

    def refresh(self) -> None:
        key = market_kind(self.binding.document.item) if self._is_market else self.binding.value(self._path)
        self._box.setCurrentIndex(self._box.findData(key))

    def _pick(self) -> None:
        key = self._box.currentData()
        if self._is_market:
            self.attempt(self._path, lambda document, _: set_market(document, key))
        else:
            self.attempt(self._path, partial(changes.set_value, value=key))
        self.refresh()


class _NotesBox(QPlainTextEdit):
    def __init__(self, commit: Callable[[], None]) -> None:
        super().__init__(tabChangesFocus=True, placeholderText="Notes on this scenario")
        self._commit = commit

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._commit()


class NotesRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.Notes) -> None:
        super().__init__(binding)
        self._path, self._box = row.path, _NotesBox(self._commit)
        self._shown: str | None = None
        self._box.setFixedHeight(7 * self.fontMetrics().lineSpacing())
        self.editors[row.path] = self._box
        self.add_line(self._box, _gap())

    def refresh(self) -> None:
        if (text := self.binding.value(self._path)) != self._shown:
            self._shown = text
            self._box.setPlainText(text)

    def _commit(self) -> None:
        if self._box.document().isModified():
            self._box.document().setModified(False)
            self.attempt(self._path, partial(changes.set_value, value=self._box.toPlainText()))


class CaptionRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.Caption) -> None:
        super().__init__(binding)
        self._text, self._label = row.text, label("", row.style, wrap=True)
        self._label.setMinimumWidth(40)
        self.add_line(self._label, _gap())

    def refresh(self) -> None:
        self._label.setText(self._text.replace("{period}", self.binding.document.scenario.period_unit))


class LinkRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.ActionLink) -> None:
        super().__init__(binding)
        button = text_button(row.text, partial(self.attempt, row.path, row.run), "link", row.icon)
        if row.is_editor:
            self.editors[row.path] = button
        self._layout.setContentsMargins(8, 0, 6, 0)
        self.add_line(button, STRETCH)


WIDGETS: Mapping[type[rows.FormRow], Callable[[Binding, Any], RowWidget]] = {
    rows.Value: ValueRow,
    rows.HoldingPercent: RateRow,
    rows.Notes: NotesRow,
    rows.Pick: PickRow,
    rows.MarketKind: PickRow,
    rows.Toggle: ToggleRow,
    rows.CurveTitle: CurveTitleRow,
    rows.TableHead: TableHeadRow,
    rows.TableLine: TableLineRow,
    rows.OrderState: OrderStateRow,
    rows.CurvePlot: plots.CurvePlotRow,
    rows.MarketPlot: plots.MarketPlotRow,
    rows.Caption: CaptionRow,
    rows.ActionLink: LinkRow,
}

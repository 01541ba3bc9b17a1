"""The box for one value. A series has a switch inside it that spreads it over the grid."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from lotwise.files.tables.holding_rate import HoldingRate
from lotwise.model import InputError, Limits, Path
from lotwise.model.kinds import Text
from lotwise_gui import theme
from lotwise_gui.editors.changes import set_value, vary_by_period
from lotwise_gui.editors.fields import Field
from lotwise_gui.editors.holding import Conversion, obstacle, typed_rate
from lotwise_gui.editors.pasted_series import paste_series
from lotwise_gui.editors.row_widget import RowWidget
from lotwise_gui.theme import Role
from lotwise_gui.widgets.clipboard import CellBlock, catch_blocks
from lotwise_gui.widgets.number_edit import NumberEdit
from lotwise_gui.widgets.plain_text import tooltip


class ValueBox(NumberEdit):
    def __init__(self, row: RowWidget, path: Path) -> None:
        super().__init__()
        self._row, self.binding, self.path = row, row.binding, path
        self._shown: object = self
        self._refused: tuple[Path, object] | None = None
        """This holds the path and value at the time a text was refused. The text stays until either changes."""
        field = self.stated()[0]
        self.setMinimumWidth(40)
        if isinstance(field.kind, Text):
            self.click_selects = False  # A name is more often corrected than replaced.
        else:
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.by_period = None
        if field.by_period:
            self.by_period = QAction(self)
            self.addAction(self.by_period, QLineEdit.ActionPosition.LeadingPosition)
            self.by_period.triggered.connect(self._switch_by_period)
        self.editingFinished.connect(self._commit)
        catch_blocks(self, self._paste)

    def stated(self) -> tuple[Field, Limits | str | None]:
        """Returns the field that the box edits, and its value."""
        return self.binding.field(self.path), self.binding.value(self.path)

    def enter(self, text: str) -> str:
        """Enters the text, and returns a remark if it was converted from a percentage. Raises InputError."""
        field = self.binding.field(self.path)
        if rate := typed_rate(field, text):
            return self.enter_rate(rate)
        set_value(self.binding.document, field.path, field.parse(text))
        return ""

    def enter_rate(self, rate: HoldingRate) -> str:
        document = self.binding.document
        conversion = Conversion(rate, document.item, document.scenario.period_unit)
        try:
            amount = conversion.amount()
        except InputError as error:
            raise InputError(f"{error.problem} {obstacle(document.item).advice}") from None
        set_value(document, self.binding.whole(self.path), amount)
        return f"{conversion.in_words()} That amount stays if the price changes."

    def refresh(self) -> None:
        field, value = self.stated()
        is_outdated = self._refused != self._input() if self._refused else (field, value) != self._shown
        if is_outdated:  # Otherwise what is being typed stays.
            self._shown, self._refused = (field, value), None
            self._row.say("")
            varies = isinstance(value, tuple)
            self.setText("" if isinstance(value, tuple) else field.brief(value))
            self.setCursorPosition(0)
            self.setPlaceholderText(field.summary(value) if isinstance(value, tuple) else field.blank)
            self.setAccessibleName(field.title)
            self.setToolTip(tooltip(field.tip + ("\nIt varies by period: see the grid." if varies else "")))
            if self.by_period:
                theme.set_icon(self.by_period, "by-period", Role.ACCENT if varies else Role.FAINT)
                self.by_period.setToolTip("Use one value (Alt+Down)" if varies else "Vary by period (Alt+Down)")
        kind = "blamed" if self.binding.blamed(self.path) else "varies" if isinstance(value, tuple) else None
        theme.set_kind(self, "invalid" if self._refused else kind or "")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._show_again()
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier and self.by_period:
            self._switch_by_period()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.setModified(self.isModified() or self._refused is not None)
            super().keyPressEvent(event)
            self.selectAll()  # The next value to try replaces this one.
        else:
            super().keyPressEvent(event)

    def _show_again(self) -> None:
        self._shown, self._refused = self, None
        self.refresh()

    def _input(self) -> tuple[Path, object]:
        return self.binding.whole(self.path), self.binding.value(self.path)

    def _commit(self) -> None:
        if not self.isModified() or self.isHidden() or self._row.isHidden():
            return
        self.setModified(False)
        varies = self.binding.field(self.path).by_period and isinstance(self.binding.value(self.path), tuple)
        if varies and not self.text().strip():
            return
        if not self._attempt(partial(self.enter, self.text())):
            self._refused = self._input()
            self.refresh()

    def _paste(self, block: CellBlock) -> None:
        self._attempt(partial(paste_series, self.binding.document, self.stated()[0], block), "warning")

    def _attempt(self, enter: Callable[[], str], kind: str = "caption") -> bool:
        """Makes an edit, shows the remark that `enter` returns or the refusal, and says whether it succeeded."""
        remarks: list[str] = []
        done = self._row.attempt(self.path, lambda *_: remarks.append(enter()))
        if done and not self._row.isHidden():
            self._show_again()
            self._row.say(remarks[0], kind)
        return done

    def _switch_by_period(self) -> None:
        self._commit()
        varies = isinstance(self.binding.value(self.path), tuple)
        self._row.attempt(self.path, partial(vary_by_period, varies=not varies))

"""The box for one value. A series has a switch inside it that spreads it over the grid."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from lotwise.model import Path
from lotwise.model.kinds import Text
from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.editors.changes import set_value, vary_by_period
from lotwise_gui.editors.input_guards import claims_undo
from lotwise_gui.editors.row_widget import RowWidget
from lotwise_gui.theme import Role
from lotwise_gui.widgets.number_edit import NumberEdit
from lotwise_gui.widgets.plain_text import tooltip


class ValueBox(NumberEdit):
    def __init__(self, row: RowWidget, path: Path) -> None:
        super().__init__()
        self._row, self._binding, self._path = row, row.binding, path
        self._shown: object = self
        self._refused = False
        row.editors[path] = self
        field = self._binding.field(path)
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

    def refresh(self) -> None:
        field, value = self._binding.field(self._path), self._binding.value(self._path)
        if (field, value) != self._shown:  # Otherwise what is being typed stays, as does a refused value.
            self._shown, self._refused = (field, value), False
            self._row.show_problem("")
            varies = isinstance(value, tuple)
            self.setText("" if varies else field.text(value))
            self.setCursorPosition(0)
            self.setPlaceholderText(field.summary(value) if varies else field.blank)
            self.setAccessibleName(field.title)
            self.setToolTip(tooltip(field.tip + ("\nIt varies by period: see the grid." if varies else "")))
            if self.by_period:
                theme.set_icon(self.by_period, "by-period", Role.ACCENT if varies else Role.FAINT)
                self.by_period.setToolTip("Use one value (Alt+Down)" if varies else "Vary by period (Alt+Down)")
        kind = "blamed" if self._binding.blamed(self._path) else "varies" if isinstance(value, tuple) else None
        theme.set_kind(self, "invalid" if self._refused else kind or "")

    def event(self, event: QEvent) -> bool:
        return False if claims_undo(event) and not self.isModified() else super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._show_again()
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier and self.by_period:
            self._switch_by_period()
        else:
            super().keyPressEvent(event)
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self.selectAll()  # The next value to try replaces this one.

    def _show_again(self) -> None:
        self._shown = self
        self.refresh()

    def _commit(self) -> None:
        if not self.isModified() or self.isHidden() or self._row.isHidden():
            return
        self.setModified(False)
        if not self.text().strip() and isinstance(self._binding.value(self._path), tuple):
            return
        if self._row.attempt(self._path, self._enter):
            if not self._row.isHidden():
                self._show_again()
        else:
            self._refused = True
            self.refresh()

    def _enter(self, document: Document, path: Path) -> None:
        set_value(document, path, self._binding.field(self._path).parse(self.text()))

    def _switch_by_period(self) -> None:
        self._commit()
        varies = isinstance(self._binding.value(self._path), tuple)
        self._row.attempt(self._path, partial(vary_by_period, varies=not varies))

"""Edits a cell as Excel does."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from lotwise_gui.tables.sheet_model import SheetModel, Spot
from lotwise_gui.widgets.clipboard import catch_blocks
from lotwise_gui.widgets.controls import OVERLAY
from lotwise_gui.widgets.table_parts import Index

Key, Align = Qt.Key, Qt.AlignmentFlag


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(QKeyEvent)
    """The editor was closed by a key that also moves the cursor."""
    filled = Signal(str)
    """Carries the text that Ctrl+Enter puts into every selected cell."""
    block_pasted = Signal()
    """Several cells were pasted into the editor, which has closed so that the table can take them."""

    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._model = model
        self.arrows_leave = False
        """The arrow keys leave the cell if typing opened the editor. After F2 they move within the text."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setProperty(OVERLAY, True)
        catch_blocks(editor, lambda _: self._hand_over_paste(editor))
        if not self._model.plain_look(Spot(index.row(), index.column())).left:
            editor.setAlignment(Align.AlignRight)
        return editor

    def _hand_over_paste(self, editor: QLineEdit) -> None:
        editor.setModified(False)
        self.closeEditor.emit(editor)
        self.block_pasted.emit()

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, max(0, 56 - option.rect.width()), 0))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        spot = Spot(index.row(), index.column())
        refusal = self._model.refusals.get(spot)
        editor.setText(refusal.text if refusal else self._model.full_text(spot))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            spot = Spot(index.row(), index.column())
            self._model.enter({spot: editor.text()}, f"Change {self._model.place(spot)}")

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and isinstance(editor, QLineEdit):
            entered = event.key() in (Key.Key_Return, Key.Key_Enter)
            if entered and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                text = editor.text()
                self.closeEditor.emit(editor)
                self.filled.emit(text)
                return True
            sideways = event.key() in (Key.Key_Left, Key.Key_Right) and self.arrows_leave
            if entered or sideways or event.key() in (Key.Key_Up, Key.Key_Down, Key.Key_Tab, Key.Key_Backtab):
                self.commitData.emit(editor)
                self.closeEditor.emit(editor)
                self.left_by_key.emit(event)
                return True
        return super().eventFilter(editor, event)

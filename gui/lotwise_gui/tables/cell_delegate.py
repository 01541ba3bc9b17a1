"""Paints a cell with one question to the model, and edits it as Excel does."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from lotwise_gui import theme
from lotwise_gui.formatting import compact
from lotwise_gui.tables.sheet_model import Index, Look, SheetModel, Spot
from lotwise_gui.theme import Role

Key, Align = Qt.Key, Qt.AlignmentFlag
PADDING = 5


class CellDelegate(QStyledItemDelegate):
    left_by_key = Signal(QKeyEvent)
    """The editor was closed by a key that also moves the cursor."""
    filled = Signal(str)
    """Ctrl+Enter: the text is for every selected cell."""

    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        self.arrows_leave = False
        """True when typing opened the editor; after F2 the arrows move within the text."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look, rect, state = self._model.look(Spot(index.row(), index.column())), option.rect, option.state
        if state & QStyle.StateFlag.State_Selected and not look.flagged:
            painter.fillRect(rect, theme.colour(Role.SELECTION))
        elif look.fill:
            painter.fillRect(rect, theme.colour(look.fill))
        if look.text:
            self._draw_text(painter, option, look)
        if look.flagged:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(Role.ERROR))
            painter.drawPolygon([rect.topLeft(), rect.topLeft() + QPoint(7, 0), rect.topLeft() + QPoint(0, 7)])
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(theme.colour(Role.ACCENT), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(rect.adjusted(1, 1, -1, -1))

    def _draw_text(self, painter: QPainter, option: QStyleOptionViewItem, look: Look) -> None:
        font, rect = option.font, option.rect
        font.setBold(look.bold)
        painter.setFont(font)
        metrics, text, room = painter.fontMetrics(), look.text, rect.width() - PADDING - 1
        if metrics.horizontalAdvance(text) > room:
            if look.value is None:
                text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room - PADDING)
            elif metrics.horizontalAdvance(text := compact(look.value)) > room:
                text = "#"
        painter.setPen(theme.colour(look.ink))
        side = Align.AlignLeft if look.left else Align.AlignRight
        painter.drawText(rect.adjusted(PADDING if look.left else 0, 0, -PADDING, 0), side | Align.AlignVCenter, text)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        if not self._model.plain_look(Spot(index.row(), index.column())).left:
            editor.setAlignment(Align.AlignRight)
        return editor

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

"""Sends Undo and Redo to the project wherever the focus is, unless the planner is in the middle of typing.

Qt gives these keys to any text box that has the focus, even if its last change was long before the project's.
"""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QMetaObject, QObject
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPlainTextEdit, QWidget

from lotwise_gui.document import Document
from lotwise_gui.widgets.controls import OVERLAY, text_box

Keys = QKeySequence.StandardKey


class HistoryKeys(QObject):
    """Watches only the box that has the focus, since a filter on the whole application slows every event."""

    def __init__(self, window: QWidget, document: Document, actions: Sequence[QAction]) -> None:
        super().__init__(window)
        self._window, self._actions = window, actions
        self._typing = False
        self._links: list[QMetaObject.Connection] = []
        document.edited.connect(self._end_typing)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        undoes = event.matches(Keys.Undo)
        return (undoes or event.matches(Keys.Redo)) and not self._keeps_key(text_box(watched), undoes)

    def _keeps_key(self, box: QLineEdit | QPlainTextEdit | None, undoes: bool) -> bool:
        if box is None or box.property(OVERLAY):
            return True
        if isinstance(box, QLineEdit) and box.isClearButtonEnabled() and not box.text():
            return False  # A search that was cleared is over.
        history = box.document() if isinstance(box, QPlainTextEdit) else box
        return self._typing and (history.isUndoAvailable() or (not undoes and history.isRedoAvailable()))

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        self._end_typing()
        while self._links:
            QObject.disconnect(self._links.pop())
        if new is None or not self._serves(new.window()):
            return
        if new.window() is not self._window:
            new.window().addActions(self._actions)  # A shortcut works only in the windows that have its action.
        if (box := text_box(new)) is not None:
            new.installEventFilter(self)
            if isinstance(box, QPlainTextEdit):
                self._links = [box.textChanged.connect(self._begin_typing)]
            else:
                self._links = [box.textEdited.connect(self._begin_typing), box.returnPressed.connect(self._end_typing)]

    def _serves(self, top: QWidget) -> bool:
        """Says whether `top` is the project's window, or a dialog that stays open beside it."""
        owner = top.parentWidget()
        beside = isinstance(top, QDialog) and not top.isModal() and owner is not None and owner.window() is self._window
        return beside or top is self._window

    def _begin_typing(self) -> None:
        self._typing = True

    def _end_typing(self) -> None:
        self._typing = False

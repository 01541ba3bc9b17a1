"""Keeps a box from taking a wheel turn or a key that was meant for the panel or the project."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QComboBox

_HISTORY_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class SteadyComboBox(QComboBox):
    """Scrolling the panel does not change its value on the way."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def claims_undo(event: QEvent) -> bool:
    """A text box would keep Undo and Redo for its own text, though the planner means the project."""
    overrides = event.type() == QEvent.Type.ShortcutOverride
    return overrides and isinstance(event, QKeyEvent) and any(map(event.matches, _HISTORY_KEYS))

"""What the window's tables have in common."""

from PySide6.QtCore import QAbstractTableModel, QItemSelectionRange, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

Index = QModelIndex | QPersistentModelIndex
Data = Qt.ItemDataRole
TOP = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class SizedModel(QAbstractTableModel):
    """A table whose size is `shape`: its numbers of rows and of columns."""

    shape: tuple[int, int] = (0, 0)

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self.shape[0]

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self.shape[1]


class ReadOnlyTable(QTableView):
    """A table that the Tab key leaves. `kind` is its variant in the style sheet."""

    def __init__(self, name: str, kind: str = "") -> None:
        super().__init__(cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        self.setProperty("kind", kind)


def selected_blocks(view: QTableView) -> list[QItemSelectionRange]:
    selection = view.selectionModel().selection()
    return [selection.at(position) for position in range(selection.count())]

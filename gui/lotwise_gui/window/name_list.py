"""A list of scenarios or items, with a dot beside each that is not proven best."""

from bisect import bisect_left
from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, QPoint, QPointF, QStringListModel, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QListView, QMenu

from lotwise.result import Status
from lotwise_gui import theme
from lotwise_gui.shell.actions import Actions
from lotwise_gui.theme import Role
from lotwise_gui.widgets.controls import passing_menu

_DOTS = {Status.INFEASIBLE: Role.ERROR, Status.FEASIBLE: Role.BACKLOG, Status.STOPPED: Role.FAINT}


class NameList(QListView):
    """Lists names, each standing for a position. They are held on Qt's side, which keeps 10,000 of them quick."""

    chosen = Signal(int)

    def __init__(self, noun: str, commands: Actions, status_of: Callable[[int], Status | None]) -> None:
        super().__init__(uniformItemSizes=True)
        self._status_of = status_of
        self._painted: dict[int, Role] | None = None
        self.positions: Sequence[int] = ()
        self._noun, self._commands, self._following = noun, commands, False
        self._names: list[str] = []
        self._model = QStringListModel(self)
        self.setModel(self._model)
        self.setProperty("kind", "sidebar")
        self.setAccessibleName(f"{noun.title()}s")
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda point: self.menu().exec(self.mapToGlobal(point)))
        self.doubleClicked.connect(lambda: self._command("rename").trigger())
        self.selectionModel().currentChanged.connect(self._choose)

    def show_names(self, names: list[str], positions: Sequence[int], current: int) -> None:
        self._following, self.positions = True, positions
        if names != self._names:
            scrolled, self._names = self.verticalScrollBar().value(), names
            self._model.setStringList(names)
            self.verticalScrollBar().setValue(scrolled)
        place = bisect_left(positions, current)
        listed = place < len(positions) and positions[place] == current
        self.setCurrentIndex(self._model.index(place) if listed else QModelIndex())
        self._following = False

    def menu(self) -> QMenu:
        menu = passing_menu(self)
        menu.addActions([self._command(verb) for verb in ("add", "duplicate", "rename", "delete")])
        return menu

    def refresh_dots(self) -> None:
        if self._dots_in_sight() != self._painted:
            self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        dots = self._dots_in_sight()
        if event.rect().contains(self.viewport().rect()):
            self._painted = dots
        elif dots != self._painted:  # Scrolled, so what is on the screen is not known.
            self._painted = None
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for row, role in dots.items():
                box = self.visualRect(self._model.index(row))
                painter.setBrush(theme.colour(role))
                painter.drawEllipse(QPointF(box.right() - 7, box.center().y() + 1), 3.5, 3.5)

    def _dots_in_sight(self) -> dict[int, Role]:
        first = max(0, self.indexAt(QPoint(1, 0)).row())
        fitting = self.viewport().height() // max(1, self.sizeHintForRow(0)) + 2
        rows = range(first, min(first + fitting, len(self.positions)))
        return {row: _DOTS[status] for row in rows if (status := self._status_of(self.positions[row])) in _DOTS}

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Delete):
            self._command("delete").trigger()
        elif event.key() == Qt.Key.Key_F2:
            self._command("rename").trigger()
        else:
            super().keyPressEvent(event)

    def _command(self, verb: str) -> QAction:
        return self._commands[f"{verb}-{self._noun}"]

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self.chosen.emit(self.positions[index.row()])

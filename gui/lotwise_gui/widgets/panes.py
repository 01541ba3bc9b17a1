"""Panes that look after themselves."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget


class LazyPane(QWidget):
    """Does no work while hidden, and catches up when it is shown. A subclass implements `_update`."""

    def refresh(self) -> None:
        if self.isVisible():
            self._update()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _update(self) -> None:
        raise NotImplementedError


class FittedSplitter(QSplitter):
    """Has one part above another. It takes the heights that it is offered, until the planner drags the divider."""

    def __init__(self, upper: QWidget, lower: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._sized_by_hand = False
        self.addWidget(upper)
        self.addWidget(lower)
        self.splitterMoved.connect(self._keep_sizes)

    def offer(self, upper: int, lower: int) -> None:
        if not self._sized_by_hand:
            self.setSizes([upper, lower])

    def _keep_sizes(self) -> None:
        self._sized_by_hand = True

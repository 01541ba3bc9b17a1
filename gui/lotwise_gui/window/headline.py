"""The bar of key figures above the views."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from lotwise_gui import theme
from lotwise_gui.background.savings import Savings
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.widgets.controls import STRETCH, column, row
from lotwise_gui.widgets.plain_text import ElidedLabel, tooltip
from lotwise_gui.window.key_figures import KeyFigure, figures

TILES = ("cost", "proof", "short", "outside", "saving", "orders", "waste")
ALWAYS_SHOWN = 2
LEAST_SPACING, SPACING = 16, 30


class Tile(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figure: KeyFigure | None = None
        self.value, self.caption = ElidedLabel("", "figure"), ElidedLabel("", "caption")
        self._column = column(self.value, self.caption, on=self, spacing=0)

    def set_figure(self, figure: KeyFigure | None) -> None:
        before, self.figure = self.figure, figure
        if figure and figure != before:
            self.value.setText(figure.value)
            self.caption.setText(figure.caption)
            self.setToolTip(tooltip(figure.tip))
            theme.set_kind(self.value, figure.kind)
            self._column.activate()


class HeadlineBar(QFrame):
    _due = Signal()

    def __init__(self, document: Document, solver: BackgroundSolver, savings: Savings) -> None:
        super().__init__()
        self._document, self._solver, self._savings = document, solver, savings
        self.tiles = {name: Tile() for name in TILES}
        self._row = row(*self.tiles.values(), STRETCH, on=self, margins=(18, 10, 12, 4), spacing=SPACING)
        for signal in (document.result_changed, document.inputs_changed, solver.busy_changed, savings.changed):
            signal.connect(self._refresh_soon)
        self._is_due = False
        self._due.connect(self._refresh, Qt.ConnectionType.QueuedConnection)

    def _refresh_soon(self) -> None:
        """Queues one refresh for several signals, since an edit and its quick solve bring five of them."""
        if not self._is_due:
            self._is_due = True
            self._due.emit()

    def _refresh(self) -> None:
        self._is_due = False
        found = figures(self._document, self._solver.busy, self._savings.baseline)
        for name, tile in self.tiles.items():
            tile.set_figure(found.get(name))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """In a narrow window the figures move closer, and then the last ones give way, so that none is cut short."""
        shown, margins = [tile for tile in self.tiles.values() if tile.figure], self._row.contentsMargins()
        spare = self.width() - margins.left() - margins.right() - sum(tile.sizeHint().width() for tile in shown)
        while len(shown) > ALWAYS_SHOWN and spare < LEAST_SPACING * (len(shown) - 1):
            spare += shown.pop().sizeHint().width()
        for tile in self.tiles.values():
            tile.setVisible(tile in shown)
        self._row.setSpacing(min(SPACING, max(LEAST_SPACING, spare // max(1, len(shown) - 1))))
        self._row.activate()  # Otherwise a longer figure is cut short for one frame.

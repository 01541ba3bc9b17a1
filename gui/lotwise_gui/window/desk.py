"""The layout of an open project: lists on the left, views over the grid in the middle, editors on the right."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QWidget

from lotwise.model import Cell
from lotwise_gui.document import Document
from lotwise_gui.editors.form import Form
from lotwise_gui.editors.item_sections import item_sections
from lotwise_gui.editors.scenario_sections import scenario_sections
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.shell.actions import Actions
from lotwise_gui.tables.period_grid import PeriodGrid
from lotwise_gui.widgets.controls import column, frame
from lotwise_gui.window.headline import Headline
from lotwise_gui.window.lazy_tabs import LazyTabs, Tab
from lotwise_gui.window.sidebar import Sidebar

GRID_SHARE = 0.5  # The most that the grid takes unasked.


class _ViewsOverGrid(QSplitter):
    """The grid is as tall as its rows, until the planner drags the divider."""

    def __init__(self, views: QWidget, grid: PeriodGrid) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._grid, self._sized_by_hand = grid, False
        self.addWidget(views)
        self.addWidget(grid)
        self.setStretchFactor(0, 1)
        self.splitterMoved.connect(self._keep_size)
        grid.height_wanted.connect(self.fit_grid)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_grid()

    def fit_grid(self) -> None:
        if not self._sized_by_hand:
            wanted = min(self._grid.sizeHint().height(), int(GRID_SHARE * self.height()))
            self.setSizes([self.height() - wanted - 1, wanted])

    def _keep_size(self) -> None:
        self._sized_by_hand = True


class Desk(QSplitter):
    summarised = Signal(str)
    """The sum of the cells that are selected in a table."""

    def __init__(
        self, document: Document, axis: PeriodAxis, commands: Actions, headline: Headline, parent: QWidget
    ) -> None:
        super().__init__(parent, handleWidth=1, childrenCollapsible=False)
        self._document, self.headline, self.sidebar = document, headline, Sidebar(document, commands)
        self.tabs, self.panels, self.grid = LazyTabs(), LazyTabs(), PeriodGrid(document, axis)
        self.item_form = Form(document, item_sections, lambda: document.item_path)
        self.scenario_form = Form(document, scenario_sections, tuple)
        self.panels.add("Item", lambda: self.item_form)
        self.panels.add("Scenario", lambda: self.scenario_form)
        self.panels.setMinimumWidth(318)
        self.panels.tabBar().setProperty("kind", "narrow")
        self._with_grid: list[str] = []

        self._stack = _ViewsOverGrid(self.tabs, self.grid)
        self.tabs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.tabs.setMinimumSize(420, 160)
        middle = frame("surface")
        self.body = column(headline, self._stack, on=middle, spacing=0)
        self.body.setStretchFactor(self._stack, 1)
        for part in (self.sidebar, middle, self.panels):
            self.addWidget(part)
        self.setStretchFactor(1, 1)
        self.setSizes([184, 776, 318])

        self.tabs.currentChanged.connect(self._show_or_hide_grid)
        self.grid.view.summarised.connect(self.summarised)
        self.grid.view.pin_requested.connect(commands["pin-order"].trigger)
        document.reveal_requested.connect(self._reveal)

    def fill(self, views: Sequence[Tab], panels: Sequence[Tab]) -> None:
        self._with_grid = [view.title for view in views if view.with_grid]
        for view in views:
            self.tabs.add(view.title, view.factory)
        for panel in panels:
            self.panels.add(panel.title, panel.factory, scrolls=True)

    def build_item_table(self) -> QWidget:
        from lotwise_gui.tables.item_table import ItemTable

        table = ItemTable(self._document, lambda: self.sidebar.found)
        self.sidebar.filtered.connect(table.refresh)
        table.view.summarised.connect(self.summarised)
        return table

    def _show_or_hide_grid(self) -> None:
        self.grid.setVisible(self.tabs.current_title in self._with_grid)
        self.summarised.emit("")
        self._stack.fit_grid()

    def _reveal(self, cell: Cell) -> None:
        if self.grid.has_row(cell.path):
            if self._with_grid and self.tabs.current_title not in self._with_grid:
                self.tabs.open(self._with_grid[0])
            self.grid.reveal(cell)
            return
        title = {"items": "Item", "fuzzy": "Tolerances", "goals": "Goals"}.get(str(cell.path[0]), "Scenario")
        self.panels.show()
        if title in self.panels.titles and isinstance(form := self.panels.open(title), Form):
            form.reveal(cell.path)

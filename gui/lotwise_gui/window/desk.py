"""The layout of an open project: lists on the left, views over the grid in the middle, editors on the right."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QWidget

from lotwise.model import Cell
from lotwise_gui.document import Document
from lotwise_gui.editors.form import Form
from lotwise_gui.editors.item_sections import item_sections
from lotwise_gui.editors.scenario_sections import scenario_sections
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.shell.actions import Action, Actions
from lotwise_gui.tables.period_grid import PeriodGrid
from lotwise_gui.widgets.choice_buttons import ChoiceButtons
from lotwise_gui.widgets.controls import column, frame, row
from lotwise_gui.widgets.lazy_tabs import LazyTabs
from lotwise_gui.widgets.panes import FittedSplitter
from lotwise_gui.window.headline import HeadlineBar
from lotwise_gui.window.sidebar import Sidebar

if TYPE_CHECKING:  # It brings in pyqtgraph.
    from lotwise_gui.views.view import View

GRID_SHARE = 0.5  # The grid takes at most this share of the height, unless the divider is dragged.


class _ViewsOverGrid(FittedSplitter):
    """The grid is as tall as its rows, until the planner drags the divider."""

    def __init__(self, views: QWidget, grid: PeriodGrid) -> None:
        super().__init__(views, grid)
        self._grid = grid
        self.setStretchFactor(0, 1)
        grid.height_wanted.connect(self.fit_grid)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_grid()

    def fit_grid(self) -> None:
        wanted = min(self._grid.sizeHint().height(), int(GRID_SHARE * self.height()))
        self.offer(self.height() - wanted - 1, wanted)


class Desk(QSplitter):
    summarised = Signal(str)
    """Carries the sum of the cells that are selected in a table."""

    def __init__(
        self,
        document: Document,
        axis: PeriodAxis,
        commands: Actions,
        headline: HeadlineBar,
        tabs: LazyTabs,
        change_horizon: Callable[[], object],
        parent: QWidget,
    ) -> None:
        super().__init__(parent, handleWidth=1, childrenCollapsible=False)
        self._document, self._commands = document, commands
        self.headline, self.sidebar = headline, Sidebar(document, commands)
        self.tabs, self.panels, self.grid = tabs, LazyTabs(), PeriodGrid(document, axis)
        self.item_form = Form(document, item_sections, lambda: document.item_path)
        self.scenario_form = Form(document, partial(scenario_sections, lambda name: commands[name].trigger()), tuple)
        self.panels.add("Item", lambda: self.item_form)
        self.panels.add("Scenario", lambda: self.scenario_form)
        self.panels.setMinimumWidth(318)
        self.panels.tabBar().setProperty("kind", "narrow")
        self._with_grid: list[str] = []
        self._switch_texts: dict[str, str] = {}
        self.switches: dict[str, ChoiceButtons] = {}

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

        self.tabs.page_changed.connect(self._show_or_hide_grid)
        self.grid.view.summarised.connect(self.summarised)
        self.grid.view.pin_requested.connect(commands["pin-order"].trigger)
        self.grid.view.horizon_requested.connect(change_horizon)
        document.reveal_requested.connect(self._reveal)
        commands.add(
            Action("find", "&Find Item", "clipboard", self.sidebar.find_item, QKeySequence.StandardKey.Find, "search"),
            self._pane_action("sidebar", "Scenarios and Items", self.sidebar),
            self._pane_action("panels", "Editors", self.panels),
        )

    def add_view(
        self, title: str, factory: Callable[[], QWidget], *, tab: str = "", switch: str = "", with_grid: bool = False
    ) -> None:
        """Adds a view in the middle, and its command in the View menu. `with_grid` puts the period grid under it.

        Views that share a `tab` start with buttons that lead to each other. `switch` is the text on this one's.
        """
        if with_grid:
            self._with_grid.append(title)
        self._switch_texts[title] = switch or title
        self.tabs.add(title, lambda: self._with_switch(title, factory()), tab=tab)
        keys = None if tab else f"Ctrl+{self.tabs.count()}"
        name = f"tab-{title.lower().replace(' ', '-')}"
        self._commands.add(Action(name, title, "tabs", partial(self.tabs.open, title), keys))

    def _with_switch(self, title: str, view: QWidget) -> QWidget:
        titles = self.tabs.sharing_tab_with(title)
        if len(titles) > 1:
            switch = self.switches[title] = ChoiceButtons([self._switch_texts[each] for each in titles])
            switch.buttons[titles.index(title)].setChecked(True)
            switch.chosen.connect(lambda position: self._switch(title, titles[position]))
            divider = frame("rule")
            divider.setFixedSize(1, 18)
            cast("View", view).strip.insertLayout(0, row(switch, divider, margins=(0, 0, 8, 0), spacing=0))
        return view

    def _switch(self, here: str, there: str) -> None:
        titles, had_focus = self.tabs.sharing_tab_with(here), self.switches[here].isAncestorOf(self.focusWidget())
        self.switches[here].buttons[titles.index(here)].setChecked(True)
        self.tabs.open(there)
        if had_focus:
            self.switches[there].buttons[titles.index(there)].setFocus()

    def show_panel(self, title: str) -> QWidget:
        self.panels.show()
        return self.panels.open(title)

    def _pane_action(self, name: str, text: str, pane: QWidget) -> Action:
        def is_shown() -> bool:
            return self._document.has_project and not pane.isHidden()

        return Action(name, text, "panes", lambda: pane.setVisible(not is_shown()), checked=is_shown)

    def _show_or_hide_grid(self) -> None:
        self.grid.setVisible(self.tabs.current_title in self._with_grid)
        self.summarised.emit("")
        self._stack.fit_grid()

    def _reveal(self, cell: Cell) -> None:
        if self.grid.has_row(cell.path):
            if self.tabs.current_title not in self._with_grid:
                self.tabs.open(self._with_grid[0])
            self.grid.reveal(cell)
            return
        title = {"items": "Item", "fuzzy": "Tolerances", "goals": "Goals"}.get(str(cell.path[0]), "Scenario")
        panel = self.show_panel(title)
        if isinstance(panel, Form):
            panel.reveal(cell.path)
        elif cell.path == ("fuzzy", "budget"):
            panel.setFocus()

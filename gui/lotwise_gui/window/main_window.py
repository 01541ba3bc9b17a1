"""Puts the parts together, and is what views, panels and exchange plug into."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, cast, get_args

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from lotwise.files.project import Project
from lotwise.model import InputError
from lotwise_gui import theme
from lotwise_gui.background.responsiveness import exempt_from_collection, right_of_way
from lotwise_gui.background.runner import Job, Runner
from lotwise_gui.background.savings import Savings
from lotwise_gui.background.solver import Solver
from lotwise_gui.document import Document
from lotwise_gui.document.blanks import blank_scenario
from lotwise_gui.formatting import write_messages_in_locale
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.settings import settings
from lotwise_gui.shell.actions import Action, Actions
from lotwise_gui.shell.banners import Banners
from lotwise_gui.shell.file_commands import FileCommands
from lotwise_gui.shell.recent_files import recent_files
from lotwise_gui.shell.status_line import StatusLine
from lotwise_gui.theme.icons import application_icon
from lotwise_gui.widgets.plain_text import menu_text, tooltip
from lotwise_gui.window.extensions import install_all
from lotwise_gui.window.headline import Headline
from lotwise_gui.window.history_keys import HistoryKeys
from lotwise_gui.window.lazy_tabs import Tab
from lotwise_gui.window.start_page import StartPage
from lotwise_gui.window.tool_bar import ToolBar

if TYPE_CHECKING:
    from lotwise_gui.window.desk import Desk

AFTER_A_PAINT, LONGEST_WAIT_FOR_A_PAINT = 50, 2000  # Milliseconds. A window that starts minimised is not painted.


class MainWindow(QMainWindow):
    started = Signal()
    """Once, when the real application has shown its window and opened the file that it was given."""
    closed = Signal()

    _painted = Signal()

    def __init__(self, *, start_page_first: bool = False) -> None:
        """`start_page_first` leaves the commands until the window has been painted, so that it is seen sooner."""
        super().__init__()
        write_messages_in_locale()
        self._first_paint, self._has_commands = QTimer(self, singleShot=True), False
        mode = settings().value("window/theme")
        theme.apply(cast(theme.Mode, mode) if mode in get_args(theme.Mode) else "system")
        self.has_project = False
        self.document, self.axis, self.banners = Document(self), PeriodAxis(self), Banners()
        self.solver, self.savings = Solver(self.document, self), Savings(self.document, self)
        self.files = FileCommands(self, self.document, self.banners)
        self.commands = Actions(self, lambda: self.has_project)
        self.status = StatusLine(self.document, self.solver)
        self._pages = QStackedWidget(self)
        self.setCentralWidget(self._pages)
        self.start_page = StartPage(self.commands, self.files, self._pages)
        self._pages.addWidget(self.start_page)
        self._tabs: list[Tab] = []
        self._panels: list[Tab] = []
        self.setStatusBar(self.status)
        self.setWindowIcon(application_icon())
        self.status.hide()
        self._show_title()
        self._restore_geometry()
        self._painted.connect(self.add_commands, Qt.ConnectionType.QueuedConnection)  # Ahead of any click or key.
        if not start_page_first:
            self.add_commands()

    def add_commands(self) -> None:
        """The menus, and the packages that plug into them. Only the first call does anything."""
        from lotwise_gui.window.action_table import window_actions

        if self._has_commands:
            return
        self._has_commands = True
        self.commands.add(*window_actions(self))
        HistoryKeys(self, self.document, [self.commands["undo"], self.commands["redo"]])
        self._recent_menu = self.commands.submenu("open", "Open &Recent")
        install_all(self)
        self.add_tab("Items", lambda: self.desk.build_item_table())
        self.tool_bar = ToolBar(self.commands)
        self.addToolBar(self.tool_bar)
        self._connect()
        self._show_page(has_project=False)

    @cached_property
    def desk(self) -> "Desk":
        """Imported and built after the start page is on the screen, which saves a third of the wait for it."""
        from lotwise_gui.window.desk import Desk
        from lotwise_gui.window.infeasibility import Infeasibility
        from lotwise_gui.window.load_notices import LoadNotices

        headline = Headline(self.document, self.solver, self.savings)
        desk = Desk(self.document, self.axis, self.commands, headline, self._pages)
        desk.fill(self._tabs, self._panels)
        desk.summarised.connect(self.status.totals.setText)
        self._pages.addWidget(desk)
        Infeasibility(self.document, self.banners, self)
        LoadNotices(self.document, self.solver, self.banners, self)
        return desk

    def start(self, path: Path | None) -> None:
        def after_first_paint() -> None:
            self.add_commands()
            self.desk.ensurePolished()
            if path:
                self.files.open_path(path)
            self.started.emit()
            Runner(self).start(_warm_up, lambda _: None)

        self.show()
        self._first_paint.timeout.connect(after_first_paint)
        self._first_paint.start(LONGEST_WAIT_FOR_A_PAINT)

    def add_tab(self, title: str, factory: Callable[[], QWidget], with_grid: bool = False) -> None:
        """A view in the middle, built when it is first shown. `with_grid` puts the period grid under it."""
        self._tabs.append(Tab(title, factory, with_grid))
        count = len(self._tabs)
        keys = f"Ctrl+{count}" if count < 10 else None
        self.commands.add(Action(f"tab-{title.lower()}", title, "tabs", partial(self.show_tab, title), keys))

    def show_tab(self, title: str) -> QWidget:
        return self.desk.tabs.open(title)

    def add_panel(self, title: str, factory: Callable[[], QWidget]) -> None:
        """A tab of the right column, which scrolls."""
        self._panels.append(Tab(title, factory))

    def show_panel(self, title: str) -> QWidget:
        self.desk.panels.show()
        return self.desk.panels.open(title)

    def say(self, text: str) -> None:
        self.status.say(text)

    def attempting(self, change: Callable[[Document], None]) -> Callable[[], None]:
        """For a command that the model may refuse, as when a limit is reached."""

        def attempt() -> None:
            try:
                change(self.document)
            except InputError as error:
                self.banners.show("refused", str(error), "error")

        return attempt

    def find_item(self) -> None:
        self.desk.sidebar.show()
        self.desk.sidebar.search.setFocus()
        self.desk.sidebar.search.selectAll()

    def set_theme(self, mode: theme.Mode) -> None:
        settings().setValue("window/theme", mode)
        theme.apply(mode)

    def close_project(self) -> None:
        if self.files.confirm_discard():
            self.document.open(Project(scenarios=(blank_scenario(),)))
            self.solver.cancel()
            self._show_page(has_project=False)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with right_of_way():
            return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._first_paint.remainingTime() > AFTER_A_PAINT:
            self._first_paint.start(AFTER_A_PAINT)
            self._painted.emit()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.confirm_discard())
        if event.isAccepted():
            self.solver.cancel()
            self.savings.cancel()
            settings().setValue("window/geometry", self.saveGeometry())
            self.closed.emit()

    def _connect(self) -> None:
        document = self.document
        document.opened.connect(self._show_project)
        document.file_changed.connect(self._show_title)
        for signal in (document.plan_changed, document.selection_changed, self.solver.busy_changed):
            signal.connect(self._refresh_commands)
        document.undo_stack.indexChanged.connect(self._refresh_commands)
        self._recent_menu.aboutToShow.connect(self._list_recent)
        self.files.saved.connect(lambda path: self.say(f"Saved {path}"))
        self.solver.failed.connect(lambda error: self.say(f"The solve failed. {error}"))

    def _show_project(self) -> None:
        exempt_from_collection()
        self.axis.reset_zoom()
        self.desk.tabs.setCurrentIndex(0)
        self.desk.panels.setCurrentIndex(0)
        self._show_page(has_project=True)
        self.desk.grid.start_afresh()
        self.desk.grid.view.setFocus()

    def _show_page(self, has_project: bool) -> None:
        self.has_project = has_project
        page = self.desk if has_project else self.start_page
        page.body.insertWidget(0, self.banners.widget)
        self.tool_bar.setVisible(has_project)
        self.status.setVisible(has_project)
        self._pages.setCurrentWidget(page)
        self._show_title()
        self._refresh_commands()

    def _show_title(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – Lotwise" if self.has_project else "Lotwise[*]")
        self.setWindowFilePath(str(self.document.path or ""))
        self.setWindowModified(self.document.modified)

    def _refresh_commands(self) -> None:
        if self.document.previewing:
            return
        self.commands.refresh()
        stack = self.document.undo_stack
        for name, step in (("undo", stack.undoText()), ("redo", stack.redoText())):
            action = self.commands[name]
            action.setText(f"&{name.title()} {step[:1].lower()}{step[1:]}".strip())
            action.setToolTip(tooltip(action.iconText()))

    def _list_recent(self) -> None:
        self._recent_menu.clear()
        for path in recent_files():
            self._recent_menu.addAction(menu_text(path.name), partial(self.files.open_path, path))
        if self._recent_menu.isEmpty():
            self._recent_menu.addAction("None Yet").setEnabled(False)

    def _restore_geometry(self) -> None:
        geometry = settings().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableGeometry()
            self.resize(min(1440, room.width()), min(900, room.height() - 32))


def _warm_up(job: Job) -> None:
    """While the planner looks at the start page."""
    from lotwise import solving  # noqa: F401
    from lotwise.engine import workers

    if not job.should_stop():
        workers.warm_up()

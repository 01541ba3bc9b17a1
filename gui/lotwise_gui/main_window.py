"""The main window, and the one place where the application's parts are put together."""

from functools import partial
from pathlib import Path
from typing import cast, get_args

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from lotwise_gui import theme
from lotwise_gui.background.responsiveness import exempt_from_collection, imports_giving_way, note_edit, right_of_way
from lotwise_gui.background.runner import BackgroundJob, Runner
from lotwise_gui.background.savings import Savings
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.formatting import write_messages_in_locale
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.settings import settings
from lotwise_gui.shell.actions import Actions
from lotwise_gui.shell.banners import Banners
from lotwise_gui.shell.file_commands import FileCommands
from lotwise_gui.shell.status_line import StatusLine
from lotwise_gui.theme.icons import application_icon
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.window.start_page import StartPage

LONGEST_WAIT_FOR_A_PAINT = 2000  # Milliseconds. A window that starts minimised is not painted.


class MainWindow(QMainWindow):
    """A new window has only its start page, so that it is seen soon. `build` adds everything else."""

    started = Signal()
    """This is emitted once after `start`, when the window is built and has opened the file that it was given."""
    closed = Signal()

    _painted = Signal()

    def __init__(self) -> None:
        super().__init__()
        write_messages_in_locale()
        mode = settings().value("window/theme")
        theme.apply(cast(theme.Mode, mode) if mode in get_args(theme.Mode) else "system")
        self.document, self.axis, self.banners = Document(self), PeriodAxis(self), Banners()
        self.solver, self.savings = BackgroundSolver(self.document, self), Savings(self.document, self)
        self.files = FileCommands(self, self.document, self.banners)
        self.commands = Actions(self, lambda: self.document.has_project)
        self.status = StatusLine(self.document, self.solver)
        self._pages = QStackedWidget(self)
        self.setCentralWidget(self._pages)
        self.start_page = StartPage(self.commands, self.files, self._pages)
        self._pages.addWidget(self.start_page)
        self.setStatusBar(self.status)
        self.setWindowIcon(application_icon())
        self.status.hide()
        self._show_title()
        self._restore_geometry()
        self._is_built = False
        self._first_file: Path | None = None
        self._paint_deadline = QTimer(self, singleShot=True)
        self._paint_deadline.timeout.connect(self._finish_starting)
        self._painted.connect(self._finish_starting, Qt.ConnectionType.QueuedConnection)  # Ahead of any click or key.

    def start(self, path: Path | None) -> None:
        """Shows the start page. Once that is painted, the rest is built and `path` is opened."""
        self._first_file = path
        self.show()
        self._paint_deadline.start(LONGEST_WAIT_FOR_A_PAINT)

    def _finish_starting(self) -> None:
        self.build()
        if self._first_file:
            self.files.open_path(self._first_file)
        self.started.emit()
        Runner(self).start(_warm_up, lambda _: None)

    def build(self) -> None:
        """Adds all that the start page does not need, and only now imports it. Later calls do nothing."""
        if self._is_built:
            return
        self._is_built = True
        from lotwise_gui.dialogs.closed_days import closed_days_action
        from lotwise_gui.dialogs.horizon import edit_horizon
        from lotwise_gui.exchange.exports import Exports
        from lotwise_gui.exchange.imports import Imports
        from lotwise_gui.views.plan.actions import plan_actions
        from lotwise_gui.views.plan.edits import PlanEdits
        from lotwise_gui.widgets.lazy_tabs import LazyTabs
        from lotwise_gui.window import action_table
        from lotwise_gui.window.calendar_offer import CalendarOffer
        from lotwise_gui.window.desk import Desk
        from lotwise_gui.window.headline import HeadlineBar
        from lotwise_gui.window.history_keys import HistoryKeys
        from lotwise_gui.window.infeasibility import Infeasibility
        from lotwise_gui.window.load_notices import LoadNotices
        from lotwise_gui.window.tabs import add_panels, add_views
        from lotwise_gui.window.tool_bar import ToolBar
        from lotwise_gui.window.weekly_round import WeeklyRound

        document, commands, files, solver = self.document, self.commands, self.files, self.solver
        tabs, edits, change_horizon = LazyTabs(), PlanEdits(document), partial(edit_horizon, document, self)
        edits.refused.connect(self.status.say)
        edits.optimise_requested.connect(solver.solve_unless_automatic)
        self.imports = Imports(self, document, files, self.banners, self.status.say)
        self.exports = Exports(self, document, solver, tabs, files.folder, self.banners, self.status)
        self.week = WeeklyRound(self, document, solver, tabs, self.imports, self.exports, self.banners, self.status.say)
        commands.add(
            *action_table.file_actions(files, self.close),
            *action_table.edit_actions(document, self.banners, self.status.say, change_horizon),
            closed_days_action(document, self),
            *action_table.solve_actions(solver),
            *action_table.view_actions(self.axis, self.set_theme),
            *action_table.help_actions(self),
            *plan_actions(document, edits),
            *self.imports.actions(),
            *self.week.actions(),
            *self.exports.actions(),
        )
        files.list_recent_in(commands.submenu("open", "Open &Recent"))
        HistoryKeys(self, document, [commands["undo"], commands["redo"]])
        self._add_safety()
        self.tool_bar = ToolBar(commands)
        self.addToolBar(self.tool_bar)
        self._connect()

        headline = HeadlineBar(document, solver, self.savings)
        self.desk = Desk(document, self.axis, commands, headline, tabs, change_horizon, self._pages)
        add_views(self.desk, document, self.axis, commands, edits, self.week.orders)
        add_panels(self.desk, document, solver)
        self.desk.summarised.connect(self.status.totals.setText)
        self._pages.addWidget(self.desk)
        self.desk.ensurePolished()
        Infeasibility(document, self.banners, self)
        LoadNotices(document, solver, self.banners, self)
        CalendarOffer(document, self.banners, self)
        self._show_page()

    def _add_safety(self) -> None:
        from lotwise_gui.safety.autosave import Autosave
        from lotwise_gui.safety.faults import FaultNet
        from lotwise_gui.safety.file_watch import FileWatch
        from lotwise_gui.safety.recovery import RecoveryOffer

        document, files, banners = self.document, self.files, self.banners
        watch = FileWatch(self, document, files, banners, self.status)
        autosave = Autosave(self, document, watch, banners)
        faults = FaultNet(self, document, autosave, banners, files.save_as)
        recovery = RecoveryOffer(self, document, autosave, watch, banners, files.confirm_discard)
        recovery.recovered.connect(lambda: self.status.say("Recovered. Save to keep it."))
        for begin in (faults.install, recovery.offer):
            self.started.connect(begin)
        for end in (watch.forget, autosave.finish, faults.uninstall, recovery.release):
            self.closed.connect(end)

    def _connect(self) -> None:
        document = self.document
        document.opened.connect(self._show_project)
        document.inputs_changed.connect(note_edit)
        document.closed.connect(self.solver.cancel)
        document.closed.connect(self._show_page)
        document.file_changed.connect(self._show_title)
        for signal in (document.plan_changed, document.selection_changed, self.solver.busy_changed):
            signal.connect(self._refresh_commands)
        document.undo_stack.indexChanged.connect(self._refresh_commands)
        self.files.saved.connect(lambda path: self.status.say(f"Saved {path}"))
        self.solver.failed.connect(lambda error: self.status.say(f"The solve failed. {error}"))

    def show_tab(self, title: str) -> QWidget:
        return self.desk.tabs.open(title)

    def set_theme(self, mode: theme.Mode) -> None:
        settings().setValue("window/theme", mode)
        theme.apply(mode)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with right_of_way():
            return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._paint_deadline.isActive():
            self._paint_deadline.stop()
            self._painted.emit()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.confirm_discard())
        if event.isAccepted():
            self.solver.cancel()
            self.savings.cancel()
            settings().setValue("window/geometry", self.saveGeometry())
            self.closed.emit()

    def _show_project(self) -> None:
        from lotwise import solving  # noqa: F401 - or the first edit would wait for it, if the project has a plan

        exempt_from_collection()
        self.axis.reset_zoom()
        self.desk.tabs.turn_to("To do" if self.document.scenario.start else "Plan")
        self.desk.panels.setCurrentIndex(0)
        self._show_page()
        self.desk.grid.start_afresh()
        if self.desk.grid.isVisibleTo(self):
            self.desk.grid.view.setFocus()

    def _show_page(self) -> None:
        has_project = self.document.has_project
        page = self.desk if has_project else self.start_page
        page.body.insertWidget(0, self.banners.widget)
        self.tool_bar.setVisible(has_project)
        self.status.setVisible(has_project)
        self._pages.setCurrentWidget(page)
        self._show_title()
        self._refresh_commands()

    def _show_title(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – Lotwise" if self.document.has_project else "Lotwise[*]")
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

    def _restore_geometry(self) -> None:
        geometry = settings().value("window/geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableGeometry()
            self.resize(min(1440, room.width()), min(900, room.height() - 32))


def _warm_up(job: BackgroundJob) -> None:
    """Does the slow imports and starts a worker while the planner looks at the start page."""
    from lotwise import solving  # noqa: F401
    from lotwise.engine import workers

    if not job.should_stop():
        workers.warm_up()
        with imports_giving_way():
            import networkx  # noqa: F401 - or the first click on Flow would stall

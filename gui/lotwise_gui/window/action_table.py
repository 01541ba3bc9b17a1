"""The window's own commands, menu by menu. The desk, the plan view, imports and exports declare theirs."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from lotwise.model import Cell, InputError
from lotwise_gui import theme
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.editors import changes
from lotwise_gui.editors.left_out import SEVERAL_ITEMS
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.shell.actions import Action, one_of
from lotwise_gui.shell.banners import Banners
from lotwise_gui.shell.file_commands import FileCommands

Key, MenuRole = QKeySequence.StandardKey, QAction.MenuRole
TIME_LIMITS = {"10 Seconds": 10, "1 Minute": 60, "5 Minutes": 300, "30 Minutes": 1800, "No Limit": None}
THEMES: dict[str, theme.Mode] = {"As the &System": "system", "&Light": "light", "&Dark": "dark"}


def file_actions(files: FileCommands, leave: Callable[[], object]) -> Iterator[Action]:
    yield Action("new", "&New", "open", files.new, Key.New, "new", "New project", needs_project=False)
    yield Action("open", "&Open…", "open", files.open, Key.Open, "open", "Open a project", needs_project=False)
    yield Action("save", "&Save", "save", files.save, Key.Save, "save")
    yield Action("save-as", "Save &As…", "save", files.save_as, "Ctrl+Shift+S")
    yield Action("close", "&Close Project", "close", files.close, "Ctrl+W", "home", "Back to the start page")
    yield Action("quit", "&Quit", "close", leave, "Ctrl+Q", needs_project=False, role=MenuRole.QuitRole)


def edit_actions(
    document: Document, banners: Banners, say: Callable[[str], None], change_horizon: Callable[[], object]
) -> Iterator[Action]:
    stack = document.undo_stack
    yield Action("undo", "&Undo", "undo", stack.undo, Key.Undo, "undo", enabled=stack.canUndo)
    yield Action("redo", "&Redo", "undo", stack.redo, Key.Redo, "redo", enabled=stack.canRedo)

    def paste() -> None:
        if not _in_focused_widget("paste"):
            say(f"Nothing was pasted: click a cell or a box first. {SEVERAL_ITEMS}")

    for name, text, key in (("cut", "Cu&t", Key.Cut), ("copy", "&Copy", Key.Copy)):
        yield Action(name, text, "clipboard", partial(_in_focused_widget, name), key)
    yield Action("paste", "&Paste", "clipboard", paste, Key.Paste)
    for name, text, keys in (("fill_right", "Fill Ri&ght", "Ctrl+R"), ("fill_down", "Fill &Down", "Ctrl+D")):
        yield Action(name.replace("_", "-"), text, "clipboard", partial(_in_focused_widget, name), keys)

    def attempting(change: Callable[[Document], None]) -> Callable[[], None]:
        """Wraps a change that the model may refuse, as when a limit is reached, so that a banner says why."""

        def attempt() -> None:
            try:
                change(document)
            except InputError as error:
                banners.show("refused", str(error), "error")

        return attempt

    def rename_item() -> None:
        document.reveal(Cell((*document.item_path, "name")))

    add, duplicate, delete = map(attempting, (changes.add_item, changes.duplicate_item, changes.delete_item))
    yield Action("add-item", "New &Item", "items", add, "Ctrl+Shift+N", "add")
    yield Action("duplicate-item", "Duplicate Item", "items", duplicate, icon="duplicate")
    yield Action("rename-item", "Rename Item", "items", rename_item, icon="rename")
    yield Action(
        "delete-item", "Delete Item", "items", delete, icon="delete", enabled=lambda: len(document.scenario.items) > 1
    )

    add, duplicate = partial(changes.add_scenario, document), partial(changes.duplicate_scenario, document)
    rename = partial(document.reveal, Cell(("name",)))
    yield Action("add-scenario", "New &Scenario", "scenarios", add, icon="add")
    yield Action("duplicate-scenario", "Duplicate Scenario", "scenarios", duplicate, "Ctrl+Shift+D", "duplicate")
    yield Action("rename-scenario", "Rename Scenario", "scenarios", rename, icon="rename")
    yield Action(
        "delete-scenario", "Delete Scenario", "scenarios", document.remove_scenario, icon="delete",
        enabled=lambda: len(document.state) > 1,
    )  # fmt: skip
    tip = "The number of periods, and their labels"
    yield Action("horizon", "&Horizon…", "horizon", change_horizon, icon="calendar", tip=tip)


def solve_actions(solver: BackgroundSolver) -> Iterator[Action]:

    solve_tip, stop_tip = "Find the best plan", "Stop, and keep the best plan so far"
    yield Action("solve", "&Solve", "solve", solver.solve, "F5", "solve", solve_tip, enabled=lambda: not solver.busy)
    yield Action("stop", "S&top", "solve", solver.stop, "Ctrl+.", "stop", stop_tip, enabled=lambda: solver.busy)
    yield Action(
        "as-i-edit", "Solve as I &Edit", "settings", lambda: solver.set_as_i_edit(not solver.as_i_edit),
        checked=lambda: solver.as_i_edit,
    )  # fmt: skip
    limits = {f"time-limit-{seconds or 'none'}": (text, seconds) for text, seconds in TIME_LIMITS.items()}
    yield from one_of("settings", "Time &Limit", limits, lambda: solver.time_limit, solver.set_time_limit)


def view_actions(axis: PeriodAxis, set_theme: Callable[[theme.Mode], None]) -> Iterator[Action]:

    yield Action("zoom-in", "&Wider Periods", "zoom", partial(axis.zoom, 1.25), Key.ZoomIn, "zoom-in")
    yield Action("zoom-out", "&Narrower Periods", "zoom", partial(axis.zoom, 0.8), Key.ZoomOut, "zoom-out")
    yield Action("zoom-fit", "Whole &Horizon", "zoom", axis.fit, "Ctrl+Shift+H", "fit")
    yield Action("zoom-reset", "Normal Width", "zoom", axis.reset_zoom, "Ctrl+0")
    themes = {f"theme-{mode}": (text, mode) for text, mode in THEMES.items()}
    yield from one_of("theme", "&Theme", themes, lambda: theme.signals.mode, set_theme)


def help_actions(parent: QWidget) -> Iterator[Action]:
    """The dialogs are imported on first use, so that start-up does not wait for them."""

    def help_pages() -> None:
        from lotwise_gui.dialogs.help import show_help

        show_help(parent)

    def about() -> None:
        from lotwise_gui.dialogs.about import show_about

        show_about(parent)

    yield Action("help", "Lotwise &Help", "help", help_pages, Key.HelpContents, "help", needs_project=False)
    yield Action("about", "&About Lotwise", "about", about, needs_project=False, role=MenuRole.AboutRole)


def _in_focused_widget(command: str) -> bool:
    """Calls the focused table's or text box's method of this name. Returns False if there is none."""
    if run := getattr(QApplication.focusWidget(), command, None):
        run()
    return run is not None

"""The window's own commands. Views, panels and exchange add theirs in `install`."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication

from lotwise.model import Cell
from lotwise_gui import theme
from lotwise_gui.dialogs.horizon import edit_horizon
from lotwise_gui.editors import changes
from lotwise_gui.editors.left_out import SEVERAL_ITEMS
from lotwise_gui.shell.actions import Action

if TYPE_CHECKING:
    from lotwise_gui.window.main_window import MainWindow

Key, MenuRole = QKeySequence.StandardKey, QAction.MenuRole
TIME_LIMITS = {"10 Seconds": 10, "1 Minute": 60, "5 Minutes": 300, "30 Minutes": 1800, "No Limit": None}
THEMES: dict[str, theme.Mode] = {"As the &System": "system", "&Light": "light", "&Dark": "dark"}


def window_actions(window: "MainWindow") -> Iterator[Action]:
    for menu in (_file, _edit, _plan, _view, _help):
        yield from menu(window)


def _file(window: "MainWindow") -> Iterator[Action]:
    files = window.files
    yield Action("new", "&New", "open", files.new, Key.New, "new", "New project", needs_project=False)
    yield Action("open", "&Open…", "open", files.open, Key.Open, "open", "Open a project", needs_project=False)
    yield Action("save", "&Save", "save", files.save, Key.Save, "save")
    yield Action("save-as", "Save &As…", "save", files.save_as, "Ctrl+Shift+S")
    yield Action("close", "&Close Project", "close", window.close_project, "Ctrl+W", "home", "Back to the start page")
    yield Action("quit", "&Quit", "close", window.close, "Ctrl+Q", needs_project=False, role=MenuRole.QuitRole)


def _edit(window: "MainWindow") -> Iterator[Action]:
    document, stack = window.document, window.document.undo_stack
    yield Action("undo", "&Undo", "undo", stack.undo, Key.Undo, "undo", enabled=stack.canUndo)
    yield Action("redo", "&Redo", "undo", stack.redo, Key.Redo, "redo", enabled=stack.canRedo)

    def paste() -> None:
        if not _in_focused_widget("paste"):
            window.say(f"Nothing was pasted: click a cell or a box first. {SEVERAL_ITEMS}")

    for name, text, key in (("cut", "Cu&t", Key.Cut), ("copy", "&Copy", Key.Copy)):
        yield Action(name, text, "clipboard", partial(_in_focused_widget, name), key)
    yield Action("paste", "&Paste", "clipboard", paste, Key.Paste)
    for name, text, keys in (("fill_right", "Fill Ri&ght", "Ctrl+R"), ("fill_down", "Fill &Down", "Ctrl+D")):
        yield Action(name.replace("_", "-"), text, "clipboard", partial(_in_focused_widget, name), keys)
    yield Action("find", "&Find Item", "clipboard", window.find_item, Key.Find, "search")

    def rename_item() -> None:
        document.reveal(Cell((*document.item_path, "name")))

    yield Action("add-item", "New &Item", "items", window.attempting(changes.add_item), "Ctrl+Shift+N", "add")
    yield Action(
        "duplicate-item", "Duplicate Item", "items", window.attempting(changes.duplicate_item), icon="duplicate"
    )
    yield Action("rename-item", "Rename Item", "items", rename_item, icon="rename")
    yield Action(
        "delete-item", "Delete Item", "items", window.attempting(changes.delete_item), icon="delete",
        enabled=lambda: len(document.scenario.items) > 1,
    )  # fmt: skip
    yield Action("add-scenario", "New &Scenario", "scenarios", partial(changes.add_scenario, document), icon="add")
    yield Action(
        "duplicate-scenario", "Duplicate Scenario", "scenarios", partial(changes.duplicate_scenario, document),
        "Ctrl+Shift+D", "duplicate",
    )  # fmt: skip
    yield Action(
        "rename-scenario", "Rename Scenario", "scenarios", partial(document.reveal, Cell(("name",))), icon="rename"
    )
    yield Action(
        "delete-scenario", "Delete Scenario", "scenarios", document.remove_scenario, icon="delete",
        enabled=lambda: len(document.state) > 1,
    )  # fmt: skip
    yield Action(
        "horizon", "&Horizon…", "horizon", partial(edit_horizon, document), icon="calendar",
        tip="The number of periods, and their labels",
    )  # fmt: skip


def _plan(window: "MainWindow") -> Iterator[Action]:
    solver = window.solver

    def is_limit(seconds: int | None) -> bool:
        return solver.time_limit == seconds

    yield Action(
        "solve", "&Solve", "solve", solver.solve, "F5", "solve", "Find the best plan", enabled=lambda: not solver.busy
    )
    yield Action(
        "stop", "S&top", "solve", solver.stop, "Ctrl+.", "stop", "Stop, and keep the best plan so far",
        enabled=lambda: solver.busy,
    )  # fmt: skip
    yield Action(
        "as-i-edit", "Solve as I &Edit", "settings", lambda: solver.set_as_i_edit(not solver.as_i_edit),
        checked=lambda: solver.as_i_edit,
    )  # fmt: skip
    for text, seconds in TIME_LIMITS.items():
        yield Action(
            f"time-limit-{seconds or 'none'}", text, "settings", partial(solver.set_time_limit, seconds),
            submenu="Time &Limit", checked=partial(is_limit, seconds), needs_project=False,
        )  # fmt: skip


def _view(window: "MainWindow") -> Iterator[Action]:
    def is_theme(mode: theme.Mode) -> bool:
        return theme.signals.mode == mode

    def is_shown(pane: str) -> bool:
        return window.has_project and not getattr(window.desk, pane).isHidden()

    def toggle(pane: str) -> None:
        getattr(window.desk, pane).setVisible(not is_shown(pane))

    axis = window.axis
    yield Action("zoom-in", "&Wider Periods", "zoom", partial(axis.zoom, 1.25), Key.ZoomIn, "zoom-in")
    yield Action("zoom-out", "&Narrower Periods", "zoom", partial(axis.zoom, 0.8), Key.ZoomOut, "zoom-out")
    yield Action("zoom-fit", "Whole &Horizon", "zoom", axis.fit, "Ctrl+Shift+H", "fit")
    yield Action("zoom-reset", "Normal Width", "zoom", axis.reset_zoom, "Ctrl+0")
    for pane, text in (("sidebar", "Scenarios and Items"), ("panels", "Editors")):
        yield Action(pane, text, "panes", partial(toggle, pane), checked=partial(is_shown, pane))
    for text, mode in THEMES.items():
        yield Action(
            f"theme-{mode}", text, "theme", partial(window.set_theme, mode), submenu="&Theme",
            checked=partial(is_theme, mode), needs_project=False,
        )  # fmt: skip


def _help(window: "MainWindow") -> Iterator[Action]:
    """The dialogs are imported when they are asked for, which the first window then need not wait for."""

    def help_pages() -> None:
        from lotwise_gui.dialogs.help import show_help

        show_help(window)

    def about() -> None:
        from lotwise_gui.dialogs.about import show_about

        show_about(window)

    yield Action("help", "Lotwise &Help", "help", help_pages, Key.HelpContents, "help", needs_project=False)
    yield Action("about", "&About Lotwise", "about", about, needs_project=False, role=MenuRole.AboutRole)


def _in_focused_widget(command: str) -> bool:
    """Tables and text boxes have methods of these names. False if the focus is on something else."""
    if run := getattr(QApplication.focusWidget(), command, None):
        run()
    return run is not None

"""Menus and shortcuts, declared as data."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from lotwise_gui import theme
from lotwise_gui.widgets.controls import finish_typing
from lotwise_gui.widgets.plain_text import tooltip

T = TypeVar("T")
MENUS = {
    "&File": ("open", "save", "import", "export", "print", "close"),
    "&Edit": ("undo", "clipboard", "items", "scenarios", "horizon"),
    "&Plan": ("solve", "round", "orders", "pins", "settings"),
    "&View": ("tabs", "zoom", "panes", "theme"),
    "&Help": ("help", "about"),
}
"""Each menu has groups of actions, with a line between groups."""


@dataclass(frozen=True)
class Action:
    name: str
    text: str
    group: str
    """This is one of the groups in MENUS."""
    run: Callable[[], object]
    shortcut: str | QKeySequence.StandardKey | None = None
    icon: str | None = None
    tip: str = ""
    submenu: str | None = None
    enabled: Callable[[], bool] | None = None
    """This is asked again whenever the document or the solver changes."""
    checked: Callable[[], bool] | None = None
    """If given, the action has a tick, which shows while this returns True."""
    needs_project: bool = True
    """An action that needs no project is enabled on the start page too."""
    role: QAction.MenuRole = QAction.MenuRole.NoRole
    """macOS moves About, Preferences and Quit to the application's menu."""


def one_of(
    group: str,
    submenu: str,
    options: Mapping[str, tuple[str, T]],
    chosen: Callable[[], object],
    choose: Callable[[T], object],
) -> Iterator[Action]:
    """Yields a submenu of settings, of which the chosen one has a tick. `options` has a text and a value by name."""

    def is_chosen(value: T) -> bool:
        return chosen() == value

    for name, (text, value) in options.items():
        run, checked = partial(choose, value), partial(is_chosen, value)
        yield Action(name, text, group, run, submenu=submenu, checked=checked, needs_project=False)


class Actions:
    def __init__(self, window: QMainWindow, has_project: Callable[[], bool]) -> None:
        self._window, self._has_project = window, has_project
        self._actions: dict[str, tuple[Action, QAction]] = {}
        self._submenus: dict[str, QMenu] = {}
        self._group_ends: dict[str, tuple[QMenu, QAction]] = {}
        for title, groups in MENUS.items():
            menu = window.menuBar().addMenu(title)
            self._group_ends |= {group: (menu, menu.addSeparator()) for group in groups}

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name][1]

    def add(self, *declared: Action) -> None:
        for action in declared:
            built = self._build(action)
            self._actions[action.name] = (action, built)
            if action.submenu:
                self.submenu(action.group, action.submenu).addAction(built)
            else:
                menu, end = self._group_ends[action.group]
                menu.insertAction(end, built)
        self.refresh()

    def submenu(self, group: str, title: str) -> QMenu:
        if title not in self._submenus:
            menu, end = self._group_ends[group]
            self._submenus[title] = QMenu(title, menu)
            menu.insertMenu(end, self._submenus[title])
        return self._submenus[title]

    def refresh(self) -> None:
        has_project = self._has_project()
        for action, built in self._actions.values():
            built.setEnabled((has_project or not action.needs_project) and (not action.enabled or action.enabled()))
            if action.checked:
                built.setChecked(action.checked())

    def _build(self, action: Action) -> QAction:
        built = QAction(action.text, self._window)
        built.setObjectName(action.name)
        built.setMenuRole(action.role)
        built.setCheckable(action.checked is not None)
        if isinstance(action.shortcut, str):
            built.setShortcut(QKeySequence(action.shortcut))
        elif action.shortcut is not None:
            built.setShortcuts(action.shortcut)
        if action.icon:
            theme.set_icon(built, action.icon)
        keys = built.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        built.setToolTip(tooltip((action.tip or built.iconText()) + (f" ({keys})" if keys else "")))
        built.triggered.connect(lambda: self._run(action))
        return built

    def _run(self, action: Action) -> None:
        finish_typing()
        action.run()
        self.refresh()

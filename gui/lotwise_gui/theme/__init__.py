"""One look for the whole window, light or dark. Whatever paints itself redraws on `theme.signals.changed`."""

from functools import lru_cache
from typing import Literal
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QColor, QIcon, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget
from shiboken6 import isValid

from lotwise_gui.theme.colours import SERIES, Role
from lotwise_gui.theme.icons import draw_icon
from lotwise_gui.theme.style_sheet import style_sheet

__all__ = ["Mode", "Role", "apply", "colour", "series_colour", "set_icon", "set_kind", "signals"]

Mode = Literal["system", "light", "dark"]

_PALETTE = {
    Role.WINDOW: ("Window",),
    Role.SURFACE: ("Base", "Button", "ToolTipBase", "Light"),
    Role.SUNKEN: ("AlternateBase",),
    Role.BORDER: ("Mid", "Dark", "Midlight"),
    Role.TEXT: ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    Role.FAINT: ("PlaceholderText",),
    Role.ACCENT: ("Link", "LinkVisited", "Accent"),
    Role.SELECTION: ("Highlight",),
}


class _Signals(QObject):
    changed = Signal()
    """Connect a method of a QObject, not a lambda, so that the connection ends with the widget."""

    mode: Mode | None = None
    dark: bool | None = None

    def follow_system(self) -> None:
        apply(self.mode or "system")


signals = _Signals()
_themed_icons: WeakKeyDictionary[QAction | QAbstractButton, tuple[str, Role]] = WeakKeyDictionary()


def colour(role: Role, alpha: float = 1.0) -> QColor:
    """Returns a role's colour in the current theme. The object is shared, so copy it before changing it."""
    return _colour(role, alpha, bool(signals.dark))


@lru_cache(maxsize=512)
def _colour(role: Role, alpha: float, dark: bool) -> QColor:
    found = QColor(role.value[dark])
    found.setAlphaF(alpha)
    return found


def series_colour(position: int, alpha: float = 1.0) -> QColor:
    return colour(SERIES[position % len(SERIES)], alpha)


def _icon(name: str, role: Role) -> QIcon:
    """Returns a drawing from the resources' icons folder, in the current theme's colours."""
    dark = bool(signals.dark)
    return draw_icon(name, role.value[dark], Role.FAINT.value[dark])


def set_icon(target: QAction | QAbstractButton, name: str, role: Role = Role.MUTED) -> None:
    """Gives a button or an action an icon that follows the theme."""
    _themed_icons[target] = (name, role)
    target.setIcon(_icon(name, role))


def set_kind(widget: QWidget, kind: str) -> None:
    """Picks one of the style sheet's variants, such as "primary" or "link" for a button and "card" for a frame."""
    if (widget.property("kind") or "") != kind:
        widget.setProperty("kind", kind)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def apply(mode: Mode = "system") -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    hints = application.styleHints()
    if signals.mode is None:
        application.setStyle("Fusion")
        hints.colorSchemeChanged.connect(signals.follow_system)
    if mode != signals.mode:
        signals.mode = mode
        hints.setColorScheme(Qt.ColorScheme.Unknown if mode == "system" else Qt.ColorScheme[mode.title()])
    dark = hints.colorScheme() == Qt.ColorScheme.Dark if mode == "system" else mode == "dark"
    if dark != signals.dark:
        signals.dark = dark
        application.setPalette(_palette())
        application.setStyleSheet(style_sheet(dark, application.font().pointSizeF()))
        _recolour_icons()
        signals.changed.emit()


def _palette() -> QPalette:
    palette = QPalette(colour(Role.SURFACE), colour(Role.WINDOW))
    for role, names in _PALETTE.items():
        for name in names:
            palette.setColor(QPalette.ColorRole[name], colour(role))
    for name in _PALETTE[Role.TEXT]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[name], colour(Role.FAINT))
    return palette


def _recolour_icons() -> None:
    for target, (name, role) in list(_themed_icons.items()):
        if isValid(target):
            target.setIcon(_icon(name, role))

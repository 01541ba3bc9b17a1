"""Small building blocks, so that every pane has the same buttons and spacing."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lotwise_gui import theme
from lotwise_gui.widgets.plain_text import menu_text, tooltip

Margins = tuple[int, int, int, int]
STRETCH = None
Part = QWidget | QLayout | None
OVERLAY = "overlay"
"""This Qt property marks a text box that exists only while a value is typed, over a cell or a bar."""


def row(*parts: Part, on: QWidget | None = None, margins: Margins = (0, 0, 0, 0), spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(on) if on else QHBoxLayout(), parts, margins, spacing)


def column(*parts: Part, on: QWidget | None = None, margins: Margins = (0, 0, 0, 0), spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(on) if on else QVBoxLayout(), parts, margins, spacing)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margins: Margins, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def icon_button(icon: str, tip: str, run: Callable[[], object] | None = None) -> QToolButton:
    button = QToolButton()
    theme.set_icon(button, icon)
    button.setIconSize(QSize(14, 14))
    button.setFixedSize(22, 24)
    button.setToolTip(tooltip(tip))
    button.setAccessibleName(tip)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if run:
        button.clicked.connect(lambda: _after_typing(run))
    return button


def text_button(text: str, run: Callable[[], object], kind: str = "", icon: str = "", tip: str = "") -> QPushButton:
    button = QPushButton(menu_text(text))
    button.setProperty("kind", kind)
    button.setAutoDefault(False)
    button.setToolTip(tooltip(tip))
    if kind == "link":
        button.setCursor(Qt.CursorShape.PointingHandCursor)
    if icon:
        theme.set_icon(button, icon, theme.Role.ACCENT if kind == "link" else theme.Role.MUTED)
        button.setIconSize(QSize(14, 14))
    button.clicked.connect(lambda: _after_typing(run))
    return button


def text_box(widget: QObject | None) -> QLineEdit | QPlainTextEdit | None:
    """Returns the text box that gets the keys while this widget has the focus, if there is one."""
    if isinstance(widget, QAbstractSpinBox):
        return widget.findChild(QLineEdit)
    return widget if isinstance(widget, QLineEdit | QPlainTextEdit) else None


def finish_typing() -> None:
    """Enters a value that is still being typed, so that a command which leaves the focus alone does not miss it."""
    editor = QApplication.focusWidget()
    if editor and (box := text_box(editor)) and (isinstance(box, QPlainTextEdit) or box.isModified()):
        editor.clearFocus()
        if successor := editor if editor.isVisible() else editor.parentWidget():  # A table closes its editor.
            successor.setFocus()


def _after_typing(run: Callable[[], object]) -> None:
    finish_typing()
    run()


def search_box(placeholder: str) -> QLineEdit:
    box = QLineEdit(placeholderText=placeholder, clearButtonEnabled=True)
    box.setAccessibleName(placeholder)
    theme.set_icon(glass := QAction(box), "search")
    box.addAction(glass, QLineEdit.ActionPosition.LeadingPosition)
    return box


def passing_menu(parent: QWidget) -> QMenu:
    """Returns a menu that deletes itself once it is closed."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu


def frame(kind: str) -> QFrame:
    widget = QFrame()
    widget.setProperty("kind", kind)
    return widget


def rule() -> QFrame:
    line = frame("rule")
    line.setFixedHeight(1)
    return line


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area

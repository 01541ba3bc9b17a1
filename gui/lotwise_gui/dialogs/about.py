"""The version, and what Lotwise is built on."""

from functools import partial

from PySide6.QtCore import QSize, Qt, qVersion
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QPlainTextEdit, QWidget

from lotwise.version import __version__
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.theme.icons import application_icon
from lotwise_gui.widgets.controls import STRETCH, column, row, text_button
from lotwise_gui.widgets.plain_text import label

Buttons = QDialogButtonBox
PURPOSE = "Tells a planner when to order, how much and from whom, and proves that no plan is cheaper."


def show_about(parent: QWidget) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle("About Lotwise")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    logo = QLabel()
    logo.setPixmap(application_icon().pixmap(QSize(72, 72), parent.devicePixelRatioF()))
    credit = f"Built on Python, NumPy, HiGHS, NetworkX, pyqtgraph and Qt {qVersion()} with PySide6 (under the LGPL)."
    logo.setFixedSize(72, 72)
    version = label(f"Version {__version__}", "muted")
    version.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    words = column(
        label("Lotwise", "title"), version, label(PURPOSE, wrap=True), label(credit, "caption", wrap=True), spacing=8
    )
    buttons = Buttons(Buttons.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    buttons.addButton(text_button("Third-party notices", partial(show_notices, dialog)), Buttons.ButtonRole.ActionRole)
    column(row(column(logo, STRETCH), words, spacing=20), buttons, on=dialog, margins=(24, 22, 24, 16), spacing=14)
    dialog.setFixedWidth(480)
    dialog.open()
    return dialog


def show_notices(parent: QWidget) -> None:
    from lotwise_gui.dialogs.notices import notices

    dialog, text = QDialog(parent), QPlainTextEdit(readOnly=True)
    dialog.setWindowTitle("Third-party notices")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    text.setPlainText(wait_for(notices))
    buttons = Buttons(Buttons.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    column(text, buttons, on=dialog, margins=(14, 14, 14, 14), spacing=10)
    dialog.resize(920, 600)
    dialog.open()

"""The version, and what Lotwise is built on."""

from PySide6.QtCore import QSize, Qt, qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QWidget

from lotwise.version import __version__
from lotwise_gui.controls import STRETCH, column, row
from lotwise_gui.plain_text import label
from lotwise_gui.theme.icons import application_icon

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
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    column(row(column(logo, STRETCH), words, spacing=20), buttons, on=dialog, margins=(24, 22, 24, 16), spacing=14)
    dialog.setFixedWidth(480)
    dialog.open()
    return dialog

"""A line in the status bar for work that takes a while."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QWidget

from lotwise_gui.widgets.controls import icon_button, row
from lotwise_gui.widgets.plain_text import label

QUIET_MILLISECONDS = 250


class Activity(QWidget):
    """Shows a progress bar in the status bar, unless the work is over at once."""

    def __init__(self, status: QStatusBar, text: str, cancel: Callable[[], object] | None = None) -> None:
        super().__init__()
        self._status = status
        self.bar = QProgressBar(maximum=0, textVisible=False)
        self.bar.setFixedWidth(120)
        self.bar.setAccessibleName(text)
        layout = row(label(text, "muted"), self.bar, on=self, margins=(6, 0, 6, 0))
        if cancel:
            layout.addWidget(icon_button("close", "Cancel", cancel))
        status.addPermanentWidget(self)
        self.hide()
        self._delay = QTimer(self, singleShot=True)
        self._delay.timeout.connect(self.show)
        self._delay.start(QUIET_MILLISECONDS)

    def show_percent(self, percent: int) -> None:
        self.bar.setMaximum(100)
        self.bar.setValue(percent)

    def end(self) -> None:
        self._delay.stop()
        self._status.removeWidget(self)
        self.deleteLater()

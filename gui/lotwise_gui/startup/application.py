"""The QApplication: its identity, Finder's requests to open a file, and a start that explains its own failure."""

import os
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMessageLogContext, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from lotwise.version import __version__
from lotwise_gui.startup import display
from lotwise_gui.theme.icons import application_icon


class Application(QApplication):
    file_requested = Signal(Path)
    """macOS passes a double-clicked file as an event to the application, not as an argument."""

    def event(self, event: QEvent) -> bool:
        """Catches requests to open a file. An event filter would do too, but would run for every object's events."""
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(Path(event.file()))
            return True
        return super().event(event)


def start_application(failure_code: int = display.EXIT_CODE) -> QApplication:
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        previous = qInstallMessageHandler(partial(_explain_failure, failure_code))
        application = Application(sys.argv[:1])
        qInstallMessageHandler(previous)
    application.setApplicationName("Lotwise")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("lotwise")
    application.setWindowIcon(application_icon())
    return application


def _explain_failure(exit_code: int, level: QtMsgType, context: QMessageLogContext, message: str) -> None:
    if level == QtMsgType.QtFatalMsg:
        print(display.why_qt_gave_up(), file=sys.stderr, flush=True)
        os._exit(exit_code)  # Qt aborts as soon as this handler returns.

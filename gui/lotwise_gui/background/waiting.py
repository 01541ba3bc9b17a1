"""Runs work that the planner must wait for, such as opening a file, while the window keeps painting."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QApplication

T = TypeVar("T")


def wait_for(work: Callable[[], T]) -> T:
    """Returns what `work` returns, or raises what it raises. Clicks and keys are held back until then."""
    with ThreadPoolExecutor(1, thread_name_prefix="lotwise-waiting") as thread:
        future = thread.submit(work)
        if wait([future], timeout=0.03).not_done:
            QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
            try:
                while wait([future], timeout=0.015).not_done:
                    QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            finally:
                QApplication.restoreOverrideCursor()
        return future.result()

"""Opens the window. Qt is imported only after a check that it can be loaded."""

import contextlib
import gc
import os
import signal
import sys
from pathlib import Path
from typing import NoReturn

from lotwise_gui.startup import display


def run(path: Path | None = None) -> int:
    gc.disable()  # Imports leave no garbage worth the search; `kept_fluid` collects from then on.
    if problem := display.obstacle():
        print(problem, file=sys.stderr)
        return display.EXIT_CODE

    from lotwise_gui.background.responsiveness import kept_fluid
    from lotwise_gui.startup.application import Application, start_application

    application = start_application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's event loop would swallow Ctrl+C in the terminal.
    with kept_fluid():
        from lotwise_gui.main_window import MainWindow

        window = MainWindow()
        if isinstance(application, Application):
            application.file_requested.connect(window.build)  # The request may come before the first paint.
            application.file_requested.connect(window.files.open_path)
        window.start(path)
        return leave(application.exec())


def leave(exit_code: int) -> int:
    """Ends all background work. A thread that is deep in a long step is not waited for."""
    from lotwise.engine import workers
    from lotwise_gui.background.runner import stop_all

    ended = stop_all(wait_seconds=0.2)
    with workers.starting:
        workers.shut_down()
        if not ended:
            _exit_at_once(exit_code)
    return exit_code


def _exit_at_once(exit_code: int) -> NoReturn:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with contextlib.suppress(OSError):
            stream.flush()
    if sys.platform == "win32":  # There `os._exit` unloads the libraries, and may wait for a lock of a killed thread.
        import _winapi

        _winapi.TerminateProcess(_winapi.GetCurrentProcess(), exit_code)
    os._exit(exit_code)

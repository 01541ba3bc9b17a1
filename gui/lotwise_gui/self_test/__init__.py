"""`lotwise --self-test`: proves that an installed copy works, without touching the user's settings or files."""

import sys
import tempfile
from pathlib import Path

from lotwise_gui.startup import display


def run() -> int:
    if problem := display.obstacle():
        print(problem, file=sys.stderr)
        return 1

    from lotwise_gui import app, settings
    from lotwise_gui.background.responsiveness import kept_fluid
    from lotwise_gui.startup.application import start_application

    start_application(failure_code=1)
    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)  # A virus scanner may still hold a file.
    with folder as scratch, settings.kept_in(Path(scratch)), kept_fluid():
        from lotwise_gui.main_window import MainWindow
        from lotwise_gui.self_test.checks import CHECKS, SOLVE_SECONDS, passes

        window = MainWindow()
        window.build()
        window.solver.set_time_limit(SOLVE_SECONDS)
        window.show()
        passed = [passes(check, window, Path(scratch)) for check in CHECKS]
        window.files.ask_to_save = lambda: False
        window.close()
    print("The self-test passed." if all(passed) else "The self-test failed.")
    return app.leave(0 if all(passed) else 1)

"""A window for a test to kill: `python -m tests.support.crashing_window FOLDER PROJECT editing|saving`."""

import os
import sys
import time
from pathlib import Path

from lotwise_gui import settings
from lotwise_gui.background.responsiveness import kept_fluid
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.startup.application import start_application


def announce_and_hang(*_):
    print("now", flush=True)
    time.sleep(120)


def main(folder, path, moment):
    from lotwise_gui.main_window import MainWindow
    from lotwise_gui.safety.autosave import Autosave

    start_application()
    with settings.kept_in(folder), kept_fluid():
        window = MainWindow()
        window.build()
        window.files.open_path(path)
        window.document.edit_item(("demand",), [7, 8, 9], "Change demand")
        wait_until(window.findChild(Autosave).copy.path.exists)
        if moment == "saving":
            os.fsync = announce_and_hang  # The new contents are written by then, but are not in place yet.
            window.files.save()
        announce_and_hang()


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])

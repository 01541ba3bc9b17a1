"""The command line's only door to Qt, opened no sooner than it is needed."""

from pathlib import Path


def open_window(path: Path | None) -> int:
    from lotwise_gui.app import run

    return run(path)


def self_test() -> int:
    from lotwise_gui.self_test import run

    return run()

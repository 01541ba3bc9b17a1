"""Where the user's preferences and recovery files live. Tests and the self-test point both at a scratch folder."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_scratch_folders: list[Path] = []


def settings() -> QSettings:
    if _scratch_folders:
        return QSettings(str(_scratch_folders[-1] / "settings.ini"), QSettings.Format.IniFormat)
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Lotwise", "Lotwise")


def data_folder() -> Path:
    """Returns the folder for recovery copies and logs, which may not exist yet."""
    if _scratch_folders:
        return _scratch_folders[-1] / "data"
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)) / "Lotwise"


@contextlib.contextmanager
def kept_in(folder: Path) -> Iterator[None]:
    _scratch_folders.append(folder)
    try:
        yield
    finally:
        _scratch_folders.pop()

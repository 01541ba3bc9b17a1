"""Says in plain words why no window can open. Left to itself, Qt aborts, and often blames the wrong library."""

import ctypes
import os
import re
import sys
from pathlib import Path

EXIT_CODE = 2
_WITHOUT_A_WINDOW = "To plan without a window, run: lotwise solve FILE"
_PACKAGES = (
    "On Debian or Ubuntu, install Qt's libraries with:\n"
    "  sudo apt install libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1"
)


def obstacle() -> str | None:
    """Says why no window can open, as far as can be told without trying. Returns None if one can."""
    linux, platform = sys.platform.startswith("linux"), os.environ.get("QT_QPA_PLATFORM", "")
    if linux and not (platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return _explain("there is no screen (DISPLAY is not set).", "Start it from a desktop, or connect with ssh -X.")
    try:
        from PySide6 import QtWidgets  # noqa: F401
    except ImportError as error:
        return missing_library(str(error))
    return None


def missing_library(loader_message: str) -> str:
    if found := re.search(r"(lib[\w.+-]+\.so[\d.]*): cannot open", loader_message):
        return _explain(f"the system library {found[1]} is missing.", _PACKAGES)
    return _explain(f"Qt cannot be loaded ({loader_message}).", "Installing Lotwise again should repair it.")


def why_qt_gave_up() -> str:
    """Explains why Qt has found no platform plugin that starts."""
    from PySide6.QtCore import QLibraryInfo

    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform and platform != "xcb":
        return _explain(f'Qt cannot start its platform "{platform}".', "Unset QT_QPA_PLATFORM and try again.")
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)) / "platforms" / "libqxcb.so"
    if not plugin.exists():
        return _explain("Qt's platform plugin is missing or damaged.", "Installing Lotwise again should repair it.")
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        return missing_library(str(error))
    screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY", "")
    return _explain(f'the screen "{screen}" does not answer.', "Start it from a desktop, or connect with ssh -X.")


def _explain(cause: str, remedy: str) -> str:
    return f"Lotwise cannot open its window: {cause}\n{remedy}\n{_WITHOUT_A_WINDOW}"

"""Temporary files are named after the process that writes them, so that those of a killed one can be told apart."""

import contextlib
import os
import re
import secrets
import socket
import sys
import time
import zlib
from pathlib import Path

FOREIGN_SECONDS = 24 * 3600
"""How long another computer's file is left alone, since its process cannot be seen from here."""

_NAME = re.compile(r"\.lotwise-(?P<computer>[0-9a-f]{8})-(?P<process>[1-9][0-9]{0,8})-[0-9a-f]{8}\.tmp")


def temporary_path(folder: Path) -> Path:
    return folder / f".lotwise-{_this_computer()}-{os.getpid()}-{secrets.token_hex(4)}.tmp"


def remove_leftovers(folder: Path) -> None:
    """Removes the temporary files that nobody is writing any longer. Never fails."""
    with contextlib.suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            with contextlib.suppress(OSError):
                if _is_abandoned(entry):
                    Path(entry).unlink()


def _is_abandoned(entry: os.DirEntry[str]) -> bool:
    if not (name := _NAME.fullmatch(entry.name)):
        return False
    if name["computer"] == _this_computer():
        return not _is_running(int(name["process"]))
    return time.time() - entry.stat().st_mtime > FOREIGN_SECONDS


def _this_computer() -> str:
    """Identifies host and platform, since Windows and the Linux inside it share a name but no processes."""
    return f"{zlib.crc32(ascii((socket.gethostname(), sys.platform)).encode()):08x}"


if sys.platform == "win32":
    import _winapi

    def _is_running(process: int) -> bool:
        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except OSError as error:
            return isinstance(error, PermissionError)  # Another user's.
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)

else:

    def _is_running(process: int) -> bool:
        try:
            os.kill(process, 0)  # Signal 0 only asks.
        except OSError as error:
            return isinstance(error, PermissionError)  # Another user's.
        return True

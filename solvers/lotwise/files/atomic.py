"""Writing a file so that a failure at any moment leaves the old one whole."""

import contextlib
import errno
import os
import stat
from functools import partial
from pathlib import Path

from lotwise.files.held import patiently
from lotwise.files.leftovers import remove_leftovers, temporary_path
from lotwise.files.permissions import copy_permissions
from lotwise.files.symlinks import link_target


def write_atomically(path: Path, data: bytes) -> None:
    """Writes beside the file and then takes its place, with its permissions. A link stays a link. Raises OSError."""
    try:
        mode = _mode(path)
        if mode is not None and not stat.S_ISREG(mode):
            path.write_bytes(data)  # A device or a pipe is written to, never replaced.
        elif mode is not None and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        else:
            _replace(link_target(path), data, 0o666 if mode is None else stat.S_IMODE(mode))
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error


def _mode(path: Path) -> int | None:
    try:
        return patiently(path.stat).st_mode
    except FileNotFoundError:
        return None


def _replace(target: Path, data: bytes, mode: int) -> None:
    remove_leftovers(target.parent)  # First, since they may take the room that is needed.
    temporary = temporary_path(target.parent)
    file = open(temporary, "xb", opener=partial(os.open, mode=mode))  # noqa: SIM115 - closed below
    try:
        with file:
            copy_permissions(target, temporary)  # Before there is anything to read in it.
            file.write(data)
            file.flush()
            _force_to_disk(file.fileno())
        patiently(lambda: temporary.replace(target))
    except BaseException:
        with contextlib.suppress(OSError):
            patiently(temporary.unlink)
        raise


def _force_to_disk(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # Some network drives cannot be asked to.
            raise

"""Which file a path means. `Path.resolve` is no help, since it fails on drives such as rclone's and Cryptomator's."""

import os
from pathlib import Path

from lotwise.files.held import patiently

_MOST_LINKS = 40


def link_target(path: Path) -> Path:
    """The file at the end of a chain of symbolic links, or `path` itself if it is not a link."""
    for _ in range(_MOST_LINKS):
        if not patiently(path.is_symlink):
            break
        path = path.parent / path.readlink()
    return path


def same_file(first: Path, second: Path) -> bool:
    try:
        one, other = first.stat(), second.stat()
    except OSError:
        return False
    if one.st_ino:
        return os.path.samestat(one, other)
    return _spelling(first) == _spelling(second)  # Some cloud drives give every file the number 0.


def _spelling(path: Path) -> str:
    return os.path.normcase(os.path.normpath(link_target(path).absolute()))

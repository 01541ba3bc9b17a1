"""Waiting out a virus scanner, an indexer or a sync program that holds a file for a moment."""

import errno
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

PAUSES = (0.01, 0.02, 0.05, 0.12, *[0.2] * 14)  # Three seconds in all.


def patiently(operation: Callable[[], T]) -> T:
    """Retries an operation on a busy file. Windows reports that as forbidden (errors 5, 32 and 33)."""
    for pause in PAUSES:
        try:
            return operation()
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY):
                raise
        time.sleep(pause)
    return operation()

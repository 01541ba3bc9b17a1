"""Two settings of the interpreter that keep the window fluid, and safe, while a thread is solving."""

import contextlib
import gc
import sys
from collections.abc import Iterator

from PySide6.QtCore import QTimer

SWITCH_SECONDS = 0.0002
TICK_MILLISECONDS = 250
TICKS_A_FULL_COLLECTION = 240


@contextlib.contextmanager
def kept_fluid() -> Iterator[None]:
    """Qt calls into Python hundreds of times a frame, and each call waits out a busy thread's turn: so turns are short.

    Garbage is collected on the window's thread alone, since a widget destroyed on another crashes Qt,
    and mostly among young objects, since a full collection over 10,000 items is a visible stall.
    """
    ticks, interval, timer = 0, sys.getswitchinterval(), QTimer(interval=TICK_MILLISECONDS)

    def collect() -> None:
        nonlocal ticks
        ticks += 1
        if ticks % TICKS_A_FULL_COLLECTION == 0:
            gc.collect()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)

    timer.timeout.connect(collect)
    timer.start()
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.disable()
    try:
        yield
    finally:
        timer.stop()
        sys.setswitchinterval(interval)
        gc.unfreeze()
        gc.enable()


def exempt_from_collection() -> None:
    """Call when a project has been opened. Its records hold no cycles, so they are still freed once unused."""
    if not gc.isenabled():
        gc.freeze()

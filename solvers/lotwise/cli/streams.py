"""The commands' output streams: their encoding, and messages on standard error."""

import io
import sys


def say(message: object) -> None:
    print(f"lotwise: {message}", file=sys.stderr)


def keep_names_whole() -> None:
    """Files and pipes get UTF-8: Windows would give them a code page, and none holds every name.

    A terminal keeps its own encoding, and shows a letter that it lacks as an escape.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")

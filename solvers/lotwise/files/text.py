"""Reading a user's file as text, however it was saved."""

import codecs
from pathlib import Path

from lotwise.files.held import patiently
from lotwise.model import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most: int) -> bytes:
    """Reads a file. Raises InputError, in a user's words, if it cannot be read or is larger than `most`."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        if path.stat().st_size <= most:
            with patiently(lambda: path.open("rb")) as file:
                if len(data := file.read(most + 1)) <= most:
                    return data
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
    raise InputError(f"{path.name} is larger than the limit of {most // 2**20} MB.")


def unicode_encoding(data: bytes) -> str:
    """The Unicode encoding that the bytes show, by their mark or their zeros; otherwise UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"

"""CSV and its relatives: any separator, any line ends, with or without quotes."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from lotwise.files.tables.choices import Progress, unwatched
from lotwise.files.tables.numbers import NO_NUMBER, spelling
from lotwise.files.tables.sheet import Sheet, check_size
from lotwise.model import InputError

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_DETECTED = "\t;|,"  # The comma loses a tie, since it also turns up within numbers.
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)
_BLOCK = 1 << 18


def named_delimiter(name: str) -> str:
    """The character between cells, given as itself or by its name in DELIMITERS."""
    delimiter = DELIMITERS.get(name, name)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"The separator must be one character, or one of: {', '.join(DELIMITERS)}.")
    return delimiter


def read_delimited(name: str, text: str, delimiter: str | None, progress: Progress) -> Sheet:
    _refuse_other_formats(text[:4000])
    check_size(text.count("\n"), 1)
    text = text.replace("\0", "").removesuffix("\x1a")
    if stated := _SEPARATOR_LINE.match(text):
        text = text[stated.end() :]
    delimiter = named_delimiter(delimiter or (stated[1] if stated else _detect_delimiter(text)))
    try:
        return Sheet.from_rows(name, _rows(text, delimiter, progress, strict=True))
    except csv.Error:
        return Sheet.from_rows(name, _rows_with_odd_quotes(text, delimiter, progress))


def _refuse_other_formats(start: str) -> None:
    if re.match(r"\s*<(!doctype|html|\?xml|table|head|meta)", start, re.IGNORECASE):
        raise InputError("This is a web page or XML, not a table. Open it in a spreadsheet and save it as xlsx or CSV.")
    if re.match(r'\s*(\[\s*)?\{\s*"', start):
        raise InputError("This is a project or other JSON, not a table. A project is opened, not imported.")
    if start.startswith("%PDF") or len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) > 3 + len(start) // 100:
        raise InputError("This is not a table. Lotwise imports CSV, TSV, xlsx, xls and ods files.")


def _blocks(text: str, progress: Progress) -> Iterator[io.StringIO]:
    start = 0
    while start < len(text):
        progress(start / len(text))
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield io.StringIO(text[start:end], newline=None)
        start = end


def _rows(text: str, delimiter: str, progress: Progress, strict: bool = False) -> Iterator[list[str]]:
    lines = chain.from_iterable(_blocks(text, progress))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _rows_with_odd_quotes(text: str, delimiter: str, progress: Progress) -> Iterator[list[str]]:
    """Reads rows despite stray quotation marks, unless one swallows the rows after it."""
    number = 1
    with suppress(csv.Error):
        for row in _rows(text, delimiter, progress):
            if any("\n" in cell and delimiter in cell for cell in row):
                break
            yield row
            number += 1
        else:
            return
    raise InputError(f"Row {number} has a quotation mark that is never closed, or a cell that is far too long.")


def _detect_delimiter(text: str) -> str:
    first, *lines = text[:2000].strip().splitlines()[:30] or [""]
    figures = [line for line in (*lines, first if "," in first else "") if line.strip()]
    if figures and all(spelling(line) != NO_NUMBER for line in figures) and not re.search(r"[\t;|]", text[:2000]):
        return ";"  # One column, in which 13,75 is one number.

    def regularity(delimiter: str) -> int:
        try:
            rows = list(islice(_rows(text[:2_000_000], delimiter, unwatched), 200))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return widths.total() + max(widths.values(), default=0)

    return max(_DETECTED, key=regularity)

"""Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, a line a row."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from lotwise.files.tables.names import inert, restored

CellBlock = list[list[str]]
_NEEDS_QUOTES = re.compile(r'[\t\r\n"]')
_BETWEEN_CELLS = re.compile(r"[\t\r\n]")
_DIRECTION_MARKS = "\u061c\u200e\u200f"  # Right-to-left locales put them around a sign.
_LONGEST_PASTE = 2**30  # Qt would cut it off at 32,767 characters.


def tabbed(rows: Iterable[Sequence[str]]) -> str:
    return "".join("\t".join(_quoted(_inert(cell)) for cell in row) + "\n" for row in rows)


def copy_block(block: CellBlock) -> None:
    QGuiApplication.clipboard().setText(tabbed(block))


def pasted_block() -> CellBlock:
    text = QGuiApplication.clipboard().text().replace("\0", "")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # A stray quotation mark is just text, and must not swallow the rows after it.
        rows = [line.split("\t") for line in text.splitlines()]
    return [[restored(cell) for cell in row] or [""] for row in rows]


def filled_size(block: CellBlock) -> tuple[int, int]:
    """Returns the numbers of rows and columns, up to the last that hold something."""
    widths = [max((at + 1 for at, text in enumerate(line) if text.strip()), default=0) for line in block]
    return max((at + 1 for at, width in enumerate(widths) if width), default=0), max(widths, default=0)


def catch_blocks(box: QLineEdit, take: Callable[[CellBlock], None]) -> None:
    """Sends several cells pasted into a text box to `take` instead, whether a key or a menu pasted them."""

    def check(text: str) -> None:
        if _BETWEEN_CELLS.search(text) and (pasted := QGuiApplication.clipboard().text()) and pasted in text:
            block = pasted_block()
            if sum(map(len, block)) > 1:
                box.undo()
                take(block)
            elif _BETWEEN_CELLS.search(pasted[-1]):  # A spreadsheet ends even one cell with a line break.
                box.undo()
                box.insert(block[0][0].rstrip())

    box.setMaxLength(_LONGEST_PASTE)
    box.textEdited.connect(check)


def _quoted(cell: str) -> str:
    """Quotes a cell if needed. The csv module would leave a lone carriage return bare, which starts a new row."""
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def _inert(cell: str) -> str:
    """Makes a cell safe for a spreadsheet, which would run "=A1" as a formula and take a typeset minus for text."""
    number = cell.lstrip(_DIRECTION_MARKS).replace("−", "-")
    if number.startswith(("-", "+")):
        groups = re.escape(QLocale().groupSeparator())
        if found := re.fullmatch(rf"(.)[{_DIRECTION_MARKS}]*(\d[\d.,’\u066b\s{groups}]*%?)", number):
            return found[1] + found[2]
    return inert(cell)

"""Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, a line a row."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from PySide6.QtGui import QGuiApplication

Block = list[list[str]]
_SIGNED_NUMBER = re.compile(r"[-+−]\d[\d.,’\s]*%?")


def tabbed(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def copy_block(block: Block) -> None:
    QGuiApplication.clipboard().setText(tabbed(block))


def pasted_block() -> Block:
    text = QGuiApplication.clipboard().text().replace("\0", "")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error:  # Not from a spreadsheet; the cell will say what is wrong with it.
        rows = [[text[:200]]]
    return [[_restored(cell) for cell in row] or [""] for row in rows]


def _inert(cell: str) -> str:
    """A spreadsheet would run a name such as "=A1" as a formula, and take a typeset minus for text."""
    if _SIGNED_NUMBER.fullmatch(cell):
        return cell.replace("−", "-")
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell


def _restored(cell: str) -> str:
    return cell[1:] if cell.startswith(("'=", "'+", "'@", "'-")) else cell

"""Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, a line a row."""

import csv
import io

from PySide6.QtGui import QGuiApplication

Block = list[list[str]]


def copy_block(block: Block) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows([_inert(cell) for cell in row] for row in block)
    QGuiApplication.clipboard().setText(text.getvalue())


def pasted_block() -> Block:
    text = QGuiApplication.clipboard().text().replace("\0", "")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error:  # Not from a spreadsheet; the cell will say what is wrong with it.
        rows = [[text[:200]]]
    return [[_restored(cell) for cell in row] or [""] for row in rows]


def _inert(cell: str) -> str:
    """A spreadsheet would run a name such as "=A1" as a formula."""
    return (
        f"'{cell}" if cell.startswith(("=", "+", "@")) or (cell.startswith("-") and not cell[1:2].isdigit()) else cell
    )


def _restored(cell: str) -> str:
    return cell[1:] if cell.startswith(("'=", "'+", "'@", "'-")) else cell

"""Aligned columns for a terminal."""

import unicodedata
from collections.abc import Sequence

_JOINERS = "\u200c\u200d"  # Part of the spelling in Persian and in Indian scripts.


def printable(text: str) -> str:
    """Replaces control characters, so that a name cannot move the cursor or recolour the terminal."""
    return text if text.isprintable() else "".join(letter if _is_harmless(letter) else " " for letter in text)


def _is_harmless(letter: str) -> bool:
    return letter.isprintable() or letter in _JOINERS or unicodedata.category(letter) == "Zs"


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], numbers: int = 0) -> str:
    """Lays out rows under headings. The last `numbers` columns are aligned to the right."""
    cells = [[printable(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    sides = [str.ljust] * (len(widths) - numbers) + [str.rjust] * numbers
    lines = (
        "  ".join(side(cell, width) for side, cell, width in zip(sides, row, widths, strict=True)) for row in cells
    )
    return "\n".join(f"  {line}".rstrip() for line in lines)

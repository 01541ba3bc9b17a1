"""Wording for what an import skipped, changed or guessed."""

from collections.abc import Iterable, Sequence

import numpy as np

from lotwise.model import Ints
from lotwise.model.errors import quoted
from lotwise.model.wording import figure

Notes = list[str]
_MOST_LISTED = 8


def row_list(rows: Ints | Sequence[int]) -> str:
    """Lists rows, given from 0, as a spreadsheet numbers them: "rows 3, 7–9"."""
    numbers = np.unique(rows) + 1
    starts = np.flatnonzero(np.diff(numbers, prepend=-1) > 1)
    runs = np.split(numbers, starts[1 : _MOST_LISTED + 1])
    shown = [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs[:_MOST_LISTED]]
    return f"{'row' if len(numbers) == 1 else 'rows'} {_joined(shown, sum(map(len, runs[_MOST_LISTED:])))}"


def name_list(names: Iterable[str], most: int = _MOST_LISTED) -> str:
    listed = list(dict.fromkeys(names))
    return _joined([quoted(name, 40) for name in listed[:most]], len(listed[most:]))


def _joined(shown: list[str], more: int) -> str:
    return ", ".join(shown) + (f" and {figure(more)} more" if more else "")


def note_names(notes: Notes, statement: str, names: Iterable[str]) -> None:
    """Adds a note that lists the names, if there are any."""
    if listed := name_list(names):
        notes.append(f"{statement}: {listed}.")


def note_skipped(notes: Notes, rows: Ints | Sequence[int], reason: str) -> None:
    if len(rows):
        notes.append(f"Skipped {row_list(rows)}: {reason}.")

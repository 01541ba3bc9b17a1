"""Fills blank cells that stand for the value above them: merged cells, and a name given once for its group."""

from collections.abc import Iterable

import numpy as np

from lotwise.files.tables.contents import Content
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.notes import Notes, name_list
from lotwise.files.tables.sheet import Block
from lotwise.files.tables.topics import Topic, topic_of
from lotwise.files.tables.vocabulary import mentions_total
from lotwise.model import Flags


def with_merged_cells(headings: Headings) -> Headings:
    """Repeats the value of each merged cell in all the rows that it covers."""
    return _with_covered_rows(headings, headings.sheet.looks.merged, repeat=True)


def with_merged_figures_once(headings: Headings, columns: Iterable[int]) -> Headings:
    """Undoes that for quantities, since one that is merged across two rows must not count twice."""
    wanted = set(columns)
    return _with_covered_rows(headings, (b for b in headings.sheet.looks.merged if b.left in wanted), repeat=False)


def _with_covered_rows(headings: Headings, merged: Iterable[Block], repeat: bool) -> Headings:
    if not (blocks := [block for block in merged if block.bottom > block.top > headings.row]):
        return headings
    grid = headings.sheet.grid.copy()
    for top, left, bottom, _ in blocks:
        grid[top + 1 : bottom + 1, left] = grid[top, left] if repeat else 0
    return headings.with_grid(grid)


def with_group_names(headings: Headings, notes: Notes) -> Headings:
    """Fills down each column that names a group only in its first row."""
    labels = [column for column in range(len(headings.contents[:12])) if _holds_labels(headings, column)]
    filled = headings.sheet.cells(headings.body, labels) != 0
    for at, column in enumerate(labels[:-1]):
        continuing = ~filled[:, at] & filled[:, at + 1 :].any(axis=1)
        if continuing.any() and _names_groups(headings, column, continuing, filled[:, at + 1 :]):
            headings = filled_down(headings, column, continuing, notes)
    return _with_order_details(headings, notes)


def _holds_labels(headings: Headings, column: int) -> bool:
    if headings.contents[column] is Content.NUMBER:
        return column == 0 or topic_of(headings.titles[column]) in (Topic.ITEM, Topic.CALENDAR)
    return headings.contents[column] is not Content.NOTHING


def _with_order_details(headings: Headings, notes: Notes) -> Headings:
    """Fills down a date or status that a web shop gives only on the first line of each order."""
    numbers = headings.codes(0)
    continuing = np.concatenate([[False], numbers[1:] == numbers[:-1]])
    if continuing.sum() > 1 and numbers.all() and topic_of(headings.titles[0]) is not Topic.CALENDAR:
        for column, content in enumerate(headings.contents[:100]):
            is_label = content in (Content.TEXT, Content.DATE) and topic_of(headings.titles[column]) is not Topic.REMARK
            if is_label and ((headings.codes(column) == 0) == continuing).all():
                headings = filled_down(headings, column, continuing, notes)
    return headings


def _names_groups(headings: Headings, column: int, continuing: Flags, to_the_right: Flags) -> bool:
    """Whether a column's blanks continue groups. Names that are merely missing leave only rare gaps."""
    if topic_of(headings.titles[column]) in (Topic.REMARK, Topic.KIND):
        return False
    codes = headings.codes(column)
    starts = np.flatnonzero((codes != 0) & ~headings.sheet.passing(codes, mentions_total, most=20_000))
    if not len(starts) or starts[0] > continuing.argmax() or to_the_right[continuing].mean(axis=0).max() < 0.5:
        return False
    with_more = int(continuing[np.minimum(starts + 1, len(codes) - 1)].sum())
    names = codes[starts]
    once_each = len(np.unique(names)) == len(names) or ((names[1:] != names[:-1]).all() and continuing.mean() > 0.4)
    return bool(once_each and continuing.sum() > 1 and 3 * with_more >= len(starts))


def filled_down(headings: Headings, column: int, rows: Flags | None, notes: Notes) -> Headings:
    """Blank cells take the value above them: all of them, or those in the flagged rows of the body."""
    codes = headings.codes(column)
    blank = codes == 0 if rows is None else rows
    if not blank.any():
        return headings
    above = codes[np.maximum.accumulate(np.where(codes != 0, np.arange(len(codes)), 0))]
    grid = headings.sheet.grid.copy()
    grid[headings.body[blank], column] = above[blank]
    notes.append(f"Blank cells in {name_list([headings.label(column)])} repeat what stands above them.")
    return headings.with_grid(grid)

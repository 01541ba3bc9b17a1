"""Blanks in which what stands above still holds: merged cells, and a name given once for its group."""

from collections.abc import Iterable

import numpy as np

from lotwise.files.tables.cell_codes import Codes
from lotwise.files.tables.contents import FIGURES, Content
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.notes import Notes, name_list
from lotwise.files.tables.sheet import text_of
from lotwise.files.tables.topics import Topic, topic_of
from lotwise.files.tables.vocabulary import mentions_total
from lotwise.model import Flags


def with_merged_cells(headings: Headings) -> Headings:
    """Each row of a merged cell has its value."""
    blocks = [block for block in headings.sheet.looks.merged if block.bottom > block.top > headings.row]
    if not blocks:
        return headings
    grid = headings.sheet.grid.copy()
    for block in blocks:
        grid[block.top : block.bottom + 1, block.left] = grid[block.top, block.left]
    return headings.with_grid(grid)


def with_merged_figures_once(headings: Headings, columns: Iterable[int]) -> Headings:
    """One quantity across the rows of two suppliers is not demand twice."""
    wanted = set(columns)
    blocks = [b for b in headings.sheet.looks.merged if b.bottom > b.top > headings.row and b.left in wanted]
    if not blocks:
        return headings
    grid = headings.sheet.grid.copy()
    for block in blocks:
        grid[block.top + 1 : block.bottom + 1, block.left] = 0
    return headings.with_grid(grid)


def with_group_names(headings: Headings, notes: Notes) -> Headings:
    """Where a column names each group once, and one to its right tells the group's rows apart."""
    cells, contents = headings.sheet.grid, headings.contents
    labels = [
        column
        for column, content in enumerate(contents[:12])
        if content not in FIGURES
        or (
            content is Content.NUMBER
            and (column == 0 or topic_of(headings.titles[column]) in (Topic.ITEM, Topic.CALENDAR))
        )
    ]
    filled = cells[np.ix_(headings.body, np.array(labels, np.int64))] != 0
    for at, column in enumerate(labels[:-1]):
        continuing = ~filled[:, at] & filled[:, at + 1 :].any(axis=1)
        if continuing.any() and _names_groups(headings, column, continuing, filled[:, at + 1 :]):
            headings = filled_down(headings, column, continuing, notes)
    return _with_order_details(headings, notes)


def _with_order_details(headings: Headings, notes: Notes) -> Headings:
    """Web shops repeat an order's number on each of its lines, but give its date or status on the first alone."""
    numbers = headings.sheet.grid[headings.body, 0]
    continuing = np.concatenate([[False], numbers[1:] == numbers[:-1]])
    if continuing.sum() > 1 and numbers.all() and topic_of(headings.titles[0]) is not Topic.CALENDAR:
        for column, content in enumerate(headings.contents[:100]):
            is_label = content in (Content.TEXT, Content.DATE) and topic_of(headings.titles[column]) is not Topic.REMARK
            if is_label and ((headings.sheet.grid[headings.body, column] == 0) == continuing).all():
                headings = filled_down(headings, column, continuing, notes)
    return headings


def _names_groups(headings: Headings, column: int, continuing: Flags, to_the_right: Flags) -> bool:
    """A name that is simply missing leaves a rare gap, among names that come again."""
    if topic_of(headings.titles[column]) in (Topic.REMARK, Topic.KIND):
        return False
    codes = headings.sheet.grid[headings.body, column]
    starts = np.flatnonzero((codes != 0) & ~_is_total(headings, codes))
    if not len(starts) or starts[0] > continuing.argmax() or to_the_right[continuing].mean(axis=0).max() < 0.5:
        return False
    with_more = int(continuing[np.minimum(starts + 1, len(codes) - 1)].sum())
    names = codes[starts]
    once_each = len(np.unique(names)) == len(names) or ((names[1:] != names[:-1]).all() and continuing.mean() > 0.4)
    return bool(once_each and continuing.sum() > 1 and 3 * with_more >= len(starts))


def _is_total(headings: Headings, codes: Codes) -> Flags:
    sheet = headings.sheet
    return np.isin(
        codes, [code for code in sheet.distinct(codes)[:20_000] if mentions_total(text_of(sheet.values[code]))]
    )


def filled_down(headings: Headings, column: int, rows: Flags | None, notes: Notes) -> Headings:
    """Blank cells take the value above them: all of them, or those in the flagged rows of the body."""
    codes = headings.sheet.grid[headings.body, column]
    blank = codes == 0 if rows is None else rows
    if not blank.any():
        return headings
    above = codes[np.maximum.accumulate(np.where(codes != 0, np.arange(len(codes)), 0))]
    grid = headings.sheet.grid.copy()
    grid[headings.body[blank], column] = above[blank]
    notes.append(f"Blank cells in {name_list([headings.label(column)])} repeat what stands above them.")
    return headings.with_grid(grid)

"""From a sheet to a plain table: the wanted rows, each complete in itself, and the roles of their columns."""

import dataclasses

import numpy as np

from lotwise.files.tables import filling
from lotwise.files.tables.choices import Choices, Shape
from lotwise.files.tables.contents import Content
from lotwise.files.tables.dates import one_value_a_day
from lotwise.files.tables.groups import ungrouped
from lotwise.files.tables.header_row import is_usual_heading
from lotwise.files.tables.headings import Headings, find_headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import clean_name
from lotwise.files.tables.notes import Notes, note_names, note_skipped
from lotwise.files.tables.roles.search import LayoutSearch
from lotwise.files.tables.selection import filtered, without_hidden
from lotwise.files.tables.sheet import Sheet, row_keys
from lotwise.files.tables.sources.source import Source
from lotwise.model import Scenario
from lotwise.model.errors import quoted


class Findings:
    """What is known about a sheet so far, which a preview shows even if a later step fails."""

    sheet: Sheet | None = None
    headings: Headings | None = None
    """Its body still has the rows that the user's conditions leave out."""
    shape: Shape | None = None
    layout: Layout | None = None


def arrange(
    source: Source, sheet: Sheet, choices: Choices, notes: Notes, found: Findings, *, into: Scenario | None = None
) -> tuple[Headings, Layout]:
    """Fills in `found` step by step, and puts a note in front that says which sheet and columns were used."""
    found.sheet = sheet
    found.headings = headings = find_headings(sheet, choices.header_row)
    if not source.written_by_lotwise:
        note_skipped(notes, np.flatnonzero(sheet.grid[: headings.rows.start].any(axis=1)), "above the headings")
        headings = filling.with_group_names(filling.with_merged_cells(headings), notes)
        found.headings = headings = ungrouped(headings, choices, notes)
    headings = filtered(headings, choices.where, notes)
    search = LayoutSearch(headings, choices, into=into)
    try:
        found.layout = search.layout()
    finally:
        found.shape = search.shape
    headings, found.layout = without_hidden(headings, found.layout, choices, notes)
    where = f"sheet {quoted(sheet.name)}" if source.is_workbook else "the table"
    notes.insert(0, f"Read {where} as {found.layout.in_words(headings)}.")
    _note_left_out(headings, found.layout, choices, notes)
    return _completed(headings, found.layout, choices, notes)


def _completed(headings: Headings, layout: Layout, choices: Choices, notes: Notes) -> tuple[Headings, Layout]:
    """Fills down blanks if asked to, joins an item's name from its columns, and drops times of day."""
    headings = filling.with_merged_figures_once(headings, layout.quantities)
    for column in (*layout.item_parts, *layout.date_parts) if choices.fill_down else ():
        headings = filling.filled_down(headings, column, None, notes)
    if layout.date is not None:
        headings = dataclasses.replace(headings, sheet=one_value_a_day(headings.sheet, layout.date))
    if len(layout.item_parts) > 1:
        sheet = headings.sheet
        key = row_keys(*(headings.codes(column) for column in layout.item_parts))
        first = np.unique(key, return_index=True)[1]
        parts = ([clean_name(sheet.text(row, c)) for c in layout.item_parts] for row in headings.body[first].tolist())
        headings = headings.with_column("", [" / ".join(filter(None, own)) for own in parts], key)
        layout = dataclasses.replace(layout, joined_item=headings.sheet.width - 1)
    return headings, layout


def _note_left_out(headings: Headings, layout: Layout, choices: Choices, notes: Notes) -> None:
    if not headings.rows:
        notes.append("No row of headings was found, so the first row is read as data.")
    elif layout.item is not None and layout.shape is Shape.ITEMS_DOWN:
        corner, first = headings.titles[layout.item], headings.titles[layout.quantities[0]]
        if first.isdigit() and corner and not is_usual_heading(corner):
            notes.append(f"Row {headings.row + 1} ({quoted(corner)}) is read as headings, with numbered periods.")
    note_names(notes, "Skipped columns that are totals", map(headings.label, layout.totals))
    used = layout.used | set(layout.totals) | {headings.position(condition.column) for condition in choices.where}
    unused = [c for c, content in enumerate(headings.contents) if c not in used and content is not Content.NOTHING]
    note_names(notes, "Columns not used", map(headings.label, unused))
    if layout.shape is Shape.LIST and not layout.quantities:
        notes.append("There is no column of quantities, so each row counts as one unit.")

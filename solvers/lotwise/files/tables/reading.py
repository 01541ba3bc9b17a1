"""Reads a source from end to end, and keeps each step's outcome for a preview to show."""

import dataclasses

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Answer, Choices, Progress, Question, Shape, unwatched
from lotwise.files.tables.dates import one_value_a_day
from lotwise.files.tables.demand import DemandReader
from lotwise.files.tables.headings import Content, Headings, find_headings, is_usual_heading
from lotwise.files.tables.item_table import ItemRow, read_item_rows
from lotwise.files.tables.layout import Layout, find_layout
from lotwise.files.tables.names import Names, name_key
from lotwise.files.tables.notes import Notes, name_list, note_skipped
from lotwise.files.tables.own_workbook.inputs_sheet import with_own_inputs
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.table import Table
from lotwise.model import InputError, Scenario
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion


class Reading:
    """One attempt. If `read` raises InputError, the attributes still hold what was understood until then."""

    def __init__(self, source: Source, choices: Choices, into: Scenario | None = None) -> None:
        self.source, self.choices, self._into = source, choices, into
        self.sheet: Sheet | None = None
        self.headings: Headings | None = None
        self.layout: Layout | None = None

    def read(self, progress: Progress = unwatched) -> Table:
        source, choices, exact = self.source, self.choices, self.source.written_by_lotwise
        self.sheet = source.sheet(self._sheet_name(progress), choices, lambda share: progress(0.7 * share))
        if exact:
            choices = _as_exported(self.sheet, choices)
        self.headings = headings = find_headings(self.sheet, choices.header_row)
        self.layout = layout = find_layout(headings, choices)
        if layout.date is not None:
            headings = dataclasses.replace(headings, sheet=one_value_a_day(self.sheet, layout.date))
        progress(0.85)
        notes = [source.remark] if source.remark else []
        self._note_left_out(headings, layout, notes)
        known = [item.name for item in self._into.items] if self._into else []
        details = None if layout.shape is Shape.ITEM_TABLE else self._item_sheet()
        if exact and (details or layout.shape is Shape.ITEM_TABLE):
            listing = details or headings
            listed = [row for row in listing.body.tolist() if listing.sheet.grid[row, 1]]
            known += [listing.sheet.text(row, column) for column in (0, 1) for row in listed]
        names, forecast = Names(known), None
        if layout.shape is not Shape.ITEM_TABLE:
            unit = self._into.period_unit if self._into else "period"
            forecast = DemandReader(headings, layout, choices, names, notes, unit, exact).read()
        progress(0.95)
        rows = read_item_rows(headings, layout, choices, names, notes) if layout.fields else []
        if details:
            rows += self._item_sheet_rows(details, names, notes)
        if forecast is None and not rows:
            raise InputError("No row has an item with details.")
        return with_own_inputs(Table(source.name, forecast, tuple(rows), tuple(dict.fromkeys(notes))), source, choices)

    def _sheet_name(self, progress: Progress) -> str:
        names, wanted = self.source.sheet_names, self.choices.sheet
        if wanted is not None and self.source.is_workbook:
            for name in (*(name for name in names if name == wanted), *names):
                if name_key(name) == name_key(wanted):
                    return name
            if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
                return names[int(wanted) - 1]
            raise InputError(f"The workbook has no sheet {quoted(wanted)}. {suggestion(wanted, names)}")
        named = [name for name in names if vocabulary.words_of(name) in vocabulary.DEMAND_SHEETS]
        if len(names) == 1 or len(named) == 1:
            return (named or names)[0]
        shapes = {name: shape for name in names if (shape := self._shape_of(name, progress))}
        candidates = [name for name, shape in shapes.items() if shape is not Shape.ITEM_TABLE] or list(shapes)
        if len(candidates) > 1:
            answers = [Answer("sheet", name, name) for name in candidates]
            raise Question("Several sheets have a table. Which one is to be imported?", *answers)
        return (candidates or names)[0]

    def _shape_of(self, name: str, progress: Progress) -> Shape | None:
        sheet = self.source.sheet(name, self.choices, progress)
        if self.source.written_by_lotwise and name == "Items" and sheet.height > 1:
            return Shape.ITEM_TABLE
        try:
            headings = find_headings(sheet)
            shape = find_layout(headings, Choices()).shape
        except InputError as error:
            return Shape.LIST if isinstance(error, Question) else None
        return shape if {Content.NUMBER, Content.DATE} & set(headings.contents) else None

    def _item_sheet(self) -> Headings | None:
        """A workbook's sheet of item details comes along with its demand."""
        for name in self.source.sheet_names if self.source.is_workbook else ():
            if (
                vocabulary.words_of(name) in vocabulary.ITEM_SHEETS
                and self._shape_of(name, unwatched) is Shape.ITEM_TABLE
            ):
                sheet = self.source.sheet(name, self.choices, unwatched)
                return None if sheet is self.sheet else find_headings(sheet)
        return None

    def _item_sheet_rows(self, headings: Headings, names: Names, notes: Notes) -> list[ItemRow]:
        mark, skip = self.choices.decimal_mark, self.choices.skip_unreadable
        choices = Choices(layout=Shape.ITEM_TABLE, decimal_mark=mark, skip_unreadable=skip)
        where, layout = f"Sheet {quoted(headings.sheet.name)}", find_layout(headings, choices)
        own_notes: Notes = []
        try:
            rows = read_item_rows(headings, layout, choices, names, own_notes)
        except InputError as error:
            error.problem = f"{where}: {error.problem}"
            raise
        self._note_left_out(headings, layout, own_notes)
        notes += [f"{where} gave the details of the items.", *(f"{where}: {note}" for note in own_notes)]
        return rows

    def _note_left_out(self, headings: Headings, layout: Layout, notes: Notes) -> None:
        if not self.source.written_by_lotwise:
            note_skipped(
                notes, np.flatnonzero(headings.sheet.grid[: max(headings.row, 0)].any(axis=1)), "above the headings"
            )
        if headings.row < 0:
            notes.append("No row of headings was found, so the first row is read as data.")
        elif layout.item is not None and layout.shape is Shape.ITEMS_DOWN:
            corner, first = headings.titles[layout.item], headings.titles[layout.quantities[0]]
            if first.isdigit() and corner and not is_usual_heading(corner):
                notes.append(f"Row {headings.row + 1} ({quoted(corner)}) is read as headings, with numbered periods.")
        used = layout.used
        unused = [c for c, content in enumerate(headings.contents) if c not in used and content is not Content.NOTHING]
        if unused:
            notes.append(f"Columns not used: {name_list(map(headings.label, unused))}.")
        if layout.shape is Shape.LIST and not layout.quantities:
            notes.append("There is no column of quantities, so each row counts as one unit.")


def _as_exported(sheet: Sheet, choices: Choices) -> Choices:
    """Nothing needs to be worked out about a sheet of demand that still has the shape that Lotwise gave it."""
    if sheet.name != "Demand" or sheet.height < 2 or sheet.text(1, 0) != "Item" or choices.layout or choices.header_row:
        return choices
    filled = [column for column in range(1, sheet.width) if sheet.grid[:, column].any()]
    periods = tuple(column for column in filled if not vocabulary.is_total(sheet.text(1, column)))
    columns = periods if choices.columns is None else choices.columns
    return dataclasses.replace(choices, header_row=2, layout=Shape.ITEMS_DOWN, item=choices.item or 0, columns=columns)

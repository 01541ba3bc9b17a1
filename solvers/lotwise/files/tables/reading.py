"""Reads a source from end to end, and keeps each step's outcome for a preview to show."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from lotwise.files.tables import filling, vocabulary
from lotwise.files.tables.choices import Choices, Doubt, Progress, Question, Shape, unwatched
from lotwise.files.tables.contents import Content
from lotwise.files.tables.dates import one_value_a_day
from lotwise.files.tables.demand import DemandReader
from lotwise.files.tables.groups import ungrouped
from lotwise.files.tables.header_row import is_usual_heading
from lotwise.files.tables.headings import Headings, find_headings
from lotwise.files.tables.item_table import ItemRow, read_item_rows
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import Names, clean_name, name_key
from lotwise.files.tables.notes import Notes, name_list, note_skipped
from lotwise.files.tables.roles.search import LayoutSearch
from lotwise.files.tables.selection import filtered, without_hidden
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.sheet_choice import Holds, choose_sheet, holds
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.table import Table
from lotwise.model import InputError, Ints, Scenario
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion
from lotwise.model.wording import counted, figure

_MOST_QUESTIONS = 12


class Reading:
    """One attempt. If `read` raises InputError, the attributes still hold what was understood until then."""

    def __init__(
        self, source: Source, choices: Choices, into: Scenario | None = None, *, previewed: bool = False
    ) -> None:
        """If it is `previewed`, someone sees every question and what comes of its likeliest answer."""
        self.source, self._into, self._trusting = source, into, choices.names_columns and not previewed
        self.choices = choices
        """With the likeliest answer to each of the `questions`."""
        self.questions: list[Question] = []
        self.sheet: Sheet | None = None
        self.headings: Headings | None = None
        """With every row, whatever the conditions."""
        self.layout: Layout | None = None
        self.shape: Shape | None = None
        self.rows: Ints | None = None
        """Those that meet the conditions, and are neither hidden nor the headings of groups."""
        self.item_names: tuple[str, ...] = ()
        """With those that were not chosen."""

    @property
    def unsettled(self) -> list[Question]:
        """The questions that must be answered where no preview shows what their likeliest answers lead to."""
        pressing = any(question.doubt is not Doubt.SLIGHT for question in self.questions)
        return self.questions if pressing or not self._trusting else []

    def read(self, progress: Progress = unwatched) -> Table:
        """Goes on with the likeliest answer wherever a question has one."""
        while True:
            try:
                return self._read(progress)
            except Question as question:
                if question.doubt is Doubt.OPEN or not question.answers or len(self.questions) == _MOST_QUESTIONS:
                    raise
                if self._trusting and question.usual:
                    question.answers = tuple(dict.fromkeys((question.usual, *question.answers)))
                self.questions.append(question)
                self.choices = question.answers[0].applied_to(self.choices)

    def _read(self, progress: Progress) -> Table:
        source, choices, exact = self.source, self.choices, self.source.written_by_lotwise
        self.headings = self.layout = self.shape = self.rows = None

        def reading_progress(share: float) -> None:
            progress(0.7 * share)

        self.sheet = source.sheet(choose_sheet(source, choices, reading_progress), choices, reading_progress)
        if exact:
            choices = _as_exported(self.sheet, choices)
        notes = [source.remark] if source.remark else []
        headings, layout = self._arranged(self.sheet, choices, notes, shown=True)
        self.rows = headings.body
        progress(0.85)
        known = [item.name for item in self._into.items] if self._into else []
        details = None if layout.shape is Shape.ITEM_TABLE else self._item_sheet()
        if exact and (details or layout.shape is Shape.ITEM_TABLE):
            listing = find_headings(details) if details else headings
            listed = [row for row in listing.body.tolist() if listing.sheet.grid[row, 1]]
            known += [listing.sheet.text(row, column) for column in (0, 1) for row in listed]
        names, forecast = Names(known), None
        if layout.shape is not Shape.ITEM_TABLE:
            unit = self._into.period_unit if self._into else "period"
            forecast = DemandReader(headings, layout, choices, names, notes, unit, exact).read()
        progress(0.95)
        rows = (
            read_item_rows(_rows_of_details(headings, layout), layout, choices, names, notes) if layout.fields else []
        )
        if details:
            rows += self._item_sheet_rows(details, names, notes)
        if forecast is None and not rows:
            raise InputError("No row has an item with details.")
        self.item_names = forecast.items if forecast else tuple(dict.fromkeys(row.item for row in rows))
        table = Table(source.name, forecast, tuple(rows), tuple(dict.fromkeys(notes)))
        return table if choices.only is None else with_only(table, self.item_names, choices.only)

    def _arranged(self, sheet: Sheet, choices: Choices, notes: Notes, shown: bool = False) -> tuple[Headings, Layout]:
        """The wanted rows, each complete in itself, and the roles of their columns. A preview sees what is `shown`."""
        headings = find_headings(sheet, choices.header_row)
        if shown:
            self.headings = headings
        first_note = len(notes)
        if not self.source.written_by_lotwise:
            note_skipped(notes, np.flatnonzero(sheet.grid[: headings.rows.start].any(axis=1)), "above the headings")
            headings = filling.with_group_names(filling.with_merged_cells(headings), notes)
            headings = ungrouped(headings, choices, notes)
        if shown:
            self.headings = headings
        wanted = filtered(headings, choices.where, notes)
        search = LayoutSearch(wanted, choices)
        try:
            layout = search.layout()
        finally:
            self.shape = search.shape if shown else self.shape
        if shown:
            self.layout = layout
        wanted, layout = without_hidden(wanted, layout, choices, notes)
        where = f"sheet {quoted(sheet.name)}" if self.source.is_workbook else "the table"
        notes.insert(first_note, f"Read {where} as {layout.in_words(wanted)}.")
        _note_left_out(wanted, layout, choices, notes)
        return _completed(wanted, layout, choices, notes)

    def _item_sheet(self) -> Sheet | None:
        """A workbook's sheet of item details comes along with its demand."""
        for name in self.source.sheet_names if self.source.is_workbook else ():
            if vocabulary.words_of(name) in vocabulary.ITEM_SHEETS:
                sheet = self.source.sheet(name, self.choices, unwatched)
                if (self.source.written_by_lotwise and name == "Items" and sheet.height > 1) or holds(
                    sheet
                ) is Holds.DETAILS:
                    return None if sheet is self.sheet else sheet
        return None

    def _item_sheet_rows(self, sheet: Sheet, names: Names, notes: Notes) -> list[ItemRow]:
        stated = self.choices
        choices = Choices(
            layout=Shape.ITEM_TABLE,
            decimal_mark=stated.decimal_mark,
            skip_unreadable=stated.skip_unreadable,
            fill_down=stated.fill_down,
            hidden=stated.hidden or "keep",
        )
        where = f"Sheet {quoted(sheet.name)}"
        own_notes: Notes = []
        try:
            while True:
                try:
                    headings, layout = self._arranged(sheet, choices, own_notes := [])
                    break
                except Question as question:  # The user's choices of columns are about the sheet of demand.
                    if question.doubt is Doubt.OPEN:
                        raise
                    choices = question.answers[0].applied_to(choices)
            rows = read_item_rows(headings, layout, choices, names, own_notes)
        except InputError as error:
            error.problem = f"{where}: {error.problem}"
            raise
        notes += [own_notes[0], *(f"{where}: {note}" for note in own_notes[1:])]
        return rows


def _completed(headings: Headings, layout: Layout, choices: Choices, notes: Notes) -> tuple[Headings, Layout]:
    """With each row's item in one column, and its date in few spellings."""
    headings = filling.with_merged_figures_once(headings, layout.quantities)
    for column in (*layout.item_parts, *layout.date_parts) if choices.fill_down else ():
        headings = filling.filled_down(headings, column, None, notes)
    if layout.date is not None:
        headings = dataclasses.replace(headings, sheet=one_value_a_day(headings.sheet, layout.date))
    if len(layout.item_parts) > 1:
        sheet, key = headings.sheet, np.zeros(len(headings.body), np.int64)
        for column in layout.item_parts:
            _, first, key = np.unique((key << 32) + sheet.grid[headings.body, column], True, True)
        parts = ([clean_name(sheet.text(row, c)) for c in layout.item_parts] for row in headings.body[first].tolist())
        headings = headings.with_column("", [" / ".join(filter(None, own)) for own in parts], key)
        layout = dataclasses.replace(layout, joined_item=headings.sheet.width - 1)
    return headings, layout


def _rows_of_details(headings: Headings, layout: Layout) -> Headings:
    """In a list of sales, those of each item's last sale."""
    if layout.shape is not Shape.LIST:
        return headings
    latest = headings.body[::-1]
    last = np.unique(headings.sheet.grid[latest, layout.item], return_index=True)[1]
    return dataclasses.replace(headings, body=np.sort(latest[last]))


def with_only(table: Table, present: Sequence[str], wanted: Sequence[str]) -> Table:
    keys = set(map(name_key, wanted))
    kept = [name for name in present if name_key(name) in keys]
    if not kept:
        hint = suggestion(wanted[0], present) if wanted else "Choose at least one."
        raise InputError(f"The table has none of the chosen items. {hint}")
    notes = [f"Took {counted(len(kept), 'chosen item')} of {figure(len(present))}."]
    if absent := keys.difference(map(name_key, kept)):
        notes.append(f"The table lacks these chosen items: {name_list(n for n in wanted if name_key(n) in absent)}.")
    if forecast := table.forecast:
        forecast = dataclasses.replace(forecast, items=tuple(kept), demand=forecast.demand[np.isin(present, kept)])
    rows = tuple(row for row in table.item_rows if name_key(row.item) in keys)
    return dataclasses.replace(table, forecast=forecast, item_rows=rows, notes=(*table.notes, *notes))


def _note_left_out(headings: Headings, layout: Layout, choices: Choices, notes: Notes) -> None:
    if not headings.rows:
        notes.append("No row of headings was found, so the first row is read as data.")
    elif layout.item is not None and layout.shape is Shape.ITEMS_DOWN:
        corner, first = headings.titles[layout.item], headings.titles[layout.quantities[0]]
        if first.isdigit() and corner and not is_usual_heading(corner):
            notes.append(f"Row {headings.row + 1} ({quoted(corner)}) is read as headings, with numbered periods.")
    if layout.totals:
        notes.append(f"Skipped columns that are totals: {name_list(map(headings.label, layout.totals))}.")
    used = layout.used | set(layout.totals) | {headings.position(condition.column) for condition in choices.where}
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
    return dataclasses.replace(
        choices, header_row=2, layout=Shape.ITEMS_DOWN, item=choices.item or 0, columns=columns, all_rows=True
    )

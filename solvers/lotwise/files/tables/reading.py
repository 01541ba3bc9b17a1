"""Reads a source from end to end, and keeps each step's outcome for a preview to show."""

import dataclasses
from collections.abc import Mapping
from itertools import starmap

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.arranging import Findings, arrange
from lotwise.files.tables.choices import Answer, Choices, Doubt, Progress, Question, Shape, unwatched
from lotwise.files.tables.demand import DemandReader
from lotwise.files.tables.details.item_row import ItemRow
from lotwise.files.tables.details.lot_rows import with_lots
from lotwise.files.tables.headings import Headings, find_headings
from lotwise.files.tables.item_table import read_item_rows
from lotwise.files.tables.label_dates import lot_calendar
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import Names
from lotwise.files.tables.notes import Notes
from lotwise.files.tables.own_workbook.demand_sheet import as_exported
from lotwise.files.tables.own_workbook.inputs_sheet import with_own_inputs
from lotwise.files.tables.selection import with_only
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.sheet_choice import SheetKind, choose_sheet, sheet_kind
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.table import Table
from lotwise.model import InputError, Ints, Scenario
from lotwise.model.calendar import Calendar
from lotwise.model.errors import quoted

_MOST_QUESTIONS = 12
_OF_ALL_SHEETS = ("decimal_mark", "date_order", "skip_unreadable", "fill_down", "hidden")


class Reading(Findings):
    """One attempt to read a source. If `read` raises InputError, the attributes hold what was found so far."""

    def __init__(
        self, source: Source, choices: Choices, into: Scenario | None = None, *, picks: Mapping[str, str] | None = None
    ) -> None:
        """Only a preview has `picks`: for any question's problem, the meaning of the answer that the user picked."""
        self.source, self._into, self._picks = source, into, picks or {}
        self._is_preview = picks is not None
        self._columns_named = choices.names_columns and picks is None
        self.choices = choices
        """The user's choices, with the `answers` applied."""
        self.answers: dict[Question, Answer] = {}
        self.rows: Ints | None = None
        """The rows of the sheet that were not left out."""
        self.item_names: tuple[str, ...] = ()
        """All items of the table, including those that the user did not choose."""

    @property
    def unsettled(self) -> list[Question]:
        """The questions that must be answered where no preview shows what their likeliest answers lead to."""
        asked = [question for question in self.answers if question.doubt is not Doubt.NOTED]
        pressing = any(question.doubt is not Doubt.SLIGHT for question in asked)
        return asked if pressing or not self._columns_named else []

    def read(self, progress: Progress = unwatched) -> Table:
        """Reads the table. After each question that has a likeliest answer, it takes that and starts again."""
        while True:
            try:
                return self._read(progress)
            except Question as question:
                picked = [each for each in question.answers if each.meaning == self._picks.get(question.problem)]
                unasked = self._columns_named or (question.doubt is Doubt.NOTED and not self._is_preview)
                usual = question.usual if unasked else None
                self.choices = _take_answer(question, self.answers, *picked, usual).applied_to(self.choices)

    def _read(self, progress: Progress) -> Table:
        source, choices, exact = self.source, self.choices, self.source.written_by_lotwise

        def opening(share: float) -> None:
            progress(0.7 * share)

        self.sheet = self.headings = self.shape = self.layout = self.rows = None
        sheet = source.sheet(choose_sheet(source, choices, opening), choices, opening)
        choices = as_exported(source, sheet, choices) if exact else choices
        headings, layout = arrange(source, sheet, choices, notes := Notes(), self, into=self._into)
        self.rows = headings.body
        notes += filter(None, [source.remark])
        progress(0.85)
        known = [item.name for item in self._into.items] if self._into else []
        details = None if layout.shape is Shape.ITEM_TABLE else self._item_sheet()
        if exact and (details or layout.shape is Shape.ITEM_TABLE):
            listing = find_headings(details) if details else headings
            listed = [row for row in listing.body.tolist() if listing.sheet.grid[row, 1]]
            known += [listing.sheet.text(row, column) for column in (0, 1) for row in listed]
        names, forecast = Names(known), None
        if layout.shape is not Shape.ITEM_TABLE:
            forecast = DemandReader(headings, layout, choices, names, notes).read(self._into, exact)
            self.rows = forecast.rows
        progress(0.95)
        rows: list[ItemRow] = []
        calendar = (forecast.calendar if forecast else None) or (lot_calendar(self._into) if self._into else None)
        if layout.fields:
            listed_rows = read_item_rows(_rows_of_details(headings, layout), layout, choices, names, notes)
            rows += with_lots(listed_rows, headings, layout, choices, calendar, notes)
        if details:
            try:
                rows += self._item_sheet_rows(details, names, calendar, notes)
            except InputError as error:
                error.problem = f"Sheet {quoted(details.name)}: {error.problem}"
                raise
        if forecast is None and not rows:
            raise InputError("No row has an item with details.")
        table = with_own_inputs(Table(source.name, forecast, tuple(rows), tuple(dict.fromkeys(notes))), source, choices)
        self.item_names = table.items
        return table if choices.only is None else with_only(table, choices.only)

    def _item_sheet(self) -> Sheet | None:
        """The workbook's sheet of item details, if it has one, which is imported along with the demand."""
        for name in self.source.sheet_names if self.source.is_workbook else ():
            if vocabulary.words_of(name) in vocabulary.ITEM_SHEETS:
                sheet = self.source.sheet(name, self.choices, unwatched)
                is_own = self.source.written_by_lotwise and name == "Items" and sheet.height > 1
                if is_own or sheet_kind(sheet) is SheetKind.DETAILS:
                    return None if sheet is self.sheet else sheet
        return None

    def _item_sheet_rows(self, sheet: Sheet, names: Names, calendar: Calendar | None, notes: Notes) -> list[ItemRow]:
        """Reads the sheet of details. A doubt gets a note, since the user's choices are about the demand."""
        shared = {name: value for name, value in self.choices.stated.items() if name in _OF_ALL_SHEETS}
        choices, assumed = Choices(layout=Shape.ITEM_TABLE, **shared), dict[Question, Answer]()
        while True:
            try:
                table = arrange(self.source, sheet, choices, own := Notes(), Findings())
                rows = with_lots(read_item_rows(*table, choices, names, own), *table, choices, calendar, own)
                break
            except Question as question:
                choices = _take_answer(question, assumed, question.usual).applied_to(choices)
        others = (*starmap(Question.assuming, assumed.items()), *own[1:])
        notes += [own[0], *(f"Sheet {quoted(sheet.name)}: {note}" for note in others)]
        return rows


def _take_answer(question: Question, taken: dict[Question, Answer], *preferred: Answer | None) -> Answer:
    """Records the first preferred answer, or else the likeliest. Raises the question if only the user can answer."""
    if question.doubt is Doubt.OPEN or not question.answers or len(taken) == _MOST_QUESTIONS:
        raise question
    taken[question] = next(filter(None, preferred), question.answers[0])
    return taken[question]


def _rows_of_details(headings: Headings, layout: Layout) -> Headings:
    """The rows from which details are read: in a list of sales, only each item's last sale."""
    if layout.shape is not Shape.LIST:
        return headings
    latest = headings.body[::-1]
    last = np.unique(headings.sheet.grid[latest, layout.item], return_index=True)[1]
    return dataclasses.replace(headings, body=np.sort(latest[last]))

"""The period of each column or each row of a table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Choices, Shape
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.labels import labelled_periods, unit_named
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.notes import Notes, row_list
from lotwise.files.tables.periods import NO_DATE, DateReader, Timeline, period_labels
from lotwise.files.tables.quantities import skip_or_ask
from lotwise.files.tables.sheet import cell_name, row_keys, text_of
from lotwise.model import Ints, Scenario
from lotwise.model.calendar import Calendar
from lotwise.model.errors import quoted
from lotwise.model.scenario import PeriodUnit


@dataclass(frozen=True)
class Timelines:
    headings: Headings
    layout: Layout
    choices: Choices
    notes: Notes
    into: Scenario | None
    """The scenario that is being updated."""
    exact_labels: bool
    """Lotwise wrote the table, so its labels need no tidying."""

    @property
    def _unit(self) -> PeriodUnit:
        """What a period is, where the table does not say."""
        return self.into.period_unit if self.into else "period"

    def _reader(self, place: Callable[[int], str]) -> DateReader:
        return DateReader(self.choices, self.notes, place, self._unit, self.into)

    def across(self, rows: Ints) -> Timeline:
        """Reads periods from the headings. `position` has an entry a column, or a cell if the rows have years."""
        sheet, row, layout, columns = self.headings.sheet, self.headings.row, self.layout, self.layout.quantities
        as_written = len(self.headings.rows) == 1
        values: list[Value] = [
            layout.labels.get(c) or (sheet.value(row, c) if as_written else self.headings.titles[c]) for c in columns
        ]
        above = " ".join(sheet.text(title, 0) for title in range(self.headings.rows.start)).casefold()
        stated = re.search(r"\b(?:by|per) (day|week|month)\b", above)
        corner = vocabulary.words_of(self.headings.titles[self.layout.item or 0])
        unit = unit_named(stated[1] if stated else corner)
        calendar = self._reader(lambda p: cell_name(row, columns[p % len(columns)]))
        if layout.year is not None:
            years, year_of_row = np.unique(
                [sheet.text(each, layout.year) for each in rows.tolist()], return_inverse=True
            )
            values = [_joined_date([year, text_of(value)], unit) for year in years.tolist() for value in values]
            by_year = calendar.dated(values, least_share=1) or labelled_periods(calendar, values, join_repeats=False)
            return replace(by_year, position=by_year.position.reshape(len(years), -1)[year_of_row])
        if self.exact_labels and not self.choices.bucket and all(isinstance(value, str) for value in values):
            return Timeline(tuple(map(text_of, values)), unit, np.arange(len(values)))
        if self.exact_labels and self.choices.bucket in (None, unit) and (exported := _as_exported(values, unit)):
            return exported
        if (timeline := calendar.dated(values, least_share=1)) is None:
            return labelled_periods(self._with_unit(calendar, unit), values, join_repeats=False)
        if len(set(values)) < len(values):
            self.notes.append("Added up columns that have the same date.")
        return timeline

    @staticmethod
    def _with_unit(calendar: DateReader, unit: PeriodUnit) -> DateReader:
        return calendar if unit == "period" else replace(calendar, preferred=unit)

    def down(self, rows: Ints) -> Timeline:
        """Reads periods from the column of dates. `position` has an entry for each row."""
        sheet, layout = self.headings.sheet, self.layout
        if layout.date is None:
            return Timeline(len(rows), self.choices.bucket or self._unit, np.arange(len(rows)))
        column = layout.date
        parts = layout.date_parts
        key = row_keys(*(sheet.grid[rows, part] for part in parts))
        first = np.sort(np.unique(key, return_index=True)[1])
        rank = np.argsort(key[first])[key]
        unit = unit_named(vocabulary.words_of(self.headings.titles[column]).partition(" ")[0])
        values = [sheet.values[code] for code in sheet.grid[rows[first], column].tolist()]
        if unit == "week":  # Under that heading, 202605 is not May.
            values = [re.sub(r"^\s*(20\d\d)[-/ .]?(\d\d)\s*$", r"\1-W\2", text_of(value)) for value in values]
        if layout.year is not None:
            values = [_joined_date([sheet.text(row, part) for part in parts], unit) for row in rows[first].tolist()]
        calendar = self._reader(lambda p: cell_name(int(rows[first[p]]), column))
        timeline = calendar.dated(values, least_share=0.5)
        if timeline is None:
            calendar = self._with_unit(calendar, unit)
            if layout.shape is Shape.ITEMS_ACROSS and layout.year is None and not self._has_names():
                return labelled_periods(calendar, [values[position] for position in rank], join_repeats=False)
            timeline = labelled_periods(calendar, values, join_repeats=True)
        position = timeline.position[rank]
        if len(undated := rows[position == NO_DATE]):
            problem = f"{quoted(sheet.text(undated[0], column), 40)} in {cell_name(undated[0], column)} is not a date"
            skip_or_ask(problem, undated, "row", self.choices, self.notes)
        if layout.shape is Shape.ITEMS_ACROSS and (repeated := np.bincount(rank)[rank] > 1).any():
            self.notes.append(f"Added up rows that have the same date: {row_list(rows[repeated])}.")
        return replace(timeline, position=position)

    def _has_names(self) -> bool:
        """Whether a column names branches or the like, in which case a repeated label is the same period."""
        return any(column != self.layout.date for column in self.headings.text_columns)


def _as_exported(values: Sequence[Value], unit: PeriodUnit) -> Timeline | None:
    """The periods of a workbook from Lotwise, if each heading is still the first day of the next."""
    if unit == "period" or not isinstance(start := values[0], date):
        return None
    calendar, periods = Calendar(start, unit), range(len(values))
    if list(values) != list(map(calendar.first_day, periods)):
        return None
    return Timeline(period_labels(calendar, len(values)), unit, np.array(periods), start)


def _joined_date(parts: Sequence[str], unit: PeriodUnit) -> str:
    """A year and a week or month from columns of their own, as one date."""
    year, *rest = (part.strip() for part in parts)
    if unit == "week" and rest[0].isdigit():
        return f"{year}-W{rest[0]}"
    return "-".join([year, *rest])

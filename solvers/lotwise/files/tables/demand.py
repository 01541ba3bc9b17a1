"""Sums the quantities of a table into a forecast: a row an item, a column a period."""

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Answer, Choices, Doubt, Question, Shape
from lotwise.files.tables.contents import Content
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.labels import labelled_periods, unit_named
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import Names
from lotwise.files.tables.notes import Notes, name_list, row_list
from lotwise.files.tables.periods import NO_DATE, Calendar, Timeline
from lotwise.files.tables.quantities import skip_or_ask
from lotwise.files.tables.rows import DataRows
from lotwise.files.tables.sheet import cell_name, text_of
from lotwise.model import Floats, InputError, Ints, limits
from lotwise.model.errors import quoted
from lotwise.model.scenario import PeriodUnit
from lotwise.model.series import rounded
from lotwise.model.wording import counted, figure


@dataclass(frozen=True, eq=False)
class Forecast:
    items: tuple[str, ...]
    periods: int | tuple[str, ...]
    unit: PeriodUnit
    demand: Floats
    rows: Ints | None = None
    """Those of the sheet that it comes from."""

    @property
    def horizon(self) -> int:
        return int(self.demand.shape[1])

    def label(self, period: int) -> str:
        return self.periods[period] if isinstance(self.periods, tuple) else f"{self.unit.title()} {period + 1}"


@dataclass(frozen=True)
class DemandReader:
    headings: Headings
    layout: Layout
    choices: Choices
    names: Names
    notes: Notes
    unit: PeriodUnit
    """What a period is, where the table does not say."""
    exact_labels: bool = False
    """Lotwise wrote the table, so its labels need no tidying."""

    def read(self) -> Forecast:
        data = DataRows(self.headings, self.layout, self.choices, self.names, self.notes)
        rows, values = data.rows, data.values
        if self.layout.shape is Shape.ITEMS_DOWN:
            timeline = self._periods_across(rows)
            period = timeline.position.reshape(-1, values.shape[1])
            values, period = np.where(period >= 0, values, 0), np.maximum(period, 0)
        else:
            timeline = self._periods_down(rows)
            dated = timeline.position >= 0
            rows, values, period = rows[dated], values[dated], timeline.position[dated, None]
        item = self._items_across() if self.layout.shape is Shape.ITEMS_ACROSS else self._items_down(rows)
        self.names.note_joined(self.notes)
        if blank := int(np.isnan(values).sum()):
            self.notes.append(
                f"Read {counted(blank, 'blank cell')} as zero: {row_list(rows[np.isnan(values).any(1)])}."
            )
        demand = self._summed(item * timeline.horizon + period, np.nan_to_num(values), rows, timeline.horizon)
        return Forecast(tuple(self.names.positions), timeline.periods, timeline.unit, demand, rows)

    def _items_down(self, rows: Ints) -> Ints:
        sheet, column = self.headings.sheet, self.layout.item
        if column is None:
            count = len(rows) if self.layout.year is None else 1
            return np.array([[self.names.position(f"Item {number + 1}")] for number in range(count)])
        codes = sheet.grid[rows, column]
        first_row = np.full(len(sheet.values), len(codes))
        np.minimum.at(first_row, codes, np.arange(len(codes)))
        distinct = np.flatnonzero(first_row < len(codes))
        if len(distinct) > 2 * limits.ITEMS:
            raise InputError(f"The table has {figure(len(distinct))} items; the limit is {figure(limits.ITEMS)}.")
        position = np.zeros(len(sheet.values), np.int64)
        for code in distinct[np.argsort(first_row[distinct])].tolist():
            position[code] = self.names.position(text_of(sheet.values[code]))
        item: Ints = position[codes]
        if (
            self.layout.shape is Shape.ITEMS_DOWN
            and self.layout.year is None
            and (repeated := np.bincount(item)[item] > 1).any()
        ):
            self.notes.append(f"Added up items that have more than one row: {row_list(rows[repeated])}.")
        return item[:, None]

    def _items_across(self) -> Ints:
        labels = [self.layout.labels[column] for column in self.layout.quantities]
        item = np.array([self.names.position(label) for label in labels])
        if (repeated := np.bincount(item)[item] > 1).any():
            self.notes.append(
                f"Added up items that have more than one column: {name_list(np.array(labels)[repeated])}."
            )
        return item[None, :]

    def _periods_across(self, rows: Ints) -> Timeline:
        """Its `position` has an entry for each column, or for each cell if the rows have years."""
        sheet, row, layout, columns = self.headings.sheet, self.headings.row, self.layout, self.layout.quantities
        as_written = len(self.headings.rows) == 1
        values: list[Value] = [
            layout.labels.get(c) or (sheet.value(row, c) if as_written else self.headings.titles[c]) for c in columns
        ]
        above = " ".join(sheet.text(title, 0) for title in range(self.headings.rows.start)).casefold()
        stated = re.search(r"\b(?:by|per) (day|week|month)\b", above)
        corner = vocabulary.words_of(self.headings.titles[self.layout.item or 0])
        unit = unit_named(stated[1] if stated else corner)
        calendar = Calendar(self.choices, self.notes, lambda p: cell_name(row, columns[p % len(columns)]), self.unit)
        if layout.year is not None:
            years, year_of_row = np.unique(
                [sheet.text(each, layout.year) for each in rows.tolist()], return_inverse=True
            )
            values = [_joined_date([year, text_of(value)], unit) for year in years.tolist() for value in values]
            by_year = calendar.dated(values, least_share=1) or labelled_periods(calendar, values, join_repeats=False)
            return dataclasses.replace(by_year, position=by_year.position.reshape(len(years), -1)[year_of_row])
        if self.exact_labels and not self.choices.bucket and all(isinstance(value, str) for value in values):
            return Timeline(tuple(map(text_of, values)), unit, np.arange(len(values)))
        if (timeline := calendar.dated(values, least_share=1)) is None:
            return labelled_periods(self._with_unit(calendar, unit), values, join_repeats=False)
        if len(set(values)) < len(values):
            self.notes.append("Added up columns that have the same date.")
        return timeline

    @staticmethod
    def _with_unit(calendar: Calendar, unit: PeriodUnit) -> Calendar:
        return calendar if unit == "period" else dataclasses.replace(calendar, preferred=unit)

    def _periods_down(self, rows: Ints) -> Timeline:
        """Its `position` has an entry for each row."""
        sheet, layout = self.headings.sheet, self.layout
        if layout.date is None:
            return Timeline(len(rows), self.choices.bucket or self.unit, np.arange(len(rows)))
        column = layout.date
        parts = layout.date_parts
        key = np.zeros(len(rows), np.int64)
        for part in parts:
            key = np.unique(key * len(sheet.values) + sheet.grid[rows, part], return_inverse=True)[1]
        first = np.sort(np.unique(key, return_index=True)[1])
        rank = np.argsort(key[first])[key]
        unit = unit_named(vocabulary.words_of(self.headings.titles[column]).partition(" ")[0])
        values = [sheet.values[code] for code in sheet.grid[rows[first], column].tolist()]
        if unit == "week":  # Under that heading, 202605 is not May.
            values = [re.sub(r"^\s*(20\d\d)[-/ .]?(\d\d)\s*$", r"\1-W\2", text_of(value)) for value in values]
        if layout.year is not None:
            values = [_joined_date([sheet.text(row, part) for part in parts], unit) for row in rows[first].tolist()]
        calendar = Calendar(self.choices, self.notes, lambda p: cell_name(int(rows[first[p]]), column), self.unit)
        timeline = calendar.dated(values, least_share=0.5)
        if timeline is None:
            calendar = self._with_unit(calendar, unit)
            if (
                layout.shape is Shape.ITEMS_ACROSS
                and layout.year is None
                and not self.choices.all_rows
                and not self._has_names()
            ):
                return labelled_periods(calendar, [values[position] for position in rank], join_repeats=False)
            timeline = labelled_periods(calendar, values, join_repeats=True)
        position = timeline.position[rank]
        if len(undated := rows[position == NO_DATE]):
            problem = f"{quoted(sheet.text(undated[0], column), 40)} in {cell_name(undated[0], column)} is not a date"
            skip_or_ask(problem, undated, counted(len(undated), "row"), self.choices, self.notes)
        if layout.shape is Shape.ITEMS_ACROSS and (repeated := np.bincount(rank)[rank] > 1).any():
            self.notes.append(f"Added up rows that have the same date: {row_list(rows[repeated])}.")
        return Timeline(timeline.periods, timeline.unit, position)

    def _has_names(self) -> bool:
        """With a column of branches or the like, a period that comes again is the same period."""
        return any(
            content is Content.TEXT
            for column, content in enumerate(self.headings.contents)
            if column != self.layout.date
        )

    def _signed(self, values: Floats, rows: Ints) -> Floats:
        """A ledger of stock writes what goes out as negative, while in sales a negative is a return."""
        if not (negative := values < 0).any():
            return values
        choices, share = self.choices, negative.sum() / np.count_nonzero(values)
        if (
            choices.negatives is None
            and not choices.skip_returns
            and (share == 1 or (share >= 0.35 and negative.sum() > 2))
        ):
            issues = Answer("Demand: what goes out is negative", negatives="demand")
            returns = Answer("Returns, to be taken off the demand", negatives="returns")
            problem = f"{'All' if share == 1 else 'Many'} quantities are negative. What are those?"
            raise Question(problem, issues, returns, doubt=Doubt.SLIGHT if share == 1 else Doubt.LEANING)
        if choices.negatives == "demand":
            self.notes.append("Negative quantities are read as demand, and positive ones are left out.")
            return np.maximum(-values, 0)
        fate = "left out" if choices.skip_returns else "taken off the demand of their period"
        self.notes.append(
            f"Negative quantities (returns) of {figure(-values[negative].sum(), ',.10g')} in all were {fate}: "
            f"{row_list(rows[negative.any(axis=1)])}."
        )
        return np.maximum(values, 0) if choices.skip_returns else values

    def _summed(self, cell: Ints, values: Floats, rows: Ints, horizon: int) -> Floats:
        items = list(self.names.positions)
        if len(items) > limits.ITEMS or horizon > limits.PERIODS or len(items) * horizon > limits.ITEM_PERIODS:
            raise InputError(
                f"The table has {counted(len(items), 'item')} over {counted(horizon, 'period')}. The limits are "
                f"{figure(limits.ITEMS)} items, {figure(limits.PERIODS)} periods and "
                f"{figure(limits.ITEM_PERIODS)} of both multiplied. "
                "Sum into weeks or months, or check for a mistyped date."
            )
        values = self._signed(values, rows)
        cells = np.broadcast_to(cell, values.shape).ravel()
        demand = np.asarray(np.bincount(cells, values.ravel(), len(items) * horizon), float)
        summed = np.bincount(cells, minlength=len(demand)) > 1
        demand[summed] = rounded(demand[summed])  # So that 0.1 + 0.2 is 0.3.
        table: Floats = demand.reshape(len(items), horizon)
        if (below := table < 0).any():
            affected = name_list(items[row] for row in np.flatnonzero(below.any(axis=1)))
            self.notes.append(
                f"Returns exceed sales in {counted(int(below.sum()), 'period')}, "
                f"by {figure(-table[below].sum(), ',.10g')}. Demand there is zero: {affected}."
            )
        return np.maximum(table, 0) + 0.0


def _joined_date(parts: Sequence[str], unit: PeriodUnit) -> str:
    """A year and a week or month from columns of their own, as one date."""
    year, *rest = (part.strip() for part in parts)
    if unit == "week" and rest[0].isdigit():
        return f"{year}-W{rest[0]}"
    return "-".join([year, *rest])

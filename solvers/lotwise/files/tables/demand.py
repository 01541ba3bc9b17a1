"""Sums the quantities of a table into a forecast: a row an item, a column a period."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from lotwise.files.tables.choices import Choices, Shape
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import Names
from lotwise.files.tables.negatives import signed
from lotwise.files.tables.notes import Notes, name_list, note_names, row_list
from lotwise.files.tables.rows import DataRows
from lotwise.files.tables.timelines import Timelines
from lotwise.model import Floats, InputError, Ints, Scenario, limits
from lotwise.model.calendar import Calendar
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
    """The rows of the sheet from which the demand was read."""
    start: date | None = None
    """The first day, if the table has real dates."""
    partial: tuple[int, ...] = ()
    """The periods that the table covers only in part, and in which a scenario keeps its demand."""

    @property
    def horizon(self) -> int:
        return int(self.demand.shape[1])

    def label(self, period: int) -> str:
        return self.periods[period] if isinstance(self.periods, tuple) else f"{self.unit.title()} {period + 1}"

    @property
    def calendar(self) -> Calendar | None:
        return Calendar(self.start, self.unit) if self.start and self.unit != "period" else None

    def from_period(self, first: int) -> "Forecast":
        return replace(
            self,
            periods=self.periods[first:] if isinstance(self.periods, tuple) else self.periods - first,
            demand=self.demand[:, first:],
            start=self.calendar.first_day(first) if self.calendar else None,
            partial=tuple(period - first for period in self.partial if period >= first),
        )


@dataclass(frozen=True)
class DemandReader:
    headings: Headings
    layout: Layout
    choices: Choices
    names: Names
    notes: Notes

    def read(self, into: Scenario | None, exact_labels: bool) -> Forecast:
        data = DataRows(self.headings, self.layout, self.choices, self.names, self.notes)
        rows, values = data.rows, data.values
        timelines = Timelines(self.headings, self.layout, self.choices, self.notes, into, exact_labels)
        if self.layout.shape is Shape.ITEMS_DOWN:
            timeline = timelines.across(rows)
            period = timeline.position.reshape(-1, values.shape[1])
            values, period = np.where(period >= 0, values, 0), np.maximum(period, 0)
        else:
            timeline = timelines.down(rows)
            dated = timeline.position >= 0
            rows, values, period = rows[dated], values[dated], timeline.position[dated, None]
        item = self._items_across() if self.layout.shape is Shape.ITEMS_ACROSS else self._items_down(rows)
        note_names(self.notes, "Names that differ only in letter case or style are one item", self.names.joined)
        if blank := int(np.isnan(values).sum()):
            listed = row_list(rows[np.isnan(values).any(1)])
            self.notes.append(f"Read {counted(blank, 'blank cell')} as zero: {listed}.")
        demand = self._summed(item * timeline.horizon + period, np.nan_to_num(values), rows, timeline.horizon)
        items = tuple(self.names.positions)
        return Forecast(items, timeline.periods, timeline.unit, demand, rows, timeline.start, timeline.partial)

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
            position[code] = self.names.position(sheet.text_for(code))
        item: Ints = position[codes]
        one_row_each = self.layout.shape is Shape.ITEMS_DOWN and self.layout.year is None
        if one_row_each and (repeated := np.bincount(item)[item] > 1).any():
            self.notes.append(f"Added up items that have more than one row: {row_list(rows[repeated])}.")
        return item[:, None]

    def _items_across(self) -> Ints:
        labels = [self.layout.labels[column] for column in self.layout.quantities]
        item = np.array([self.names.position(label) for label in labels])
        repeated = np.array(labels)[np.bincount(item)[item] > 1]
        note_names(self.notes, "Added up items that have more than one column", repeated)
        return item[None, :]

    def _summed(self, cell: Ints, values: Floats, rows: Ints, horizon: int) -> Floats:
        items = list(self.names.positions)
        if len(items) > limits.ITEMS or horizon > limits.PERIODS or len(items) * horizon > limits.ITEM_PERIODS:
            raise InputError(
                f"The table has {counted(len(items), 'item')} over {counted(horizon, 'period')}. The limits are "
                f"{figure(limits.ITEMS)} items, {figure(limits.PERIODS)} periods and "
                f"{figure(limits.ITEM_PERIODS)} of both multiplied. "
                "Sum into weeks or months, or check for a mistyped date."
            )
        values = signed(values, rows, self.choices, self.notes)
        cells = np.broadcast_to(cell, values.shape).ravel()
        demand = np.asarray(np.bincount(cells, values.ravel(), len(items) * horizon), float)
        summed = np.bincount(cells, minlength=len(demand)) > 1
        demand[summed] = rounded(demand[summed])  # So that 0.1 + 0.2 is 0.3.
        table = demand.reshape(len(items), horizon)
        if (below := table < 0).any():
            affected = name_list(items[row] for row in np.flatnonzero(below.any(axis=1)))
            self.notes.append(
                f"Returns exceed sales in {counted(int(below.sum()), 'period')}, "
                f"by {figure(-table[below].sum(), ',.10g')}. Demand there is zero: {affected}."
            )
        return np.maximum(table, 0) + 0.0

"""Adds the Inputs sheet of an exported workbook to what was read from its Demand and Items."""

import dataclasses
from collections.abc import Iterable, Sequence

import numpy as np

from lotwise.files.tables.choices import Choices, unwatched
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.details.item_builder import DEFAULT_SUPPLIER
from lotwise.files.tables.details.item_row import by_item, supplier_names
from lotwise.files.tables.label_dates import dating_of_labels, periods_later
from lotwise.files.tables.names import Names
from lotwise.files.tables.notes import Notes, name_list, note_names, row_list
from lotwise.files.tables.own_workbook.cells import BLANK, value_of
from lotwise.files.tables.own_workbook.first_release import OLD_HEADINGS, old_lines
from lotwise.files.tables.own_workbook.inputs import Input, Inputs, in_row, left_out
from lotwise.files.tables.own_workbook.lines import Line, cells_in, lines_below, row_of_headings
from lotwise.files.tables.own_workbook.titles import (
    HEADINGS,
    LABELS,
    SHEET,
    STEADY_DEMAND,
    input_titled,
    names_input,
    period_headings,
)
from lotwise.files.tables.quantities import skip_or_ask
from lotwise.files.tables.realigning import matched_labels
from lotwise.files.tables.sheet import Sheet, text_of
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.table import Table
from lotwise.model import InputError, Item, Scenario, Supplier
from lotwise.model.errors import quoted
from lotwise.model.horizon import Move, Positions, in_turn
from lotwise.model.kinds import suggestion
from lotwise.model.paths import map_series
from lotwise.model.record import Record
from lotwise.model.wording import figure


def with_own_inputs(table: Table, source: Source, choices: Choices) -> Table:
    """Adds the Inputs sheet if the table is the demand of a workbook that Lotwise exported."""
    forecast, names = table.forecast, set(source.sheet_names)
    # Some spreadsheets forget the author when they save, so the names and headings of the sheets count too.
    if forecast is None or SHEET not in names or not (source.written_by_lotwise or names >= {"Demand", "Items"}):
        return table
    sheet = source.sheet(SHEET, choices, unwatched)
    if (row := row_of_headings(sheet, HEADINGS)) is None and not source.written_by_lotwise:
        return table
    if not table.item_rows:
        return _noted(table, f"Sheet {quoted(SHEET)} was not read, since it needs the table on the sheet Items.")
    if row is not None:
        labels = tuple(map(text_of, cells_in(sheet, row, 0)[len(HEADINGS) :]))
        if choices.bucket and len(labels) > forecast.horizon:
            return _noted(table, f"Sheet {quoted(SHEET)} was not read, since the demand is summed into other periods.")
        return _Reader(table, forecast, choices, labels).read(lines_below(sheet, row), complete=True)
    if (row := row_of_headings(sheet, OLD_HEADINGS)) is not None:
        return _with_old_inputs(table, forecast, source, sheet, row, choices)
    raise in_row(0, "", f"the headings must begin with {name_list(HEADINGS)}. Restore them, or delete the sheet.")


def _with_old_inputs(
    table: Table, forecast: Forecast, source: Source, sheet: Sheet, row: int, choices: Choices
) -> Table:
    """Reads the first release's Inputs sheet. It was not meant for import, so an error only gets a note."""
    summary, plan = (
        source.sheet(name, choices, unwatched) if name in source.sheet_names else None for name in ("Summary", "Plan")
    )
    if choices.bucket or not (summary and summary.height and plan and plan.height):
        return table
    labels = tuple(map(text_of, cells_in(plan, 0, 0)[2:]))  # Only Plan still tells which periods the series are for.
    lines = [Line(row, "", "", "Name", summary.text(0, 0), []), *old_lines(sheet, row, table.item_rows)]
    try:
        return _Reader(table, forecast, choices, labels).read(lines, complete=False)
    except InputError as error:
        return _noted(table, left_out(error))


def _noted(table: Table, note: str) -> Table:
    return dataclasses.replace(table, notes=(*table.notes, note))


class _Reader:
    def __init__(self, table: Table, forecast: Forecast, choices: Choices, labels: tuple[str, ...]) -> None:
        self._table, self._choices, self._horizon = table, choices, len(labels) or forecast.horizon
        self._notes: Notes = list(table.notes)
        self._items, self._rows = Names(forecast.items), by_item(table.item_rows)
        self._positions = _positions(labels, forecast)

    def read(self, lines: Iterable[Line], complete: bool) -> Table:
        inputs, no_item, no_supplier = [], [], []
        for line in lines:
            item = self._items.find(line.item) if line.item else None
            supplier = self._suppliers_of(item).find(line.supplier) if item and line.supplier else None
            if line.supplier and not line.item:
                raise in_row(line.row, line.title, "has a supplier, but no item.")
            if line.item and item is None:
                no_item.append(line)
            elif line.supplier and supplier is None:
                no_supplier.append(line)
            elif found := self._input(line, item, supplier):
                inputs.append(found)
        self._report(no_item, no_supplier)
        if shifted := self._positions[0] != 0:
            inputs = [each for each in inputs if each.path != ("placed",)]
        if self._positions != list(range(self._horizon)):
            inputs = self._moved(inputs)
        name = next((str(each.value) for each in inputs if each.path == ("name",)), self._table.name)
        read = Inputs(tuple(inputs), complete, shifted)
        return dataclasses.replace(self._table, name=name, inputs=read, notes=tuple(self._notes))

    def _suppliers_of(self, item: str) -> Names:
        return Names(supplier_names(self._rows.get(item, [])) or [DEFAULT_SUPPLIER])

    def _input(self, line: Line, item: str | None, supplier: str | None) -> Input | None:
        if line.title == LABELS and not item:
            labels = (*map(text_of, line.by_period), *[""] * self._horizon)[: self._horizon]
            unmoved = self._positions == list(range(self._horizon))
            return Input(line.row, None, None, LABELS, ("periods",), labels) if unmoved else None
        try:
            path, kind = input_titled(line.title, Supplier if supplier else Item if item else Scenario)
            if item and not supplier and path == ("demand",):
                if line.single not in (STEADY_DEMAND, "") or line.by_period:
                    raise InputError("the demand is read from the sheet Demand. Enter it there, and delete this row.")
                value = None if line.single else BLANK
            else:
                value = value_of(kind, line.single, line.by_period, self._horizon, self._choices.decimal_mark)
        except InputError as error:
            raise in_row(line.row, line.title, error.problem + _owner_hint(line)) from None
        return None if value is BLANK else Input(line.row, item, supplier, line.title, path, value)

    def _moved(self, inputs: list[Input]) -> list[Input]:
        """Moves values by period onto the periods of Demand, where columns were added or deleted."""
        move = Move(self._positions, self._horizon)
        moved = [dataclasses.replace(each, value=_moved_value(each, move)) for each in inputs]
        if moved != inputs:
            new = self._positions.count(None)
            dropped = self._horizon - (len(self._positions) - new)
            self._notes.append(
                f"Demand has other periods than {SHEET}: {figure(new)} added and {figure(dropped)} dropped. Values by "
                "period stay with their periods. A new period continues the nearest cost or limit, and has no pins."
            )
        return moved

    def _report(self, no_item: Sequence[Line], no_supplier: Sequence[Line]) -> None:
        if no_item:
            skipped = f"Sheet {quoted(SHEET)}: Skipped the inputs of items that have no forecast"
            listed = row_list([line.row for line in no_item])
            note_names(self._notes, f"{skipped}, in {listed}", (line.item for line in no_item))
        if no_supplier:  # It may have been renamed on Items only, and would lose its prices.
            first = no_supplier[0]
            hint = suggestion(first.supplier, self._suppliers_of(self._items.find(first.item) or "").known)
            problem = f"Items has no supplier {quoted(first.supplier)} for {quoted(first.item)} ({hint})"
            rows = np.array([line.row for line in no_supplier])
            skip_or_ask(str(in_row(first.row, "", problem)), rows, "input", self._choices, self._notes)


def _moved_value(given: Input, move: Move) -> object:
    value = given.value
    if isinstance(value, Record):  # A short form, such as a cost that is a plain price.
        return map_series(value, lambda path, _, series: move.series(path, series))
    if isinstance(value, tuple) and not isinstance(value[0], Record):
        return move.series(given.path, value)
    return move.arrival(value) if given.path[-1] == "arrives" and isinstance(value, int) else value


def _owner_hint(line: Line) -> str:
    """A hint for an input that would be valid if the column Supplier were filled in, or cleared."""
    if not (line.item and names_input(line.title, Item if line.supplier else Supplier)):
        return ""
    return f" It belongs to {'the item, so clear' if line.supplier else 'a supplier, so fill in'} column B."


def _positions(labels: tuple[str, ...], forecast: Forecast) -> Positions:
    """For each period of the forecast, its column among those of Inputs."""
    if forecast.calendar and labels and (dating := dating_of_labels(labels, forecast.unit)):
        later = periods_later(dating.calendar, forecast.calendar)
        return [period if 0 <= period < len(labels) else None for period in range(later, later + forecast.horizon)]
    own = tuple(map(str, period_headings(forecast.periods)))
    matched = None if own == labels or not labels else matched_labels(labels, own)
    if matched and len(own) == len(labels) and all(old in (None, new) for new, old in enumerate(matched)):
        matched = None if matched.count(None) < len(matched) else matched  # Some were only renamed.
    return matched or in_turn(len(labels) or len(own), len(own))

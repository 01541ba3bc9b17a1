"""Adds to the rows of an item table their open orders and their expiry dates."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Choices
from lotwise.files.tables.dates import DateSpelling, expected_date
from lotwise.files.tables.details.item_row import ItemRow, OpenOrder
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.label_dates import dating_of_labels
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.notes import Notes, name_list, note_skipped
from lotwise.files.tables.numbers import is_blank, tidy
from lotwise.files.tables.periods import DateReader
from lotwise.files.tables.quantities import skip_or_ask
from lotwise.files.tables.sheet import cell_name, text_of
from lotwise.files.tables.vocabulary import DATE_FIELDS, LOT_HEADINGS
from lotwise.model import InputError
from lotwise.model.calendar import Calendar
from lotwise.model.errors import quoted

_HOW_TO_DATE = "Import into a scenario that has dates: give it a start under Horizon, or import a dated forecast first."
_NEVER = re.compile(r"\b9999\b|^\s*(?:never|none)\s*$", re.IGNORECASE)

Dates = dict[tuple[int, str], date]
"""By row and field."""


def with_lots(
    rows: list[ItemRow], headings: Headings, layout: Layout, choices: Choices, calendar: Calendar | None, notes: Notes
) -> list[ItemRow]:
    """`calendar` is that of the scenario which the rows are for."""
    if layout.fields.keys().isdisjoint(LOT_HEADINGS):
        return rows
    lists_orders = layout.lists_orders
    columns = {field: layout.fields[field] for field in DATE_FIELDS if field in layout.fields}
    filled = {field: column for field, column in columns.items() if headings.codes(column).any()}
    if filled and calendar is None:
        named = name_list(map(headings.label, filled.values()))
        if lists_orders and "due" in filled:
            raise InputError(f"The dates in {named} need a calendar. {_HOW_TO_DATE}")
        notes.append(f"The dates in {named} were not used, since they need a calendar. {_HOW_TO_DATE}")
    dates = _read_dates(rows, headings, filled, choices, calendar, notes) if calendar else {}
    blank = {row for row, _ in dates} - {row.row for row in rows if row.figures.keys() & {"opening_stock", "on_order"}}
    note_skipped(notes, sorted(blank), "a date, but no quantity")
    return _once_each([_with_lot(row, dates, lists_orders) for row in rows], lists_orders, notes)


def _with_lot(row: ItemRow, dates: Dates, lists_orders: bool) -> ItemRow:
    """An expiry date is that of the row's stock, or else of its order. An order's supplier is no detail of the item."""
    figures, expiry = dict(row.figures), dates.get((row.row, "expiry"))
    ordered, is_batch = figures.pop("on_order", None), "opening_stock" in figures and figures["opening_stock"].value
    due = dates.get((row.row, "due"))
    order = OpenOrder(tidy(ordered.value), row.supplier, due, None if is_batch else expiry) if ordered else None
    supplier = None if lists_orders else row.supplier
    return replace(row, figures=figures, supplier=supplier, order=order, expiry=expiry if is_batch else None)


def _once_each(rows: list[ItemRow], lists_orders: bool, notes: Notes) -> list[ItemRow]:
    """Beside stock or other details, an item's order is repeated for each of its batches or price breaks."""
    if lists_orders:
        return rows
    first = {(row.item, row.order): row.row for row in reversed(rows)}
    repeats = {
        row.row: row.item for row in rows if row.order and row.order.quantity and first[row.item, row.order] != row.row
    }
    if repeats:
        notes.append(
            f"The same order stands in several rows of an item, and counts once: {name_list(repeats.values())}."
        )
    return [replace(row, order=None) if row.row in repeats else row for row in rows]


def _read_dates(
    rows: list[ItemRow], headings: Headings, columns: dict[str, int], choices: Choices, calendar: Calendar, notes: Notes
) -> Dates:
    sheet = headings.sheet
    cells = [(row.row, field) for row in rows for field in columns if _is_stated(sheet.value(row.row, columns[field]))]
    values = [sheet.value(row, columns[field]) for row, field in cells]

    def place(position: int) -> str:
        return cell_name(cells[position][0], columns[cells[position][1]])

    spellings = (_spelling(value, field, calendar, notes) for value, (_, field) in zip(values, cells, strict=True))
    found = {position: spelled for position, spelled in enumerate(spellings) if spelled}
    order = DateReader(choices, notes, place).order(values, found) if found else "dmy"
    dates = {
        cells[position]: _day_meant(spelled.readings[order], spelled, cells[position][1])
        for position, spelled in found.items()
        if order in spelled.readings
    }
    if unread := [position for position, cell in enumerate(cells) if cell not in dates]:
        problem = f"{quoted(text_of(values[unread[0]]).strip(), 40)} in {place(unread[0])} is not a date"
        skip_or_ask(problem, np.array([cells[position][0] for position in unread]), "date", choices, notes)
    return dates


def _is_stated(value: Value) -> bool:
    return not (is_blank(text := text_of(value)) or _NEVER.search(text))


def _spelling(value: Value, field: str, calendar: Calendar, notes: Notes) -> DateSpelling | None:
    if spelled := expected_date(value):
        return spelled
    text = text_of(value).strip()
    if field == "expiry" and (short := re.fullmatch(r"(0[1-9]|1[0-2])[/-](\d\d)", text)):
        notes.append("An expiry date such as 03/27 was read as a month and a year.")
        return expected_date(f"{short[1]}/20{short[2]}")
    if field == "due" and (dating := dating_of_labels([text], "day", (calendar.start, calendar.start))):
        notes.append("A due date without a year was taken to be the nearest such day.")
        return expected_date(dating.calendar.start)
    return None


def _day_meant(day: date, spelled: DateSpelling, field: str) -> date:
    """A month stands for its last day, as on a pack of medicine. An order that is due in a week comes on its first."""
    if field == "due" and spelled.precision != "month":
        return day
    return Calendar(day, spelled.precision).last_day(0)

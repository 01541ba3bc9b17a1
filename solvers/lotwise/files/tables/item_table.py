"""The details of items from a table: costs, supplier, lead time, packs, shelf life and stock."""

import dataclasses
import math
import re
from collections.abc import Mapping

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Choices
from lotwise.files.tables.details.item_row import DURATIONS, Figure, ItemRow, rows_listed
from lotwise.files.tables.details.places import with_places
from lotwise.files.tables.details.price_breaks import QUANTITY_COLUMNS, QUANTITY_RANGE
from lotwise.files.tables.details.remarks import remark_rows
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.holding_rate import split_span
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import Names, clean_name
from lotwise.files.tables.notes import Notes, name_list, note_names, note_skipped, row_list
from lotwise.files.tables.numbers import plain_signs
from lotwise.files.tables.quantities import Quantities, skip_or_ask
from lotwise.files.tables.rows import aligned_rows, repeating
from lotwise.files.tables.sheet import Sheet, cell_name
from lotwise.files.tables.time_spans import WORKING_DAY, span_in, span_named
from lotwise.files.tables.vocabulary import DATE_FIELDS, field_name
from lotwise.model import Flags, Floats, Ints
from lotwise.model.errors import quoted

TOO_DETAILED = "see Inputs"
"""Stands in an exported item table for what one cell cannot hold, such as a price list."""

_ZERO_MEANS_NONE = ("pack_size", "shelf_life")
_DELIVERY = re.compile(
    r"deliver|freight|shipping|carriage|postage|transport|fracht|versand|liefer|livraison|de port\b|\bportes\b"
    r"|env[ií]o|fr?ete|flete|spedizione|trasporto|verzend|vracht",
    re.IGNORECASE,
)
_BY_AMOUNT = re.compile(r"(?:\bper |\bpro |/ ?)(?:unit|piece|pc|item|each|kg|lb|ton|case|st[uü]ck)|%", re.IGNORECASE)


def read_item_rows(headings: Headings, layout: Layout, choices: Choices, names: Names, notes: Notes) -> list[ItemRow]:
    sheet, body = headings.sheet, aligned_rows(headings, choices, notes)
    columns = _figure_columns(headings, layout, notes)
    rates, durations, ranges = (
        [columns[field] for field in fields if field in columns]
        for fields in (("holding_cost",), DURATIONS, QUANTITY_COLUMNS)
    )
    bare, units = _bare_numbers(sheet, rates, durations, ranges)
    quantities = Quantities(bare, body, list(columns.values()), choices.decimal_mark, shares=rates)
    kept = _item_rows(headings, layout, choices, names, body, quantities, notes)
    quantities.refuse_unreadable(kept, choices, notes)
    rows, values = body[kept], quantities.values[kept]
    items = [names.spelling(sheet.text(row, layout.item or 0)) for row in rows.tolist()]
    _settle_negatives(values, rows, items, columns, choices, notes)
    values = _per_unit(values, columns, headings, notes)
    figures = _FigureReader(headings, columns, units)
    found = []
    for row, item, numbers in zip(rows.tolist(), items, values.tolist(), strict=True):
        supplier = sheet.text(row, layout.fields["supplier"]) if "supplier" in layout.fields else ""
        supplier = supplier if supplier in names.known else clean_name(supplier)
        found.append(ItemRow(row, item, supplier or None, figures.of(row, numbers), on_inputs=figures.on_inputs(row)))
    detailed = {each.item for each in found if each.figures or each.supplier or each.on_inputs}
    if blank := [each for each in found if each.item not in detailed]:
        note_names(notes, f"Items without any details, in {rows_listed(blank)}", (each.item for each in blank))
    return with_places(found, headings, layout)


def _figure_columns(headings: Headings, layout: Layout, notes: Notes) -> dict[str, int]:
    columns = {field: column for field, column in layout.fields.items() if field not in ("supplier", *DATE_FIELDS)}
    title = headings.titles[columns["order_cost"]] if "order_cost" in columns else ""
    if _DELIVERY.search(title) and (span_in(title) or _BY_AMOUNT.search(title)):  # As in "Shipping (days)".
        notes.append(f"The column {quoted(title)} is not used, since it is no charge for an order.")
        del columns["order_cost"]
    return columns


def _item_rows(
    headings: Headings, layout: Layout, choices: Choices, names: Names, body: Ints, figures: Quantities, notes: Notes
) -> Flags:
    """Which rows describe an item. If the table has demand too, the reader of that reports the others."""
    sheet, item = headings.sheet, layout.item or 0
    texts = [sheet.text(row, item) for row in body.tolist()]
    named = np.array([text in names.known or bool(clean_name(text)) for text in texts], bool)
    supplier = layout.fields.get("supplier")
    supplied = np.zeros(len(body), bool) if supplier is None else sheet.grid[body, supplier] != 0
    numbered = ~np.isnan(figures.values).all(axis=1)
    totals = np.array([text not in names.known and vocabulary.is_total(text) for text in texts], bool) & ~supplied
    kept: Flags = named & (choices.keep_totals | ~totals) & ~headings.repeated_in(body)
    if layout.quantities:
        return kept & (supplied | numbered | figures.unreadable.any(axis=1))
    nameless = ~named & numbered
    for index in np.flatnonzero(nameless).tolist():
        nameless[index] = not _is_total(sheet, body, figures.values, index)
    if len(missing := body[nameless]):
        problem = f"Row {missing[0] + 1} has details but no item"
        skip_or_ask(problem, missing, "row", choices, notes, *repeating("item", choices))
    note_skipped(notes, body[~kept & ~nameless], "no item, the headings again, or a total")
    alone = kept & (np.count_nonzero(headings.own_cells[body], axis=1) == 1)
    if alone.any():
        lone, others = ({int(body[i]): texts[i] for i in np.flatnonzero(rows)} for rows in (alone, kept & ~alone))
        remarks = sorted(remark_rows(lone, others, body.tolist(), names.known))
        note_skipped(notes, remarks, f"a remark, not an item ({name_list((lone[row] for row in remarks), 3)})")
        kept &= ~np.isin(body, remarks)
    return kept


def _is_total(sheet: Sheet, body: Ints, values: Floats, index: int) -> bool:
    """Whether a row without an item is a total: a cell says so, or it is the last and sums the others."""
    if any(isinstance(label, str) and vocabulary.is_total(label) for label in sheet.row(int(body[index]))):
        return True
    if index < max(2, len(body) - 10) or not np.isnan(values[index + 1 :]).all():
        return False
    stated = ~np.isnan(values[index])
    return bool(np.allclose(np.nansum(values[:index], axis=0)[stated], values[index, stated]))


def _per_unit(values: Floats, columns: Mapping[str, int], headings: Headings, notes: Notes) -> Floats:
    """Divides prices that are per hundred or thousand by the column that says how many units they are for."""
    fields, per_unit = list(columns), values.copy()
    if "price_unit" in columns:
        units = values[:, fields.index("price_unit")]
        per_unit[:, fields.index("price_unit")] = np.nan
        if "unit_cost" in columns:
            per_unit[:, fields.index("unit_cost")] /= np.where(units > 0, units, 1)
            notes.append(f"Divided each price by the units in {quoted(headings.label(columns['price_unit']))}.")
    return per_unit


def _settle_negatives(
    values: Floats, rows: Ints, items: list[str], columns: Mapping[str, int], choices: Choices, notes: Notes
) -> None:
    """Reads a negative stock as 0, as after a late entry, and asks about other negatives. Changes `values`."""
    for position, (field, column) in enumerate(columns.items()):
        negative = np.flatnonzero(values[:, position] < 0)
        if len(negative) and field == "opening_stock":
            note_names(notes, f"Read a negative stock as 0 in {row_list(rows[negative])}", (items[i] for i in negative))
        elif len(negative):
            problem = f"The {field_name(field)} in {cell_name(int(rows[negative[0]]), column)} is negative"
            skip_or_ask(problem, rows[negative], "cell", choices, notes)
        values[negative, position] = 0 if field == "opening_stock" else np.nan


class _FigureReader:
    """Gives the numbers of a row the meaning that their cells and headings state."""

    def __init__(self, headings: Headings, columns: Mapping[str, int], units: Mapping[int, str]) -> None:
        self._sheet, self._columns, self._units = headings.sheet, columns, units
        self._titles = {field: plain_signs(headings.titles[column]) for field, column in columns.items()}
        self._for_delivery = bool(_DELIVERY.search(self._titles.get("order_cost", "")))
        self._points_to_inputs = TOO_DETAILED in self._sheet.values

    def of(self, row: int, numbers: list[float]) -> dict[str, Figure]:
        return {
            field: self._figure(field, number, row)
            for field, number in zip(self._columns, numbers, strict=True)
            if not math.isnan(number) and (number or field not in _ZERO_MEANS_NONE)
        }

    def on_inputs(self, row: int) -> frozenset[str]:
        columns = self._columns.items() if self._points_to_inputs else ()
        return frozenset(field for field, column in columns if self._sheet.value(row, column) == TOO_DETAILED)

    def _figure(self, field: str, number: float, row: int) -> Figure:
        if field not in (*DURATIONS, "holding_cost"):
            return Figure(number, for_delivery=field == "order_cost" and self._for_delivery)
        column, heading = self._columns[field], self._titles[field]
        text, headed = plain_signs(self._sheet.text(row, column)), span_in(heading)
        unit = self._units.get(int(self._sheet.grid[row, column]), headed)
        if (unit, headed) == ("day", WORKING_DAY) and not re.search("(?i)calendar|kalender", text):
            unit = WORKING_DAY
        if field == "holding_cost" and ("%" in heading + text or "rate" in heading.casefold()):
            return Figure(number / 100 if number >= 1 and "%" not in text else number, unit or "year", percent=True)
        return Figure(number, unit)


def _bare_numbers(
    sheet: Sheet, rates: list[int], durations: list[int], ranges: list[int]
) -> tuple[Sheet, dict[int, str]]:
    """A sheet in which "2% a month" is "2%", "2 weeks" is "2" and "500-999" is "500", and the units by cell code."""
    values: list[Value] = ["" if value == TOO_DETAILED else value for value in sheet.values]
    units = {}
    for code in sheet.distinct(sheet.grid[:, rates]):
        figure, unit = split_span(str(values[code]))
        if unit:
            values[code], units[code] = figure, unit
    for code in sheet.distinct(sheet.grid[:, durations]):
        found = re.fullmatch(r"([\d.,]+)\s*([^\W\d]\D*)", str(values[code]).strip())
        if found and (unit := span_named(found[2])):
            values[code], units[code] = found[1], unit
    for code in sheet.distinct(sheet.grid[:, ranges]):
        if found := QUANTITY_RANGE.fullmatch(str(values[code])):
            values[code] = found[1]
    return dataclasses.replace(sheet, values=values), units

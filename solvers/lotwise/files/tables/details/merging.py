"""Joins the rows of an item into one set of details: suppliers, price breaks, stock in several places, and repeats."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from lotwise.files.tables.details.item_builder import SUPPLIER_COLUMNS, ItemBuilder
from lotwise.files.tables.details.item_row import ItemRow, rows_listed, stating, supplier_names
from lotwise.files.tables.details.price_breaks import break_column, start_of, tiers_of
from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.holding_rate import HoldingRate, noted_amount
from lotwise.files.tables.notes import Notes, name_list, note_names
from lotwise.files.tables.numbers import tidy
from lotwise.files.tables.vocabulary import field_name
from lotwise.model import InputError, Series
from lotwise.model.errors import quoted
from lotwise.model.scenario import PeriodUnit
from lotwise.model.wording import figure

_MOST_CONFLICTS_SPELLED_OUT = 8
_BREAKS = "Read {rows} as price breaks, at which all units of an order get the lower price: {items}."
_SMALLEST = "The smallest quantity that has a price is the minimum order, in {rows}: {items}."
_ADDED = "Added up the stock of items that have it in several rows, in {rows}: {items}."
_REPEATED = "The same stock stands in several rows of an item, and counts once, in {rows}: {items}."


def error_in_rows(error: InputError, rows: Sequence[ItemRow]) -> InputError:
    """Adds to the error of an invalid item the rows of the table that caused it."""
    blamed = [row for row in rows if row.figures.keys() & set(error.path)] or rows
    return InputError(f"{rows_listed(blamed).capitalize()}: {error}")


def note_without_forecast(rows_by_item: Mapping[str, list[ItemRow]], notes: Notes) -> None:
    if rows := [row for own in rows_by_item.values() for row in own]:
        note_names(notes, f"Skipped the details of items that have no forecast, in {rows_listed(rows)}", rows_by_item)


class Merger:
    """Fills in items from their rows. One serves a whole table, so that `finish` can combine the notes."""

    def __init__(self, unit: PeriodUnit, notes: Notes) -> None:
        self._unit, self._notes = unit, notes
        self._found: dict[str, list[ItemRow]] = defaultdict(list)
        self._conflicts: list[tuple[str, list[ItemRow], ItemRow]] = []

    def fill(self, builder: ItemBuilder, rows: list[ItemRow]) -> None:
        positions = builder.positions(supplier_names(rows))
        offers: list[list[ItemRow]] = []
        for supplier, own in grouped(rows, lambda row: positions.get(row.supplier or "", 0)).items():
            offers += self._fill_supplier(builder, supplier, own)
        for column in _columns(rows):
            if column == "opening_stock":
                if not any(row.expiry for row in rows):  # Batches are counted once the item is built.
                    builder.count = self._stock(offers)
            elif column not in SUPPLIER_COLUMNS:
                row = self._deciding_row(column, rows)
                builder.fields[column] = self._value(row, column, builder, positions.get(row.supplier or "", 0))

    def finish(self) -> None:
        for text, rows in self._found.items():
            self._notes.append(text.format(rows=rows_listed(rows), items=name_list(row.item for row in rows)))
        for column, rows, counting in self._conflicts[:_MOST_CONFLICTS_SPELLED_OUT]:
            self._notes.append(
                f"The {field_name(column)} of {quoted(counting.item, 40)} differs between {rows_listed(rows)}. "
                f"Row {counting.row + 1} counts."
            )
        if rest := self._conflicts[_MOST_CONFLICTS_SPELLED_OUT:]:
            self._notes.append(
                f"In the same way, details differ in {figure(len(rest))} more cases, in "
                f"{rows_listed(row for _, rows, _ in rest for row in rows)}. "
                f"What counts is in {rows_listed(counting for _, _, counting in rest)}."
            )

    def _fill_supplier(self, builder: ItemBuilder, supplier: int, rows: list[ItemRow]) -> list[list[ItemRow]]:
        """Fills in one supplier, and returns its rows grouped by price break, or else as one group."""
        by = break_column(rows) if len(rows) > 1 else None
        offers = grouped(rows, lambda row: start_of(row, by) if by else 0)
        if by:  # Where the breaks differ in something else, the smallest quantity's row comes last, and so counts.
            rows = [row for start in sorted(offers, reverse=True) for row in offers[start]]
        columns = _columns(rows)
        for column in columns:
            if column in SUPPLIER_COLUMNS and column != "break_quantity" and not (by and column in (by, "unit_cost")):
                value = self._value(self._deciding_row(column, rows), column, builder, supplier)
                builder.set_for_supplier(supplier, column, value)
        if by:
            priced = {start: own for start, own in offers.items() if "unit_cost" in _columns(own)}
            tiers = tiers_of({start: self._deciding_row("unit_cost", own) for start, own in priced.items()})
            builder.set_price_breaks(supplier, tiers)
            if len(tiers) > 1:
                self._found[_BREAKS] += rows
        if by == "min_order" or ("break_quantity" in columns and "min_order" not in columns):
            self._fill_minimum(builder, supplier, rows, by or "break_quantity")
        return list(offers.values())

    def _fill_minimum(self, builder: ItemBuilder, supplier: int, rows: list[ItemRow], column: str) -> None:
        first = min(stating("unit_cost", rows) or rows, key=lambda row: start_of(row, column))
        if (smallest := start_of(first, column)) > 1:
            builder.set_for_supplier(supplier, "min_order", smallest)
            self._found[_SMALLEST].append(first)
        elif column == "min_order":
            builder.set_for_supplier(supplier, "min_order", None)

    def _deciding_row(self, column: str, rows: list[ItemRow]) -> ItemRow:
        """The first of the rows that state a column if they agree, and otherwise the last."""
        rows = stating(column, rows)
        if all(row.figures[column] == rows[0].figures[column] for row in rows[1:]):
            return rows[0]
        self._conflicts.append((column, rows, rows[-1]))
        return rows[-1]

    def _value(self, row: ItemRow, column: str, builder: ItemBuilder, supplier: int) -> Series:
        try:
            value = row.figures[column].in_periods(column, self._unit, self._notes)
            if isinstance(value, HoldingRate):
                return noted_amount(value, builder.priced(supplier), self._unit, self._notes)
            return value
        except InputError as error:
            raise InputError(f"Row {row.row + 1}: {error}") from None

    def _stock(self, offers: list[list[ItemRow]]) -> float:
        """An item's total stock. It adds up over places, but each supplier or price break only repeats it."""
        stated = [own for rows in offers if (own := stating("opening_stock", rows))]
        places = [list({row.place: row for row in rows}.values()) for rows in stated]
        totals = [_sum(row.figures["opening_stock"].value for row in rows) for rows in places]
        if len(places[-1]) > 1:
            self._found[_ADDED] += places[-1]
        if len(places[-1]) < len(stated[-1]):
            self._found[_REPEATED] += stated[-1]
        if len(set(totals)) > 1:
            self._conflicts.append(("opening_stock", [row for rows in stated for row in rows], stated[-1][-1]))
        return totals[-1]


def _columns(rows: list[ItemRow]) -> dict[str, None]:
    return dict.fromkeys(column for row in rows for column in row.figures)


def _sum(quantities: Iterable[float]) -> float:
    first, *others = quantities
    return tidy(round(first + sum(others), 9) if others else first)  # So that 0.1 + 0.2 is 0.3.

"""Tells the rows that hold demand from totals, remarks and damage, and says which were skipped."""

from collections.abc import Callable

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Answer, Choices, Shape
from lotwise.files.tables.contents import Content, content_of, is_error, is_period, is_wording
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import Names, clean_name
from lotwise.files.tables.notes import Notes, note_skipped, row_list
from lotwise.files.tables.numbers import has_digit
from lotwise.files.tables.quantities import Quantities, skip_or_ask
from lotwise.files.tables.sums import adds_up, find_totals, total_of_each_day
from lotwise.model import Flags, Floats, InputError, Ints
from lotwise.model.errors import quoted


class DataRows:
    """The `rows` of a sheet that hold demand, and their quantities as `values`, with NaN for a blank."""

    def __init__(self, headings: Headings, layout: Layout, choices: Choices, names: Names, notes: Notes) -> None:
        self._headings, self._layout, self._choices, self._notes = headings, layout, choices, notes
        self._known = names.known
        self._keys = [column for column in (layout.item, layout.date) if column is not None]
        self._body = body = aligned_rows(headings, choices, notes)
        self._kept: Flags = np.ones(len(body), bool)
        self._skip(headings.repeated_in(body), "the headings again")
        self._skip(self._labelled(vocabulary.is_total), "totals")
        self._body = body = body[self._kept]
        self._kept = np.ones(len(body), bool)
        if layout.quantities:
            quantities = Quantities(headings.sheet, body, layout.quantities, choices.decimal_mark)
            values = quantities.values
            self._skip_rows_without_figures(quantities)
            self._skip(adds_up(np.nan_to_num(values), self._subtotal_candidates()), "totals")
            if choices.where and layout.shape is Shape.ITEMS_DOWN:  # The totals of one kind of row add up only now.
                self._skip_sums(np.nan_to_num(values))
            if layout.shape is Shape.LIST:
                self._skip_daily_totals(np.nan_to_num(values[:, 0]))
            if layout.shape is Shape.ITEMS_DOWN:
                self._refuse_second_table(quantities)
            quantities.refuse_unreadable(self._kept, choices, notes)
            if quantities.unreadable[self._kept].any() and np.isnan(values[self._kept]).all():
                raise InputError("No quantity can be read. Check which columns have them.")
            values = np.where(quantities.unreadable, 0, values)
        else:
            values = np.ones((len(body), 1))
            self._skip(np.count_nonzero(headings.own_cells[body], axis=1) < 2, "not a sale")
        self._require(layout.item, "item")
        self._require(layout.date, "date")
        if not self._kept.any():
            raise InputError("No row has quantities. Check the row of headings and the layout.")
        self.rows: Ints = body[self._kept]
        self.values: Floats = values[self._kept]

    def _skip(self, rows: Flags, reason: str) -> None:
        note_skipped(self._notes, self._body[rows & self._kept], reason)
        self._kept &= ~rows

    def _where(self, column: int, test: Callable[[str], bool], among: Flags | bool = True) -> Flags:
        sheet = self._headings.sheet
        return sheet.passing(sheet.grid[self._body, column] * among, test)

    def _labelled(self, says_total: Callable[[str], bool]) -> Flags:
        found = np.zeros(len(self._body), bool)
        if self._choices.keep_totals:
            return found

        def test(text: str) -> bool:
            return not text[-2:].isdigit() and text not in self._known and says_total(text)

        for column in self._keys:
            found |= self._where(column, test)
        if (incomplete := self._lacks_key()).any():
            for column in {0, *self._headings.text_columns[:4]}.difference(self._keys):
                found |= self._where(column, test, incomplete)
        return found

    def _lacks_key(self) -> Flags:
        """For each row, whether its item or its date is blank."""
        return np.asarray((self._headings.sheet.cells(self._body, self._keys) == 0).any(axis=1))

    def _subtotal_candidates(self) -> Flags:
        if self._choices.keep_totals:
            return np.zeros(len(self._body), bool)
        named, unlabelled = self._labelled(vocabulary.mentions_total), self._lacks_key()
        self._skip(named & unlabelled, "totals")
        if self._layout.shape is Shape.LIST:  # A sale has a date and an item; a subtotal lacks one of them.
            named[:] = False
        if (date := self._layout.date) is not None and self._headings.contents[date] is not Content.TEXT:
            unlabelled |= self._where(date, is_wording)  # A total under any name.
        unlabelled[:2] = False  # A row that repeats the only one above it is no sum.
        return (named | unlabelled) & self._kept

    def _skip_sums(self, values: Floats) -> None:
        totals, lines = find_totals(values[self._kept]), np.zeros(len(self._body), bool)
        lines[self._kept] = totals.lines
        if lines.any() and totals.should_skip(row_list(self._body[lines]), self._choices, wary=False):
            self._skip(lines, "totals")

    def _skip_daily_totals(self, quantities: Floats) -> None:
        sheet, rows = self._headings.sheet, self._body[self._kept]
        for column in self._headings.text_columns[:8] if len(rows) else ():
            totals = total_of_each_day(
                quantities[self._kept], sheet.grid[rows, column], sheet.grid[rows, self._layout.date]
            )
            lines = rows[totals.lines]
            if len(lines) and totals.should_skip(quoted(sheet.text(lines[0], column)), self._choices, wary=False):
                self._skip(np.isin(self._body, lines), "totals")
                return

    def _refuse_second_table(self, quantities: Quantities) -> None:
        """Refuses a second table below the first, whose figures would otherwise land in the wrong periods."""
        sheet, columns = self._headings.sheet, self._layout.quantities
        for row in self._body[self._kept & (quantities.unreadable.sum(axis=1) > 1)][:100].tolist():
            if all(is_period(sheet.value(row, c)) for c in columns[:2]):
                raise InputError(
                    f"Row {row + 1} begins another table, with other periods. "
                    "Put the periods side by side, or copy and import one table at a time."
                )

    def _skip_rows_without_figures(self, quantities: Quantities) -> None:
        layout = self._layout
        no_figures = np.asarray(np.isnan(quantities.values).all(axis=1))
        worded = np.asarray(quantities.unreadable.any(axis=1))
        if len(self._body) > 1 and no_figures[0] and worded[0] and self._is_units_row():
            self._skip(np.arange(len(self._body)) == 0, "units or other text below the headings")
        remarks = no_figures & ~worded
        if layout.date is not None and layout.shape is Shape.ITEMS_ACROSS:  # A day without sales is still a day.
            remarks &= ~self._where(layout.date, lambda text: content_of(text) is not Content.TEXT)
        if layout.item is not None and layout.shape is Shape.ITEMS_DOWN:
            remarks &= ~self._where(layout.item, self._known.__contains__)
        self._skip(remarks, "no quantities")

    def _is_units_row(self) -> bool:
        sheet, row, layout = self._headings.sheet, int(self._body[0]), self._layout
        if layout.date is not None:
            return content_of(sheet.value(row, layout.date)) in (Content.TEXT, Content.NOTHING)
        texts = [sheet.text(row, column).strip() for column in layout.quantities]
        named = layout.item is not None and any(map(str.isalnum, sheet.text(row, layout.item)))
        if named and len(set(texts)) > 1:
            return False
        return not any(text.startswith("#") or has_digit(text) for text in texts)

    def _require(self, column: int | None, noun: str) -> None:
        if column is None:
            return
        given = self._where(column, lambda text: (text[:1].isalnum() or bool(clean_name(text))) and not is_error(text))
        if len(missing := self._body[self._kept & ~given]):
            instead = clean_name(self._headings.sheet.text(missing[0], column))
            problem = f"Row {missing[0] + 1} has no {noun}" + (f", but {instead}" if instead else "")
            others = repeating(noun, self._choices) if given[: np.argmax(self._kept & ~given)].any() else []
            skip_or_ask(problem, missing, "row", self._choices, self._notes, *others)
            self._kept &= given


def repeating(noun: str, choices: Choices) -> list[Answer]:
    """The answer that fills in a missing item or date from the row above, unless that was chosen already."""
    return [] if choices.fill_down else [Answer(f"Repeat the {noun} above", fill_down=True)]


def aligned_rows(headings: Headings, choices: Choices, notes: Notes) -> Ints:
    """The body without rows that are longer than the headings, as when 13,75 stands unquoted between commas."""
    body = headings.body
    if not headings.rows:
        return body
    overlong = headings.own_cells[body, headings.sheet.row_lengths[list(headings.rows)].max() :].any(axis=1)
    if overlong.any():
        problem = (
            f"Row {body[overlong][0] + 1} has more cells than there are headings, "
            "perhaps because a name or a number contains the separator"
        )
        skip_or_ask(problem, body[overlong], "row", choices, notes)
    return body[~overlong]

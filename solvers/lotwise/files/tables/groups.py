"""Rows that head a group, as in a pivot table or an MRP grid. Their names become a column of their own."""

import re
from dataclasses import replace
from functools import cached_property

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.calendar_words import MONTHS
from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Choices
from lotwise.files.tables.contents import FIGURES, PERIODS, Content, content_of, is_period, is_year
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.header_row import is_usual_heading
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.labels import bare_word, label_unit
from lotwise.files.tables.notes import Notes, name_list, note_skipped
from lotwise.files.tables.numbers import has_digit
from lotwise.files.tables.quantities import rough_numbers
from lotwise.files.tables.roles.columns import Columns
from lotwise.files.tables.roles.period_headings import period_headings
from lotwise.files.tables.sheet import text_of
from lotwise.files.tables.sums import find_totals
from lotwise.files.tables.topics import Topic, topic_of
from lotwise.model import Flags, Floats, Ints

_TITLE = "Section"
_MOST_ROWS = 200_000
_YEAR = 365


def ungrouped(headings: Headings, choices: Choices, notes: Notes) -> Headings:
    """Removes the rows that only head or sum others, whatever they are called."""
    if Content.NUMBER not in headings.contents or not 1 < len(headings.body) <= _MOST_ROWS:
        return headings
    groups = _Groups(headings, choices, notes)
    return groups.by_longer_periods() or groups.by_dates() or groups.by_bare_rows() or groups.by_sums() or headings


class _Groups:
    def __init__(self, headings: Headings, choices: Choices, notes: Notes) -> None:
        self._headings, self._choices, self._notes = headings, choices, notes
        sheet, contents = headings.sheet, headings.contents
        self._label = next((column for column, content in enumerate(contents) if content not in FIGURES), 0)
        self._figures = [c for c, content in enumerate(contents) if content is Content.NUMBER and c != self._label]
        codes = headings.codes(self._label)
        totals = sheet.passing(codes, vocabulary.is_total)
        self._counted = ~totals & ~headings.repeated_in(headings.body)
        self._grand_total = headings.body[-1:][totals[-1:]]
        self._rows, self._codes = headings.body[self._counted], codes[self._counted]

    def by_longer_periods(self) -> Headings | None:
        """Finds years and quarters among months, or months among days, if they are blank or sums."""
        headings, sheet = self._headings, self._headings.sheet
        if headings.contents[self._label] not in (*PERIODS, Content.QUARTER):
            return None
        distinct, at = np.unique(self._codes, return_inverse=True)
        if len(distinct) > 20_000:
            return None
        lengths = np.array([_length_of(sheet.text_for(code)) for code in distinct.tolist()])[at]
        shortest, *longer = np.unique(lengths[lengths > 0]).tolist() or [0]
        if not longer:
            return None
        values = self._values(self._rows)
        sums = [values[lengths == length].sum(axis=0) for length in (shortest, *longer)]
        if not all(not own.any() or np.isclose(own, sums[0], atol=0.02)[own != 0].any() for own in sums[1:]):
            return None
        years, left_out = lengths == _YEAR, lengths > shortest
        if years[0]:
            return self._with_names(years, left_out, title="Year")
        return self._without(left_out, headings)

    def by_dates(self) -> Headings | None:
        """Finds groups in a column that has dates with names below each, or names with dates below each."""
        sheet = self._headings.sheet
        distinct = sheet.distinct(self._codes)
        if len(distinct) > 20_000:
            return None
        dated = np.isin(self._codes, [code for code in distinct if is_period(sheet.values[code])])
        named = (self._codes != 0) & ~dated
        if not dated.any() or not named.any():
            return None
        heads, members = (dated, named) if dated[0] else (named, dated)
        starts = np.flatnonzero(heads)
        if len(starts) < 2 - (dated[0] and content_of(sheet.values[self._codes[0]]) is Content.DATE):
            return None
        values = self._values(self._rows)
        sums = np.add.reduceat(values * members[:, None], starts)
        agrees = np.isclose(values[starts], sums, atol=0.02) | np.isclose(2 * values[starts], sums, atol=0.02)
        heads_its_rows = (agrees & (sums != 0)).any(axis=1) | ~values[starts].any(axis=1)
        if (heads_its_rows & (np.add.reduceat(members, starts) > 0)).mean() < 0.7:
            return None
        return self._with_names(heads, heads)

    def by_bare_rows(self) -> Headings | None:
        """Finds groups headed by a name that is alone in its row, or is beside repeated headings."""
        headings, sheet = self._headings, self._headings.sheet
        cells = sheet.cells(self._rows, self._figures)
        titled = (cells == sheet.grid[headings.row, self._figures]).all(axis=1) & bool(headings.rows and self._figures)
        alone = np.count_nonzero(sheet.grid[self._rows], axis=1) == 1
        heads = (titled | alone) & (self._codes != 0)
        heads[-1:] = False
        members = self._codes[~heads]
        repeated = [code for code, count in zip(*np.unique(members, return_counts=True), strict=True) if count > 1]
        if titled.any():  # An empty line of a grid is no heading.
            heads &= ~np.isin(self._codes, repeated)
        heads &= ~np.isin(self._codes, self._codes[~heads])
        is_list = Content.DATE in headings.contents[self._label + 1 :]
        if not heads.any() or not (is_list or np.isin(members, repeated).mean() > 0.5):
            return None
        first: Value = ""
        if not heads[0]:
            above = headings.rows.start - 1
            if titled.any() and not is_usual_heading(headings.titles[self._label]):
                first = headings.titles[self._label]
            elif above >= 0 and np.count_nonzero(sheet.grid[above]) == 1 and self._are_blocks(heads):
                first = sheet.value(above, int(sheet.grid[above].argmax()))
            else:
                return None
        return self._with_names(heads, heads, first) if heads.sum() + bool(first) > 1 else None

    def _are_blocks(self, heads: Flags) -> bool:
        """Whether the table's headings are repeated below each group's name."""
        grid = self._headings.sheet.grid
        return bool((grid[self._rows[heads] + 1] == grid[self._headings.rows.start]).all())

    def by_sums(self) -> Headings | None:
        headings = self._headings
        is_dated = any(content in PERIODS for content in headings.contents)
        filled = headings.sheet.grid[self._rows] != 0
        if (is_dated and (filled == filled[:1]).all()) or not self._summed:
            return None
        values = self._values(self._rows)
        totals = find_totals(values, next(iter(self._values(self._grand_total)), None))
        if is_dated and not (totals.cover_all and _look_different(filled[totals.lines], filled[~totals.lines])):
            return None
        names = list(map(self._name_in, self._rows[totals.lines].tolist()))
        if all(vocabulary.mentions_total(name) or not name for name in names):
            return None  # These are told by their labels, or the lack of them.
        wary = is_dated or (bool(headings.rows) and Topic.ITEM not in map(topic_of, headings.titles[:8]))
        totals = replace(totals, bits=totals.bits + 3 * is_dated)
        if not totals.should_skip(name_list(filter(None, names), 4) or "rows without a name", self._choices, wary):
            return None
        heads = totals.lines & ~np.append(totals.lines[1:], True) & totals.lead
        members = self._codes[~totals.lines]
        if heads.sum() > 1 and len(np.unique(members)) < len(members) and len(set(names)) == len(names):
            return self._with_names(heads, totals.lines)
        return self._without(totals.lines, headings)

    def _name_in(self, row: int) -> str:
        cells = self._headings.sheet.row(row, most=8)
        return " ".join(text_of(cell).strip() for cell in cells if content_of(cell) is Content.TEXT)

    def _values(self, rows: Ints) -> Floats:
        return np.nan_to_num(rough_numbers(self._headings.sheet, rows, self._summed, self._choices.decimal_mark))

    @cached_property
    def _summed(self) -> list[int]:
        """The columns that a total would sum: the periods or the quantities, but not a price."""
        columns = Columns(self._headings, self._choices)
        periods = [column for column in period_headings(columns) if column.is_numeric]
        labels = (self._headings.sheet.values[code] for code in self._codes[:50].tolist())
        dated = Content.DATE in self._headings.contents or any(map(is_period, labels))
        figures = [c for c in columns.all if dated and c.position in self._figures and c.topic is not Topic.CALENDAR]
        quantities = [column for column in figures if column.topic is Topic.QUANTITY]
        return [column.position for column in periods or quantities or figures]

    def _with_names(self, heads: Flags, left_out: Flags, first: Value = "", title: str | None = None) -> Headings:
        headings = self._headings
        names = [first, *(headings.sheet.values[code] for code in self._codes[heads].tolist())]
        caption, names = _without_shared_caption(names)
        title = title or caption
        title = title if title and title not in headings.titles else _TITLE
        is_head = np.zeros(len(headings.body), np.int64)
        is_head[self._counted] = heads
        distinct = {name: at for at, name in enumerate(dict.fromkeys(names))}
        picks = np.array([distinct[name] for name in names])[np.cumsum(is_head)]
        self._notes.append(f"The names above the groups of rows make the column {name_list([title])}.")
        return self._without(left_out, headings.with_column(title, list(distinct), picks), "headings of groups")

    def _without(self, left_out: Flags, headings: Headings, reason: str = "totals") -> Headings:
        note_skipped(self._notes, self._rows[left_out], reason)
        return headings.with_rows(np.setdiff1d(headings.body, self._rows[left_out]))


def _look_different(totals: Flags, others: Flags) -> bool:
    """Whether the totals fill other columns than the other rows do. Among sales, sums also occur by chance."""
    return bool(((totals.all(axis=0) & ~others.any(axis=0)) | (others.all(axis=0) & ~totals.any(axis=0))).any())


def _length_of(label: str) -> int:
    """The rough length in days of the period that a label names, or 0 if it names none."""
    if is_year(label):
        return _YEAR
    if (content := content_of(label)) not in PERIODS:
        return 91 if content is Content.QUARTER else 0
    is_day = not date_spelling(label) and bare_word(label) in MONTHS and has_digit(label)  # "30-Jan"
    return 1 if is_day else {"month": 30, "week": 7}.get(label_unit(label), 1)


def _without_shared_caption(names: list[Value]) -> tuple[str | None, list[Value]]:
    """Splits "Item: Bolt" and "Item: Nut" into "Item" and the names."""
    found = [re.fullmatch(r"\s*([^:\uff1a\d]+)[:\uff1a]\s*(.+)", text_of(name)) for name in names]
    captions = {match and match[1].strip() for name, match in zip(names, found, strict=True) if name != ""}
    if len(captions) > 1 or None in captions:
        return None, names
    return captions.pop(), [match[2] if match else "" for match in found]

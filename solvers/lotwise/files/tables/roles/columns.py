"""The evidence about each column: what its heading says, and how a sample of its cells behaves."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.cell_codes import Codes
from lotwise.files.tables.choices import Choices, ColumnName
from lotwise.files.tables.contents import FIGURES, Content, counts_up
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.numbers import has_currency_sign, has_digit
from lotwise.files.tables.quantities import rough_numbers
from lotwise.files.tables.sheet import row_keys
from lotwise.files.tables.topics import Topic, is_demand, is_undone, mentions, plain_topic_of, says_code, topic_of
from lotwise.model import Floats, InputError, Ints

_SAMPLED_ROWS, _SAMPLED_CELLS = 4000, 200_000
FEW_VALUES = 12


class Columns:
    """The columns of a table that have a heading or cells, with one sample of rows for all of them."""

    def __init__(self, headings: Headings, choices: Choices) -> None:
        self.headings, self.choices = headings, choices
        self.all = [
            Column(self, position)
            for position, title in enumerate(headings.titles)
            if title or headings.contents[position] is not Content.NOTHING
        ]
        if not self.all:
            raise InputError("The table has neither names nor numbers.")
        self._by_position = {column.position: column for column in self.all}
        self._numeric = {c.position: at for at, c in enumerate(c for c in self.all if c.is_numeric)}

    def at(self, position: int) -> "Column":
        return self._by_position.setdefault(position, Column(self, position))

    def named(self, name: ColumnName) -> "Column":
        return self.at(self.headings.position(name))

    def each_at(self, positions: Iterable[int]) -> list["Column"]:
        return list(map(self.at, positions))

    def each_named(self, names: ColumnName | tuple[ColumnName, ...]) -> list["Column"]:
        return self.each_at(self.headings.positions(names))

    def besides(self, *taken: "Column | None") -> list["Column"]:
        left_out = set(taken)
        return [column for column in self.all if column not in left_out]

    def figures(self, among: list["Column"]) -> list["Column"]:
        """The columns that could be demand. If the table has headings, one without is taken for a side note."""
        return [column for column in among if column.content in FIGURES and (column.title or not self.headings.rows)]

    @cached_property
    def chosen_item(self) -> list["Column"]:
        return [] if self.choices.item is None else self.each_named(self.choices.item)

    @cached_property
    def filtered(self) -> set["Column"]:
        return {self.named(condition.column) for condition in self.choices.where}

    @cached_property
    def rows_with_figures(self) -> Ints:
        """Every row that has a number, and not only those of the sample."""
        body, numeric = self.headings.body, list(self._numeric)
        return body[self.headings.sheet.cells(body, numeric).any(axis=1)] if numeric else body

    @cached_property
    def rows(self) -> Ints:
        """The sample: the first rows, which show how neighbours relate, and a spread of others, without totals."""
        sheet, body = self.headings.sheet, self.headings.body
        wanted = max(30, min(_SAMPLED_ROWS, _SAMPLED_CELLS // sheet.width))
        if len(body) > wanted:
            body = np.union1d(body[: wanted // 2], body[np.linspace(0, len(body) - 1, wanted // 2).astype(int)])
        cells = self.headings.own_cells[body]
        numeric = [position for position in self._numeric if position < cells.shape[1]]
        plain = cells[:, numeric].any(axis=1) | (np.count_nonzero(cells, axis=1) > 1)
        plain &= ~self.headings.repeated_in(body)
        worded = [c.position for c in self.all[:4] if c.content not in FIGURES and c.position < cells.shape[1]]
        plain &= ~sheet.passing(cells[:, worded], vocabulary.is_total).any(axis=1)
        return body[plain] if plain.any() else body

    def numbers(self, position: int) -> Floats:
        return self._numbers[:, self._numeric[position]] if position in self._numeric else np.zeros(0)

    @cached_property
    def _numbers(self) -> Floats:
        return rough_numbers(self.headings.sheet, self.rows, list(self._numeric), self.choices.decimal_mark)


class Column:
    def __init__(self, columns: Columns, position: int) -> None:
        self._columns, self._headings, self.position = columns, columns.headings, position
        self.title, self.content = self._headings.titles[position], self._headings.contents[position]
        self.is_numeric, self.is_text = self.content is Content.NUMBER, self.content is Content.TEXT

    @property
    def label(self) -> str:
        return self._headings.label(self.position)

    @property
    def reference(self) -> str:
        return self._headings.reference(self.position)

    @cached_property
    def words(self) -> str:
        return vocabulary.words_of(self.title)

    @cached_property
    def topic(self) -> Topic | None:
        """The topic of the heading, unless the cells show money, or labels such as "Price" and "Units sold"."""
        if self.shows_money:
            return Topic.MONEY
        if self._shows_kinds():
            return Topic.KIND
        topic = topic_of(self.title)
        if topic is Topic.CALENDAR and self.is_text and mentions(self.title, Topic.ITEM):
            return Topic.ITEM  # "Month / Product", above rows of both.
        if topic is Topic.CALENDAR and self.is_text and len(self.words) == 1:
            return None  # A letter such as T may stand for anything.
        is_name = topic is Topic.ITEM and self.is_numeric and has_digit(self.title)
        return None if is_name else topic  # "Product 1" is one of them.

    @property
    def plain_topic(self) -> Topic | None:
        return Topic.MONEY if self.shows_money else plain_topic_of(self.title)

    def _shows_kinds(self) -> bool:
        if self.flags_undone:
            return True
        varies = self.distinct > 1 or self in self._columns.filtered
        labels = set(self.texts) if self.is_text and varies and self.distinct <= FEW_VALUES else set()
        telling = sum(not label[0].isdigit() and is_demand(label) is not None for label in labels if label)
        return 2 * telling > len(labels)

    @property
    def flags_undone(self) -> bool:
        """Whether it marks cancelled rows, as a yes or no under "Cancelled" or a date under "Returned on" does."""
        is_marked = not self.is_numeric and not self.codes.all()
        return is_undone(self.title) and (self.distinct <= 2 or is_marked)

    @cached_property
    def shows_money(self) -> bool:
        if not self.is_numeric:
            return False
        formatted = self.position in self._headings.sheet.looks.money_columns
        return formatted or has_currency_sign("".join(map(self._headings.sheet.text_for, self.codes[:20].tolist())))

    @cached_property
    def codes(self) -> Codes:
        return self._headings.sheet.grid[self._columns.rows, self.position]

    @cached_property
    def texts(self) -> list[str]:
        """The sampled cells as text, without the blanks."""
        return [self._headings.sheet.text_for(code).strip() for code in self.codes.tolist() if code]

    @cached_property
    def by_day(self) -> "Column":
        """The same column, in which all times of one day are one value."""
        if self.content is not Content.DATE or ":" not in "".join(self.texts[:1]):
            return self
        days, first, values = Column(self._columns, self.position), dict[object, int](), self._headings.sheet.values
        spellings = ((date_spelling(values[code]), code) for code in self.codes.tolist())
        days.codes = np.array(
            [first.setdefault(tuple(s.readings.items()), code) if s else code for s, code in spellings]
        )
        return days

    @property
    def numbers(self) -> Floats:
        """The sampled cells as numbers, with NaN for any other cell. Empty unless the column is numeric."""
        return self._columns.numbers(self.position)

    @cached_property
    def known_numbers(self) -> Floats:
        return self.numbers[~np.isnan(self.numbers)]

    @cached_property
    def distinct(self) -> int:
        return combinations(self)

    @cached_property
    def size(self) -> float:
        """The median size of the numbers. Quantities are mostly smaller than amounts of money."""
        return float(np.median(np.abs(self.known_numbers))) if len(self.known_numbers) else 0

    @property
    def is_unique(self) -> bool:
        return self.distinct == len(self.codes)

    @property
    def is_sparse(self) -> bool:
        return 2 * len(self.texts) <= len(self.codes)

    @property
    def is_whole(self) -> bool:
        return len(self.known_numbers) > 0 and not (self.known_numbers % 1).any()

    @property
    def is_counter(self) -> bool:
        return counts_up(self.texts[: _SAMPLED_ROWS // 4])

    @property
    def has_codes(self) -> bool:
        """Whether it has whole numbers that could be the codes of items."""
        return self.is_whole and bool(self.known_numbers.min() >= 0) and not self.is_sparse

    @cached_property
    def has_long_codes(self) -> bool:
        """Whether it has numbers such as 100234 or 007, which are hardly quantities."""
        lengths = set(map(len, self.texts))
        padded = any(text[0] == "0" and len(text) > 1 for text in self.texts)
        unround = bool((self.known_numbers % 10).any())
        return self.has_codes and len(lengths) == 1 and (padded or (lengths.pop() > 3 and unround))

    @property
    def looks_like_code(self) -> bool:
        return self.has_long_codes or says_code(self.title)

    def follows(self, *others: "Column") -> bool:
        """Whether rows that agree in the other columns agree in this one, but for a few slips."""
        return combinations(self, *others) <= 1.05 * combinations(*others)


def keys_of(*columns: Column) -> Ints:
    return row_keys(*(column.codes for column in columns))


def combinations(*columns: Column) -> int:
    return int(keys_of(*columns).max()) + 1


def rows_repeat(*columns: Column, share: float = 1) -> bool:
    """Whether less than this share of the rows are distinct in these columns."""
    return combinations(*columns) < share * len(columns[0].codes)


def references(columns: Iterable[Column]) -> tuple[str, ...]:
    return tuple(column.reference for column in columns)


def positions(columns: Iterable[Column]) -> tuple[int, ...]:
    return tuple(column.position for column in columns)


def in_order(columns: Iterable[Column]) -> list[Column]:
    return sorted(columns, key=lambda column: column.position)


def figures_of(columns: list[Column]) -> Floats:
    """The sampled numbers, a row for each column, with 0 for whatever is no number."""
    return np.nan_to_num([c.numbers if len(c.numbers) else np.zeros(len(c.codes)) for c in columns])

"""Works out which way a table runs, and what each of its columns is for."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Answer, Choices, Question, Shape
from lotwise.files.tables.dates import numeric_date
from lotwise.files.tables.headings import Content, Headings, content_of, counts_up
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.vocabulary import words_of
from lotwise.model import InputError

_FIGURES = (Content.NUMBER, Content.NOTHING)
_TIMES = (Content.DATE, Content.PERIOD, Content.QUARTER)


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Columns are positions from 0."""

    shape: Shape
    item: int | None = None
    date: int | None = None
    quantities: tuple[int, ...] = ()
    """The periods, the items, or a list's one column of quantities. A list without one has its rows counted."""
    year: int | None = None
    """Completes a `date` column that has only weeks or months."""
    month: int | None = None
    fields: Mapping[str, int] = field(default_factory=dict)
    """The details of items, such as "lead_time"."""

    @property
    def used(self) -> set[int]:
        single = (self.item, self.date, self.year, self.month)
        return {*self.quantities, *self.fields.values(), *(column for column in single if column is not None)}


def find_layout(headings: Headings, choices: Choices) -> Layout:
    return _Search(headings, choices).layout()


class _Search:
    def __init__(self, headings: Headings, choices: Choices) -> None:
        self.headings, self.choices, self.contents = headings, choices, headings.contents
        self.words = [words_of(title) for title in headings.titles]
        self.columns = [
            c for c, title in enumerate(headings.titles) if title or self.contents[c] is not Content.NOTHING
        ]
        if not self.columns:
            raise InputError("The table has neither names nor numbers.")
        self.picked = None if choices.columns is None else tuple(dict.fromkeys(map(headings.position, choices.columns)))
        self.item = self._named_item() if choices.item is None else headings.position(choices.item)
        self.fields: dict[str, int] = {}
        for column in self.columns:
            if column != self.item and (name := vocabulary.field_named(headings.titles[column])):
                self.fields.setdefault(name, column)
        self.date = self._date_column() if choices.date is None else headings.position(choices.date)

    def layout(self) -> Layout:
        shape = self.choices.layout or self._shape()
        if shape in (Shape.ITEMS_DOWN, Shape.ITEM_TABLE):
            return self._item_rows(shape)
        date = self.date
        if date is None and (shape is Shape.LIST or self.contents[self.columns[0]] is not Content.NUMBER):
            date = self.columns[0]
        year = month = None
        if date is not None and self.contents[date] is not Content.DATE:
            year = self._titled(vocabulary.YEAR_WORDS, besides=date)
            if year is not None and self.words[date] in vocabulary.DAY_WORDS:
                month = self._titled(vocabulary.MONTH_WORDS, besides=date)
        if shape is Shape.ITEMS_ACROSS:
            quantities = self.picked if self.picked is not None else self._figures(date)
            named = tuple(column for column in quantities if self.words[column] in vocabulary.QUANTITY_HEADINGS)
            if self.picked is None and self.choices.quantity is not None:
                quantities = (self.headings.position(self.choices.quantity),)
            elif self.picked is None and len(named) == 1:  # One item, with its price or the like beside it.
                quantities = named
            return Layout(shape=shape, date=date, year=year, month=month, quantities=_some(quantities))
        item = self._list_item(date)
        return Layout(shape=shape, date=date, year=year, month=month, item=item, quantities=self._quantity(date, item))

    def _shape(self) -> Shape:
        choices = self.choices
        asked_for_list = choices.count_rows or choices.quantity is not None
        across = self._period_headings()
        dated_across = sum(content_of(self.headings.titles[column]) is Content.DATE for column in across) > 1
        if self.date is None or (dated_across and choices.date is None):
            if asked_for_list:
                raise self._which("date", "Which column has the dates?", self.columns)
            forecasts = across or len(self._named_quantities()) > 1  # "Forecast Jan", "Forecast Feb"
            named = self.item is not None or self._first_text() is not None
            if self.fields and named and not forecasts and self.picked is None:
                return Shape.ITEM_TABLE
            lone_column = len(self.columns) == 1 or (self._first_text() is None and len(self._figures()) == 1)
            return Shape.ITEMS_ACROSS if lone_column and not across else Shape.ITEMS_DOWN
        if self.picked is not None:
            return Shape.ITEMS_ACROSS
        if self.item is not None:
            described = len(self.fields) > 1 and not self._repeats(self.item) and not self._named_quantities()
            return Shape.ITEM_TABLE if described and not asked_for_list else Shape.LIST
        named_rows = bool(self._texts()) and (
            asked_for_list or self._repeats(self.date) or not self._figures(self.date)
        )
        one_figure = len(self._texts()) == 1 and len(self._figures(self.date)) == 1
        return Shape.LIST if named_rows or (one_figure and self._named_quantities()) else Shape.ITEMS_ACROSS

    def _item_rows(self, shape: Shape) -> Layout:
        item = self.item if self.item is not None else self._first_text()
        first = self.columns[0]
        if item is None and self.headings.row >= 0 and first not in self._period_headings():
            item = first  # Part codes that are all digits.
        fields = {name: column for name, column in self.fields.items() if column not in (item, *(self.picked or ()))}
        if shape is Shape.ITEM_TABLE:
            if not fields:
                usual = name_list(names[0] for names in vocabulary.FIELD_HEADINGS.values())
                raise InputError(f"No column has a name that an item table uses, such as {usual}.")
            return Layout(shape=shape, item=first if item is None else item, fields=fields)
        periods = self.picked
        if periods is None:
            others = [column for column in self._figures(item, calendar=True) if column not in fields.values()]
            headed = [column for column in self._period_headings() if column != item]
            # A misspelt month among the others is still a period; a quarter's subtotal is not.
            between = [c for c in others if headed and headed[0] < c < headed[-1] and self._title(c) is Content.TEXT]
            periods = tuple(sorted({*headed, *between} if len(headed) > 1 else {*headed, *others}))
        return Layout(shape=shape, item=item, quantities=_some(periods), fields=fields)

    def _title(self, column: int) -> Content:
        return content_of(self.headings.titles[column])

    def _period_headings(self) -> list[int]:
        kinds = Counter(map(self._title, self.columns))
        wanted = {Content.DATE, Content.PERIOD} if kinds[Content.DATE] + kinds[Content.PERIOD] else {Content.QUARTER}
        numbers = [self.headings.titles[column] for column in self.columns if self._title(column) is Content.NUMBER]
        if len(numbers) > sum(kinds[kind] for kind in wanted) and (counts_up(numbers) or self.item is not None):
            wanted = {Content.NUMBER}
        return [column for column in self.columns if self._title(column) in wanted]

    def _titled(self, names: tuple[str, ...], besides: int | None = None) -> int | None:
        position = {self.words[column]: column for column in reversed(self.columns) if column != besides}
        return next((position[name] for name in names if name in position and len(name) > 1), None)

    def _named_item(self) -> int | None:
        named = [column for column in self.columns if self.words[column] in vocabulary.ITEM_HEADINGS]
        named.sort(key=lambda c: (self.contents[c] is Content.NOTHING, vocabulary.ITEM_HEADINGS.index(self.words[c])))
        return named[0] if named else None

    def _date_column(self) -> int | None:
        free = [column for column in self.columns if column not in (self.item, self.fields.get("supplier"))]
        dated = [column for column in free if self.contents[column] is Content.DATE]
        if dated:
            return next((column for column in dated if self.words[column] in vocabulary.DATE_HEADINGS), dated[0])
        units = (vocabulary.DAY_WORDS, vocabulary.WEEK_WORDS, vocabulary.MONTH_WORDS, vocabulary.PERIOD_WORDS)
        for names in (vocabulary.DATE_HEADINGS, *units, vocabulary.YEAR_WORDS, ("quarter",)):
            for column in free:
                words = self.words[column].removesuffix(" number").removesuffix(" no")
                named = words in names and (len(words) > 1 or words == "t")
                if named and (self.contents[column] is not Content.TEXT or not self._period_headings()):
                    return column
        if self._period_headings() and self.headings.row >= 0:
            return None
        first = self.headings.body[0]
        for column in free:
            serial = "date" in self.words[column] and numeric_date(self.headings.sheet.value(first, column))
            if serial or (self.contents[column] in _TIMES and (column == free[0] or self.headings.row < 0)):
                return column
        return None

    def _first_text(self) -> int | None:
        return next((column for column in self.columns if self.contents[column] not in _FIGURES), None)

    def _texts(self) -> list[int]:
        worded = [c for c in self.columns if self.contents[c] in (Content.TEXT, Content.PERIOD) and c != self.date]
        return [column for column in worded if self.words[column] not in vocabulary.CALENDAR_HEADINGS]

    def _figures(self, *besides: int | None, calendar: bool = False) -> tuple[int, ...]:
        """The columns of numbers that could be demand."""
        titles, headed = self.headings.titles, self.headings.row >= 0
        return tuple(
            column
            for column in self.columns
            if self.contents[column] in _FIGURES
            and column not in besides
            and (titles[column] or not headed)
            and not (vocabulary.is_statistic if calendar else vocabulary.is_total)(titles[column])
            and (calendar or self.words[column] not in vocabulary.CALENDAR_HEADINGS)
        )

    def _repeats(self, column: int) -> bool:
        codes = self.headings.sheet.grid[self.headings.body[:20_000], column]
        return bool(len(np.unique(codes)) < 0.8 * len(codes))

    def _named_quantities(self) -> list[int]:
        titles, taken = self.headings.titles, (self.item, self.date, *self.fields.values())
        return [c for c in self.columns if c not in taken and vocabulary.is_quantity_heading(titles[c])]

    def _list_item(self, date: int | None) -> int:
        candidates = [self.item] if self.item is not None else self._texts()
        if len(candidates) != 1:
            others = [column for column in self.columns if column != date]
            raise self._which("item", "Which column names the items?", candidates or others)
        return candidates[0]

    def _quantity(self, date: int | None, item: int) -> tuple[int, ...]:
        if self.choices.count_rows:
            return ()
        if self.choices.quantity is not None:
            return (self.headings.position(self.choices.quantity),)
        named = self._named_quantities()
        candidates = [column for column in named if self.contents[column] is Content.NUMBER] or named
        if not candidates:
            candidates = [
                column
                for column in self._figures(date, item)
                if self.contents[column] is Content.NUMBER
                and not vocabulary.NOT_QUANTITIES.intersection(self.words[column].split())
            ]
            if not candidates and not self._figures(date, item):
                candidates = [c for c in self.columns if vocabulary.is_total(self.headings.titles[c])]
        if len(candidates) > 1:
            counting = Answer("count_rows", True, "None: each row is one unit")
            raise self._which("quantity", "Which column has the quantities?", candidates, counting)
        return tuple(candidates)

    def _which(self, choice: str, question: str, columns: list[int], *others: Answer) -> Question:
        answers = [Answer(choice, self.headings.reference(c), self.headings.label(c)) for c in columns[:6]]
        return Question(question, *answers, *others)


def _some(columns: tuple[int, ...]) -> tuple[int, ...]:
    if not columns:
        raise InputError("No column of quantities was found. Check the row of headings and the separator.")
    return columns

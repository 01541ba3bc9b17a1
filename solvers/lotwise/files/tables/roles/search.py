"""Which way a table runs, and from that, the role of each column."""

from dataclasses import replace

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Answer, Choices, Detail, Doubt, Question, Shape
from lotwise.files.tables.contents import Content, content_of
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles import item_column
from lotwise.files.tables.roles.columns import Column, Columns, answers, positions
from lotwise.files.tables.roles.date_column import When, date_columns, settle_when, year_column
from lotwise.files.tables.roles.mixed_rows import ask_about_mixed_rows
from lotwise.files.tables.roles.period_headings import period_headings
from lotwise.files.tables.roles.quantity_column import quantity_of_list, stated_quantities
from lotwise.files.tables.roles.wide_columns import figure_columns, item_columns, period_columns
from lotwise.files.tables.topics import Topic
from lotwise.model import InputError
from lotwise.model.errors import quoted

_DEMAND_WORDS = frozenset(vocabulary.DEMAND_SHEETS)


class LayoutSearch:
    """If `layout` raises a Question, `shape` may be known all the same."""

    def __init__(self, headings: Headings, choices: Choices) -> None:
        self.choices, self.columns = choices, Columns(headings, choices)
        self.shape = choices.layout
        self._picked = (
            None if choices.columns is None else list(map(self.columns.at, headings.positions(choices.columns)))
        )
        self._fields = self._find_fields()
        self._periods = {c: p for c, p in period_headings(self.columns).items() if c not in self._fields.values()}
        self._dates = [c for c in date_columns(self.columns, bool(self._periods)) if c not in self._fields.values()]

    @property
    def has_periods(self) -> bool:
        """Whether dates or periods are to be seen, which a table of demand has and others seldom do."""
        return bool(self._periods or self._dates) and self.shape is not Shape.ITEM_TABLE

    def layout(self) -> Layout:
        self.shape = self.shape or self._find_shape()
        if self.shape is Shape.ITEM_TABLE:
            return self._item_table()
        layout = {Shape.ITEMS_DOWN: self._items_down, Shape.ITEMS_ACROSS: self._items_across}.get(
            self.shape, self._list
        )()
        if not layout.quantities and self.shape is not Shape.LIST:
            raise InputError("No column of quantities was found. Check the row of headings and the separator.")
        ask_about_mixed_rows(layout, self.columns)
        return layout

    def _find_fields(self) -> dict[str, Column]:
        columns, choices = self.columns, self.choices
        by_hand = {each.field: None if each.column is None else columns.named(each.column) for each in choices.details}
        items = () if choices.item is None else map(columns.at, columns.headings.positions(choices.item))
        fields: dict[str, Column | None] = {}
        for column in columns.besides(*by_hand.values(), *items, *(self._picked or ())):
            if name := vocabulary.field_named(column.title):
                fields.setdefault(name, column)
        return {name: column for name, column in (fields | by_hand).items() if column}

    def _free(self, *taken: Column | None) -> list[Column]:
        return self.columns.besides(*taken, *self._fields.values())

    # The shape

    def _find_shape(self) -> Shape:
        choices, first = self.choices, self.columns.all[0]
        periods = [
            column for column in self._periods if column not in self._dates and column.content is not Content.TEXT
        ]
        if self._dates and choices.date is None and len(periods) > 1 and not choices.count_rows:
            dated = all(content_of(self._periods[column].period) is Content.DATE for column in periods[:2])
            by_year = self._dates[0] is year_column(self._dates, by_cells=False)
            named = content_of(periods[0].title) is not Content.NUMBER and any(map(item_column.has_names, self._free()))
            if dated or by_year or named or (self._dates[0] is not first and not first.is_counter):
                return Shape.ITEMS_DOWN
        if self._dates:
            return self._dated_shape()
        if self._periods:
            return Shape.ITEMS_DOWN
        if choices.count_rows or choices.quantity is not None:
            raise Question("Which column has the dates?", *answers("date", self.columns.all))
        return Shape.ITEMS_DOWN if self._picked is not None else self._undated_shape()

    def _dated_shape(self) -> Shape:
        if self._picked is not None:
            return Shape.ITEMS_ACROSS
        choices, date = self.choices, self._dates[0]
        free = self.columns.besides(*self._dates)
        quantities = stated_quantities(free, self.columns)
        asked_for_list = choices.count_rows or choices.quantity is not None
        if (item := item_column.stated_item(free, self.columns)) and (asked_for_list or not item[0].is_unique):
            return Shape.LIST
        names = item or item_column.possible_names(free, self.columns)
        if names and names[0].is_unique and not asked_for_list and choices.date is None:
            if not quantities and (len(self._fields) > 1 or "opening_stock" in self._fields or choices.details):
                return Shape.ITEM_TABLE
            stocked = any(column.topic is Topic.STOCK for column in free)
            if len(date.codes) > 2 and (stocked or date.plain_topic is not Topic.CALENDAR) and (item or date.position):
                problem = "Each item has only one row, as in a list of stock. What does the table hold?"
                listed = Answer(f"Sales, dated by {quoted(date.label, 30)}", layout=Shape.LIST)
                raise Question(problem, listed, *self._stock_answers(free), doubt=Doubt.SLIGHT)
        return Shape.LIST if item else self._shape_without_named_item(settle_when(self._dates, self.columns), names)

    def _shape_without_named_item(self, when: When, names: list[Column]) -> Shape:
        free, choices = self.columns.besides(*when.parts, *self._dates), self.choices
        figures = [
            c
            for c in figure_columns(free, self.columns)
            if c.content is Content.NUMBER and c.topic is not Topic.CALENDAR
        ]
        texts = [c for c in free if item_column.has_names(c) and c.topic not in (Topic.REMARK, Topic.CIRCUMSTANCE)]
        names = [
            column for column in names if column not in when.parts and not column.is_sparse and column.distinct > 1
        ]
        codes = item_column.possible_codes(
            [c for c in figures if c not in stated_quantities(free, self.columns)], self.columns
        )
        across = Answer("Each column of numbers is an item", layout=Shape.ITEMS_ACROSS)
        if choices.count_rows or (texts and (not figures or choices.quantity is not None)):
            return Shape.LIST
        if when.repeats and (names or any(column.topic in (Topic.GROUP, Topic.VARIANT) for column in texts)):
            return Shape.LIST
        if (
            when.repeats
            and codes
            and len(figures) > 1
            and (not texts or len(codes) < len(figures) or len(figures) == 2)
        ):
            return Shape.LIST
        if when.repeats and (others := [c for c in texts if c.topic is not Topic.KIND and c.distinct > 1]):
            problem = "Dates come more than once, but no heading speaks of items. What names them?"
            raise Question(problem, across, *answers("item", [*others, *codes]), doubt=Doubt.SLIGHT)
        if names and (names[0].topic is Topic.ITEM or not self.columns.headings.rows):
            return Shape.LIST
        if names or (
            codes := [
                c
                for c in codes
                if c.has_long_codes and len(figures) > 1 and not c.is_unique and when.date.topic is None
            ]
        ):
            listed = answers("item", names or codes)
            is_list = len(figures) == 1 and not names[0].is_unique and names[0].distinct != 7
            raise Question(
                "What names the items?", *([*listed, across] if is_list else [across, *listed]), doubt=Doubt.SLIGHT
            )
        return Shape.ITEMS_ACROSS

    def _undated_shape(self) -> Shape:
        """No heading is a period, and no column has dates."""
        columns, first = self.columns, self.columns.all[0]
        figures = figure_columns(self._free(), columns)
        named = any(
            c.content is not Content.NUMBER or c.topic is Topic.ITEM
            for c in columns.all
            if c.content is not Content.NOTHING
        )
        if not named and self.choices.item is None and not self._fields:
            if len(figures) == 1:
                return Shape.ITEMS_ACROSS
            if columns.headings.rows or (len(first.codes) > 2 and (first.is_counter or first.has_long_codes)):
                down = Answer(
                    f"{quoted(first.label, 30)} names the items", layout=Shape.ITEMS_DOWN, item=first.reference
                )
                across = Answer("Each column is an item", layout=Shape.ITEMS_ACROSS)
                ranked = (down, across) if first.has_long_codes else (across, down)
                raise Question(
                    "Nothing shows which way the periods run. Where are the items?", *ranked, doubt=Doubt.LEANING
                )
        if not columns.headings.rows or (not self._fields and all(c.words in _DEMAND_WORDS for c in figures)):
            return Shape.ITEMS_DOWN
        counts = [c for c in figures if c.topic is Topic.QUANTITY and _DEMAND_WORDS.isdisjoint(c.words.split())]
        if self.choices.details or (self._fields and ("opening_stock" in self._fields or not counts)):
            return Shape.ITEM_TABLE
        raise self._what_are_the_numbers(
            [c for c in figures if c.content is Content.NUMBER and c.topic is not Topic.ITEM]
        )

    def _what_are_the_numbers(self, figures: list[Column]) -> InputError:
        if not figures:
            return InputError("No column of quantities was found. Check the row of headings and the separator.")
        stock = self._stock_answers(figures)
        details = [Answer("Details of items only", layout=Shape.ITEM_TABLE)] if self._fields else []
        periods = Answer("Demand, with a column for each period", layout=Shape.ITEMS_DOWN)
        across = Answer("Demand, with a row for each period", layout=Shape.ITEMS_ACROSS)
        numbering = [column for column in figures if column.has_codes and 1 < column.distinct < len(column.codes)]
        lists = [
            Answer(f"Sales, dated by {quoted(c.label, 30)}", layout=Shape.LIST, date=c.reference) for c in numbering[:2]
        ]
        is_stock = any(column.topic in (Topic.QUANTITY, Topic.STOCK) for column in figures) or len(figures) < 3
        ranked = [*stock, *details, periods] if is_stock else [periods, *stock, *details]
        problem = f"No heading is a period: {name_list(column.label for column in figures)}. What are these numbers?"
        return Question(problem, *ranked, across, *lists, doubt=Doubt.LEANING)

    @staticmethod
    def _stock_answers(free: list[Column]) -> list[Answer]:
        possible = [
            c
            for c in free
            if c.content is Content.NUMBER and c.topic in (None, Topic.QUANTITY, Topic.STOCK, Topic.SALES)
        ]
        possible.sort(key=lambda column: (column.topic is None, column.has_long_codes or column.is_counter))
        return [
            Answer(
                f"Stock on hand, in {quoted(column.label, 30)}",
                layout=Shape.ITEM_TABLE,
                details=(Detail(field="opening_stock", column=column.reference),),
            )
            for column in possible[:3]
        ]

    # The roles in each shape

    def _item_of_rows(self, free: list[Column]) -> tuple[int, ...]:
        item = item_column.stated_item(free, self.columns)
        return positions(item or filter(None, [item_column.item_of_rows(free, self.columns)]))

    def _field_positions(self) -> dict[str, int]:
        return {name: column.position for name, column in self._fields.items()}

    def _item_table(self) -> Layout:
        if not self._fields:
            problem = "No heading names a detail of items, such as Unit cost or Lead time. Say what a column holds."
            raise Question(problem, *self._stock_answers(self.columns.all))
        item = self._item_of_rows(self._free()) or positions(self._free()[:1] or self.columns.all[:1])
        return Layout(shape=Shape.ITEM_TABLE, item_parts=item, fields=self._field_positions())

    def _items_down(self) -> Layout:
        headed = {
            column: own
            for column, own in self._periods.items()
            if column.content is not Content.TEXT or column.position
        }
        year = year_column(self._free(*headed), by_cells=False) if headed else None
        if year and (year.distinct == 1 or any(content_of(own.period) is Content.DATE for own in headed.values())):
            year = None
        item = self._item_of_rows(self._free(*headed, *(self._picked or ()), year))
        free = self._free(*map(self.columns.at, item), year)
        periods = period_columns(headed, free, self.columns) if self._picked is None else self._picked
        return Layout(
            shape=Shape.ITEMS_DOWN,
            item_parts=item,
            year=year.position if year else None,
            quantities=positions(periods),
            labels={c.position: headed[c].period for c in periods if c in headed and headed[c].period != c.title},
            fields=self._field_positions(),
        )

    def _when(self, needed: bool) -> When | None:
        first = self.columns.all[0]
        numbers_periods = first.content is not Content.NUMBER or (first.is_counter and len(self.columns.all) > 1)
        dates = self._dates or ([first] if needed or (numbers_periods and first not in (self._picked or ())) else [])
        return settle_when(dates, self.columns) if dates else None

    def _items_across(self) -> Layout:
        when = self._when(needed=False)
        if self._picked is None:
            items = item_columns(self.columns.besides(*(when or ())), when and when.date, self.columns)
        else:
            items = {column: column.label for column in self._picked}
        labels = {column.position: name for column, name in items.items()}
        return _dated(Layout(shape=Shape.ITEMS_ACROSS, quantities=tuple(labels), labels=labels), when)

    def _list(self) -> Layout:
        when = self._when(needed=True)
        assert when is not None
        by_hand = {each.field: self._fields[each.field] for each in self.choices.details if each.field in self._fields}
        free = self.columns.besides(*when.parts, *by_hand.values())
        stated = stated_quantities(free, self.columns)
        unstated = [column for column in free if column not in stated]
        item = item_column.stated_item(unstated, self.columns) or [
            item_column.item_of_list(unstated, when.parts, self.columns, has_quantity=bool(stated))
        ]
        quantity = quantity_of_list([column for column in free if column not in item], item, when.parts, self.columns)
        fields = {name: column.position for name, column in by_hand.items()}
        quantities = positions(filter(None, [quantity]))
        return _dated(Layout(shape=Shape.LIST, item_parts=positions(item), quantities=quantities, fields=fields), when)


def _dated(layout: Layout, when: When | None) -> Layout:
    if when is None:
        return layout
    date, year, month = (column.position if column else None for column in when)
    return replace(layout, date=date, year=year, month=month)

"""The role of each column, in each shape of table."""

from dataclasses import replace

from lotwise.files.tables.choices import Answer, Choices, Detail, Doubt, Question, Shape
from lotwise.files.tables.contents import Content, content_of
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.roles.clues import Clues
from lotwise.files.tables.roles.columns import Column, positions
from lotwise.files.tables.roles.date_column import DateColumns, settle_dates, year_column
from lotwise.files.tables.roles.item_column import item_of_list, item_of_rows, stated_item
from lotwise.files.tables.roles.items_across import item_columns
from lotwise.files.tables.roles.lot_columns import LotColumns
from lotwise.files.tables.roles.mixed_rows import ask_about_mixed_rows
from lotwise.files.tables.roles.period_columns import period_columns
from lotwise.files.tables.roles.quantity_column import quantity_of_list, stated_quantities
from lotwise.files.tables.roles.shapes import NO_QUANTITIES, find_shape, stock_answers
from lotwise.files.tables.time_spans import WORKING_DAY, span_named
from lotwise.model import InputError, Scenario
from lotwise.model.errors import quoted


class LayoutSearch:
    """Works out a table's layout. If `layout` raises a Question, `shape` may be known all the same."""

    def __init__(self, headings: Headings, choices: Choices, *, into: Scenario | None = None) -> None:
        self._clues, self._into = Clues(headings, choices), into
        self._columns, self.shape = self._clues.columns, choices.layout

    @property
    def has_periods(self) -> bool:
        return bool(self._clues.periods or self._clues.dates)

    def layout(self) -> Layout:
        lots = LotColumns(self._clues)
        if self.shape in (None, Shape.ITEM_TABLE) and lots.finds_lots(self._into):
            self.shape = Shape.ITEM_TABLE
        self.shape = self.shape or find_shape(self._clues)
        if self.shape in (Shape.ITEM_TABLE, Shape.ITEMS_DOWN):
            self._clues.fields = lots.with_details()
        if self._clues.picked == []:
            raise InputError("No column is chosen.")
        if self.shape is Shape.ITEM_TABLE:
            return self._item_table()
        if self.shape is Shape.LIST:
            layout = self._list()
        elif not (layout := self._items_down() if self.shape is Shape.ITEMS_DOWN else self._items_across()).quantities:
            raise InputError(NO_QUANTITIES)
        ask_about_mixed_rows(layout, self._columns)
        if self.shape is Shape.ITEMS_DOWN:
            self._ask_about_times(layout)
        return layout

    def _ask_about_times(self, layout: Layout) -> None:
        """Asks whether days or weeks under an unknown heading are a lead time or a shelf life."""
        if "lead_time" in layout.fields or self._clues.choices.details:
            return
        for column in self._columns.all:
            unit = column.title.replace(",", "(").partition("(")[2]
            unknown = column.position not in layout.used and column.plain_topic is None and column.is_whole
            if unknown and span_named(unit) in (WORKING_DAY, "day", "week"):
                fields = (("Lead time", "lead_time"), ("Shelf life", "shelf_life"))
                times = [
                    Answer(name, details=(Detail(field=field, column=column.reference),)) for name, field in fields
                ]
                neither = Answer("Something else", details=(Detail(field="lead_time"),))
                problem = f"What is the time in {quoted(column.label)}?"
                raise Question(problem, *times, neither, doubt=Doubt.SLIGHT, usual=neither)

    def _item_table(self) -> Layout:
        clues = self._clues
        if not clues.fields:
            problem = "No heading names a detail of items, such as Unit cost or Lead time. Say what a column holds."
            raise Question(problem, *stock_answers(self._columns.all))
        item = self._item_of_rows(clues.free()) or clues.free()[:1] or self._columns.all[:1]
        return Layout(shape=Shape.ITEM_TABLE, item_parts=positions(item), fields=_placed(clues.fields))

    def _items_down(self) -> Layout:
        clues = self._clues
        headed = {c: own for c, own in clues.periods.items() if c.position or not c.is_text}
        year = year_column(clues.free(*headed), by_cells=False) if headed else None
        if year and (year.distinct == 1 or any(content_of(own.period) is Content.DATE for own in headed.values())):
            year = None
        item = self._item_of_rows(clues.free(*headed, *(clues.picked or ()), year))
        if (periods := clues.picked) is None:
            periods = period_columns(headed, clues.free(*item, year), self._columns)
        return Layout(
            shape=Shape.ITEMS_DOWN,
            item_parts=positions(item),
            year=year.position if year else None,
            quantities=positions(periods),
            labels={c.position: headed[c].period for c in periods if c in headed and headed[c].period != c.title},
            fields=_placed(clues.fields),
        )

    def _item_of_rows(self, free: list[Column]) -> list[Column]:
        if stated := stated_item(free, self._columns, in_list=False):
            return stated
        clues = self._clues
        periods = (
            clues.picked or list(clues.periods) or (self._columns.all[1:] if self.shape is Shape.ITEMS_DOWN else [])
        )
        return list(filter(None, [item_of_rows(free, periods, self._columns)]))

    def _items_across(self) -> Layout:
        clues, columns, first = self._clues, self._columns, self._columns.all[0]
        names_periods = not first.is_numeric or (first.is_counter and len(columns.all) > 1)
        dates = clues.dates or ([first] if names_periods and first not in (clues.picked or ()) else [])
        when = settle_dates(dates, columns) if dates else None
        if clues.picked is None:
            items, totals = item_columns(columns.besides(*(when or ()), *dates), when.date if when else None, columns)
        else:
            items, totals = {column: column.label for column in clues.picked}, []
        labels = {column.position: name for column, name in items.items()}
        layout = Layout(shape=Shape.ITEMS_ACROSS, quantities=tuple(labels), labels=labels, totals=positions(totals))
        return _dated(layout, when) if when else layout

    def _list(self) -> Layout:
        """Lays out a list of sales. Its prices are selling prices, so only details that the user chose count."""
        clues, columns = self._clues, self._columns
        when = settle_dates(clues.dates or columns.all[:1], columns)
        by_hand = {each.field: clues.fields[each.field] for each in clues.choices.details if each.field in clues.fields}
        free = columns.besides(*when.parts, *by_hand.values())
        stated = stated_quantities(free, columns)
        others = [column for column in free if column not in stated]
        item = stated_item(others, columns, in_list=True) or [item_of_list(others, when.days, columns, bool(stated))]
        quantity = quantity_of_list([column for column in free if column not in item], item, when.days, columns)
        quantities = (quantity.position,) if quantity else ()
        layout = Layout(shape=Shape.LIST, item_parts=positions(item), quantities=quantities, fields=_placed(by_hand))
        return _dated(layout, when)


def _placed(fields: dict[str, Column]) -> dict[str, int]:
    return {name: column.position for name, column in fields.items()}


def _dated(layout: Layout, when: DateColumns) -> Layout:
    date, year, month = (column.position if column else None for column in when)
    return replace(layout, date=date, year=year, month=month)

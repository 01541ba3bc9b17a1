"""What can be told of a table before its shape is known: its details, its period headings and its dates."""

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Choices
from lotwise.files.tables.details.price_breaks import QUANTITY_RANGE
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.roles.columns import Column, Columns, keys_of
from lotwise.files.tables.roles.date_column import date_columns
from lotwise.files.tables.roles.period_headings import period_headings
from lotwise.files.tables.topics import Topic

_MAY_BE_SELLING_PRICES = ("price", "unit price", "preis", "prix", "precio")


class Clues:
    def __init__(self, headings: Headings, choices: Choices) -> None:
        self.choices, self.columns = choices, Columns(headings, choices)
        self.picked = None if choices.columns is None else self.columns.each_named(choices.columns)
        self.fields = self._fields()
        details = set(self.fields.values())
        self.periods = {column: own for column, own in period_headings(self.columns).items() if column not in details}
        self.dates = [column for column in date_columns(self.columns, bool(self.periods)) if column not in details]
        if not (self.periods or self.dates) and (breaks := self._price_breaks()):
            self.fields["break_quantity"] = breaks

    def free(self, *taken: Column | None) -> list[Column]:
        """The columns that are not `taken` and hold no details of items."""
        return self.columns.besides(*taken, *self.fields.values())

    def _fields(self) -> dict[str, Column]:
        columns, choices = self.columns, self.choices
        by_hand = {each.field: None if each.column is None else columns.named(each.column) for each in choices.details}
        fields: dict[str, Column | None] = {}
        for column in columns.besides(*by_hand.values(), *columns.chosen_item, *(self.picked or ())):
            name = vocabulary.field_named(column.title)
            if name == "price_unit" and not column.is_numeric:
                continue
            if name and ((before := fields.get(name)) is None or before.words in _MAY_BE_SELLING_PRICES):
                fields[name] = before if before and column.words in _MAY_BE_SELLING_PRICES else column
        return {name: column for name, column in (fields | by_hand).items() if column}

    def _price_breaks(self) -> Column | None:
        """Finds a column of quantities, under any heading, with which each item's price falls."""
        price, by_hand = self.fields.get("unit_cost"), {each.field for each in self.choices.details}
        owners = [c for c in self.columns.all if c.topic is Topic.ITEM or c is self.fields.get("supplier")]
        if not (price and len(price.numbers) and owners) or "break_quantity" in {*self.fields, *by_hand}:
            return None
        offers = keys_of(*owners)
        for column in self.free(*owners):
            if column.topic is Topic.QUANTITY and column.texts and any(map(QUANTITY_RANGE.fullmatch, column.texts)):
                return column
            if column.is_whole and column.topic in (None, Topic.QUANTITY):
                order = np.lexsort((column.numbers, offers))
                same = np.diff(offers[order]) == 0
                rises, falls = np.diff(column.numbers[order])[same] > 0, np.diff(price.numbers[order])[same] < 0
                if same.sum() > (column.topic is None) and rises.all() and falls.mean() > 0.9:
                    minimum = self.fields.get("min_order")
                    return None if minimum and not minimum.follows(*owners) else column
        return None

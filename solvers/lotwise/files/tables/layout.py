"""Which way a table runs, and what each of its columns is for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lotwise.files.tables.choices import Shape
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.vocabulary import LOT_HEADINGS, field_name
from lotwise.model.errors import quoted

SHAPE_NAMES = {
    Shape.ITEMS_DOWN: "a row for each item",
    Shape.ITEMS_ACROSS: "a column for each item",
    Shape.LIST: "a list of sales",
    Shape.ITEM_TABLE: "details of items",
}


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The roles of a table's columns, which are given as positions from 0."""

    shape: Shape
    item_parts: tuple[int, ...] = ()
    """The columns that together name an item."""
    joined_item: int | None = None
    """The added column in which several parts are joined."""
    date: int | None = None
    quantities: tuple[int, ...] = ()
    """The periods, the items, or a list's one column of quantities. A list without one has its rows counted."""
    labels: Mapping[int, str] = field(default_factory=dict)
    """The period or item of a column of quantities, where that is not simply its heading."""
    totals: tuple[int, ...] = ()
    """The columns that are totals of the items' columns."""
    year: int | None = None
    """The column of years, for periods that name only a week or a month."""
    month: int | None = None
    fields: Mapping[str, int] = field(default_factory=dict)
    """The column of each detail of the items, by its field, such as "lead_time"."""

    @property
    def item(self) -> int | None:
        return next(iter(self.item_parts), None) if self.joined_item is None else self.joined_item

    @property
    def date_parts(self) -> tuple[int, ...]:
        return tuple(column for column in (self.year, self.month, self.date) if column is not None)

    @property
    def used(self) -> set[int]:
        return {*self.item_parts, *self.date_parts, *self.quantities, *self.fields.values()}

    @property
    def lists_orders(self) -> bool:
        """Whether each row is an open order, and says nothing else about its item."""
        has_only_orders = "on_order" in self.fields and self.fields.keys() <= {*LOT_HEADINGS, "supplier"}
        return has_only_orders and self.shape is Shape.ITEM_TABLE

    def in_words(self, headings: Headings) -> str:
        """A description, such as: a list of sales: items from "SKU"; periods from "Day"; quantities from "Sold"."""
        labels = [headings.label(column) for column in self.quantities]
        across = {Shape.ITEMS_DOWN: "periods", Shape.ITEMS_ACROSS: "items"}.get(self.shape, "quantities")
        sources = [
            ("items", name_list(map(headings.label, self.item_parts))),
            ("years" if self.date is None else "periods", name_list(map(headings.label, self.date_parts))),
            (across, name_list(labels) if len(labels) < 5 else f"{quoted(labels[0], 40)} to {quoted(labels[-1], 40)}"),
            *((field_name(name), quoted(headings.label(column), 40)) for name, column in self.fields.items()),
        ]
        return f"{'open orders' if self.lists_orders else SHAPE_NAMES[self.shape]}: " + "; ".join(
            f"{role} from {columns}" for role, columns in sources if columns
        )

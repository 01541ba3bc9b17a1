"""Collects the fields of an item one by one. They need not be consistent until it is built."""

from dataclasses import dataclass, replace
from typing import Any, Self

from lotwise.files.tables.names import name_key
from lotwise.model import Curve, Item, Path, Series, Supplier, Tier
from lotwise.model.curve import FREE
from lotwise.model.record import Record
from lotwise.week.count import with_count

DEFAULT_SUPPLIER = "Supplier"
SUPPLIER_COLUMNS = (
    "order_cost", "unit_cost", "break_quantity", "lead_time", "pack_size", "pack_cost", "min_order", "capacity",
    "shelf_life",
)  # fmt: skip
"""The columns of an item table that describe a supplier. The others describe the item itself."""

Fields = dict[str, Any]


def column_of(path: Path) -> str:
    """The column of an item table, if it has one, that stands for a value at this path from an item or a supplier."""
    if path[0] == "cost":
        return "order_cost" if path[1:2] == ("fixed",) else "unit_cost"
    return str(path[0])


def _fields(record: Record) -> Fields:
    return {record.spellings.get(name, name): getattr(record, name) for name in record.given_fields}


@dataclass
class ItemBuilder:
    fields: Fields
    suppliers: list[Fields]
    count: float | None = None
    """The stock on hand, if it is to change."""

    @classmethod
    def of(cls, item: Item) -> Self:
        return cls(_fields(item), [_fields(supplier) for supplier in item.suppliers])

    def build(self) -> Item:
        fields = {**self.fields, "suppliers": self.suppliers}
        if self.count is not None and not fields.get("opening_stock"):
            return Item.from_json({**fields, "opening_stock": self.count})  # A stated 0 is kept as such.
        return Item.from_json(fields) if self.count is None else with_count(Item.from_json(fields), self.count)

    def positions(self, names: list[str]) -> dict[str, int]:
        """Where each named supplier stands, after adding those that are new."""
        first = self.suppliers[0]
        template = dict(first) if first["name"] == DEFAULT_SUPPLIER else {"cost": self.cost(0)}
        return {name: self._position(name, names, template) for name in names}

    def _position(self, name: str, named: list[str], template: Fields) -> int:
        names = [supplier["name"] for supplier in self.suppliers]
        if name in names:
            return names.index(name)
        unnamed = [other for other in names if other not in named]
        if alike := [other for other in unnamed if name_key(other) == name_key(name)]:
            return names.index(alike[0])
        if len(names) == 1 and unnamed and name_key(names[0]) not in map(name_key, named):
            self.suppliers[0]["name"] = name  # It has changed its supplier.
            return 0
        self.suppliers.append({**template, "name": name})
        return len(names)

    def cost(self, supplier: int) -> Curve:
        cost: Curve = self.suppliers[supplier].get("cost", FREE)
        return cost

    def priced(self, supplier: int) -> Supplier:
        """The supplier with nothing but its cost."""
        return Supplier(name=self.suppliers[supplier]["name"], cost=self.cost(supplier))

    def set_for_supplier(self, supplier: int, column: str, value: Series | None) -> None:
        if column == "order_cost":
            self.suppliers[supplier]["cost"] = replace(self.cost(supplier), fixed=value)
        elif column == "unit_cost":
            self._set_price(supplier, {"unit": value})
        else:
            self.suppliers[supplier][column] = value

    def set_price_breaks(self, supplier: int, tiers: tuple[Tier, ...]) -> None:
        self._set_price(supplier, {"all_units": tiers} if len(tiers) > 1 else {"unit": tiers[0].unit})

    def _set_price(self, supplier: int, shape: Fields) -> None:
        self.suppliers[supplier]["cost"] = Curve(fixed=self.cost(supplier).fixed, **shape)

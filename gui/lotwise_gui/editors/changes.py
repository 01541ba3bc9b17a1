"""Edits that do more than set one value. Each is one step of undo, and may raise InputError."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import mode

from lotwise.model import Cell, Curve, InputError, Item, Path, Resource, Scenario, Supplier, Usage
from lotwise.model.paths import replace_at, value_at
from lotwise.week.weekdays import closed_like
from lotwise_gui.document import Document
from lotwise_gui.document.blanks import blank_item, blank_scenario, blank_supplier, free_name
from lotwise_gui.editors.curve_shapes import typical_quantity
from lotwise_gui.editors.fields import field_at
from lotwise_gui.editors.lot_edits import item_with


def set_value(document: Document, path: Path, value: object) -> None:
    label = field_at(document.scenario, path).undo_label
    parent = value_at(document.scenario, path[:-1])
    if path[0] == "resources" and path[-1] == "name":
        renamed = _with_resource_renamed(document.scenario, int(path[1]), str(value))
        document.set_scenario(renamed, "Rename resource")
    elif value is None and isinstance(parent, Mapping):
        document.edit(path[:-1], {key: entry for key, entry in parent.items() if key != path[-1]}, label)
    elif path[0] == "items":
        item = document.scenario.items[int(path[1])]
        try:
            changed = item_with(document.scenario, item, path[2:], value)
        except InputError as error:
            raise error.inside(path[1]).inside("items") from None
        document.set_scenario(document.scenario.with_items({int(path[1]): changed}), label)
    else:
        document.edit(path, value, label)


def vary_by_period(document: Document, path: Path, varies: bool) -> None:
    """Spreads one value over the grid, or returns to the value that most periods have."""
    field, value = field_at(document.scenario, path), value_at(document.scenario, path)
    if varies:
        spread = (value if field.gaps else value or 0,) * document.scenario.horizon
        document.edit(path, spread, f"Vary {field.title.lower()} by period")
        document.reveal(Cell(path, 0))
    else:
        document.edit(path, mode(value), f"Make {field.title.lower()} one value")


# Scenarios and items


def add_scenario(document: Document) -> None:
    current = document.scenario
    blank = blank_scenario(free_name(f"Scenario {len(document.state) + 1}", document.scenarios))
    dated = replace(blank, periods=current.periods, period_unit=current.period_unit, start=current.start)
    document.add_scenarios([dated], "Add scenario")
    document.reveal(Cell(("name",)))


def duplicate_scenario(document: Document) -> None:
    copy = replace(document.scenario, name=free_name(f"{document.scenario.name} copy", document.scenarios))
    document.add_scenarios([copy], "Duplicate scenario")
    document.reveal(Cell(("name",)))


def add_item(document: Document) -> None:
    items = document.scenario.items
    item = blank_item(free_name(f"Item {len(items) + 1}", items))
    item = replace(item, suppliers=(closed_like(document.scenario, items, item.suppliers[0]),))
    _insert_item(document, item, len(items), "Add item")


def duplicate_item(document: Document) -> None:
    copy = replace(document.item, name=free_name(f"{document.item.name} copy", document.scenario.items))
    copy = replace(copy, suppliers=tuple(replace(supplier, placed=False) for supplier in copy.suppliers))
    _insert_item(document, copy, document.item_position + 1, "Duplicate item")


def delete_item(document: Document) -> None:
    remove_entry(document, document.item_path)


def _insert_item(document: Document, item: Item, position: int, label: str) -> None:
    items = document.scenario.items
    longer = replace(document.scenario, items=(*items[:position], item, *items[position:]))
    document.set_scenario(longer, label, item=position)
    document.reveal(Cell(("items", position, "name")))


# Lists


def add_entry(document: Document, path: Path) -> None:
    """Appends an entry to the list at `path`, with values that follow on from the last one."""
    entries, item = value_at(document.scenario, path), document.item
    last = entries[-1] if entries else None
    added: object
    match path[-1]:
        case "suppliers":
            added = closed_like(
                document.scenario, [item], blank_supplier(free_name(f"Supplier {len(entries) + 1}", entries))
            )
        case "resources":
            added = Resource(name=free_name(f"Resource {len(entries) + 1}", entries))
        case "waiting":
            added = 0
        case "incremental" | "all_units":
            added = replace(entries[-1], start=2 * entries[-1].start or typical_quantity(item))
        case "points":
            added = (2 * entries[-1][0], 2 * entries[-1][1])
        case "backlog_by_delay":
            added = last or Curve(unit=1)
        case _:
            added = last or 0
    document.edit(path, (*entries, added), f"Add {_noun(path)}")
    if hasattr(added, "name"):
        document.reveal(Cell((*path, len(entries), "name")))


def duplicate_entry(document: Document, path: Path) -> None:
    entries, original = value_at(document.scenario, path[:-1]), value_at(document.scenario, path)
    copy = replace(original, name=free_name(f"{original.name} copy", entries))
    if isinstance(copy, Supplier):
        copy = replace(copy, placed=False)
    document.edit(path[:-1], (*entries, copy), f"Duplicate {_noun(path[:-1])}")
    document.reveal(Cell((*path[:-1], len(entries), "name")))


def remove_entry(document: Document, path: Path) -> None:
    scenario, position = document.scenario, int(path[-1])
    if path[0] == "resources":
        document.set_scenario(_with_resource_renamed(scenario, position, None), "Delete resource")
    else:
        entries, label = value_at(scenario, path[:-1]), f"Delete {_noun(path[:-1])}"
        if path[-2] == "suppliers" and entries[position].placed:
            raise InputError("an order has been placed with this supplier. Untick “Order placed” first.")
        if path[-2] == "opening_stock" and not entries[position].is_on_hand:
            label = "Cancel order"
        document.edit(path[:-1], entries[:position] + entries[position + 1 :], label)


def use_for_all_items(document: Document, path: Path) -> None:
    """Makes all items that do not use the resource at `path` use one unit of it for each unit ordered."""
    scenario, name = document.scenario, value_at(document.scenario, path).name
    changed = {
        position: replace(
            item, suppliers=tuple(replace(s, uses={**s.uses, name: Usage(unit=1)}) for s in item.suppliers)
        )
        for position, item in enumerate(scenario.items)
        if not any(name in supplier.uses for supplier in item.suppliers)
    }
    document.set_scenario(scenario.with_items(changed), "Use a resource for all items")


def _noun(list_path: Path) -> str:
    nouns = {"items": "item", "suppliers": "supplier", "resources": "resource", "opening_stock": "lot"}
    return nouns.get(str(list_path[-1]), "row")


def _with_resource_renamed(scenario: Scenario, position: int, name: str | None) -> Scenario:
    """Renames a resource, in the suppliers that use it too. A name of None removes it."""
    old = scenario.resources[position].name

    def following(item: Item) -> Item:
        for index, supplier in enumerate(item.suppliers):
            if old in supplier.uses:
                uses = {name if key == old else key: use for key, use in supplier.uses.items() if name or key != old}
                item = replace_at(item, ("suppliers", index, "uses"), uses)
        return item

    renamed = (replace(scenario.resources[position], name=name),) if name else ()
    resources = scenario.resources[:position] + renamed + scenario.resources[position + 1 :]
    return replace(scenario, resources=resources, items=tuple(map(following, scenario.items)))

"""The item's form. A new item shows demand, holding cost and order cost; the rest waits in folded sections."""

from collections.abc import Callable, Iterator
from functools import partial

from lotwise.model import BackRoom, Curve, Insertion, Item, Path, Scenario, Usage, value_in
from lotwise_gui.document import Document
from lotwise_gui.editors.changes import add_entry
from lotwise_gui.editors.curve_rows import curve_rows
from lotwise_gui.editors.rows import (
    ActionLink,
    Caption,
    FormRow,
    MarketKind,
    MarketPlot,
    Pick,
    Section,
    TableHead,
    TableLine,
    Toggle,
    Value,
)
from lotwise_gui.editors.stock_rows import stock_rows
from lotwise_gui.formatting import counted

_TERMS = ("lead_time", "capacity", "min_order", "pack_size", "pack_cost", "pinned")


def item_sections(document: Document) -> Iterator[Section]:
    scenario, item = document.scenario, document.item
    demand = () if item.market else (Value(("demand",)),)
    yield Section("item", "", (Value(("name",)), *demand, *curve_rows(("holding_cost",), item.holding_cost)))
    for position, supplier in enumerate(item.suppliers):
        path = ("suppliers", position)
        basics = (Value((*path, "name"), "Supplier"), *curve_rows((*path, "cost"), supplier.cost))
        placed = (Toggle((*path, "placed")),) if value_in(supplier.pinned, 0) else ()
        yield Section(f"supplier {position}", supplier.name, (*basics, *placed), entry=path)
        has_terms = any(name in (*_TERMS, "uses") for name, _, _ in supplier.stated_fields())
        terms = tuple(_terms(scenario, item, position))
        yield Section(f"terms {position}", "Lead time, limits and packs", terms, has_terms, minor=True)
    yield Section("add supplier", "", (ActionLink(("suppliers",), "Add a supplier", add_entry),))

    stated = {name for name, _, _ in item.stated_fields()}
    stated |= {"shelf_life" for supplier in item.suppliers if supplier.shelf_life is not None}
    folded: tuple[tuple[str, Callable[[Item], Iterator[FormRow]], set[str]], ...] = (
        ("Stock", partial(stock_rows, scenario), {"opening_stock", "safety_stock", "max_stock", "whole_units"}),
        ("Shortage", partial(_shortage, scenario), {"backlog_cost", "backlog_by_delay", "lost_sale_cost", "waiting"}),
        ("Shelf life", _shelf_life, {"shelf_life", "consumption", "disposal_cost"}),
        ("Ageing and decay", _ageing, {"decay_by_age", "holding_by_age"}),
        ("Back room and handling", _handling, {"back_room", "insertion"}),
        ("Pricing", _pricing, {"market"}),
        ("Demand tolerance", _tolerance, {"demand_tolerance"}),
    )
    for title, rows, fields in folded:
        yield Section(title, title, tuple(rows(item)), bool(stated & fields))


def _terms(scenario: Scenario, item: Item, position: int) -> Iterator[FormRow]:
    supplier = item.suppliers[position]
    for name in _TERMS:
        if name != "pack_cost" or supplier.pack_size:
            yield Value(("suppliers", position, name))
    for resource in scenario.resources:
        path: Path = ("suppliers", position, "uses", resource.name)
        yield Toggle(path, f"Uses {resource.name}", Usage(unit=1))
        if resource.name in supplier.uses:
            yield from (Value((*path, "setup")), Value((*path, "unit")))


def _shortage(scenario: Scenario, item: Item) -> Iterator[FormRow]:
    yield Toggle(("backlog_cost",), "Demand may wait (backlog)", Curve(unit=1))
    if item.backlog_cost:
        yield from curve_rows(("backlog_cost",), item.backlog_cost)
    yield Toggle(("backlog_by_delay",), "Demand may wait a limited time", (Curve(unit=1),))
    if item.backlog_by_delay:
        for position, curve in enumerate(item.backlog_by_delay):
            yield from curve_rows(("backlog_by_delay", position), curve, removable=True)
        yield ActionLink(("backlog_by_delay",), "Allow a longer delay", add_entry)
    for position in range(len(item.waiting)):
        title = f"Waiting for {counted(position + 1, scenario.period_unit)}"
        yield Value(
            ("waiting", position), title, removes=("waiting", position) if position == len(item.waiting) - 1 else None
        )
    if item.backlog_cost or item.backlog_by_delay:
        yield ActionLink(
            ("waiting",), "Add older demand" if item.waiting else "Add demand that waits already", add_entry
        )
    if not item.market:
        yield Toggle(("lost_sale_cost",), "Sales may be lost", 100)
    if item.lost_sale_cost is not None:
        yield Value(("lost_sale_cost",))


def _shelf_life(item: Item) -> Iterator[FormRow]:
    several = len(item.suppliers) > 1
    if several:
        yield Caption(("suppliers",), "Shelf life in {period}s, by supplier")
    for position, supplier in enumerate(item.suppliers):
        yield Value(("suppliers", position, "shelf_life"), supplier.name if several else "")
    yield from (Value(("disposal_cost",)), Pick(("consumption",)))


def _ageing(item: Item) -> Iterator[FormRow]:
    for position in range(len(item.decay_by_age)):
        yield Value(("decay_by_age", position), removes=("decay_by_age", position))
    yield ActionLink(("decay_by_age",), "Add an age" if item.decay_by_age else "Add decay by age", add_entry)
    for position, curve in enumerate(item.holding_by_age):
        yield from curve_rows(("holding_by_age", position), curve, removable=True)
    yield ActionLink(("holding_by_age",), "Add an age" if item.holding_by_age else "Add holding cost by age", add_entry)
    if item.decay_by_age or item.holding_by_age:
        note = "A lot is of age 0 in the {period} in which it arrives. The last age holds for all later ones."
        yield Caption((), note)


def _handling(item: Item) -> Iterator[FormRow]:
    # At no holding cost, a back room would seem to pay by that alone.
    yield Toggle(("back_room",), "Lots arrive in a back room", BackRoom(holding_cost=item.holding_cost))
    if item.back_room:
        yield from curve_rows(("back_room", "holding_cost"), item.back_room.holding_cost)
        yield from curve_rows(("back_room", "transfer_cost"), item.back_room.transfer_cost)
    yield Toggle(("insertion",), "Arrivals mean rearranging stock", Insertion())
    if item.insertion:
        yield from (Value(("insertion", "fixed")), Value(("insertion", "unit")))


def _pricing(item: Item) -> Iterator[FormRow]:
    yield MarketKind(("market",))
    if item.market is None:
        return
    if segments := item.market.segments:
        yield TableHead(("market", "segments"), ("Price", "Units at most"))
        for position in range(len(segments)):
            yield TableLine(("market", "segments", position), ("price", "quantity"), removable=len(segments) > 1)
        yield ActionLink(("market", "segments"), "Add a segment", add_entry)
    else:
        yield from (Value(("market", name)) for name in ("max_demand", "slope", "min_price", "max_price"))
        yield Toggle(("market", "single_price"))
    yield MarketPlot(("market",))


def _tolerance(item: Item) -> Iterator[FormRow]:
    yield Value(("demand_tolerance",))
    yield Caption((), "Replaces the scenario’s demand tolerance for this item, when tolerances are on.")

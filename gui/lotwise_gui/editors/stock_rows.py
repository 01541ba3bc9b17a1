"""The rows of the item's Stock section: what is on hand, what is on order, and the limits."""

from collections.abc import Iterator

from lotwise.model import Item, Scenario
from lotwise_gui.editors.lot_edits import add_lot, add_order
from lotwise_gui.editors.rows import ActionLink, Caption, FormRow, OrderState, TableHead, TableLine, Toggle, Value

LOTS = ("opening_stock",)
_HEADINGS = {
    "expiry": "Use by",
    "shelf_life": "Life left",
    "age": "Age",
    "on_shelf": "On shelf",
    "due": "Due",
    "arrives": "Due in",
}


def stock_rows(scenario: Scenario, item: Item) -> Iterator[FormRow]:
    due, life = ("due", "expiry") if scenario.calendar else ("arrives", "shelf_life")
    yield from _on_hand(item, life)
    yield from _on_order(scenario, item, (due, life))
    yield from (Value(("safety_stock",)), Value(("max_stock",)), Toggle(("whole_units",)))


def _on_hand(item: Item, life: str) -> Iterator[FormRow]:
    """The total comes first. Only several lots need a table."""
    yield Value(LOTS)
    lots = {position: lot for position, lot in enumerate(item.opening_stock) if lot.is_on_hand}
    ages = item.decay_by_age or item.holding_by_age or (len(lots) > 1 and item.consumption in ("fifo", "lifo"))
    wanted = {life: True, "age": ages, "on_shelf": item.back_room or any(lot.on_shelf for lot in lots.values())}
    keys = [key for key, matters in wanted.items() if matters]
    if len(lots) > 1:
        yield TableHead(LOTS, ("Lot", *(_HEADINGS[key] for key in keys)), ("quantity", *keys))
        yield from (TableLine((*LOTS, position), ("quantity", *keys)) for position in lots)
    else:
        yield from (Value((*LOTS, position, key)) for position in lots for key in keys)
    if lots:
        yield ActionLink(LOTS, "Add another lot", add_lot, is_editor=False)


def _on_order(scenario: Scenario, item: Item, keys: tuple[str, ...]) -> Iterator[FormRow]:
    orders = {position: lot for position, lot in enumerate(item.opening_stock) if not lot.is_on_hand}
    if orders:
        yield TableHead(LOTS, ("On order", *(_HEADINGS[key] for key in keys)), ("quantity", *keys))
    for position, order in orders.items():
        path = (*LOTS, position)
        yield from (TableLine(path, ("quantity", *keys), removal="Cancel this order"), OrderState(path))
        if order.overdue:
            expected = scenario.period_name(order.arrives - 1)
            yield Caption(path, f"Overdue. Until you know better, the plan expects it in {expected}.", "warning")
    yield ActionLink(LOTS, "Add an order on its way", add_order, is_editor=False)

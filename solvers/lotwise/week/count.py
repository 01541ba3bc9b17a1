"""A count of the stock on hand, which leaves orders on their way as they are."""

from collections.abc import Sequence
from dataclasses import replace

from lotwise.model import Item, OpeningLot
from lotwise.model.precision import NEGLIGIBLE
from lotwise.plan.lots import consumption_key


def on_hand(item: Item) -> float:
    return sum([lot.quantity for lot in item.opening_stock if lot.is_on_hand])


def on_order(item: Item) -> float:
    return sum([lot.quantity for lot in item.opening_stock if not lot.is_on_hand])


def with_count(item: Item, count: float | Sequence[OpeningLot]) -> Item:
    """The item with its stock on hand as counted: a total, or lots with their shelf lives.

    Known lots keep their age, life and place. What is missing from a total is taken from the lots that are used first,
    and a surplus joins the lot that is used last. A counted lot is a known one if they expire together.
    """
    known = [lot for lot in item.opening_stock if lot.is_on_hand]
    counted = _recognised(known, count) if isinstance(count, Sequence) else _adjusted(item, known, count)
    if counted == known:
        return item
    return replace(item, opening_stock=(*counted, *(lot for lot in item.opening_stock if not lot.is_on_hand)))


def _adjusted(item: Item, known: list[OpeningLot], total: float) -> list[OpeningLot]:
    if not known:
        return [OpeningLot(quantity=total)] if total else []
    quantities = [lot.quantity for lot in known]
    if abs(missing := sum(quantities) - total) <= NEGLIGIBLE:
        return known
    in_turn = sorted(
        range(len(known)), key=lambda at: consumption_key(item.consumption, float(known[at].arrived), known[at].expires)
    )
    left = total
    for at in reversed(in_turn):
        quantities[at] = round(min(left, quantities[at] + max(-missing, 0) * (at == in_turn[-1])), 9)
        left = max(0.0, left - quantities[at])
    return [_holding(lot, quantity) for lot, quantity in zip(known, quantities, strict=True) if quantity > 0]


def _recognised(known: list[OpeningLot], counted: Sequence[OpeningLot]) -> list[OpeningLot]:
    unmatched, lots = list(known), []
    for lot in counted:
        if same := next((other for other in unmatched if other.shelf_life == lot.shelf_life), None):
            unmatched.remove(same)
            lot = replace(_holding(same, lot.quantity), age=lot.age or same.age, expiry=lot.expiry or same.expiry)
        lots.append(lot)
    return lots


def _holding(lot: OpeningLot, quantity: float) -> OpeningLot:
    """Sales leave from the shelf, so that is where a difference is."""
    on_shelf = min(quantity, max(0.0, round(lot.on_shelf + quantity - lot.quantity, 9))) if lot.on_shelf else 0
    return replace(lot, quantity=quantity, on_shelf=on_shelf)

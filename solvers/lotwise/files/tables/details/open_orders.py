"""Replaces an item's orders on their way by those of a table, and leaves its stock on hand as it is."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from lotwise.files.tables.details.item_row import ItemRow, OpenOrder, rows_listed
from lotwise.files.tables.names import Names
from lotwise.files.tables.notes import Notes, name_list, note_names
from lotwise.model import InputError, Item, OpeningLot, Supplier, value_in
from lotwise.model.calendar import Calendar
from lotwise.model.lot_dates import due_on, expiring_on
from lotwise.model.precision import NEGLIGIBLE

_TOO_LATE = (
    "Left out the orders that are due after the plan ends, in {rows}: {items}. A longer horizon would take them."
)
_EXPIRED = "Left out the orders that expire before they are expected, in {rows}: {items}."
_OVERDUE = "Orders that were due before the plan starts are overdue, in {rows}: {items}."
_UNDATED = "What is newly on order without a due date is expected after its supplier's lead time, in {rows}: {items}."
_PLACED = "An order that is marked as placed is in the table too, and counts once, as it was placed: {items}."
_STILL_PLACED = "The table lacks all or part of an order that is marked as placed, which stays so: {items}."


class OrderUpdate:
    """One serves a whole table, so that `finish` can combine the notes."""

    def __init__(self, calendar: Calendar | None, horizon: int, notes: Notes) -> None:
        self._calendar, self._horizon, self._notes = calendar, horizon, notes
        self._found: dict[str, list[ItemRow]] = defaultdict(list)
        self._keeping: list[str] = []
        self._has_orders = False

    def updated(self, item: Item, rows: Sequence[ItemRow]) -> Item:
        known = [lot for lot in item.opening_stock if not lot.is_on_hand]
        if not (orders := [(row, row.order) for row in rows if row.order]):
            self._keeping += [item.name] * bool(known)
            return item
        self._has_orders, rows, unlisted = True, [row for row, _ in orders], list(known)
        listed, new = list[OpeningLot](), list[OpeningLot]()
        for row, order in orders:
            if order.due and order.quantity and (lot := self._dated(item, row, order)):
                same = _take_alike(item, unlisted, lot)
                (listed if same else new).append(_with_what_was_known(lot, same, order) if same else lot)
        for _, order in orders:
            if not order.due and order.quantity:
                still_open, rest = _known_part(item, order, unlisted)
                listed += still_open
                new += [self._undated(item, replace(order, quantity=rest))] if rest > NEGLIGIBLE else []
        for supplier in (each for each in item.suppliers if each.placed):
            new, missing = _without_placed(item, new, supplier)
            self._found[_STILL_PLACED if missing > NEGLIGIBLE else _PLACED] += rows
        if any(lot.due is None for lot in new):
            self._found[_UNDATED] += [row for row, order in orders if order.quantity and not order.due]
        if not (new or unlisted) and sorted(listed, key=repr) == sorted(known, key=repr):
            return item
        on_hand = [lot for lot in item.opening_stock if lot.is_on_hand]
        return replace(item, opening_stock=(*on_hand, *sorted([*listed, *new], key=lambda lot: lot.arrives)))

    def finish(self) -> None:
        for text, rows in self._found.items():
            self._notes.append(text.format(rows=rows_listed(rows), items=name_list(row.item for row in rows)))
        if self._has_orders:
            note_names(self._notes, "Items for which the table has no order keep those on their way", self._keeping)

    def _dated(self, item: Item, row: ItemRow, order: OpenOrder) -> OpeningLot | None:
        assert self._calendar and order.due
        if self._calendar.period_of(order.due) >= self._horizon:
            self._found[_TOO_LATE].append(row)
            return None
        lot = due_on(self._calendar, self._horizon, _ordered(item, order), order.due)
        try:
            lot = expiring_on(self._calendar, lot, order.expiry) if order.expiry else lot
        except InputError:
            self._found[_EXPIRED].append(row)
            return None
        if lot.overdue:
            self._found[_OVERDUE].append(row)
        return lot

    def _undated(self, item: Item, order: OpenOrder) -> OpeningLot:
        """It is expected as late as if it were ordered now, so that the plan does not count on it too soon."""
        lot = _ordered(item, order)
        lot = replace(lot, arrives=min(item.suppliers[item.supplier_of(lot) or 0].lead_time + 1, self._horizon))
        if self._calendar and order.expiry:
            return expiring_on(self._calendar, lot, max(order.expiry, self._calendar.first_day(lot.arrives - 1)))
        return lot


def _supplier_named(item: Item, order: OpenOrder) -> str | None:
    names = [supplier.name for supplier in item.suppliers]
    if order.supplier:
        return Names(names).find(order.supplier) or order.supplier
    return None if names[1:] else names[0]


def _ordered(item: Item, order: OpenOrder) -> OpeningLot:
    """The order as a lot, which keeps as long as its supplier's goods do."""
    lot = OpeningLot(quantity=order.quantity, on_order=True, supplier=_supplier_named(item, order))
    life = value_in(item.suppliers[item.supplier_of(lot) or 0].shelf_life, 0)
    return replace(lot, shelf_life=int(life) or None)


def _agree(item: Item, first: str | None, second: str | None) -> bool:
    """Whether two orders may be from one supplier. A name that the item lacks may be any of them, spelled otherwise."""
    return first == second or not {first, second} <= {supplier.name for supplier in item.suppliers}


def _take_alike(item: Item, known: list[OpeningLot], lot: OpeningLot) -> OpeningLot | None:
    """Removes and returns the known order that a listed one is."""
    for other in known:
        is_alike = (other.quantity, other.arrives, other.overdue) == (lot.quantity, lot.arrives, lot.overdue)
        if is_alike and _agree(item, other.supplier, lot.supplier):
            known.remove(other)
            return other
    return None


def _with_what_was_known(lot: OpeningLot, known: OpeningLot, order: OpenOrder) -> OpeningLot:
    life = lot if order.expiry else known
    return replace(lot, supplier=lot.supplier or known.supplier, shelf_life=life.shelf_life, expiry=life.expiry)


def _known_part(item: Item, order: OpenOrder, known: list[OpeningLot]) -> tuple[list[OpeningLot], float]:
    """Splits a total on order into the `known` orders that it covers, which it removes there, and the rest.

    If it is less than those, the earliest have come. A placed order is in it, unless it is just what was known before.
    """
    name = _supplier_named(item, order) if order.supplier else None
    own = sorted(
        (lot for lot in known if _agree(item, lot.supplier, name)), key=lambda lot: (lot.overdue, -lot.arrives)
    )
    placed = sum(value_in(each.pinned, 0) for each in item.suppliers if each.placed and _agree(item, each.name, name))
    predates = order.quantity < placed or placed != order.quantity == sum(lot.quantity for lot in own)
    left, covered = order.quantity - (0 if predates else placed), []
    for lot in own:
        if left > NEGLIGIBLE:
            known.remove(lot)
            covered.append(replace(lot, quantity=min(lot.quantity, left)))
            left = round(left - covered[-1].quantity, 9)
    return covered, round(left + (0 if predates else placed), 9)


def _without_placed(item: Item, new: list[OpeningLot], supplier: Supplier) -> tuple[list[OpeningLot], float]:
    """Takes the supplier's placed order out of the table's, since it stays pinned. Also gives what was not found.

    It is the order of that size which is due nearest to its lead time, or else whatever is due just then.
    """
    left, arrives = value_in(supplier.pinned, 0), supplier.lead_time + 1
    own = [at for at, lot in enumerate(new) if _agree(item, lot.supplier, supplier.name) and not lot.overdue]
    same_size = sorted((at for at in own if new[at].quantity == left), key=lambda at: abs(new[at].arrives - arrives))
    lots = list(new)
    for at in same_size[:1] or [at for at in own if new[at].arrives == arrives or new[at].due is None]:
        taken = min(left, lots[at].quantity)
        lots[at], left = replace(lots[at], quantity=round(lots[at].quantity - taken, 9)), left - taken
    return [lot for lot in lots if lot.quantity], left

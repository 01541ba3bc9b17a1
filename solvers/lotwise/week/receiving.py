"""An order on its way becomes stock on hand."""

from dataclasses import replace

from lotwise.model import Item, OpeningLot


def received(item: Item, position: int) -> Item:
    """The item with the order at a position of its opening stock on hand now, whenever it was due.

    A stated expiry date holds. Without one, the lot's life starts now.
    """
    lots, order = item.opening_stock, item.opening_stock[position]
    if order.is_on_hand:
        return item
    life = int(order.expires) + 1 if order.expiry else order.shelf_life
    lot = OpeningLot(quantity=order.quantity, shelf_life=life, expiry=order.expiry)
    return replace(item, opening_stock=(*lots[:position], lot, *lots[position + 1 :]))

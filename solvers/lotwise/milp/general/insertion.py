"""The cost of putting an order away among stock that is already there."""

from collections.abc import Iterator

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.lots import PossibleLots
from lotwise.milp.general.orders import OrderVariables
from lotwise.milp.linear import Linear
from lotwise.model import Floats, Ints, Item, expand
from lotwise.plan.lots import OPENING


def add_insertion(
    builder: ModelBuilder, item: Item, orders: OrderVariables, carried: Linear, most_stock: Floats
) -> None:
    if item.insertion is None or not builder.priced:
        return
    program, horizon = builder.program, builder.horizon
    fixed, unit = expand(item.insertion.fixed, horizon), expand(item.insertion.unit, horizon)
    on_hand, most_on_hand = carried, np.append(0, most_stock[:-1])
    for turn, own in _in_turn(item, orders.lots):
        arrives, quantity, most = orders.lots.arrives[own], orders.quantity[own], orders.most[own]
        if turn != OPENING:
            used, inserted = orders.used[own], program.binaries("inserted", len(own))
            new, old = program.variables("inserted_order", len(own)), program.variables("rearranged", len(own))
            program.at_most("inserted_if_ordered", inserted, used)
            program.at_most("order_finds_room", quantity - new, most * (used - inserted))
            program.at_most("stock_left_alone", on_hand[arrives] - old, most_on_hand[arrives] * (1 - used))
            program.at_most("stock_rearranged", old, most_on_hand[arrives] * inserted)
            builder.charge("insertion", fixed[arrives] * inserted + unit[arrives] * (new + old))
        on_hand += quantity.sum_by(arrives, horizon)
        most_on_hand = most_on_hand + np.bincount(arrives, most, horizon)


def _in_turn(item: Item, lots: PossibleLots) -> Iterator[tuple[int, Ints]]:
    """The lots as they arrive within a period. Each order on its way is put away by itself."""
    yield OPENING, np.flatnonzero(lots.turn == OPENING)
    for supplier in range(len(item.suppliers)):
        for lot in np.flatnonzero((lots.turn == supplier) & (lots.supplier == OPENING)):
            yield supplier, np.array([lot])
        yield supplier, np.flatnonzero(lots.supplier == supplier)

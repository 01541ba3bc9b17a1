"""Orders: their cost, and the suppliers' capacities, minimum orders, packs and pins."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.curves import Amounts, PieceChoices, price_on_curve
from lotwise.milp.general.limits import Limits
from lotwise.milp.general.lots import PossibleLots
from lotwise.milp.linear import Linear
from lotwise.model import Flags, Floats, Ints, Item, Path, Supplier, expand
from lotwise.model.packs import order_multiple
from lotwise.model.precision import SOLVER_TOLERANCE
from lotwise.model.series import any_positive
from lotwise.plan.lots import OPENING


@dataclass(frozen=True, eq=False)
class OrderVariables:
    """The variables of the lots that can be above 0, with an entry for each of `lots`."""

    lots: PossibleLots
    most: Floats
    quantity: Linear
    used: Linear
    """1 for a lot that is there. It is the constant 1 unless `switched`: see `_needs_order_switch`."""
    switched: Flags
    choices: PieceChoices


def add_orders(builder: ModelBuilder, position: int, lots: PossibleLots, limits: Limits) -> OrderVariables:
    item, possible = builder.scenario.items[position], limits.most > 0
    lots, least, most = lots.only(possible), limits.least[possible], limits.most[possible]
    opening = np.flatnonzero(lots.supplier == OPENING)
    present = Linear.of_constants(np.ones(len(opening)))
    quantities, used = [_opening_stock(builder, position, lots.number[opening], most[opening])], [present]
    choices, switched = [PieceChoices(opening, quantities[0], present)], np.zeros(len(lots), dtype=bool)
    for index, supplier in enumerate(item.suppliers):
        own = np.flatnonzero(lots.supplier == index)
        placed = lots.placed[own]
        quantity = _quantities(builder, item, supplier, most[own])
        amounts = Amounts("order", quantity, placed, most[own], least[own])
        charges = price_on_curve(builder, supplier.cost, amounts, switched=_needs_order_switch(builder, item, supplier))
        pack_cost = expand(supplier.pack_cost, builder.horizon)[placed] / (supplier.pack_size or 1)
        builder.charge("ordering", charges.fixed + pack_cost * quantity)
        builder.charge("purchase", charges.variable)
        _obey_supplier(
            builder, ("items", position, "suppliers", index), supplier, quantity.sum_by(placed, builder.horizon)
        )
        quantities.append(quantity)
        used.append(Linear.of_constants(np.ones(len(own))) if charges.used is None else charges.used)
        switched[own] = charges.used is not None
        choices.append(PieceChoices(own[charges.choices.owner], charges.choices.amount, charges.choices.chosen))
    all_choices = PieceChoices(
        np.concatenate([part.owner for part in choices]),
        Linear.join(part.amount for part in choices),
        Linear.join(part.chosen for part in choices),
    )
    return OrderVariables(lots, most, Linear.join(quantities), Linear.join(used), switched, all_choices)


def _opening_stock(builder: ModelBuilder, position: int, numbers: Ints, quantity: Floats) -> Linear:
    """Where opening stock is soft, the last lot listed is one that the planner might add, up to its quantity."""
    item = builder.scenario.items[position]
    if "opening_stock" not in builder.soft:
        return Linear.of_constants(quantity)
    extra = np.flatnonzero(numbers == len(item.opening_stock) - 1)
    path = ("items", position, "opening_stock")
    added = builder.slack("opening_stock", path, extra * 0, 1, whole=item.whole_units)
    builder.program.at_most("opening_stock_most", added, quantity[extra])
    return (added - quantity[extra]).sum_by(extra, len(quantity)) + quantity


def _quantities(builder: ModelBuilder, item: Item, supplier: Supplier, most: Floats) -> Linear:
    step = order_multiple(item, supplier)
    if not step or (step == 1 and item.whole_units):
        return builder.flows(item, "order", most)
    return step * builder.program.variables(
        "packs", len(most), upper=np.floor(most / step + SOLVER_TOLERANCE), integer=True
    )


def _needs_order_switch(builder: ModelBuilder, item: Item, supplier: Supplier) -> bool:
    """Whether anything outside the supplier's curve depends on an order being placed, so that `used` is a binary."""
    takes_setup_time = any(any_positive(usage.setup) for usage in supplier.uses.values())
    return takes_setup_time or item.insertion is not None or builder.has_goal("orders")


def _obey_supplier(builder: ModelBuilder, path: Path, supplier: Supplier, by_period: Linear) -> None:
    if supplier.pinned is not None:
        pins, where = expand(supplier.pinned, builder.horizon, np.nan), (*path, "pinned")
        pinned = np.flatnonzero(~np.isnan(pins))
        moved = builder.slack("pinned", where, pinned, 1) - builder.slack("pinned", where, pinned, -1)
        builder.program.equal("pinned", by_period[pinned], moved + pins[pinned])
    if "capacity" in builder.soft:  # Otherwise the orders' own limits see to it.
        capacity = expand(supplier.capacity, builder.horizon, np.inf)
        limited = np.flatnonzero(np.isfinite(capacity))
        extra = builder.slack("capacity", (*path, "capacity"), limited, 1)
        builder.program.at_most("capacity", by_period[limited], extra + capacity[limited])

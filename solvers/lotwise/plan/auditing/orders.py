"""The suppliers' rules, and the lots that orders become."""

from collections.abc import Callable

import numpy as np

from lotwise.model import Feature, Flags, Floats, Ints, Item, Limits, OpeningLot, Supplier, stack
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch, tolerance
from lotwise.plan.auditing.curves import charge
from lotwise.plan.auditing.findings import Lots


class Orders:
    """The orders above 0. `source` is a position among all the suppliers of the batch."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self.source, self.placed = np.nonzero((batch.orders > 0) & (batch.orders < np.inf))
        self.quantity = batch.orders[self.source, self.placed]
        self.row = batch.supplier_item[self.source]
        self.arrives = self.placed + np.array([supplier.lead_time for supplier in batch.suppliers])[self.source]

    def of_supplier(self, series: Callable[[Supplier], Limits | None], absent: float = 0.0) -> Floats:
        table = stack([series(supplier) for supplier in self._batch.suppliers], self._batch.horizon, absent)
        return table[self.source, self.placed]

    def flag(self, broken: Flags, field: str, problem: Callable[[int], str]) -> None:
        for k in np.flatnonzero(broken).tolist():
            _report(self._batch, self.source[k], self.placed[k], field, problem(k))


def _report(batch: Batch, source: int, placed: int, field: str, problem: str) -> None:
    row = int(batch.supplier_item[source])
    path = ("suppliers", int(source - batch.first_supplier[row]), field)
    order = f"the order of {units(batch.orders[source, placed])} from {batch.suppliers[source].name}"
    batch.report(row, int(placed), path, f"{order} {problem}")


def check_orders(batch: Batch, orders: Orders) -> None:
    quantity, slack = orders.quantity, tolerance(orders.quantity)
    for source, placed in zip(*np.nonzero(~(batch.orders >= 0) | (batch.orders == np.inf)), strict=True):
        _report(batch, source, placed, "cost", "is not a quantity.")
    orders.flag(orders.arrives >= batch.horizon, "lead_time", lambda k: "would arrive after the last period.")
    if batch.features & {Feature.CAPACITY, Feature.CLOSED_PERIODS}:
        most = orders.of_supplier(lambda supplier: supplier.capacity, np.inf)
        orders.flag(quantity > most + slack, "capacity", lambda k: f"is above the capacity of {units(most[k])}.")
    if Feature.MIN_ORDER in batch.features:
        least = orders.of_supplier(lambda supplier: supplier.min_order)
        orders.flag(quantity < least - slack, "min_order", lambda k: f"is below the minimum of {units(least[k])}.")
    if Feature.PACKS in batch.features:
        pack = orders.of_supplier(lambda supplier: supplier.pack_size, np.inf)
        rest = quantity % pack
        broken = np.isfinite(pack) & (np.minimum(rest, pack - rest) > slack)
        orders.flag(broken, "pack_size", lambda k: f"is not whole packs of {units(pack[k])}.")
    if Feature.WHOLE_UNITS in batch.features:
        broken = batch.rows_with(Feature.WHOLE_UNITS)[orders.row] & (np.abs(quantity - np.rint(quantity)) > slack)
        batch.flag(broken, orders.row, orders.placed, ("whole_units",), lambda k: "an order is not whole units.")
    if Feature.PINS in batch.features:
        pins = stack([supplier.pinned for supplier in batch.suppliers], batch.horizon, np.nan)
        for source, placed in zip(*np.nonzero(np.abs(batch.orders - pins) > tolerance(pins)), strict=True):
            _report(batch, source, placed, "pinned", f"is pinned at {units(pins[source, placed])}.")


def price_orders(batch: Batch, orders: Orders) -> tuple[Floats, Floats]:
    """The ordering cost and the purchase cost of each order."""
    curves = [supplier.cost for supplier in batch.suppliers]
    charges = charge(curves, batch.horizon, orders.source, orders.placed, orders.quantity)
    orders.flag(charges.past_last_point, "cost", lambda k: "is past the last point of the cost curve.")
    if Feature.PACKS not in batch.features:
        return charges.fixed, charges.variable
    packs = np.rint(orders.quantity / orders.of_supplier(lambda supplier: supplier.pack_size, np.inf))
    return charges.fixed + packs * orders.of_supplier(lambda supplier: supplier.pack_cost), charges.variable


def list_lots(batch: Batch, orders: Orders) -> tuple[Lots, Ints]:
    """The lots, and for each the order that it is; opening stock has the position just past the last order."""
    opening = np.array(
        [
            (
                row,
                number,
                lot.arrives - 1,
                lot.age,
                _turn(item, lot),
                lot.shelf_life or np.inf,
                lot.quantity,
                lot.on_shelf,
            )
            for row, item in enumerate(batch.items)
            for number, lot in enumerate(item.opening_stock)
        ],
        dtype=float,
    ).reshape(-1, 8)
    opening_row, opening_number, opening_arrives, age, turn = opening[:, :5].T.astype(np.int64)
    supplier = orders.source - batch.first_supplier[orders.row]
    number = np.bincount(opening_row, minlength=len(batch.items))[orders.row]
    number += orders.placed * batch.supplier_count[orders.row] + supplier

    row, number = np.concatenate((orders.row, opening_row)), np.concatenate((number, opening_number))
    order = np.argsort(row * (number.max(initial=0) + 1) + number, kind="stable")
    nobody = np.full(len(opening), -1)
    arrives = np.concatenate((orders.arrives, opening_arrives))[order]
    life = np.concatenate((orders.of_supplier(lambda supplier: supplier.shelf_life, np.inf), opening[:, 5]))
    lots = Lots(
        item=row[order],
        number=number[order],
        supplier=np.concatenate((supplier, nobody))[order],
        placed=np.concatenate((orders.placed, nobody))[order],
        arrives=arrives,
        age=np.concatenate((np.zeros_like(supplier), age))[order],
        turn=np.concatenate((supplier, turn))[order],
        on_shelf=np.concatenate((np.zeros(len(supplier)), opening[:, 7]))[order],
        expires=arrives + life[order] - 1,
        quantity=np.concatenate((orders.quantity, opening[:, 6]))[order],
    )
    return lots, np.minimum(order, len(orders.quantity))


def _turn(item: Item, lot: OpeningLot) -> int:
    names = [supplier.name for supplier in item.suppliers] if lot.supplier else []
    return names.index(lot.supplier) if lot.supplier in names else -1

"""The `items` of a result in JSON, worked out for many items at a time."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from lotwise.files.json_columns import CodedColumn, ObjectLists, ScalarLists, Scalars, exact_numbers, whole_numbers
from lotwise.model import Floats, Ints, Item
from lotwise.model.series import rounded
from lotwise.plan import Deliveries, ItemPlan, Transfers, trace_items
from lotwise.plan.item_plan import lot_number_among
from lotwise.result import Result

BATCH_CELLS = 20_000  # Item-periods at a time: enough to pay for NumPy's calls, few enough to stay in the cache.


def item_data(result: Result) -> Iterator[dict[str, Any]]:
    for names, lists in _batches(result):
        for values in zip(names.values, *(each.data() for each in lists.values()), strict=True):
            yield dict(zip(("name", *lists), values, strict=True))


def item_texts(result: Result) -> Iterator[str]:
    """What `json.dumps` makes of `item_data`, without the outer brackets, in pieces."""
    for batch, (names, lists) in enumerate(_batches(result)):
        entry = "{" + ", ".join(f'"{key}": %s' for key in ("name", *lists)) + "}"
        texts = zip(names.texts, *(each.texts() for each in lists.values()), strict=True)
        if batch:
            yield ", "
        yield ", ".join(map(entry.__mod__, texts))


def _batches(result: Result) -> Iterator[tuple[Scalars, dict[str, ScalarLists | ObjectLists]]]:
    plan, step = result.plan or (), max(1, BATCH_CELLS // result.scenario.horizon)
    for first in range(0, len(plan), step):
        items = result.scenario.items[first : first + step]
        lists = _lists(items, plans := plan[first : first + step])
        if result.scenario.best_effort:
            traced = trace_items(result.scenario, first, plans)
            lists |= {"short": _by_period(traced.short), "outside_limits": _by_period(traced.outside_limits)}
        yield Scalars([item.name for item in items]), lists


def _by_period(table: Floats) -> ScalarLists:
    (column, _), (items, horizon) = _quantities([rounded(table).ravel()], []), table.shape
    return ScalarLists(column, list(range(0, items * horizon + 1, horizon)))


def _lists(items: Sequence[Item], plans: Sequence[ItemPlan]) -> dict[str, ScalarLists | ObjectLists]:
    lots = _ListedLots(items, plans)
    moved = _movements([plan.transfers for plan in plans], lots, "period")
    sent = _movements([plan.deliveries for plan in plans], lots, "period", "for_period")
    demand = [plan.demand for plan in plans]
    prices = [np.empty(0) if plan.prices is None else plan.prices for plan in plans]
    amounts = _quantities(
        [np.concatenate(demand), np.concatenate(prices), lots.ordered, moved.quantity, sent.quantity],
        as_given=[lot.quantity for item in items for lot in item.opening_stock],
    )
    of_demand, of_prices, of_orders, of_transfers, of_deliveries, of_opening_stock = amounts
    return {
        "demand": ScalarLists(of_demand, _edges(list(map(len, demand))).tolist()),
        "prices": ScalarLists(of_prices, _edges(list(map(len, prices))).tolist()),
        "lots": lots.lists(of_opening_stock, of_orders),
        "transfers": ObjectLists({**moved.columns, "quantity": of_transfers}, moved.edges),
        "deliveries": ObjectLists({**sent.columns, "quantity": of_deliveries}, sent.edges),
    }


class _ListedLots:
    """The lots that exist: of each item, the opening stock and then the orders, in the order of their numbers."""

    def __init__(self, items: Sequence[Item], plans: Sequence[ItemPlan]) -> None:
        self._items = items
        opening = np.array([len(item.opening_stock) for item in items])
        suppliers = np.array([len(item.suppliers) for item in items])
        orders = np.concatenate([plan.orders for plan in plans])
        self._source, self._placed = np.nonzero(orders)
        self.ordered: Floats = orders[self._source, self._placed]

        # Lot numbers run on from item to item here, so that one table gives the place of every lot.
        self._possible = opening + suppliers * orders.shape[1]
        self._starts = _edges(self._possible)
        row = np.repeat(np.arange(len(items)), suppliers)[self._source]
        supplier = self._source - _edges(suppliers)[row]
        of_orders = self._starts[row] + lot_number_among(opening[row], suppliers[row], supplier, self._placed)
        of_opening_stock = np.repeat(self._starts[:-1] - _edges(opening)[:-1], opening) + np.arange(opening.sum())
        numbers = np.concatenate((of_opening_stock, of_orders))
        self._sequence = numbers.argsort(kind="stable")
        self._lots_before = _edges(np.bincount(numbers, minlength=self._starts[-1]))
        self._edges = self._lots_before[self._starts]

    def positions(self, row: Ints, number: Ints) -> Ints:
        """Where lots stand in the lists of their items."""
        return self._lots_before[self._starts[row] + number.clip(0, self._possible[row])] - self._edges[row]

    def lists(self, of_opening_stock: CodedColumn, of_orders: CodedColumn) -> ObjectLists:
        suppliers = [supplier for item in self._items for supplier in item.suppliers]
        arrivals = np.array([lot.arrives for item in self._items for lot in item.opening_stock], dtype=np.int64)
        lead_times, nulls = np.array([supplier.lead_time for supplier in suppliers]), np.zeros_like(arrivals)
        placed = whole_numbers(self._placed + 1)

        def merged(for_opening_stock: Ints, for_orders: Ints) -> Ints:
            return np.concatenate((for_opening_stock, for_orders))[self._sequence]

        names = Scalars([None, *(supplier.name for supplier in suppliers)])
        columns = {
            "supplier": CodedColumn(names, merged(nulls, self._source + 1)),
            "placed": CodedColumn(Scalars([None, *placed.scalars.values]), merged(nulls, placed.codes + 1)),
            "arrives": whole_numbers(merged(arrivals, self._placed + 1 + lead_times[self._source])),
            "quantity": CodedColumn(of_orders.scalars, merged(of_opening_stock.codes, of_orders.codes)),
        }
        return ObjectLists(columns, self._edges.tolist())


class _RealMovements(NamedTuple):
    columns: dict[str, CodedColumn]
    quantity: Floats
    edges: list[int]


def _movements(tables: Sequence[Deliveries | Transfers], lots: _ListedLots, *periods: str) -> _RealMovements:
    """The rows that move something, with periods from 1."""
    counts = [len(table.quantity) for table in tables]
    filled = [table for table, count in zip(tables, counts, strict=True) if count] or tables[:1]
    quantity = np.concatenate([table.quantity for table in filled])
    real = quantity > 0
    row = np.repeat(np.arange(len(tables)), counts)[real]

    def column(name: str) -> Ints:
        return np.concatenate([getattr(table, name) for table in filled])[real].astype(np.int64, copy=False)

    numbers = {"lot": lots.positions(row, column("lot"))} | {name: column(name) + 1 for name in periods}
    edges = np.searchsorted(row, np.arange(len(tables) + 1)).tolist()
    return _RealMovements({name: whole_numbers(each) for name, each in numbers.items()}, quantity[real], edges)


def _quantities(audited: Sequence[Floats], as_given: list[float]) -> list[CodedColumn]:
    """A column for each of `audited`, and one for numbers that keep the form in which they were given."""
    exact, codes = exact_numbers(np.concatenate(audited, dtype=float))
    scalars = Scalars([*exact.values, *as_given])
    parts = np.split(codes, _edges(list(map(len, audited)))[1:-1])
    return [CodedColumn(scalars, part) for part in (*parts, len(exact.values) + np.arange(len(as_given)))]


def _edges(counts: Sequence[int] | Ints) -> Ints:
    return np.concatenate(([0], np.cumsum(counts)))

"""A result as `lotwise solve --json` prints it. Keys may be added here, but never changed or removed."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lotwise.files.tables.numbers import tidy
from lotwise.model import Floats, Item
from lotwise.plan import ItemPlan, goal_values, lot_number
from lotwise.result import Result


def result_to_json(result: Result) -> dict[str, Any]:
    report, plan = result.audit, result.plan
    return {
        "name": result.scenario.name,
        "status": result.status.value,
        "method": result.method or None,
        "seconds": round(result.seconds, 6),
        "cost": _figure(result.cost),
        "revenue": _figure(result.revenue),
        "bound": _figure(result.bound),
        "satisfaction": _figure(result.satisfaction),
        "budget": _figure(result.budget),
        "goals": [
            {"measure": at.goal.measure, "target": at.goal.target, "value": _figure(at.value), "miss": _figure(at.miss)}
            for at in (goal_values(result.scenario, report) if report else ())
        ],
        "message": result.message,
        "costs": report and {part: _figure(cost) for part, cost in report.costs.items()},
        "statistics": {name: _figure(value) for name, value in result.statistics.items()},
        "resources": [
            {"name": load.name, "setup": _figures(load.setup), "run": _figures(load.run)}
            for load in (report.loads if report else ())
        ],
        "items": list(map(_item, result.scenario.items, plan or ())),
    }


def _item(item: Item, plan: ItemPlan) -> dict[str, Any]:
    placed, supplier = np.nonzero(plan.orders.T)
    numbers = np.concatenate((np.arange(len(item.opening_stock)), lot_number(item, supplier, placed)))
    lots: list[dict[str, Any]] = [
        {"supplier": None, "placed": None, "arrives": lot.arrives, "quantity": lot.quantity}
        for lot in item.opening_stock
    ]
    for index, period, quantity in zip(
        supplier.tolist(), (placed + 1).tolist(), _quantities(plan.orders[supplier, placed]), strict=True
    ):
        source = item.suppliers[index]
        lots.append(
            {"supplier": source.name, "placed": period, "arrives": period + source.lead_time, "quantity": quantity}
        )

    def rows(lot: Any, quantity: Floats, *periods: Any) -> Iterator[tuple[Any, ...]]:
        real = quantity > 0
        columns = (np.searchsorted(numbers, lot[real]), *(period[real] + 1 for period in periods))
        return zip(*(column.tolist() for column in columns), _quantities(quantity[real]), strict=True)

    sent, moved = plan.deliveries, plan.transfers
    return {
        "name": item.name,
        "demand": _quantities(plan.demand),
        "prices": None if plan.prices is None else _quantities(plan.prices),
        "lots": lots,
        "transfers": [
            {"lot": n, "period": t, "quantity": q} for n, t, q in rows(moved.lot, moved.quantity, moved.period)
        ],
        "deliveries": [
            {"lot": n, "period": t, "for_period": due, "quantity": q}
            for n, t, due, q in rows(sent.lot, sent.quantity, sent.period, sent.for_period)
        ],
    }


def _quantities(values: Floats) -> list[float]:
    """The quantities exactly as audited, with whole numbers written without a point."""
    return [int(value) if value.is_integer() else value for value in values.astype(float).tolist()]


def _figure(value: float | None) -> float | None:
    """A sum, without the noise of its last digits."""
    return None if value is None or not np.isfinite(value) else tidy(float(f"{value:.13g}"))


def _figures(values: Floats) -> list[float | None]:
    return [_figure(value) for value in values.tolist()]

"""A result as `lotwise solve --json` prints it. Keys may be added here, but never changed or removed."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from lotwise.files.collector import collector_paused
from lotwise.files.item_entries import item_data, item_texts
from lotwise.files.tables.numbers import tidy
from lotwise.model import Floats
from lotwise.plan import goal_values
from lotwise.result import Result


def result_to_json(result: Result) -> dict[str, Any]:
    with collector_paused():
        return {**_totals(result), "items": list(item_data(result))}


def result_json_pieces(result: Result) -> Iterator[str]:
    """The text of `json.dumps(result_to_json(result))`, in pieces, for a fraction of the time and memory."""
    yield json.dumps({**_totals(result), "items": []}).removesuffix("]}")
    yield from item_texts(result)
    yield "]}"


def _totals(result: Result) -> dict[str, Any]:
    report = result.audit
    return {
        "name": result.scenario.name,
        "status": result.status.value,
        "method": result.method or None,
        "seconds": round(result.seconds, 6),
        "cost": _figure(result.cost),
        "revenue": _figure(result.revenue),
        "bound": _figure(result.bound),
        "short": _figure(result.short),
        "outside_limits": _figure(result.outside_limits),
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
    }


def _figure(value: float | None) -> float | None:
    """A sum, without the noise of its last digits."""
    return None if value is None or not np.isfinite(value) else tidy(float(f"{value:.13g}"))


def _figures(values: Floats) -> list[float | None]:
    return [_figure(value) for value in values.tolist()]

"""Orders that the planner has changed by hand, as a project file keeps them."""

from collections.abc import Mapping

import numpy as np

from lotwise.model import Floats, InputError, Scenario
from lotwise.model.errors import quoted
from lotwise.model.kinds import SERIES
from lotwise.model.record import ListOf, MapOf

OwnOrders = Mapping[str, Floats]
"""The orders of each item by its name, with a row for each supplier and a column for each period."""


def write_own_orders(orders: OwnOrders) -> dict[str, list[list[float]]]:
    return {name: table.tolist() for name, table in orders.items()}


def read_own_orders(data: object, scenario: Scenario) -> OwnOrders:
    """Reads saved orders. Raises InputError if they do not fit the scenario, as after an edit of the file."""
    suppliers = {item.name: len(item.suppliers) for item in scenario.items}
    listed = MapOf(ListOf(SERIES)).clean(data)
    for name, rows in listed.items():
        lengths = {len(row) if isinstance(row, tuple) else None for row in rows}
        if len(rows) != suppliers.get(name) or lengths != {scenario.horizon}:
            raise InputError(f"those of {quoted(name)} do not fit its suppliers and periods.")
    return {name: np.array(rows, dtype=float) for name, rows in listed.items()}

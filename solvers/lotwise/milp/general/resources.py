"""Resources that the items' orders share."""

from collections.abc import Sequence

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.orders import OrderVariables
from lotwise.milp.linear import Linear
from lotwise.model import expand


def add_resources(builder: ModelBuilder, orders_by_item: Sequence[OrderVariables]) -> None:
    horizon = builder.horizon
    for position, resource in enumerate(builder.scenario.resources):
        loads = []
        for item, orders in zip(builder.scenario.items, orders_by_item, strict=True):
            if any(resource.name in supplier.uses for supplier in item.suppliers):
                setup, unit = orders.lots.usage(item, resource.name, horizon)
                loads.append((setup * orders.used + unit * orders.quantity).sum_by(orders.lots.placed, horizon))
        if loads:
            load = Linear.join(loads).sum_by(np.tile(np.arange(horizon), len(loads)), horizon)
            capacity = expand(resource.capacity, horizon, np.inf)
            limited = np.flatnonzero(np.isfinite(capacity))
            extra = builder.slack("resources", ("resources", position, "capacity"), limited, 1)
            builder.program.at_most("resource", load[limited] - extra, capacity[limited])

"""Resources that the items' orders share."""

from collections.abc import Sequence

import numpy as np

from lotwise.milp.general.draft import Draft
from lotwise.milp.general.orders import Orders
from lotwise.milp.linear import Linear
from lotwise.model import expand


def add_resources(draft: Draft, orders_by_item: Sequence[Orders]) -> None:
    horizon = draft.horizon
    for position, resource in enumerate(draft.scenario.resources):
        loads = []
        for item, orders in zip(draft.scenario.items, orders_by_item, strict=True):
            if any(resource.name in supplier.uses for supplier in item.suppliers):
                setup, unit = orders.lots.usage(item, resource.name, horizon)
                loads.append((setup * orders.used + unit * orders.quantity).sum_by(orders.lots.placed, horizon))
        if loads:
            load = Linear.join(loads).sum_by(np.tile(np.arange(horizon), len(loads)), horizon)
            capacity = expand(resource.capacity, horizon, np.inf)
            limited = np.flatnonzero(np.isfinite(capacity))
            extra = draft.slack("resources", ("resources", position, "capacity"), limited, 1)
            draft.program.at_most("resource", load[limited] - extra, capacity[limited])

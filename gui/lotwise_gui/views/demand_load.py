"""What the demand alone asks of the shared resources, which is all there is to show when no plan exists. No Qt."""

import numpy as np

from lotwise.model import Item, Scenario, expand
from lotwise.plan import Deliveries, ItemPlan, ResourceLoad
from lotwise.plan.auditing.links import resource_loads
from lotwise.plan.netting import Netting

_NO_DELIVERIES = Deliveries.from_rows(())


def demand_loads(scenario: Scenario) -> tuple[ResourceLoad, ...]:
    """Returns the loads if each period's net demand were ordered just in time from the first supplier."""
    return resource_loads(scenario, tuple(_just_in_time(item, scenario.horizon) for item in scenario.items))


def _just_in_time(item: Item, horizon: int) -> ItemPlan:
    demand = expand(item.demand, horizon)
    needs = np.diff(Netting(demand, item.opening_arrivals(horizon), 0.0).required, prepend=0).round(9)
    orders = np.zeros((len(item.suppliers), horizon))
    np.add.at(orders[0], np.maximum(np.arange(horizon) - item.suppliers[0].lead_time, 0), needs)
    return ItemPlan(orders, demand, _NO_DELIVERIES)

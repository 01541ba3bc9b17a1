"""Which demand the deliveries serve: on time, late or never."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.curves import Amounts, charge_curve
from lotwise.milp.general.demand import Demand
from lotwise.milp.linear import Linear
from lotwise.model import Ints, Item, expand


@dataclass(frozen=True, eq=False)
class ServiceVariables:
    served: Linear
    """For each period: how much of its demand is ever delivered."""
    backlog: Linear
    parts: Linear
    """What is served, in the order in which deliveries serve it, each part for the demand of `due`."""
    due: Ints


def add_service(builder: ModelBuilder, position: int, demand: Demand, delivered: Linear) -> ServiceVariables:
    item, program, horizon = builder.scenario.items[position], builder.program, builder.horizon
    periods, served = np.arange(horizon), demand.planned
    if item.lost_sale_cost is not None:
        lost = builder.flows(item, "lost", demand.most)
        builder.charge("lost_sales", expand(item.lost_sale_cost, horizon) * lost)
        served -= lost
    elif not item.market:
        served -= builder.slack("demand", ("items", position, "demand"), periods, -1, whole=item.whole_units)
    if served is not demand.planned and len(served.column):
        program.at_least("served", served, 0)

    if not item.longest_delay(horizon):
        program.equal("demand", delivered, served)
        return ServiceVariables(served, Linear.zeros(horizon), served, periods)
    backlog = program.variables("backlog", horizon, upper=np.append(np.full(horizon - 1, np.inf), 0))
    program.equal("demand", backlog, backlog.shifted() + served - delivered)
    if item.backlog_cost:
        due_by = np.cumsum(demand.most)
        most = due_by - np.append(np.zeros(item.longest_delay(horizon)), due_by)[:horizon]
        charge_curve(builder, "backlog", item.backlog_cost, Amounts("backlog", backlog, periods, most))
    if not item.backlog_by_delay:
        return ServiceVariables(served, backlog, served, periods)
    return ServiceVariables(served, backlog, *_split_by_delay(builder, item, demand, served, delivered))


def _split_by_delay(
    builder: ModelBuilder, item: Item, demand: Demand, served: Linear, delivered: Linear
) -> tuple[Linear, Ints]:
    program, horizon, longest = builder.program, builder.horizon, item.longest_delay(builder.horizon)
    program.make_room(3 * horizon * longest)
    period, delay = np.nonzero(np.arange(horizon)[:, None] >= np.arange(longest + 1))
    due = period - delay
    parts = builder.flows(item, "delivered", demand.most[due])
    program.equal("delays", parts.sum_by(due, horizon), served)
    program.equal("deliveries", parts.sum_by(period, horizon), delivered)
    for late, curve in enumerate(item.backlog_by_delay[:longest], start=1):
        which = np.flatnonzero(delay == late)
        charge_curve(builder, "backlog", curve, Amounts("late", parts[which], due[which], demand.most[due[which]]))
    return parts, due

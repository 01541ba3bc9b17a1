"""Which demand the deliveries serve: on time, late or never."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.curves import Amounts, charge_curve
from lotwise.milp.general.demand import Demand
from lotwise.milp.general.draft import Draft
from lotwise.milp.linear import Linear
from lotwise.model import Ints, Item, expand


@dataclass(frozen=True, eq=False)
class Service:
    served: Linear
    """For each period: how much of its demand is ever delivered."""
    backlog: Linear
    parts: Linear
    """What is served, in the order in which deliveries serve it, each part for the demand of `due`."""
    due: Ints


def add_service(draft: Draft, position: int, demand: Demand, delivered: Linear) -> Service:
    item, program, horizon = draft.scenario.items[position], draft.program, draft.horizon
    periods, served = np.arange(horizon), demand.planned
    if item.lost_sale_cost is not None:
        lost = draft.flows(item, "lost", demand.most)
        draft.charge("lost_sales", expand(item.lost_sale_cost, horizon) * lost)
        served -= lost
    elif not item.market:
        served -= draft.slack("demand", ("items", position, "demand"), periods, -1, whole=item.whole_units)
    if served is not demand.planned and len(served.column):
        program.at_least("served", served, 0)

    if not item.longest_delay(horizon):
        program.equal("demand", delivered, served)
        return Service(served, Linear.zeros(horizon), served, periods)
    backlog = program.variables("backlog", horizon, upper=np.append(np.full(horizon - 1, np.inf), 0))
    program.equal("demand", backlog, backlog.shifted() + served - delivered)
    if item.backlog_cost:
        due_by = np.cumsum(demand.most)
        most = due_by - np.append(np.zeros(item.longest_delay(horizon)), due_by)[:horizon]
        charge_curve(draft, "backlog", item.backlog_cost, Amounts("backlog", backlog, periods, most))
    if not item.backlog_by_delay:
        return Service(served, backlog, served, periods)
    return Service(served, backlog, *_split_by_delay(draft, item, demand, served, delivered))


def _split_by_delay(draft: Draft, item: Item, demand: Demand, served: Linear, delivered: Linear) -> tuple[Linear, Ints]:
    program, horizon, longest = draft.program, draft.horizon, item.longest_delay(draft.horizon)
    program.make_room(3 * horizon * longest)
    period, delay = np.nonzero(np.arange(horizon)[:, None] >= np.arange(longest + 1))
    due = period - delay
    parts = draft.flows(item, "delivered", demand.most[due])
    program.equal("delays", parts.sum_by(due, horizon), served)
    program.equal("deliveries", parts.sum_by(period, horizon), delivered)
    for late, curve in enumerate(item.backlog_by_delay[:longest], start=1):
        which = np.flatnonzero(delay == late)
        charge_curve(draft, "backlog", curve, Amounts("late", parts[which], due[which], demand.most[due[which]]))
    return parts, due

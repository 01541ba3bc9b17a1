"""Which demand the deliveries serve: on time, late or never."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.curves import Amounts, charge_curve
from lotwise.milp.general.demand import Demand
from lotwise.milp.linear import Linear
from lotwise.model import Floats, Ints, Item, expand, value_in


@dataclass(frozen=True, eq=False)
class ServiceVariables:
    served: Linear
    """For each period: how much of its demand is ever delivered. The first has what waited at the start too."""
    backlog: Linear
    parts: Linear
    """What is served, in the order in which deliveries serve it, each part for the demand of `due`."""
    due: Ints


def most_due(item: Item, demand: Demand) -> Floats:
    """The most that `served` can be."""
    return np.append(demand.most[0] + sum(item.waiting), demand.most[1:])


def add_service(builder: ModelBuilder, position: int, demand: Demand, delivered: Linear) -> ServiceVariables:
    item, program, horizon = builder.scenario.items[position], builder.program, builder.horizon
    periods, due = np.arange(horizon), np.arange(-len(item.waiting), horizon)
    served = parts = _served(builder, position, demand)
    if item.waiting:
        parts = Linear.join([_caught_up(builder, item), served])
        served = parts.sum_by(due.clip(min=0), horizon)

    backlog = Linear.zeros(horizon)
    if longest := item.longest_delay(horizon):
        backlog = program.variables("backlog", horizon, upper=np.append(np.full(horizon - 1, np.inf), 0))
        program.equal("demand", backlog, backlog.shifted() + served - delivered)
    else:
        program.equal("demand", delivered, served)
    if longest and item.backlog_cost:
        due_by = np.cumsum(most_due(item, demand))
        most = due_by - np.append(np.zeros(longest), due_by)[:horizon]
        charge_curve(builder, "backlog", item.backlog_cost, Amounts("backlog", backlog, periods, most))
    if item.backlog_by_delay and (longest or item.waiting):
        parts, due = _split_by_delay(builder, item, demand, parts, delivered)
    return ServiceVariables(served, backlog, parts, due)


def _served(builder: ModelBuilder, position: int, demand: Demand) -> Linear:
    """What is ever delivered of each period's own demand."""
    item, horizon, served = builder.scenario.items[position], builder.horizon, demand.planned
    if item.lost_sale_cost is not None:
        lost = builder.flows(item, "lost", demand.most)
        builder.charge("lost_sales", expand(item.lost_sale_cost, horizon) * lost)
        served -= lost
    elif not item.market or (builder.scenario.best_effort and demand.price_if_short is not None):
        short = builder.slack("demand", ("items", position, "demand"), np.arange(horizon), -1, whole=item.whole_units)
        builder.short.append(short)
        if demand.price_if_short is not None:
            builder.unearned.append(demand.price_if_short * short)
        served -= short
    if served is not demand.planned and len(served.column):
        builder.program.at_least("served", served, 0)
    return served


def _caught_up(builder: ModelBuilder, item: Item) -> Linear:
    """What is ever delivered of the demand that waits at the start, oldest first."""
    waiting = np.array(item.waiting[::-1], dtype=float)
    caught_up = builder.flows(item, "caught_up", waiting)
    never = Linear.of_constants(waiting) - caught_up
    if item.lost_sale_cost is not None:
        builder.charge("lost_sales", value_in(item.lost_sale_cost, 0) * never)
    elif builder.scenario.best_effort:
        builder.short.append(never)
    else:
        builder.program.equal("waiting", never, 0)
    return caught_up


def _split_by_delay(
    builder: ModelBuilder, item: Item, demand: Demand, owed: Linear, delivered: Linear
) -> tuple[Linear, Ints]:
    """`owed` begins with the demand that waits at the start, which may always be delivered at once."""
    program, horizon, before = builder.program, builder.horizon, len(item.waiting)
    longest = item.longest_delay(horizon + before)
    program.make_room(3 * horizon * longest)
    delays, periods = np.arange(max(longest, before) + 1), np.arange(horizon)[:, None]
    period, delay = np.nonzero((delays <= periods + before) & ((delays <= longest) | (periods == 0)))
    due, most = period - delay, np.append(item.waiting[::-1], demand.most)[period - delay + before]
    parts = builder.flows(item, "delivered", most)
    program.equal("delays", parts.sum_by(due + before, horizon + before), owed)
    program.equal("deliveries", parts.sum_by(period, horizon), delivered)
    for late, curve in enumerate(item.backlog_by_delay[:longest], start=1):
        which = np.flatnonzero(delay.clip(max=longest) == late)
        charge_curve(builder, "backlog", curve, Amounts("late", parts[which], due[which].clip(min=0), most[which]))
    return parts, due

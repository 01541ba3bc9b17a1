"""Constraints that rule out no plan, but keep the relaxation from buying a whole order with a sliver of its setup.

Each period's demand is shared out among the orders, and no share is larger than the demand times the order's setup
(Krarup and Bilde, 1977). Over a long horizon only nearby orders get a share of their own, which keeps the size linear
(Van Vyve and Wolsey, 2006).
"""

import math
from dataclasses import dataclass

import numpy as np

from lotwise.milp.general.bins import Bins
from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.demand import Demand
from lotwise.milp.general.orders import OrderVariables
from lotwise.milp.general.pieces import least_rate
from lotwise.milp.general.service import ServiceVariables, most_due
from lotwise.milp.general.stock import Stock
from lotwise.milp.linear import Linear, ranges
from lotwise.model import Feature, Floats, Ints, Item, expand, item_features
from lotwise.model.packs import order_multiple
from lotwise.model.precision import SOLVER_TOLERANCE, multiples_up
from lotwise.plan.lots import OPENING
from lotwise.plan.netting import Netting

MOST_SHARES = 300_000
SHORTEST_WINDOW = 6
_UNSTEADY = {Feature.SHELF_LIFE, Feature.DECAY, Feature.BACKLOG, Feature.LOST_SALES, Feature.WAITING_DEMAND}


@dataclass(frozen=True, eq=False)
class _Needs:
    """Demand as orders see it, on top of a `floor` below which stock never falls."""

    amount: Linear
    most: Floats
    floor: Floats
    net_of_opening_stock: bool


def add_shares(
    builder: ModelBuilder,
    item: Item,
    demand: Demand,
    orders: OrderVariables,
    bins: Bins,
    stock: Stock,
    service: ServiceVariables,
) -> None:
    if not orders.switched.any():
        return
    cells = np.flatnonzero(~bins.common & orders.switched[bins.lot])
    most_taken = stock.most_taken[cells] * orders.used[bins.lot[cells]]
    builder.program.at_most("taken_if_ordered", stock.taken[cells], most_taken)
    blurred = item_features(item) & {Feature.BACKLOG, Feature.SAFETY_STOCK}
    if builder.priced and (bins.pooled.any() or blurred or len(orders.choices.owner) > len(orders.lots)):
        _share_out(builder, item, _needs(builder, item, demand, orders, service), orders, stock.held, service.backlog)


def _needs(
    builder: ModelBuilder, item: Item, demand: Demand, orders: OrderVariables, service: ServiceVariables
) -> _Needs:
    safety = item.safety_levels(builder.horizon)
    best_effort = builder.scenario.best_effort
    if item_features(item) & _UNSTEADY or not demand.is_fixed or best_effort:
        floor = np.minimum.accumulate(safety[::-1])[::-1] * (not best_effort)
        rise = np.diff(floor, prepend=0)
        return _Needs(service.served + rise, most_due(item, demand) + rise, floor, net_of_opening_stock=False)
    opening = np.bincount(orders.lots.arrives, orders.most * (orders.lots.supplier == OPENING), builder.horizon)
    netting = Netting(demand.most, opening.astype(float), safety)
    steps = {order_multiple(item, supplier) for supplier in item.suppliers}
    common_step = math.gcd(*map(int, steps)) if all(step % 1 == 0 < step for step in steps) else 0
    required = multiples_up(netting.required, steps.pop() if len(steps) == 1 else common_step)
    amount = np.diff(required, prepend=0)
    amount[amount < SOLVER_TOLERANCE] = 0
    return _Needs(Linear.of_constants(amount), amount, required - netting.deficit, net_of_opening_stock=True)


def _share_out(
    builder: ModelBuilder, item: Item, needs: _Needs, orders: OrderVariables, held: Linear, backlog: Linear
) -> None:
    program, horizon, choices = builder.program, builder.horizon, orders.choices
    sources = np.flatnonzero((orders.lots.supplier[choices.owner] != OPENING) | (not needs.net_of_opening_stock))
    arrives, delay = orders.lots.arrives[choices.owner[sources]], item.longest_delay(horizon)
    affordable = MOST_SHARES // max(1, len(builder.scenario.items) * len(sources) * (2 if delay else 1))
    ahead = min(_longest_cycle(item, orders, needs.most), affordable)
    back = min(delay, ahead)
    first = (arrives - back).clip(min=0)
    length = np.minimum(arrives + ahead, horizon - 1) - first + 1
    source, due = np.repeat(np.arange(len(sources)), length), ranges(first, length)
    source, due = source[needs.most[due] > 0], due[needs.most[due] > 0]

    share = program.variables("share", len(due))
    most_share = np.minimum(needs.most[due], orders.most[choices.owner[sources[source]]])
    program.at_most("share_if_ordered", share, most_share * choices.chosen[sources[source]])
    program.at_most("shares_of_order", share.sum_by(source, len(sources)), choices.amount[sources])

    # Orders outside the window count as arriving just outside it.
    needy = np.flatnonzero(needs.most)
    early, late = needy[needy > ahead], needy[(needy + back + 1 < horizon) & (back < delay)]
    share = Linear.join([share, program.variables("distant_share", len(early) + len(late))])
    due, come = (
        np.concatenate((due, early, late)),
        np.concatenate((arrives[source], early - ahead - 1, late + back + 1)),
    )
    program.equal("shares_of_demand", share.sum_by(due, horizon), needs.amount)
    _cover(builder, "earmarked", share * (come < due), come, due, held - needs.floor)
    if delay:
        _cover(builder, "owed", share * (come > due), due, come, backlog)


def _cover(builder: ModelBuilder, name: str, share: Linear, start: Ints, end: Ints, level: Linear) -> None:
    """Each share counts towards `level` from its start until just before its end."""
    spare = builder.program.variables(f"not_{name}", builder.horizon)
    covered, change = level - spare, share.sum_by(start, builder.horizon) - share.sum_by(end, builder.horizon)
    builder.program.equal(name, covered, covered.shifted() + change)


def _longest_cycle(item: Item, orders: OrderVariables, need: Floats) -> int:
    """A generous guess at the periods that one order covers. A wrong guess only weakens the relaxation."""
    horizon, life = len(need), int((orders.lots.last - orders.lots.arrives).max())
    rate = sum(least_rate(curve, horizon).mean() for curve in (item.holding_cost, *item.holding_by_age[:1]))
    if item.back_room:
        rate = min(rate, least_rate(item.back_room.holding_cost, horizon).mean())
    if rate * need.mean() <= 0 or horizon <= 2 * SHORTEST_WINDOW:
        return max(life, SHORTEST_WINDOW)
    sizes = [0.0]
    for supplier in item.suppliers:
        economic = math.sqrt(2 * expand(supplier.cost.fixed, horizon).max() * need.mean() / rate)
        last_tier = supplier.cost.starts[-1] if supplier.cost.tiers else supplier.cost.rises_from
        sizes += [economic, last_tier, expand(supplier.min_order, horizon).max(), order_multiple(item, supplier)]
        if supplier.cost.power:
            sizes.append(need.sum() if horizon < 60 else 12 * need.mean())
    return min(max(life, 1), SHORTEST_WINDOW + int(min(horizon, 2 * max(sizes) / need.mean())))

"""Replays a plan under every rule of the model and prices it. All figures that users see come from here.

It shares no logic with the methods, so that a mistake in one cannot hide in both.
"""

import numpy as np

from lotwise.model import COST_PARTS, Feature, Scenario
from lotwise.plan.auditing.batch import Batch
from lotwise.plan.auditing.findings import Audit, Trace, Violation
from lotwise.plan.auditing.ledger import follow_lots
from lotwise.plan.auditing.links import review_links
from lotwise.plan.auditing.movements import tie_to_lots
from lotwise.plan.auditing.orders import Orders, check_orders, list_lots, price_orders
from lotwise.plan.auditing.sales import review_sales, unearned_revenue
from lotwise.plan.auditing.service import review_service
from lotwise.plan.auditing.stock import holding_costs, insertion_costs, review_stock_limits, transfer_costs
from lotwise.plan.item_plan import ItemPlan, Plan

BATCH_CELLS = 30_000  # Item-periods at a time: enough to pay for NumPy's calls, few enough to stay in the cache.


def audit(scenario: Scenario, plan: Plan) -> Audit:
    """Checks and prices a plan. One that breaks rules is priced too, as far as it can be carried out."""
    count = len(scenario.items)
    if len(plan) != count:
        raise ValueError(f"The plan is for {len(plan)} items, but the scenario has {count}.")
    costs = np.zeros((count, len(COST_PARTS)))
    revenue, waste, shortfall, excess, short, outside = np.zeros((6, count))
    orders = np.zeros(count, dtype=np.int64)
    violations: list[Violation] = []
    step = max(1, BATCH_CELLS // scenario.horizon)
    for first in range(0, count, step):
        rows = slice(first, first + step)
        traced = trace_items(scenario, first, plan[rows])
        violations += traced.violations
        costs[rows] = np.array([traced.costs[part].sum(axis=1) for part in COST_PARTS]).T
        revenue[rows], waste[rows] = traced.revenue.sum(axis=1), traced.waste.sum(axis=1)
        orders[rows] = np.bincount(traced.lots.item[traced.lots.supplier >= 0], minlength=len(traced.demand))
        surplus = traced.arrivals - traced.demand + traced.missed * scenario.best_effort
        shortfall[rows], excess[rows] = np.maximum(-surplus, 0).sum(axis=1), np.maximum(surplus, 0).sum(axis=1)
        short[rows], outside[rows] = traced.short.sum(axis=1), traced.outside_limits.sum(axis=1)
    links, overloads = review_links(scenario, plan)
    return Audit((*violations, *overloads), costs, revenue, orders, waste, shortfall, excess, short, outside, links)


def trace(scenario: Scenario, position: int, plan: ItemPlan) -> Trace:
    """One item in full detail, so each table has one row. Links between items are not looked at."""
    return trace_items(scenario, position, (plan,))


def trace_items(scenario: Scenario, first: int, plans: Plan) -> Trace:
    """The items from position `first` on, one for each of `plans`."""
    batch = Batch(scenario, first, plans)
    revenue = review_sales(batch)
    orders = Orders(batch)
    check_orders(batch, orders)
    ordering, purchase = price_orders(batch, orders)
    lots, order_of_lot = list_lots(batch, orders)
    deliveries = tie_to_lots(batch, lots, [plan.deliveries for plan in plans], "delivery")
    transfers = tie_to_lots(batch, lots, [plan.transfers for plan in plans], "transfer")
    by_lot = follow_lots(batch, lots, deliveries, transfers)
    service = review_service(batch, deliveries)

    row = lots.item[by_lot.lot]
    shelf = batch.total(row, by_lot.period, by_lot.shelf)
    stored, perishes = Feature.BACK_ROOM in batch.features, batch.features & {Feature.SHELF_LIFE, Feature.DECAY}
    back_room = batch.total(row, by_lot.period, by_lot.back_room) if stored else batch.zeros()
    waste = batch.total(row, by_lot.period, by_lot.expired + by_lot.decayed) if perishes else batch.zeros()
    below_safety, above_max = review_stock_limits(batch, shelf + back_room)
    costs = {
        "ordering": batch.total(orders.row, orders.placed, ordering),
        "purchase": batch.total(orders.row, orders.placed, purchase),
        "holding": holding_costs(batch, lots, by_lot, shelf, back_room),
        "backlog": service.backlog_costs,
        "lost_sales": service.lost_sale_costs,
        "disposal": waste * batch.table(lambda item: item.disposal_cost) if perishes else waste,
        "transfer": transfer_costs(batch, lots, by_lot),
        "insertion": insertion_costs(batch, lots, by_lot),
    }
    in_time = orders.arrives < batch.horizon
    return Trace(
        lots=lots,
        lot_costs=np.append(ordering + purchase, 0.0)[order_of_lot],
        lot_stock=by_lot,
        demand=batch.demand,
        releases=batch.total(orders.row, orders.placed, orders.quantity),
        arrivals=batch.total(orders.row[in_time], orders.arrives[in_time], orders.quantity[in_time]),
        shelf=shelf,
        back_room=back_room,
        backlog=service.backlog,
        undelivered=service.undelivered,
        short=service.short,
        missed=np.minimum(service.missed, service.short),
        below_safety=below_safety,
        above_max=above_max,
        waste=waste,
        revenue=revenue - unearned_revenue(batch, revenue, service.missed),
        costs=costs,
        violations=tuple(batch.violations),
    )

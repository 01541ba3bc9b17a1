"""Which demand is served when: backlog, lost sales and shortages."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Feature, Floats, Ints
from lotwise.model.curve import FREE
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch
from lotwise.plan.auditing.curves import charge_entries, charge_table, step_in_lists
from lotwise.plan.auditing.movements import Movements


@dataclass(frozen=True)
class Service:
    backlog: Floats
    undelivered: Floats
    backlog_costs: Floats
    lost_sale_costs: Floats


def review_service(batch: Batch, deliveries: Movements) -> Service:
    row, period, quantity = deliveries.row, deliveries.period, deliveries.quantity
    due = np.concatenate([plan.deliveries.for_period for plan in batch.plans])[deliveries.kept]
    early = (due > period) | (due < 0)
    batch.flag(early, row, period, ("demand",), lambda k: "a delivery is for demand that has not come yet.")
    due = np.where(early, period, due)
    undelivered, lost_sale_costs = _undelivered(batch, batch.total(row, due, quantity))
    late = due < period
    if not late.any():
        return Service(batch.zeros(), undelivered, batch.zeros(), lost_sale_costs)
    backlog, backlog_costs = _backlog(batch, row[late], due[late], period[late], quantity[late])
    return Service(backlog, undelivered, backlog_costs, lost_sale_costs)


def _undelivered(batch: Batch, served: Floats) -> tuple[Floats, Floats]:
    missing, slack = batch.demand - served, batch.slack(batch.demand)
    batch.flag_table(missing < -slack, ("demand",), lambda row, t: f"{units(-missing[row, t])} too many are delivered.")
    undelivered = np.where(missing > slack, missing, 0.0)
    if not undelivered.any():
        return undelivered, batch.zeros()
    short = (undelivered > 0) & ~batch.rows_with(Feature.LOST_SALES)[:, None]
    batch.flag_table(short, ("demand",), lambda row, t: f"{units(undelivered[row, t])} short.")
    return undelivered, undelivered * batch.table(lambda item: item.lost_sale_cost)


def _backlog(batch: Batch, row: Ints, due: Ints, period: Ints, quantity: Floats) -> tuple[Floats, Floats]:
    delay = period - due
    allowed = np.array([item.longest_delay(batch.horizon) for item in batch.items])[row]
    batch.flag(
        delay > allowed,
        row,
        due,
        ("demand",),
        lambda k: f"{units(quantity[k])} are delivered {delay[k]} late; the longest delay allowed is {allowed[k]}.",
    )

    def waiting(weights: Floats) -> Floats:
        return np.cumsum(batch.total(row, due, weights) - batch.total(row, period, weights), axis=1)

    # Counting the deliveries that wait tells an empty backlog from rounding.
    backlog = np.maximum(waiting(quantity), 0) * (waiting(np.ones(len(row))) > 0)
    costs = charge_table(batch, backlog, lambda item: item.backlog_cost, "backlog_cost")
    if Feature.BACKLOG_BY_DELAY in batch.features:
        _, first, part = np.unique((row * batch.horizon + due) * batch.horizon + delay, True, True)
        row, due, delay = row[first], due[first], delay[first]
        lists = [item.backlog_by_delay or (FREE,) for item in batch.items]
        which = step_in_lists([len(by_delay) for by_delay in lists], row, delay - 1)
        curves = [curve for by_delay in lists for curve in by_delay]
        parts = np.bincount(part, quantity).astype(float, copy=False)
        costs += batch.total(row, due, charge_entries(batch, curves, which, row, due, parts, "backlog_by_delay"))
    return backlog, costs

"""Which demand is served when: backlog, lost sales and shortages."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Feature, Floats, Ints
from lotwise.model.curve import FREE
from lotwise.model.wording import units
from lotwise.plan.auditing.batch import Batch, tolerance
from lotwise.plan.auditing.curves import charge_entries, charge_table, step_in_lists
from lotwise.plan.auditing.movements import Movements


@dataclass(frozen=True)
class Service:
    backlog: Floats
    missed: Floats
    """Of each period's own demand, what is never delivered."""
    undelivered: Floats
    """The same, and in the first period also that of the demand that waited at the start."""
    short: Floats
    backlog_costs: Floats
    lost_sale_costs: Floats


def review_service(batch: Batch, deliveries: Movements) -> Service:
    row, period, quantity = deliveries.row, deliveries.period, deliveries.quantity
    due = np.concatenate([plan.deliveries.for_period for plan in batch.plans])[deliveries.kept]
    longest_wait = np.array([len(item.waiting) for item in batch.items])
    early = (due > period) | (due < -longest_wait[row])
    batch.flag(early, row, period, ("demand",), lambda k: "a delivery is for demand that has not come yet.")
    due = np.where(early, period, due)
    waited = due < 0
    missed = _never_delivered(batch, batch.total(row, due.clip(min=0), quantity * ~waited))
    undelivered = missed + _never_caught_up(batch, row[waited], due[waited], quantity[waited])
    short = lost_sale_costs = backlog = backlog_costs = batch.zeros()
    if undelivered.any():
        short = undelivered * ~batch.rows_with(Feature.LOST_SALES)[:, None]
        broken = (short > 0) & (not batch.scenario.best_effort)
        batch.flag_table(broken, ("demand",), lambda row, t: f"{units(short[row, t])} short.")
        lost_sale_costs = undelivered * batch.table(lambda item: item.lost_sale_cost)
    if (late := due < period).any():
        backlog, backlog_costs = _backlog(batch, row[late], due[late], period[late], quantity[late])
    return Service(backlog, missed, undelivered, short, backlog_costs, lost_sale_costs)


def _never_delivered(batch: Batch, served: Floats) -> Floats:
    missing, slack = batch.demand - served, batch.slack(batch.demand)
    batch.flag_table(missing < -slack, ("demand",), lambda row, t: f"{units(-missing[row, t])} too many are delivered.")
    return np.where(missing > slack, missing, 0.0)


def _never_caught_up(batch: Batch, row: Ints, due: Ints, quantity: Floats) -> Floats:
    """Of the demand that waited at the start, what is never delivered. It stands in the first column."""
    table = batch.zeros()
    if Feature.WAITING_DEMAND not in batch.features and not len(row):
        return table
    counts = np.array([len(item.waiting) for item in batch.items])
    owner, waiting = (
        np.repeat(np.arange(len(counts)), counts),
        np.array([q for item in batch.items for q in item.waiting]),
    )
    missing = waiting - np.bincount((np.cumsum(counts) - counts)[row] - due - 1, quantity, len(waiting))
    too_many = missing < -tolerance(waiting)
    batch.flag(too_many, owner, owner * 0, ("waiting",), lambda k: f"{units(-missing[k])} too many are delivered.")
    table[:, 0] = np.bincount(owner, np.where(missing > tolerance(waiting), missing, 0.0), len(counts))
    return table


def _backlog(batch: Batch, row: Ints, due: Ints, period: Ints, quantity: Floats) -> tuple[Floats, Floats]:
    delay, span = period - due, batch.horizon - min(0, due.min())
    # Demand that has waited too long already may still be delivered at once.
    allowed = np.maximum(np.array([item.longest_delay(span) for item in batch.items])[row], -due)
    stated, due = due, due.clip(min=0)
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
        _, first, part = np.unique((row * span + stated - stated.min()) * span + delay, True, True)
        row, due, delay = row[first], due[first], delay[first]
        lists = [item.backlog_by_delay or (FREE,) for item in batch.items]
        which = step_in_lists([len(by_delay) for by_delay in lists], row, delay - 1)
        curves = [curve for by_delay in lists for curve in by_delay]
        parts = np.bincount(part, quantity).astype(float, copy=False)
        costs += batch.total(row, due, charge_entries(batch, curves, which, row, due, parts, "backlog_by_delay"))
    return backlog, costs

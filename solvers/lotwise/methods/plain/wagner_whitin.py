"""The recursion of Wagner and Whitin (1958), and Zangwill's (1969) for backlog, over many items at once.

With a fixed charge and linear costs, some best plan serves each period from a single order, and each order
serves consecutive periods. So the least cost F(t) of the first t periods is

    F(t) = min F(i) + fixed(j) + the cost of serving periods i to t - 1 from order j, over i and the orders j,

where order j arrives in period i, or with backlog in any period from i to t - 1. Costs may change by period in any
way. The work is O(T² · suppliers) an item, in T steps of NumPy for the whole batch.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from lotwise.methods.method import Family, Fit, Method, Pace
from lotwise.methods.plain.assignment import outcomes_from_assignment
from lotwise.methods.plain.offer_table import OfferTable, offers_by_arrival
from lotwise.methods.plain.reach import WITH_BACKLOG, WITHOUT_BACKLOG, netted_fit
from lotwise.model import Floats, Ints, Scenario, stack
from lotwise.plan.netting import NetRequirements, net_requirements
from lotwise.search import Outcome, Search

LONGEST_WORTHWHILE = 1000  # Periods; beyond this the O(T log T) version is faster.


class WagnerWhitin(Method):
    name = "wagner-whitin"
    title = "Wagner-Whitin"
    family = Family.RECURSION
    pace = Pace.BATCH
    covered = WITHOUT_BACKLOG

    def fit(self, group: Scenario) -> Fit:
        return netted_fit(group, self.covered)

    def worthwhile(self, group: Scenario) -> bool:
        return group.horizon <= LONGEST_WORTHWHILE

    def solve(self, group: Scenario, search: Search) -> Outcome:
        return self.solve_batch([group], search)[0]

    def solve_batch(self, groups: Sequence[Scenario], search: Search) -> list[Outcome]:
        horizon, outcomes = groups[0].horizon, [Outcome()] * len(groups)
        alike = defaultdict(list)
        for position, group in enumerate(groups):
            alike[len(group.items[0].suppliers), group.items[0].backlog_cost is not None].append(position)
        for (_, may_wait), positions in alike.items():
            items = [groups[position].items[0] for position in positions]
            needs, offers = net_requirements(items, horizon), offers_by_arrival(items, horizon)
            rates = [item.backlog_cost.unit for item in items if item.backlog_cost]
            if found := _recurse(needs, offers, stack(rates, horizon) if may_wait else None, search):
                solved = outcomes_from_assignment(items, needs, offers, *found)
                for position, outcome in zip(positions, solved, strict=True):
                    outcomes[position] = outcome
        return outcomes


class WagnerWhitinBacklog(WagnerWhitin):
    name = "wagner-whitin-backlog"
    title = "Wagner-Whitin with backlog (Zangwill)"
    covered = WITH_BACKLOG


def _recurse(
    needs: NetRequirements, offers: OfferTable, backlog: Floats | None, search: Search
) -> tuple[Ints, Floats] | None:
    """The order that serves each period, and the least cost; None if stopped."""
    count, horizon, suppliers = offers.fixed.shape
    rows = np.arange(count)
    # Tables are stored column by column ("F"), so that NumPy's inner loops run over the many items.
    net, holding = np.asfortranarray(needs.net), np.asfortranarray(needs.holding)
    best = np.zeros((count, horizon + 1), order="F")  # F in the recurrence.
    last_order = np.empty((count, horizon), np.int64, order="F")  # -1 where the period needs nothing and is left out.
    # For each order: the first period that it serves, the cost so far if it is the last, and that of one more unit.
    first_served = np.tile(np.arange(horizon).repeat(suppliers), (count, 1))
    running = offers.fixed.reshape(count, -1).copy("F")
    landed = offers.unit.reshape(count, -1).copy("F")
    waiting, waiting_cost = np.zeros((2, count, horizon))  # For the demand from each period on, while unserved.
    oldest = 0  # Every order before this one has fallen behind for good, for every item.

    for period in range(horizon):
        if period % 64 == 63 and search.should_stop():
            return None
        new, due = slice(period * suppliers, (period + 1) * suppliers), net[:, period, None]
        if backlog is None:
            running[:, new] += best[:, period, None]
        else:
            past = slice(period + 1)
            entries = (best[:, past] + waiting_cost[:, past])[:, None] + landed[:, new, None] * waiting[:, None, past]
            first_served[:, new] = entries.argmin(axis=2)
            running[:, new] += entries.min(axis=2)
            waiting[:, past] += due
            waiting_cost[:, past] += waiting[:, past] * backlog[:, period, None]
        open_ = slice(oldest, new.stop)
        running[:, open_] += landed[:, open_] * due
        landed[:, open_] += holding[:, period, None]
        choice = oldest + running[:, open_].argmin(axis=1)
        cost, next_unit, earliest_choice = running[rows, choice], landed[rows, choice], choice.min()
        while oldest < earliest_choice and (landed[:, oldest] >= next_unit).all():
            oldest += 1
        left_out = (due[:, 0] == 0) & (best[:, period] <= cost)
        best[:, period + 1] = np.where(left_out, best[:, period], cost)
        last_order[:, period] = np.where(left_out, -1, choice)
    return _walk_back(last_order, first_served), best[:, horizon]


def _walk_back(last_order: Ints, first_served: Ints) -> Ints:
    count, horizon = last_order.shape
    rows, serving = np.arange(count), np.empty_like(last_order)
    order, run_start = np.zeros(count, dtype=np.int64), np.full(count, horizon)
    for period in reversed(range(horizon)):
        order = np.where(period < run_start, last_order[:, period], order)
        run_start = np.where(order < 0, period, first_served[rows, order])
        serving[:, period] = order
    return serving

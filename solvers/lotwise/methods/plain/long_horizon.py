"""Wagner-Whitin, with or without backlog, in O(T log T): the geometric idea of Wagelmans, van Hoesel and Kolen (1992).

The cost of ending the plan with a given order is a line in the cumulative demand, so the best order is
on the lower envelope of those lines. Likewise the cost of letting demand wait from a given period is a line in the
price. The lines are differences of very large sums, so they are kept in Python's exact whole numbers.
"""

import math

import numpy as np

from lotwise.methods.method import Family, Fit, Method
from lotwise.methods.plain.assignment import outcomes_from_assignment
from lotwise.methods.plain.lower_envelope import LowerEnvelope
from lotwise.methods.plain.offer_table import OfferTable, offers_by_arrival
from lotwise.methods.plain.reach import WITH_BACKLOG, netted_fit
from lotwise.model import Floats, Ints, Scenario, expand
from lotwise.plan.netting import NetRequirements, net_requirements
from lotwise.search import Outcome, Search

SCALE = 2**64  # Every float from 0.001 up is a whole multiple of 1 / SCALE.


class LongHorizon(Method):
    name = "wagner-whitin-long"
    title = "Wagner-Whitin for long horizons"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        return netted_fit(group, WITH_BACKLOG)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        needs, offers = net_requirements(group.items, group.horizon), offers_by_arrival(group.items, group.horizon)
        curve = group.items[0].backlog_cost
        found = _recurse(needs, offers, None if curve is None else expand(curve.unit, group.horizon), search)
        if found is None:
            return Outcome()
        return outcomes_from_assignment(group.items, needs, offers, found[0][None], np.array([found[1]]))[0]


def _scaled(values: Floats, scale: int = SCALE) -> list[int]:
    """-1 stands for infinity."""
    distinct, position = np.unique(np.where(np.isinf(values), -1, values * float(scale)).ravel(), return_inverse=True)
    whole = list(map(int, distinct.tolist()))
    return list(map(whole.__getitem__, position.tolist()))


def _recurse(
    needs: NetRequirements, offers: OfferTable, backlog: Floats | None, search: Search
) -> tuple[Ints, float] | None:
    _, horizon, suppliers = offers.fixed.shape
    net, holding, fixed, unit = (
        _scaled(needs.net),
        _scaled(needs.holding),
        _scaled(offers.fixed, SCALE**2),
        _scaled(offers.unit),
    )
    waiting = [0] * horizon if backlog is None else _scaled(backlog)
    orders, run_starts = LowerEnvelope(), LowerEnvelope()
    first_served, last_order = [0] * len(fixed), [-1] * horizon
    best: int | None = 0
    can_order = False
    # Running sums over the periods so far: demand, the two rates, and each rate's sum weighted by demand.
    demand = held = waited = held_demand = waited_demand = 0

    for period, due in enumerate(net):
        if period % 4096 == 4095 and search.should_stop():
            return None
        if backlog is not None and best is not None:
            run_starts.add(-demand, best + waited_demand, period)
        for order in range(period * suppliers, (period + 1) * suppliers):
            entry, first_served[order] = best, period
            if backlog is not None:
                late_price = unit[order] + waited
                lowest, first_served[order] = run_starts.lowest(late_price)
                entry = lowest + late_price * demand - waited_demand
            if entry is not None and fixed[order] >= 0:
                slope = unit[order] - held
                orders.add(slope, entry + fixed[order] - slope * demand - held_demand, order)
                can_order = True
        demand += due
        held_demand += due * held
        waited_demand += due * waited
        held += holding[period]
        waited += waiting[period]
        if can_order:
            lowest, order = orders.lowest(demand)
            if due or best is None or lowest + held_demand < best:
                best, last_order[period] = lowest + held_demand, order
        elif due:
            best = None
    return _walk_back(last_order, first_served), math.inf if best is None else best / SCALE**2


def _walk_back(last_order: list[int], first_served: list[int]) -> Ints:
    serving, end = np.zeros(len(last_order), dtype=np.int64), len(last_order)
    while end:
        order = last_order[end - 1]
        start = end - 1 if order < 0 else first_served[order]
        serving[start:end], end = order, start
    return serving

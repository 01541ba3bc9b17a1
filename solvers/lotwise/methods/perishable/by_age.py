"""Decay, and holding and backlog costs by age."""

import math

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, inexact, refuse_beyond, refused
from lotwise.methods.perishable.ageing import AgeingCosts, AgeingLot
from lotwise.methods.perishable.consecutive import lots_serve_consecutive_periods
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, EXPIRY, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.methods.single_item.runs import Assignment
from lotwise.model import Feature, Floats, Ints, Scenario, expand, features
from lotwise.model.cost_curve import CostCurve
from lotwise.model.wording import figure
from lotwise.plan import ItemPlan
from lotwise.search import Outcome, Search

MOST_ORDERS = 1200
_BY_AGE = frozenset({Feature.DECAY, Feature.HOLDING_BY_AGE, Feature.BACKLOG_BY_DELAY})
_COVERED = ALWAYS_COVERED | EXPIRY | _BY_AGE | {Feature.BACKLOG, Feature.PRICE_BREAKS}
_NOT_CONSECUTIVE = "It lets each lot serve consecutive periods, and with these costs another plan might be cheaper."
_NOT_CHECKED = "With this many periods, it finds out only at the end of its run whether its plan is the best of all."
_FITS = {True: EXACT, False: inexact(_NOT_CONSECUTIVE), None: inexact(_NOT_CHECKED)}


class CostsByAge(Method):
    """The best plan in which the lots, in the order of their arrival, each serve a run of periods.

    Number the periods with demand. F(i, k) is the least cost of the first k of them with the first i lots, and
    C(i, j, k) is the cost of serving [j, k) from lot i, or 0 if j = k:

        F(i, k) = min over j ≤ k of F(i − 1, j) + C(i, j, k)

    That is optimal only under conditions, which `consecutive` checks. For n possible orders that can each serve L
    periods, time is O(nL²), or O(nL³) with nonlinear holding costs by age. Hsu (2000, 2003), in Işık (2014), 3.6.
    """

    name = "hsu"
    title = "Decay and costs by age (Hsu)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        return _refusal(group) or _FITS[lots_serve_consecutive_periods(AgeingCosts(group.items[0], group.horizon))]

    def applies(self, group: Scenario) -> bool:
        return _refusal(group) is None

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        ageing = AgeingCosts(item, horizon)
        offers, prices = ageing.offers, [CostCurve(supplier.cost, horizon) for supplier in item.suppliers]
        best = np.full(len(ageing.periods) + 1, math.inf)
        best[0] = 0
        run_starts = []
        for offer in range(len(offers.arrives)):
            lot = ageing.lot(offer)
            costs = _run_costs(ageing, lot, prices[offers.supplier[offer]], offers.placed[offer], search)
            if costs is None:
                return Outcome()
            window = best[lot.served.start : lot.served.stop + 1]
            costs += window[:, None]
            run_starts.append(costs.argmin(axis=0))
            window[:] = costs.min(axis=0)
        exact = lots_serve_consecutive_periods(ageing, search.should_stop)
        if best[-1] == math.inf:
            return Outcome(infeasible=bool(exact))
        plan = (_plan(ageing, run_starts, expand(item.demand, horizon)),)
        if exact:
            return Outcome(plan, float(best[-1]))
        return Outcome(plan, note=None if exact is None else f"{item.name}: {_NOT_CONSECUTIVE}")


def _refusal(group: Scenario) -> Fit | None:
    if refusal := refuse_beyond(group, _COVERED):
        return refusal
    used, item, horizon = features(group), group.items[0], group.horizon
    if not used & _BY_AGE:
        return refused("It is for items that decay, or whose costs depend on age or delay.")
    if item.whole_units and Feature.DECAY in used:
        return refused("It cannot plan with decay and whole units together.")
    if len(item.suppliers) * horizon > MOST_ORDERS:
        return refused(
            f"It plans with at most {figure(MOST_ORDERS)} possible orders, counting each supplier and period."
        )
    if not _allows_oldest_first(group):
        return refused("It uses the oldest lot first, which this consumption order does not allow.")
    if refuse_unless_concave(item, horizon, math.inf):  # Then the quantities matter, which take longer to find.
        ageing = AgeingCosts(item, horizon)
        most = max([ageing.demand.max(initial=0), *(lot.purchase.sum() for lot in ageing.lots)])
        if refusal := refuse_unless_concave(item, horizon, most):
            return refusal
    return refuse_fractions(item)


def _allows_oldest_first(group: Scenario) -> bool:
    item = group.items[0]
    if item.consumption != "fefo":
        return item.consumption in ("any", "fifo")
    return Offers.of(item, group.horizon).expiry_follows_arrival


def _run_costs(ageing: AgeingCosts, lot: AgeingLot, price: CostCurve, placed: int, search: Search) -> Floats | None:
    """The table of C(lot, j, k), with j and k counted from the lot's first period, or None after a stop."""
    bought, linear = running_total(lot.purchase), running_total(lot.holding + lot.backlog)
    costs = price.cost(placed, np.maximum(bought - bought[:, None], 0)) + (linear - linear[:, None])
    for age, surviving in enumerate(lot.surviving[:-1].tolist()):
        if not (curve := ageing.curve_at(age)).curve.is_linear:
            if search.should_stop():
                return None
            gone = bought[ageing.periods[lot.served].searchsorted(lot.arrives + age, "right")]
            costs += curve.cost(lot.arrives, surviving * np.maximum(bought - np.maximum(bought, gone)[:, None], 0))
    costs[np.tri(len(bought), k=-1, dtype=bool)] = math.inf
    return None if search.should_stop() else costs


def _plan(ageing: AgeingCosts, run_starts: list[Ints], demand: Floats) -> ItemPlan:
    end = len(ageing.periods)
    serving, purchase = np.zeros(end, dtype=np.int64), np.zeros(end)
    for offer, lot in reversed(list(enumerate(ageing.lots))):
        first = lot.served.start
        if first < end <= lot.served.stop:
            start = first + int(run_starts[offer][end - first])
            serving[start:end], purchase[start:end] = offer, lot.purchase[start - first : end - first]
            end = start
    served = Assignment(serving, ageing.periods, ageing.periods, ageing.demand)
    return ItemPlan(ageing.offers.orders(serving, purchase), demand, served.deliveries(ageing.item, ageing.offers))

"""A valid plan at once, for any combination of fields."""

import math
import random
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from lotwise.methods.heuristics.sales import demand_to_plan, prices_for
from lotwise.methods.method import Family, Fit, Method, inexact, refuse_beyond
from lotwise.methods.rules.buyer import COVERED, Policy, walk
from lotwise.methods.rules.improvements import maximum_gain
from lotwise.methods.rules.lot_for_lot import simple_plans
from lotwise.methods.rules.requirements import Requirements
from lotwise.methods.rules.stop_rules import repeated
from lotwise.methods.shared_line.reach import line_fit
from lotwise.model import Item, Scenario
from lotwise.model.series import rounded
from lotwise.plan import ItemPlan, Plan, Transfers, audit, lot_number
from lotwise.search import Outcome, Search

SECONDS_TO_IMPROVE = 0.3
SECONDS_TO_RETRY = 1.0
RANDOM_TRIES = 12
LARGE_LINE = 100  # Item-periods.
_PRICED_OUT = 1e15
_NO_PROOF = inexact("It tries a few rules of thumb and does not look for the cheapest plan.")


class QuickPlan(Method):
    """Orders by a few rules of thumb, audits each plan and keeps the cheapest valid one.

    Each try is about linear in items times periods. It proves nothing, and finding no plan does not mean there is none.
    """

    name = "quick-plan"
    title = "Quick plan"
    family = Family.HEURISTIC

    def fit(self, group: Scenario) -> Fit:
        return refuse_beyond(group, COVERED) or _NO_PROOF

    def solve(self, group: Scenario, search: Search) -> Outcome:
        if search.start:
            return Outcome()
        tries = _Tries(group, search)
        if len(group.items) > 1 and (plan := simple_plans([group])[0]):
            tries.consider(plan)
        for policy, markup in _first_tries(group):
            if not tries.make(policy, markup):
                break
        for policy, markup in _further_tries(group):
            if tries.best or not tries.make(policy, markup):
                break
        if tries.best or search.should_stop():
            return Outcome(tries.best)
        return Outcome(note="No rule of thumb gives a valid plan.")


class _Tries:
    def __init__(self, group: Scenario, search: Search) -> None:
        self._group, self._search, self._started = group, search, time.monotonic()
        self.best: Plan | None = None
        self._cost, self._made, self._seconds_to_improve = math.inf, 0, SECONDS_TO_IMPROVE

    def make(self, policy: Policy, markup: float) -> bool:
        """Tries a policy, and says whether to go on. Until there is a plan, the first two tries have no time limit."""
        group = self._group
        demands = [demand_to_plan(item, group.horizon, markup) for item in group.items]
        plan = walk(group, demands, policy, self._should_stop)
        if plan is None:
            return False
        self._made += 1
        plan = tuple(map(_priced, group.items, plan))
        self.consider(plan)
        if any(item.back_room for item in group.items):
            self.consider(tuple(map(_shelved_at_once, group.items, plan)))
        return not self._should_stop()

    def consider(self, plan: Plan) -> None:
        report = audit(self._group, plan)
        if report.valid and report.net_cost < self._cost:
            if self.best is None:
                # A large group needs longer for the next try, which is the first to weigh setups against holding.
                self._seconds_to_improve = max(SECONDS_TO_IMPROVE, 5 * (time.monotonic() - self._started))
                if len(plan) > 1:
                    self._search.report(Outcome(plan))
            self.best, self._cost = plan, report.net_cost

    def _should_stop(self) -> bool:
        allowed = self._seconds_to_improve if self.best else SECONDS_TO_RETRY if self._made > 1 else math.inf
        return time.monotonic() > self._started + allowed or self._search.should_stop()


def _first_tries(group: Scenario) -> Iterator[tuple[Policy, float]]:
    """Policies, each with a markup on costs, which decides how much to sell in a market."""
    yield Policy(), 1
    yield Policy(maximum_gain), 1
    if any(item.lost_sale_cost is not None or item.longest_delay(group.horizon) for item in group.items):
        yield Policy(maximum_gain, patient=True), 1
    if any(item.market for item in group.items):
        yield from ((Policy(maximum_gain), markup) for markup in (0.6, 1.5, _PRICED_OUT))


def _further_tries(group: Scenario) -> Iterator[tuple[Policy, float]]:
    """Random policies for when the first give no plan: with fewer setups, other suppliers and other sales."""
    if len(group.items) > 1 and len(group.items) * group.horizon >= LARGE_LINE and line_fit(group).applies:
        return  # The beam search that comes next finds a plan sooner.
    draw = random.Random(0)
    markups = (_PRICED_OUT, 0, 2) if any(item.market for item in group.items) else (1,)
    for attempt in range(RANDOM_TRIES):
        schedule = repeated(partial(_cycle, lengths=range(1, 2 + attempt // 2), draw=draw))
        policy = Policy(schedule, patient=attempt % 4 == 3, bias=partial(draw.lognormvariate, 0, 2))
        yield policy, markups[attempt % len(markups)]


def _cycle(needs: Requirements, start: int, lengths: range, draw: random.Random) -> int:
    return min(start + draw.choice(lengths), needs.latest_end[start])


def _priced(item: Item, plan: ItemPlan) -> ItemPlan:
    """Adds a market's prices to the plan. What could not be delivered counts as not sold."""
    if item.market is None:
        return plan
    deliveries, sold = plan.deliveries, plan.demand
    if not item.market.single_price:
        own = deliveries.for_period >= 0
        sold = rounded(np.bincount(deliveries.for_period[own], deliveries.quantity[own], len(sold)).astype(float))
    return replace(plan, demand=sold, prices=prices_for(item.market, sold))


def _shelved_at_once(item: Item, plan: ItemPlan) -> ItemPlan:
    if item.back_room is None:
        return plan
    stored = [(number, lot.arrives - 1, lot.quantity - lot.on_shelf) for number, lot in enumerate(item.opening_stock)]
    moves = [move for move in stored if move[2]]
    for source, placed in np.argwhere(plan.orders).tolist():
        arrives = placed + item.suppliers[source].lead_time
        moves.append((lot_number(item, source, placed), arrives, plan.orders[source, placed]))
    return replace(plan, transfers=Transfers.from_rows(moves))

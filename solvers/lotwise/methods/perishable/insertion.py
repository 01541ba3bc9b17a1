"""Insertion costs under LIFO: every unit in stock is handled again whenever a lot is put on top of it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from operator import attrgetter

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.perishable.block_costs import BlockCosts
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, EXPIRY, refuse_fractions
from lotwise.methods.single_item.offers import Offers
from lotwise.methods.single_item.runs import Run, assignment_of
from lotwise.model import Feature, Item, Scenario, expand
from lotwise.model.precision import RELATIVE_ROUNDING
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

MOST_SUPPLIERS = 6


@dataclass(slots=True)
class _StackLabel:
    """A partial plan for an interval of periods: the label `before`, extended by a run or by an inner block."""

    cost: float
    handling: float
    """What its insertions cost for each unit that lies beneath."""
    before: "_StackLabel | None" = None
    step: "Run | _StackLabel | None" = None

    def runs(self) -> list[Run]:
        runs, pending = [], [self]
        while pending:
            label = pending.pop()
            pending += [part for part in (label.before, label.step) if isinstance(part, _StackLabel)]
            if isinstance(label.step, Run):
                runs.append(label.step)
        return runs


class StackInsertion(Method):
    """A labelling algorithm over nested blocks (after Önal 2009, 5.4.2.2).

    The state is the stack of lots that arrive in period s, and the period t that they have reached. A label (c, h) has
    the cost so far, and the insertion cost h of each unit that lay beneath meanwhile. At unit cost p and demand d:

        (c, h) at t  →  (c + (p + h) × d, h) at t + 1    the top lot serves period t
        (c, h) at t  →  (c + c', h + h') at u            an inner block over [t, u) has the label (c', h')
        F(s) = min over stacks, periods t and labels at t of c + F(t), or F(s + 1) if s has no demand

    Only the lower convex hull of a state's labels is kept. With a constant insertion cost a unit, time is
    O(2^suppliers × periods × L⁴) for a shelf life L. One that changes by period is exact too, without that promise.
    """

    name = "stack-insertion"
    title = "Insertion costs under LIFO (Önal)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, ALWAYS_COVERED | EXPIRY | {Feature.INSERTION}):
            return refusal
        item = group.items[0]
        if item.insertion is None or item.consumption != "lifo":
            return refused("It is for items with insertion costs whose newest lot is used first (LIFO).")
        if len(item.suppliers) > MOST_SUPPLIERS:
            return refused(f"It plans with at most {MOST_SUPPLIERS} suppliers.")
        return refuse_fractions(item) or EXACT

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        offers = Offers.of(item, horizon)
        best = _StackRecursion(item, offers, search).solve()
        if best is None or best.cost == math.inf:
            return Outcome(infeasible=best is not None)
        served = assignment_of(best.runs(), expand(item.demand, horizon))
        return Outcome((replay_orders(item, offers.orders(served.offer, served.quantity)),), best.cost)


class _StackRecursion:
    def __init__(self, item: Item, offers: Offers, search: Search) -> None:
        assert item.insertion
        self._horizon = horizon = offers.shape[1]
        self._costs = BlockCosts(item, offers, expand(item.demand, horizon), expand(item.holding_cost.unit, horizon))
        self._supplier: list[int] = offers.supplier.tolist()
        self._handling: list[float] = expand(item.insertion.unit, horizon).tolist()
        self._inner: list[dict[int, list[_StackLabel]]] = [{} for _ in range(horizon)]  # By start, then by end.
        self._search = search
        # An inner block ends before some lot that came earlier does.
        latest = (max([self._costs.ends[offer] for offer in arriving], default=0) for arriving in self._costs.arriving)
        self._covered_until = list(accumulate(latest, max, initial=0))

    def solve(self) -> _StackLabel | None:
        costs = self._costs
        to_go = [_StackLabel(math.inf, 0)] * self._horizon + [_StackLabel(0, 0)]
        for period in reversed(range(self._horizon)):
            if not costs.demand[period]:
                to_go[period] = to_go[period + 1]
            inner: dict[int, list[_StackLabel]] = {}
            for stack in self._stacks(period):
                for end, labels in self._block_labels(stack, period, on_stock=False).items():
                    if (cost := labels[0].cost + to_go[end].cost) < to_go[period].cost:
                        to_go[period] = _StackLabel(cost, 0, labels[0], to_go[end])
                if (last := costs.ends[stack[-1]]) < self._covered_until[period]:
                    for end, labels in self._block_labels(stack, period, on_stock=True).items():
                        # The lot beneath need not resume while this one keeps, so only another can cut it short.
                        if end == last or max(self._inner[end], default=0) > last:
                            inner.setdefault(end, []).extend(labels)
                if self._search.should_stop():
                    return None
            self._inner[period] = {end: _lower_hull(labels) for end, labels in inner.items()}
        return to_go[0]

    def _stacks(self, period: int) -> Iterator[Sequence[int]]:
        """The sets of lots that might arrive together, top first. Each expires sooner and costs less than the next."""
        costs, arriving = self._costs, self._costs.arriving[period]
        for size in range(1, len(arriving) + 1):
            for stack in combinations(arriving, size):
                most_saved = self._handling[period] * size  # By a lot whose supplier is listed last.
                if all(
                    costs.ends[top] < costs.ends[below] and costs.price[top] - most_saved < costs.price[below]
                    for top, below in pairwise(stack)
                ):
                    yield stack

    def _block_labels(self, stack: Sequence[int], arrives: int, *, on_stock: bool) -> dict[int, list[_StackLabel]]:
        """The labels that use up the stack, by the end of their block. `on_stock` says that other lots lie beneath."""
        costs, rate = self._costs, self._handling[arrives]
        paying = sorted(self._supplier[offer] for offer in stack)[0 if on_stock else 1 :]
        own_handling = rate * len(paying)
        fixed = sum(costs.fixed[offer] for offer in stack) + costs.insertion[arrives] * len(paying)
        reaching = {arrives: [_StackLabel(fixed, own_handling)]}
        for offer in stack:
            # Lots come in as their suppliers are listed, so one is not handled for those before it.
            price = costs.price[offer] - rate * sum(other < self._supplier[offer] for other in paying)
            for period in range(arrives, costs.ends[offer]):
                if self._search.should_stop():
                    return {}
                labels = reaching[period] = _lower_hull(reaching[period])
                unit, quantity = price + costs.cum_holding[period], costs.demand[period]
                run = Run(offer, period, period + 1)
                reaching.setdefault(period + 1, []).extend(
                    _StackLabel(label.cost + (unit + label.handling) * quantity, label.handling, label, run)
                    for label in labels
                )
                for end, blocks in self._inner[period].items():
                    if end <= costs.ends[offer]:
                        reaching.setdefault(end, []).extend(
                            _StackLabel(label.cost + block.cost, label.handling + block.handling, label, block)
                            for label in labels
                            for block in blocks
                        )
        return {end: _lower_hull(labels) for end, labels in reaching.items() if end > arrives}


def _lower_hull(labels: list[_StackLabel]) -> list[_StackLabel]:
    """The labels that minimise cost + handling × q for some quantity q ≥ 0 of stock beneath, cheapest first."""
    hull: list[_StackLabel] = []
    for label in sorted(labels, key=attrgetter("cost", "handling")):
        if hull and label.handling >= hull[-1].handling - RELATIVE_ROUNDING:
            continue
        while len(hull) > 1 and _break_even(hull[-2], hull[-1]) >= _break_even(hull[-1], label):
            hull.pop()
        hull.append(label)
    return hull


def _break_even(cheaper: _StackLabel, less_handling: _StackLabel) -> float:
    return (less_handling.cost - cheaper.cost) / (cheaper.handling - less_handling.handling)

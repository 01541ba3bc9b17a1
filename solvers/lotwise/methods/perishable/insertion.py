"""A stack in which every unit is handled again whenever a lot is put on top."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise
from operator import attrgetter

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.perishable.terms import Terms
from lotwise.methods.single_item.conditions import ALWAYS_COVERED, EXPIRY, refuse_fractions
from lotwise.methods.single_item.offers import Offers
from lotwise.methods.single_item.runs import Run, assignment_of
from lotwise.model import Feature, Item, Scenario, expand
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

MOST_SUPPLIERS = 6


@dataclass(slots=True)
class _Label:
    """One way to serve a stretch of periods: the way `before`, and then a run or another label."""

    cost: float
    handling: float
    """What its insertions cost for each unit that lies beneath."""
    before: "_Label | None" = None
    step: "Run | _Label | None" = None

    def runs(self) -> list[Run]:
        runs, pending = [], [self]
        while pending:
            label = pending.pop()
            pending += [part for part in (label.before, label.step) if isinstance(part, _Label)]
            if isinstance(label.step, Run):
                runs.append(label.step)
        return runs


class StackInsertion(Method):
    """Nested blocks as under LIFO, but a block's worth also depends on how often it disturbs the stock beneath it.

    Each block therefore keeps every trade-off between its cost and that handling which could be best. With a constant
    cost a unit there are at most as many as insertions in the block, and time is O(2^suppliers × periods × L⁴) for a
    shelf life L. A cost that changes by period is exact too, without that promise. After Önal (2009), 5.4.2.2.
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
        best = _Stacking(item, offers, search).solve()
        if best is None or best.cost == math.inf:
            return Outcome(infeasible=best is not None)
        served = assignment_of(best.runs(), expand(item.demand, horizon))
        return Outcome((replay_orders(item, offers.orders(served.offer, served.quantity)),), best.cost)


class _Stacking:
    def __init__(self, item: Item, offers: Offers, search: Search) -> None:
        assert item.insertion
        self._horizon = horizon = offers.shape[1]
        self._terms = Terms(item, offers, expand(item.demand, horizon), expand(item.holding_cost.unit, horizon))
        self._listed: list[int] = offers.supplier.tolist()
        self._handling: list[float] = expand(item.insertion.unit, horizon).tolist()
        self._inner: list[dict[int, list[_Label]]] = [{} for _ in range(horizon)]  # By start and then by end.
        self._search = search
        # An inner block ends before some lot that came earlier does.
        latest = (max([self._terms.ends[offer] for offer in arriving], default=0) for arriving in self._terms.arriving)
        self._covered_until = list(accumulate(latest, max, initial=0))

    def solve(self) -> _Label | None:
        terms = self._terms
        onward = [_Label(math.inf, 0)] * self._horizon + [_Label(0, 0)]
        for period in reversed(range(self._horizon)):
            if not terms.demand[period]:
                onward[period] = onward[period + 1]
            inner: dict[int, list[_Label]] = {}
            for pile in self._piles(period):
                for end, labels in self._serve(pile, period, on_stock=False).items():
                    if (cost := labels[0].cost + onward[end].cost) < onward[period].cost:
                        onward[period] = _Label(cost, 0, labels[0], onward[end])
                if (last := terms.ends[pile[-1]]) < self._covered_until[period]:
                    for end, labels in self._serve(pile, period, on_stock=True).items():
                        # The lot beneath need not resume while this one keeps, so only another can cut it short.
                        if end == last or max(self._inner[end], default=0) > last:
                            inner.setdefault(end, []).extend(labels)
                if self._search.should_stop():
                    return None
            self._inner[period] = {end: _trade_offs(labels) for end, labels in inner.items()}
        return onward[0]

    def _piles(self, period: int) -> Iterator[Sequence[int]]:
        """The lots that might be ordered together, top first. Each expires sooner and costs less than the next."""
        terms, arriving = self._terms, self._terms.arriving[period]
        for size in range(1, len(arriving) + 1):
            for pile in combinations(arriving, size):
                spared = self._handling[period] * size  # At most, by being listed late.
                if all(
                    terms.ends[top] < terms.ends[below] and terms.price[top] - spared < terms.price[below]
                    for top, below in pairwise(pile)
                ):
                    yield pile

    def _serve(self, pile: Sequence[int], arrives: int, *, on_stock: bool) -> dict[int, list[_Label]]:
        """The ways to use up the pile, by the period in which it is gone."""
        terms, rate = self._terms, self._handling[arrives]
        paying = sorted(self._listed[offer] for offer in pile)[0 if on_stock else 1 :]
        own_handling = rate * len(paying)
        fixed = sum(terms.fixed[offer] for offer in pile) + terms.insertion[arrives] * len(paying)
        ways = {arrives: [_Label(fixed, own_handling)]}
        for offer in pile:
            # Lots come in as their suppliers are listed, so one is not handled for those before it.
            price = terms.price[offer] - rate * sum(other < self._listed[offer] for other in paying)
            for period in range(arrives, terms.ends[offer]):
                if self._search.should_stop():
                    return {}
                labels = ways[period] = _trade_offs(ways[period])
                unit, quantity, run = price + terms.held[period], terms.demand[period], Run(offer, period, period + 1)
                ways.setdefault(period + 1, []).extend(
                    _Label(way.cost + (unit + way.handling) * quantity, way.handling, way, run) for way in labels
                )
                for end, blocks in self._inner[period].items():
                    if end <= terms.ends[offer]:
                        ways.setdefault(end, []).extend(
                            _Label(way.cost + block.cost, way.handling + block.handling, way, block)
                            for way in labels
                            for block in blocks
                        )
        return {end: _trade_offs(labels) for end, labels in ways.items() if end > arrives}


def _trade_offs(labels: list[_Label]) -> list[_Label]:
    """Those that are cheapest for some amount of stock beneath, from none upwards: the lower convex hull."""
    hull: list[_Label] = []
    for label in sorted(labels, key=attrgetter("cost", "handling")):
        if hull and label.handling >= hull[-1].handling - 1e-12:
            continue
        while len(hull) > 1 and _break_even(hull[-2], hull[-1]) >= _break_even(hull[-1], label):
            hull.pop()
        hull.append(label)
    return hull


def _break_even(cheaper: _Label, gentler: _Label) -> float:
    return (gentler.cost - cheaper.cost) / (cheaper.handling - gentler.handling)

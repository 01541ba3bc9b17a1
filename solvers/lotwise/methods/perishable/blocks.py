"""The recursion over nested blocks, for lots with a fixed charge, one price a unit and an expiry.

A block is a stretch of periods in which one lot is on hand. It serves some of them itself and leaves the rest to inner
blocks, whose lots arrive later and expire sooner. Lots are taken from the last arrival to the first, so all that can
lie within a block or follow it is known by then. A lot is only ever looked at over its own life.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from lotwise.methods.perishable.terms import Terms
from lotwise.methods.single_item.runs import Run
from lotwise.search import Search


@dataclass(frozen=True)
class Discipline:
    """What a consumption order leaves open."""

    nests: bool
    """A later lot may be used up while an earlier one rests."""
    queues: bool
    """A lot may arrive while an earlier one is still in use, and take over from it."""


@dataclass(slots=True)
class Block:
    cost: float
    start: int
    end: int
    offer: int = -1
    steps: Sequence["int | Block | None"] = ()
    """For each period from `first`: where the lot's own run ends, or the block that takes over."""
    first: int = 0

    def runs(self) -> list[Run]:
        runs, pending = [], [self]
        while pending:
            block = pending.pop()
            period = block.start
            while period - block.first < len(block.steps) and (step := block.steps[period - block.first]):
                if isinstance(step, Block):
                    pending.append(step)
                    period = step.end
                    if period == self.end:
                        break
                else:
                    runs.append(Run(block.offer, period, step))
                    period = step
        return runs


class BlockRecursion:
    def __init__(self, terms: Terms, discipline: Discipline) -> None:
        self._terms, self._discipline = terms, discipline
        self._horizon = horizon = len(terms.demand)
        # From each period to the horizon, with the lots taken so far.
        self._onward = [Block(math.inf, 0, horizon)] * horizon + [Block(0.0, horizon, horizon)]
        # By start and then by end.
        self._inner: list[dict[int, Block]] = [{} for _ in range(horizon)]
        self._first_inner = horizon

    def solve(self, search: Search) -> Block | None:
        """The best block over the whole horizon, at infinite cost if there is no plan. None if told to stop."""
        terms, onward, nests = self._terms, self._onward, self._discipline.nests
        break_even = terms.break_even_when_nested(search) if nests else {}
        if break_even is None:
            return None
        for period in reversed(range(self._horizon)):
            if search.should_stop():
                return None
            if terms.may_go_unserved[period] and onward[period + 1].cost < onward[period].cost:
                onward[period] = onward[period + 1]
            # Of lots that arrive together, the shorter-lived is the inner one, or else is first in the queue.
            for offer in terms.arriving[period] if nests else reversed(terms.arriving[period]):
                first = min(terms.first_served(offer), self._first_inner)
                self._add_outer(offer, first)
                if offer in break_even:
                    self._first_inner = first
                    for end in self._inner_ends(offer):
                        if search.should_stop():
                            return None
                        self._add_inner(offer, first, end, break_even[offer])
        return onward[0]

    def _inner_ends(self, offer: int) -> list[int]:
        """An inner lot is cheaper than the one around it, so it serves until it expires or another takes over."""
        terms = self._terms
        arrives, last = terms.arrives[offer], terms.ends[offer]
        if terms.runs_are_long:
            return list(range(last, arrives, -1))
        ends, dearest = [last], terms.price[offer] if self._discipline.queues else math.inf
        for end in range(last - 1, arrives, -1):
            for block in self._inner[end].values():
                if block.end > last and terms.price[block.offer] < dearest:
                    ends.append(end)
                    break
        return ends

    def _add_outer(self, offer: int, first: int) -> None:
        terms, onward = self._terms, self._onward
        arrives, end, fixed = terms.arrives[offer], terms.ends[offer], terms.fixed[offer]
        costs, steps = self._sweep(offer, first, end, outer=True)
        for start in range(first, end if self._discipline.queues else arrives + 1):
            cost = costs[start - first] + (fixed if start <= arrives else fixed + terms.insertion[arrives])
            if cost < onward[start].cost:
                onward[start] = Block(cost, start, self._horizon, offer, steps, first)

    def _add_inner(self, offer: int, first: int, end: int, break_even: float) -> None:
        terms = self._terms
        arrives = terms.arrives[offer]
        fixed = terms.fixed[offer] + terms.insertion[arrives]
        too_late = end if self._discipline.queues else arrives + 1
        starts = range(first, bisect_left(terms.totals, terms.totals[end] - break_even, first, too_late))
        if not starts:
            return
        costs, steps = self._sweep(offer, first, end, outer=False)
        for start in starts:
            cost, known = costs[start - first] + fixed, self._inner[start]
            if end not in known or cost < known[end].cost:
                known[end] = Block(cost, start, end, offer, steps, first)

    def _sweep(self, offer: int, first: int, end: int, *, outer: bool) -> tuple[list[float], list[int | Block | None]]:
        """With the lot at hand, the least cost and the first step from each period: to `end`, or on to the horizon."""
        terms, onward, inner = self._terms, self._onward, self._inner
        arrives, price, held, runs = terms.arrives[offer], terms.price[offer], terms.held, terms.runs
        runs_from = terms.runs_from[offer]
        singly = terms.period_costs(offer, first, min(end, runs_from)) if first < runs_from else ()
        costs = [0.0] * (end - first + 1)
        steps: list[int | Block | None] = [None] * len(costs)
        if outer:
            costs[-1], steps[-1] = onward[end].cost, onward[end]
        step: int | Block | None
        for period in range(end - 1, first - 1, -1):
            best, step = (onward[period].cost, onward[period]) if outer and period > arrives else (math.inf, None)
            if period < runs_from:
                if (cost := singly[period - first] + costs[period + 1 - first]) < best:
                    best, step = cost, period + 1
            else:
                unit = price + held[period]
                for run_end, quantity, charge in runs[period]:
                    if run_end > end:
                        break
                    cost = unit * quantity + charge + costs[run_end - first]
                    if cost < best:
                        best, step = cost, run_end
            for block in inner[period].values():
                if block.end <= end and (cost := block.cost + costs[block.end - first]) < best:
                    best, step = cost, block
            costs[period - first], steps[period - first] = best, step
        return costs, steps

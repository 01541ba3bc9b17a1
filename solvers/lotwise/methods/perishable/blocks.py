"""The recursion over nested blocks, for lots with a fixed cost, a linear cost and an expiry (Önal 2009, 4.3).

A block is an interval of periods in which one lot is in stock. The lot serves some of them and leaves the rest to inner
blocks, whose lots arrive later and expire sooner. Let lot i have fixed cost K(i), and cost c(i, t, u) to serve [t, u).

    V(i, e, t) = min over t < u ≤ e of min(c(i, t, u), B(t, u)) + V(i, e, u)    serving [t, e) with lot i paid for
    B(s, e)    = min over i of K(i) + V(i, e, s), with V(i, e, e) = 0           an inner block over [s, e)
    F(s)       = min over i of K(i) + V(i, end of its life, s)                  the periods from s on, `_to_go`

In F, the lot may hand over to F(t) at any t after its arrival, and must when it expires. A period without demand may be
skipped. An inner block, or one that starts after its lot arrives, also pays for insertion. Lots are taken from the last
arrival to the first, so every block that can lie within one or follow it is known by then. The optimum is F(0).
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from lotwise.methods.perishable.block_costs import BlockCosts
from lotwise.methods.single_item.runs import Run
from lotwise.search import Search


@dataclass(frozen=True)
class IssueDiscipline:
    """The ways in which a consumption order lets two lots be in stock together."""

    nests: bool
    """A later lot may be used up while an earlier one waits: an inner block."""
    queues: bool
    """A lot may arrive while an earlier one is still in use, and take over from it."""


@dataclass(slots=True)
class NestedBlock:
    cost: float
    start: int
    end: int
    offer: int = -1
    steps: Sequence["Step"] = ()
    """The best decision in each period from `first` on."""
    first: int = 0

    def runs(self) -> list[Run]:
        runs, pending = [], [self]
        while pending:
            block = pending.pop()
            period = block.start
            while period - block.first < len(block.steps) and (step := block.steps[period - block.first]):
                if isinstance(step, NestedBlock):
                    pending.append(step)
                    period = step.end
                    if period == self.end:
                        break
                else:
                    runs.append(Run(block.offer, period, step))
                    period = step
        return runs


Step = int | NestedBlock | None
"""The end of the run that the block's own lot serves next, or the block that takes over."""


class BlockRecursion:
    def __init__(self, costs: BlockCosts, discipline: IssueDiscipline) -> None:
        self._costs, self._discipline = costs, discipline
        self._horizon = horizon = len(costs.demand)
        self._to_go = [NestedBlock(math.inf, 0, horizon)] * horizon + [NestedBlock(0.0, horizon, horizon)]
        self._inner: list[dict[int, NestedBlock]] = [{} for _ in range(horizon)]  # By start, then by end.
        self._first_inner = horizon

    def solve(self, search: Search) -> NestedBlock | None:
        """The best block over the whole horizon, with infinite cost if there is no plan, or None after a stop."""
        costs, to_go, nests = self._costs, self._to_go, self._discipline.nests
        break_even = costs.break_even_when_nested(search) if nests else {}
        if break_even is None:
            return None
        for period in reversed(range(self._horizon)):
            if search.should_stop():
                return None
            if costs.may_go_unserved[period] and to_go[period + 1].cost < to_go[period].cost:
                to_go[period] = to_go[period + 1]
            # Of lots that arrive together, the shorter-lived is the inner one, or else is first in the queue.
            for offer in costs.arriving[period] if nests else reversed(costs.arriving[period]):
                first = min(costs.first_served(offer), self._first_inner)
                self._add_outer(offer, first)
                if offer in break_even:
                    self._first_inner = first
                    for end in self._inner_ends(offer):
                        if search.should_stop():
                            return None
                        self._add_inner(offer, first, end, break_even[offer])
        return to_go[0]

    def _inner_ends(self, offer: int) -> list[int]:
        """Where an inner block can end: its lot is the cheaper one, so only at its expiry or where another starts."""
        costs = self._costs
        arrives, last = costs.arrives[offer], costs.ends[offer]
        if costs.runs_are_long:
            return list(range(last, arrives, -1))
        ends, highest_price = [last], costs.price[offer] if self._discipline.queues else math.inf
        for end in range(last - 1, arrives, -1):
            for block in self._inner[end].values():
                if block.end > last and costs.price[block.offer] < highest_price:
                    ends.append(end)
                    break
        return ends

    def _add_outer(self, offer: int, first: int) -> None:
        costs, to_go = self._costs, self._to_go
        arrives, end, fixed = costs.arrives[offer], costs.ends[offer], costs.fixed[offer]
        values, steps = self._value_function(offer, first, end, outer=True)
        for start in range(first, end if self._discipline.queues else arrives + 1):
            cost = values[start - first] + (fixed if start <= arrives else fixed + costs.insertion[arrives])
            if cost < to_go[start].cost:
                to_go[start] = NestedBlock(cost, start, self._horizon, offer, steps, first)

    def _add_inner(self, offer: int, first: int, end: int, break_even: float) -> None:
        costs = self._costs
        arrives = costs.arrives[offer]
        fixed = costs.fixed[offer] + costs.insertion[arrives]
        too_late = end if self._discipline.queues else arrives + 1
        starts = range(first, bisect_left(costs.cum_demand, costs.cum_demand[end] - break_even, first, too_late))
        if not starts:
            return
        values, steps = self._value_function(offer, first, end, outer=False)
        for start in starts:
            cost, known = values[start - first] + fixed, self._inner[start]
            if end not in known or cost < known[end].cost:
                known[end] = NestedBlock(cost, start, end, offer, steps, first)

    def _value_function(self, offer: int, first: int, end: int, *, outer: bool) -> tuple[list[float], list[Step]]:
        """V(offer, end, t) and the decision that attains it, for t from `first` to `end`. `outer` is the case of F."""
        costs, to_go, inner = self._costs, self._to_go, self._inner
        arrives, price, cum_holding, runs = costs.arrives[offer], costs.price[offer], costs.cum_holding, costs.runs
        runs_from = costs.runs_from[offer]
        period_costs = costs.period_costs(offer, first, min(end, runs_from)) if first < runs_from else ()
        values = [0.0] * (end - first + 1)
        steps: list[Step] = [None] * len(values)
        if outer:
            values[-1], steps[-1] = to_go[end].cost, to_go[end]
        step: Step
        for period in range(end - 1, first - 1, -1):
            best, step = (to_go[period].cost, to_go[period]) if outer and period > arrives else (math.inf, None)
            if period < runs_from:
                if (cost := period_costs[period - first] + values[period + 1 - first]) < best:
                    best, step = cost, period + 1
            else:
                unit = price + cum_holding[period]
                for run_end, quantity, charge in runs[period]:
                    if run_end > end:
                        break
                    cost = unit * quantity + charge + values[run_end - first]
                    if cost < best:
                        best, step = cost, run_end
            for block in inner[period].values():
                if block.end <= end and (cost := block.cost + values[block.end - first]) < best:
                    best, step = cost, block
            values[period - first], steps[period - first] = best, step
        return values, steps

"""Running a method on numbers that it can resolve, and taking its bound only if it could.

A planner writes 999,999,999 for "only if there is no other way". Beside that, the costs that decide the plan are
rounding. So the method gets a relaxation in which no cost is far above that of a whole plan. If its best plan pays
none of the costs that were cut, that plan is optimal. Otherwise the cap is raised, and the method runs again.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from lotwise.engine.conditioning.costs import cost_amounts, revenue_amount, with_costs_capped
from lotwise.engine.conditioning.quantities import has_negligible, without_negligible_quantities
from lotwise.methods.method import Method, Pace
from lotwise.model import Scenario, expand
from lotwise.plan import Plan, audit
from lotwise.search import Outcome, Search, compare, within_gap

HEADROOM = 1e3
"""How many times the cost of a plan the cap is."""
RESOLUTION = 1e8
"""A cost that is this many times a bound disturbs the bound's eighth digit, of the six that a proof needs."""
MOST_RUNS = 6


def solve_groups(method: Method, groups: Sequence[Scenario], search: Search) -> list[Outcome]:
    if not method.needs_conditioning:
        return method.solve_batch(groups, search)
    if method.pace is Pace.BATCH and not any(has_negligible(group.items[0].demand) for group in groups):
        return method.solve_batch(groups, search)  # These only ever add costs up, which loses no digits.
    return [_Conditioned(method, group, search).solve() for group in groups]


class _Conditioned:
    def __init__(self, method: Method, group: Scenario, search: Search) -> None:
        self._method, self._group, self._search = method, group, search
        self._cleaned = self._if_taken(without_negligible_quantities(group), group)
        self._amounts = cost_amounts(group) or [0.0]
        self._dearest = self._amounts[-1]
        self._least_size = max(1.0, *map(revenue_amount, group.items))

    def solve(self) -> Outcome:
        search, cap, tried = self._search, self._first_cap(), set[float]()
        outcome, is_resolved = self._run(cap, search.start)
        if is_resolved and cap == self._dearest:
            return outcome
        best = self._better(Outcome(search.start), outcome)
        while outcome.plan and best.plan and not self._is_proven(best.plan, best.bound) and not search.should_stop():
            search.report(best)
            tried.add(cap)
            cap = min(self._next_cap(cap, outcome.plan, best.plan, is_resolved=is_resolved), self._dearest)
            if cap in tried or len(tried) == MOST_RUNS:
                break
            outcome, is_resolved = self._run(cap, best.plan)
            best = self._better(best, outcome)
        return best

    def _is_proven(self, plan: Plan, bound: float | None) -> bool:
        return within_gap(audit(self._group, plan).net_cost, bound, self._search.gap)

    def _next_cap(self, cap: float, last: Plan, best: Plan, *, is_resolved: bool) -> float:
        """Lower if the last run could not resolve its costs, higher if its plan pays one that was cut."""
        as_capped, of_best = _turnover(self._capped(cap), last), _turnover(self._group, best)
        if not is_resolved:
            return HEADROOM * max(self._least_size, min(as_capped, of_best))
        return HEADROOM * max(of_best, cap) if as_capped < _turnover(self._group, last) else cap

    def _first_cap(self) -> float:
        """Puts the cap in the first wide gap above the middle cost: what lies beyond it is meant never to be paid."""
        amounts, reach = self._amounts, HEADROOM * self._group.horizon
        upper_half = pairwise(amounts[(len(amounts) - 1) // 2 :])
        return next((reach * lower for lower, higher in upper_half if higher > reach * lower), self._dearest)

    def _run(self, cap: float, start: Plan | None) -> tuple[Outcome, bool]:
        """The outcome, without its bound unless the method could resolve costs of that size."""
        search, capped = self._search, self._capped(cap)
        dearest = self._dearest if capped is self._cleaned else cap

        def resolves(size: float | None) -> bool:
            return size is None or dearest <= RESOLUTION * max(self._least_size, abs(size))

        def report(found: Outcome) -> None:
            search.report(self._restored(found, keep_bound=resolves(found.bound)))

        bound = search.bound if capped is self._cleaned else None
        found = self._method.solve(capped, replace(search, start=start, bound=bound, report=report))
        is_resolved = resolves(found.bound) or bool(found.plan and resolves(_turnover(capped, found.plan)))
        return self._restored(found, keep_bound=is_resolved), is_resolved

    def _capped(self, cap: float) -> Scenario:
        if cap >= self._dearest:
            return self._cleaned
        return self._if_taken(with_costs_capped(self._cleaned, cap), self._cleaned)

    def _if_taken(self, changed: Scenario, original: Scenario) -> Scenario:
        """Other numbers can break a condition of the method's."""
        return changed if changed is original or self._method.applies(changed) else original

    def _restored(self, found: Outcome, *, keep_bound: bool) -> Outcome:
        if found.plan and self._cleaned is not self._group:
            plans = [
                plan if item.market else replace(plan, demand=expand(item.demand, self._group.horizon))
                for item, plan in zip(self._group.items, found.plan, strict=True)
            ]
            found = replace(found, plan=tuple(plans))
        return found if keep_bound else replace(found, bound=None)

    def _better(self, old: Outcome, new: Outcome) -> Outcome:
        """The better plan with the higher bound."""
        bounds = [found.bound for found in (old, new) if found.bound is not None]
        best = new.plan or old.plan
        if old.plan and new.plan:
            was, now = audit(self._group, old.plan), audit(self._group, new.plan)
            order = compare(now.shortfalls, was.shortfalls) or now.net_cost - was.net_cost
            best = new.plan if order <= 0 else old.plan
        return replace(new, plan=best, bound=max(bounds, default=None))


def _turnover(group: Scenario, plan: Plan) -> float:
    """Cost plus revenue: the size of the sums that a bound is made of."""
    report = audit(group, plan)
    return report.cost + report.revenue

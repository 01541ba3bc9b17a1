"""Işık's recursion over components."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from lotwise.methods.heuristics.allocation import Allocation, IsikInstance, ProductionFlow, plan_of
from lotwise.methods.heuristics.isik_feasibility import ISIK_FEATURES
from lotwise.methods.method import Family, Fit, Method, inexact, refuse_beyond, refused
from lotwise.model import Scenario
from lotwise.model.precision import ROUNDING, SOLVER_TOLERANCE
from lotwise.plan import audit
from lotwise.search import Outcome, Search

MOST_PERIODS = 12
MOST_IDLE_PERIODS = 2


@dataclass(frozen=True)
class CostedFlows:
    cost: float
    flows: tuple[ProductionFlow, ...] = ()


class IsikComponents(Method):
    """Cuts the horizon into components, in which some periods' production meets some periods' demand (Işık 2014, 4.5).

    V[m, r] is the cost of meeting the first r periods' demand from the first m periods' production:

        V[m, r] = min(V[m - 1, r], V[m, r - 1] if period r has no demand, V[s, p] + P(s, m, p, r) for s < m, p < r)

    P is the cost of the component in which periods s + 1 to m serve periods p + 1 to r. One of its periods is partial,
    at most two are idle and the rest run at the constant capacity. Each such combination is filled in greedily (4.6),
    so the plan need not be optimal. O(T^9) at worst.
    """

    name = "isik-components"
    title = "Işık's component heuristic"
    family = Family.HEURISTIC
    automatic = False

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, ISIK_FEATURES):
            return refusal
        capacity = group.items[0].suppliers[0].capacity
        if (
            capacity is None
            or (isinstance(capacity, tuple) and len(set(capacity)) > 1)
            or capacity == (None,) * group.horizon
        ):
            return refused("It needs the same capacity in every period.")
        if group.horizon > MOST_PERIODS:
            return refused(f"Its work grows so fast that it stops at {MOST_PERIODS} periods.")
        return inexact("It allocates each component greedily.")

    def solve(self, group: Scenario, search: Search) -> Outcome:
        instance, horizon = IsikInstance(group.items[0], group.horizon), group.horizon
        best = {(0, 0): CostedFlows(0)}
        for made, due in product(range(horizon + 1), repeat=2):
            options = [best.get((made - 1, due))]
            if due and not instance.demand[due - 1]:
                options.append(best.get((made, due - 1)))
            for (first_made, first_due), before in best.items():
                if search.should_stop():
                    return Outcome()
                if first_due < due:
                    for part in _combinations(instance, range(first_made, made), range(first_due, due)):
                        options.append(CostedFlows(before.cost + part.cost, before.flows + part.flows))
            if found := [option for option in options if option]:
                best[made, due] = min(found, key=lambda option: option.cost)
        if (horizon, horizon) in best and audit(
            group, plan := (plan_of(instance, best[horizon, horizon].flows),)
        ).valid:
            return Outcome(plan)
        return Outcome(note="No combination of full, idle and partial periods gives a valid plan.")


def _combinations(instance: IsikInstance, producing: range, served: range) -> Iterator[CostedFlows]:
    """Yields the feasible allocations of a component, over the choices of full, partial and idle periods.

    Decay may call for one full period more than the demand alone would. The last period is never idle.
    """
    fewest = math.floor(sum(instance.demand[due] for due in served) / instance.capacity[0] - ROUNDING)
    for count in (fewest, fewest + 1):
        if count >= 0 and 0 <= len(producing) - count - 1 <= MOST_IDLE_PERIODS:
            for earlier in combinations(producing[:-1], count):
                active = (*earlier, producing[-1])
                for partial in active:
                    if found := allocate(instance, [made for made in active if made != partial], partial, served):
                        yield found


def allocate(instance: IsikInstance, full: Sequence[int], partial: int, served: range) -> CostedFlows | None:
    """Returns the cheaper of Işık's two allocations, or None if neither uses up the full periods and meets the demand.

    The second is tried if, in the first, the partial period serves backlog. It then serves its own demand first, with
    no more than it produced in the first.
    """
    tables = [first := _fill(instance, full, partial, served, own_first=0)]
    theirs = [flow for flow in first.flows if flow.made == partial]
    if any(flow.due < partial for flow in theirs):
        tables.append(_fill(instance, full, partial, served, own_first=sum(flow.produced for flow in theirs)))
    costed = [
        CostedFlows(table.cost(), tuple(table.flows))
        for table in tables
        if table.first_unmet() is None and all(table.unused[made] < SOLVER_TOLERANCE for made in full)
    ]
    return min(costed, key=lambda option: option.cost, default=None)


def _fill(instance: IsikInstance, full: Sequence[int], partial: int, served: range, own_first: float) -> Allocation:
    """Allocates the full periods before the partial one forwards, those after it backwards, and then the partial."""
    table = Allocation(instance, {made: instance.capacity[made] for made in (*full, partial)}, served)
    if own_first:
        table.serve(partial, [partial], most=own_first)
    later = [made for made in full if made > partial]
    for made in full:
        if made < partial:
            table.serve(made, [made, *served])
    for due in reversed(served):
        for made in sorted(later, key=lambda made: (made != due, -made)):
            table.serve(made, [due])
    table.serve(partial, served)
    return table

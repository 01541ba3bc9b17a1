"""Işık's recursion over components."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from lotwise.methods.heuristics.allocation import Allocation, Flow, Line, plan_of
from lotwise.methods.heuristics.isik_feasibility import ONE_LINE
from lotwise.methods.method import Family, Fit, Method, inexact, refuse_beyond, refused
from lotwise.model import Scenario
from lotwise.plan import audit
from lotwise.search import Outcome, Search

MOST_PERIODS = 12
MOST_IDLE_PERIODS = 2


@dataclass(frozen=True)
class Priced:
    cost: float
    flows: tuple[Flow, ...] = ()


class IsikComponents(Method):
    """Cuts the horizon into components, in which some periods' production meets some periods' demand (Işık 2014, 4.5).

    In a component one period is partial, at most two are idle and the rest run at the constant capacity. Each such
    combination is filled in greedily (4.6), so the plan need not be optimal. O(T^9) at worst.
    """

    name = "isik-components"
    title = "Işık's component heuristic"
    family = Family.HEURISTIC
    automatic = False

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, ONE_LINE):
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
        line, horizon = Line(group.items[0], group.horizon), group.horizon
        best = {(0, 0): Priced(0)}  # By the number of production periods and of demand periods that are done.
        for made, due in product(range(horizon + 1), repeat=2):
            options = [best.get((made - 1, due))]
            if due and not line.demand[due - 1]:
                options.append(best.get((made, due - 1)))
            for (first_made, first_due), before in best.items():
                if search.should_stop():
                    return Outcome()
                if first_due < due:
                    for part in _combinations(line, range(first_made, made), range(first_due, due)):
                        options.append(Priced(before.cost + part.cost, before.flows + part.flows))
            if found := [option for option in options if option]:
                best[made, due] = min(found, key=lambda option: option.cost)
        if (horizon, horizon) in best and audit(group, plan := (plan_of(line, best[horizon, horizon].flows),)).valid:
            return Outcome(plan)
        return Outcome(note="No combination of full, idle and partial periods gives a valid plan.")


def _combinations(line: Line, producing: range, served: range) -> Iterator[Priced]:
    """Decay may call for one full period more than the demand alone would. The last period is never idle."""
    fewest = math.floor(sum(line.demand[due] for due in served) / line.capacity[0] - 1e-9)
    for count in (fewest, fewest + 1):
        if count >= 0 and 0 <= len(producing) - count - 1 <= MOST_IDLE_PERIODS:
            for earlier in combinations(producing[:-1], count):
                active = (*earlier, producing[-1])
                for partial in active:
                    if found := allocate(line, [made for made in active if made != partial], partial, served):
                        yield found


def allocate(line: Line, full: Sequence[int], partial: int, served: range) -> Priced | None:
    """The cheaper of the two parts, or None if neither uses up the full periods and meets the demand.

    The second part runs where the partial period serves waiting demand while others serve its own. It then serves
    its own first, as far as its production in the first part reaches.
    """
    tables = [first := _fill(line, full, partial, served, own=0)]
    theirs = [flow for flow in first.flows if flow.made == partial]
    if any(flow.due < partial for flow in theirs):
        tables.append(_fill(line, full, partial, served, own=sum(flow.produced for flow in theirs)))
    priced = [
        Priced(table.cost(), tuple(table.flows))
        for table in tables
        if table.first_unmet() is None and all(table.unused[made] < 1e-7 for made in full)
    ]
    return min(priced, key=lambda option: option.cost, default=None)


def _fill(line: Line, full: Sequence[int], partial: int, served: range, own: float) -> Allocation:
    """Forwards up to the partial period, backwards down to it, and the partial period makes what is left."""
    table = Allocation(line, {made: line.capacity[made] for made in (*full, partial)}, served)
    if own:
        table.serve(partial, [partial], most=own)
    later = [made for made in full if made > partial]
    for made in full:
        if made < partial:
            table.serve(made, [made, *served])
    for due in reversed(served):
        for made in sorted(later, key=lambda made: (made != due, -made)):
            table.serve(made, [due])
    table.serve(partial, served)
    return table

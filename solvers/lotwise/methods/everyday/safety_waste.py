"""Tightens the relaxation where stock is held as safety stock in a lot's last periods and then expires."""

from itertools import pairwise

import numpy as np

from lotwise.methods.everyday.arrival import cheapest_arrival
from lotwise.methods.everyday.problem import GridProblem
from lotwise.methods.everyday.sources import Supply
from lotwise.model import Floats


def charge_safety_waste(problem: GridProblem, period: int, closing: Floats, after: dict[Supply, Floats]) -> None:
    """Raises the costs in `closing` of the levels above what can be used before it expires.

    The recursion would let that excess meet later demand. In truth, later orders add to the usable level alone, and
    the excess only helps to meet the safety stock until it expires. So each period in which the next order may
    arrive gives a second bound for these levels, and the higher bound holds.
    """
    usable, expires = problem.usable_level[period], problem.last_expiry[period]
    if usable >= problem.ceiling[period]:
        return
    floors = problem.floor[period:expires]
    if any(later < earlier for earlier, later in pairwise(floors)):
        return
    if any(len(sources) != 1 for sources in problem.sources[period + 1 : expires + 1]):
        return
    excess = closing[usable + 1 - problem.bottom[period] :]
    levels = np.arange(usable + 1, usable + 1 + len(excess))
    held, bounds = np.zeros(len(levels)), np.full(len(levels), np.inf)
    for last, onward in enumerate(_from_next_arrival(problem, period, after), start=period):
        held += problem.holding[last] * (levels * problem.step - problem.drawn[last])
        held[: max(problem.floor[last] - usable - 1, 0)] = np.inf
        np.minimum(bounds, held + onward, out=bounds)
    np.maximum(excess, bounds, out=excess)
    np.minimum.accumulate(closing, out=closing)


def _from_next_arrival(problem: GridProblem, period: int, after: dict[Supply, Floats]) -> list[float]:
    """For each period until the excess expires, the least cost from an arrival in it that finds the usable level.

    Until then the safety stock is taken as met, and pays its holding cost.
    """
    usable, expires = problem.usable_level[period], problem.last_expiry[period]
    helped, costs, later = problem.floor[expires - 1] - usable, [], np.zeros(0)
    for arrives in range(expires, period, -1):
        (source,) = problem.sources[arrives]
        table = after[source][usable - problem.bottom[arrives] :].copy()
        if arrives < expires:
            safety = problem.floor[arrives] * problem.step - problem.drawn[arrives]
            table[:helped] = problem.holding[arrives] * safety + later[: min(helped, len(table))]
        ordering = cheapest_arrival(source.terms.pieces, table, optional=False, may_overshoot=True)
        later = np.minimum(ordering, table) if source.terms.optional else ordering
        costs.append(float(ordering[0] if arrives < expires else later[0]))
    return costs[::-1]

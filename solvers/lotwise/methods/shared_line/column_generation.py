"""The relaxation at one node: master and subproblems in turn, until their values meet (Önal 2009, 3.5.1 and 3.5.2).

Tolls are smoothed towards the best so far (Wentges 1997). Any tolls give a valid bound, so it may end at any time.
"""

import math
from dataclasses import dataclass

from lotwise.methods.shared_line.master import LinearMaster, Mix
from lotwise.methods.shared_line.schedules import Restriction
from lotwise.methods.shared_line.subproblems import respond
from lotwise.model import Floats
from lotwise.search import Search

_SMOOTHING = 0.5
_FINE_RAISES = 7
_MOST_STALLS = 20


@dataclass(frozen=True, eq=False, slots=True)
class Relaxation:
    restriction: Restriction
    bound: float
    tolls: Floats
    """Those that gave the bound."""
    mix: Mix | None = None
    """None if the bound has reached the cutoff, after a stop, or if the solver fails."""


@dataclass(frozen=True, slots=True)
class Aim:
    tolerance: float
    """How far the mix may stay above the bound."""
    cutoff: float = math.inf
    """A bound that makes further work pointless."""
    within_limits: bool = True
    """Whether the fine rises until the mix keeps the limits."""


def relax(master: LinearMaster, restriction: Restriction, tolls: Floats, aim: Aim, search: Search) -> Relaxation:
    """Starts from `tolls`, and leaves the master's fine as it was."""
    usual_fine = master.fine
    found = _converge(master, Relaxation(restriction, -math.inf, tolls), aim, search)
    for _ in range(_FINE_RAISES):
        if not (aim.within_limits and found.mix and found.mix.overruns):
            break
        master.set_fine(10 * master.fine)
        found = _converge(master, found, aim, search)
    master.set_fine(usual_fine)
    return found


def _converge(
    master: LinearMaster, start: Relaxation, aim: Aim, search: Search, *, is_retry: bool = False
) -> Relaxation:
    restriction, tolls = start.restriction, start.tolls
    response = respond(master.line_to_price, tolls, restriction, aim.tolerance / 2)
    bound, lowest_value, stalls = max(start.bound, response.bound), math.inf, 0
    if bound >= aim.cutoff:
        return Relaxation(restriction, bound, tolls)
    master.restrict(restriction)
    master.add(response.schedules)
    while mix := master.solve(search):
        stalls, lowest_value = (0, mix.value) if mix.value < lowest_value else (stalls + 1, lowest_value)
        added = 0
        for smoothing in (_SMOOTHING, 0.0):
            if added or mix.value - bound <= aim.tolerance:
                break
            trial = smoothing * tolls + (1 - smoothing) * mix.tolls
            response = respond(
                master.line_to_price, trial, restriction, max(aim.tolerance, (mix.value - bound) / 5) / 2
            )
            if response.bound > bound:
                bound, tolls = response.bound, trial
            if bound >= aim.cutoff:
                return Relaxation(restriction, bound, tolls)
            added = master.add(response.schedules, improving=mix)
        if not added or stalls > _MOST_STALLS + len(tolls):
            return Relaxation(restriction, bound, tolls, mix)
    reached = Relaxation(restriction, bound, tolls)
    if is_retry or search.should_stop():
        return reached
    # HiGHS gives up on some degenerate quadratic programs, and on a basis that has gone bad.
    return _converge(LinearMaster(master.line, master.fine), reached, aim, search, is_retry=True)

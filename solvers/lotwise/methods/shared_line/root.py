"""The relaxation of the whole line, in two phases (Önal 2009, 3.5.1.2).

The first asks only whether the least demand fits, which under fixed demand or single prices it may not.
"""

import math

import numpy as np

from lotwise.methods.shared_line.column_generation import Aim, Relaxation, relax
from lotwise.methods.shared_line.line import Line
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.schedules import Restriction
from lotwise.methods.shared_line.subproblems import respond
from lotwise.search import Search

_SURE_OVERRUN = 1e-6
_FINE_BY_STAKE = 20.0


def stake(line: Line) -> float:
    """The size of the sums that the decisions move: setups, holding and revenue when capacity is free."""
    schedules = respond(line, np.zeros(len(line.limits)), Restriction.none(line), tolerance=math.inf).schedules
    return 1e-3 + float(np.abs(schedules.net_costs(line)).sum())


def first_fine(line: Line) -> float:
    return _FINE_BY_STAKE * stake(line) / line.shape[1]


def relax_root(master: LinearMaster, tolerance: float, search: Search) -> Relaxation:
    """An infinite bound proves that there is no plan. Afterwards the master's fine is above the tolls."""
    line = master.line
    restriction, no_tolls = Restriction.none(line), np.zeros(len(line.limits))
    if (line.demand.lowest > line.demand.highest).any():
        return Relaxation(restriction, math.inf, no_tolls)
    if line.demand.least.any():
        aim = Aim(_SURE_OVERRUN / 10, cutoff=_SURE_OVERRUN, within_limits=False)
        room = relax(LinearMaster(line.without_costs(), fine=1.0), restriction, no_tolls, aim, search)
        if room.bound >= _SURE_OVERRUN:
            return Relaxation(restriction, math.inf, no_tolls)
        if room.mix:
            master.add(room.mix.schedules[room.mix.weights > 0])
    root = relax(master, restriction, no_tolls, Aim(tolerance, line.ceiling), search)
    master.set_fine(max(master.fine, 2 * float((root.tolls * line.usual_limits).max())))
    return root

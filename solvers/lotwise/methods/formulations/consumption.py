"""Ways to make a base formulation keep to a consumption order (Wagenaar 2010, chapter 3).

All rest on Önal's theorem 4.1 (2009): in some best plan, each period draws on a single lot. Wagenaar keeps his
indicators honest by charging for them, which moves the optimum; here only constraints tie them.
"""

from collections.abc import Callable

import numpy as np

from lotwise.methods.formulations.bases import Flows
from lotwise.methods.formulations.problem import LotSizingData
from lotwise.milp import Linear, Program
from lotwise.milp.linear import ranges
from lotwise.model import Floats

Rule = Callable[[Program, LotSizingData, Flows, Floats], None]
"""The last argument is each lot's place in line."""


def ahead_of_each_rival(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> None:
    """The lot in use is compared with every other lot of its period, one constraint each."""
    used = _in_use(program, problem, flows)
    offered = _place_on_offer(program, problem, flows, place)
    lots_in = np.bincount(problem.period)
    rivals = lots_in[problem.period]
    program.make_room(3 * rivals.sum())
    pair = np.repeat(np.arange(len(rivals)), rivals)
    rival = np.argsort(problem.period)[ranges((np.cumsum(lots_in) - lots_in)[problem.period], rivals)]
    pair, rival = pair[pair != rival], rival[pair != rival]
    program.at_most("first_in_line", offered[pair] - problem.horizon * (1 - used[pair]), offered[rival])


def first_among_those_on_hand(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> None:
    """The place of the lot in use is a variable of its own, and no lot on hand has an earlier one."""
    in_use = _place_in_use(program, problem, flows, place)
    program.at_most("first_in_line", in_use[problem.period], _place_on_offer(program, problem, flows, place))


def never_back_to_an_older_lot(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> None:
    """FIFO needs no record of what is on hand. Periods without demand use no lot, and are skipped."""
    in_use = _place_in_use(program, problem, flows, place)[problem.demand > 0]
    program.at_least("first_in_line", in_use[1:], in_use[:-1])


def one_lot_on_hand(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> None:
    """Under LEFO some best plan never holds two lots together (Önal's theorem 4.2), so there is no line."""
    program.at_most("one_lot", _available(program, problem, flows).sum_by(problem.period, problem.horizon), 1.0)


def any_lot(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> None:
    """Orders that can be used up in some order can be used up under FEFO, at the same cost."""


def _in_use(program: Program, problem: LotSizingData, flows: Flows) -> Linear:
    used = program.binaries("used", problem.pair_count)
    program.at_most("needs_use", flows.drawn, problem.demand[problem.period] * used)
    program.equal("one_source", used.sum_by(problem.period, problem.horizon), (problem.demand > 0) * 1.0)
    return used


def _available(program: Program, problem: LotSizingData, flows: Flows) -> Linear:
    available = program.binaries("available", problem.pair_count)
    most = problem.demand_between(problem.period, problem.last_use[problem.lot])
    program.at_most("needs_available", flows.on_hand(), most * available)
    return available


def _place_in_use(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> Linear:
    in_use = program.variables("place_in_use", problem.horizon)
    places = place[problem.lot] * _in_use(program, problem, flows)
    program.equal("place_used", in_use, places.sum_by(problem.period, problem.horizon))
    return in_use


def _place_on_offer(program: Program, problem: LotSizingData, flows: Flows, place: Floats) -> Linear:
    """A lot's place while it is on hand, and the end of the line otherwise."""
    offered, available = program.variables("place", problem.pair_count), _available(program, problem, flows)
    program.equal("place_offered", offered, place[problem.lot] * available + problem.horizon * (1 - available))
    return offered

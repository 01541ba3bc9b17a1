"""Four formulations of the plain problem, from the smallest and weakest to one that needs no integers."""

import numpy as np

from lotwise.methods.formulations.bases import facility_location
from lotwise.methods.formulations.formulation import Formulation, OrderReader
from lotwise.methods.formulations.problem import LotSizingData
from lotwise.milp import Linear, Program
from lotwise.milp.linear import ranges
from lotwise.milp.scaling import SHARES, QuantityRange
from lotwise.model import Floats


class AggregateBigM(Formulation):
    """Orders, total stock and setups (Wagner and Whitin 1958). O(T) terms, and a weak relaxation."""

    name = "aggregate-big-m"
    title = "Aggregate big-M formulation"

    def build(self, program: Program, problem: LotSizingData) -> OrderReader:
        order, stock = program.variables("order", problem.horizon), program.variables("stock", problem.horizon)
        setup = program.binaries("setup", problem.horizon)
        program.equal("balance", stock.shifted() + order, stock + problem.demand)
        program.at_most("needs_setup", order, problem.demand_between(problem.periods, problem.last_use) * setup)
        program.minimise(problem.setup * setup + problem.unit * order + problem.holding * stock)
        return lambda values: problem.orders_for_setups(setup.at(values) > 0.5)


class FacilityLocation(Formulation):
    """Which order serves which period (Krarup and Bilde 1977). O(T²) terms, and no gap."""

    name = "facility-location"
    title = "Facility location formulation"

    def build(self, program: Program, problem: LotSizingData) -> OrderReader:
        drawn = facility_location(program, problem).drawn
        return lambda values: problem.orders_for_draws(drawn.at(values))


class ShortestPath(Formulation):
    """One unit of flow through the periods; an arc is an order that lasts until the next (Wagenaar 2010, 2.4).

    O(T²) terms, and no gap.
    """

    name = "shortest-path"
    title = "Shortest path formulation"

    def quantities(self, problem: LotSizingData) -> QuantityRange:
        return SHARES

    def build(self, program: Program, problem: LotSizingData) -> OrderReader:
        program.make_room(3 * problem.pair_count)
        first, last, horizon = problem.lot, problem.period, problem.horizon
        arc, setup = program.variables("arc", len(first)), program.binaries("setup", horizon)
        leaving, entering = arc.sum_by(first, horizon), arc.sum_by(last, horizon).shifted()
        program.equal("flow", leaving - entering, (problem.periods == 0) * 1.0)
        program.at_most("needs_setup", (arc * (problem.demand_between(first, last) > 0)).sum_by(first, horizon), setup)
        program.minimise(Linear.join([problem.setup * setup, _interval_costs(problem) * arc]))
        return lambda values: problem.orders_for_setups(setup.at(values) > 0.5)


class IntervalProgram(Formulation):
    """Covers each period by one interval (Hu, section 5.2). O(T³) terms.

    Each column's ones are consecutive, so every vertex is whole and a linear program is enough.
    """

    name = "interval-lp"
    title = "Interval linear program"

    def quantities(self, problem: LotSizingData) -> QuantityRange:
        return SHARES

    def build(self, program: Program, problem: LotSizingData) -> OrderReader:
        program.make_room((problem.life * (problem.life + 1.0) / 2).sum())
        first, last, horizon = problem.lot, problem.period, problem.horizon
        interval, length = program.variables("interval", len(first)), last - first + 1
        covering = interval[np.repeat(np.arange(len(first)), length)].sum_by(ranges(first, length), horizon)
        program.equal("covered", covering, 1.0)
        ordered = problem.demand_between(first, last) > 0
        program.minimise((problem.setup[first] * ordered + _interval_costs(problem)) * interval)
        setup = (interval * ordered).sum_by(first, horizon)
        return lambda values: problem.orders_for_setups(setup.at(values) > 0.5)


def _interval_costs(problem: LotSizingData) -> Floats:
    """For each pair: buying and holding all the demand from the lot's period to the pair's."""
    costs = problem.pair_costs() * problem.demand[problem.period]
    return np.concatenate([np.cumsum(of_lot) for of_lot in np.split(costs, np.cumsum(problem.life)[:-1])])

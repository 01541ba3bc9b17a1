"""Two ways to say which lot serves which period. A consumption rule can be added to either."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lotwise.methods.formulations.problem import LotSizingData
from lotwise.milp import Linear, Program


@dataclass(frozen=True)
class Flows:
    """Quantities for each pair of a lot and a period."""

    drawn: Linear
    on_hand: Callable[[], Linear]
    """The lot's stock before the period's deliveries. Asking for it may add variables."""


Base = Callable[[Program, LotSizingData], Flows]


def stock_by_lot(program: Program, problem: LotSizingData) -> Flows:
    """Orders under a big-M setup, with the stock of each lot: Wagenaar's first formulations (2010, section 3.1)."""
    program.make_room(5 * problem.pair_count)
    lot, period = problem.lot, problem.period
    order, setup = program.variables("order", problem.horizon), program.binaries("setup", problem.horizon)
    stock = program.variables("stock", len(lot), upper=np.where(period < problem.last_use[lot], np.inf, 0.0))
    on_hand = order[lot] * (period == lot) + stock.shifted() * (period > lot)
    drawn = on_hand - stock
    program.at_most("needs_setup", order, problem.demand_between(problem.periods, problem.last_use) * setup)
    program.at_least("stock_falls", drawn, 0.0)
    program.equal("demand", drawn.sum_by(period, problem.horizon), problem.demand)
    program.minimise(Linear.join([problem.setup * setup, problem.unit * order, problem.holding[period] * stock]))
    return Flows(drawn, lambda: on_hand)


def facility_location(program: Program, problem: LotSizingData) -> Flows:
    """A quantity for each lot and period (Krarup and Bilde 1977): Wagenaar's second formulations (section 3.2)."""
    program.make_room(3 * problem.pair_count)
    lot, period = problem.lot, problem.period
    drawn, setup = program.variables("drawn", len(lot)), program.binaries("setup", problem.horizon)
    program.at_most("needs_setup", drawn, problem.demand[period] * setup[lot])
    program.equal("demand", drawn.sum_by(period, problem.horizon), problem.demand)
    program.minimise(Linear.join([problem.setup * setup, problem.pair_costs() * drawn]))

    def on_hand() -> Linear:
        stock = program.variables("on_hand", len(lot))
        program.equal("still_to_draw", stock, drawn + stock.shifted(-1) * (period < problem.last_use[lot]))
        return stock

    return Flows(drawn, on_hand)

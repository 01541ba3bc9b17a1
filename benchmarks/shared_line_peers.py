"""The textbook models of a shared line, each on one thread of a general solver with its default settings.

Each returns its proven gap, or None if it has no plan in time.
"""

import time

import numpy as np
from trigeiro import MAX_DEMAND, Instance

from lotwise.milp import Linear, Program, Solver
from lotwise.search import Search


def big_m(instance: Instance, seconds: float) -> float | None:
    program, demand, horizon = Program(), instance.demand, instance.demand.shape[1]
    setups = program.binaries("setup", demand.size)
    lots, stock = program.variables("lot", demand.size), program.variables("stock", demand.size)
    carried = stock.shifted() * (np.arange(demand.size) % horizon > 0)
    program.equal("balance", carried + lots - stock, demand.ravel())
    room = (instance.capacity - instance.setup_time) / instance.unit_time
    largest = np.minimum(demand[:, ::-1].cumsum(axis=1)[:, ::-1], room[:, None])
    program.at_most("needs_setup", lots, largest.ravel() * setups)
    return _on_highs(instance, program, setups, lots, instance.holding_cost.repeat(horizon) * stock, seconds)


def facility_location(instance: Instance, seconds: float) -> float | None:
    program, demand, horizon = Program(), instance.demand, instance.demand.shape[1]
    setups = program.binaries("setup", demand.size)
    item, made, due = np.nonzero(np.triu(np.ones((horizon, horizon))) * demand[:, None, :])
    shares = program.variables("share", len(item), upper=1.0)
    program.at_most("needs_setup", shares, setups[item * horizon + made])
    program.equal("demand", shares.sum_by(item * horizon + due, demand.size), (demand > 0).ravel())
    amounts = shares * demand[item, due]
    lots, holding = (
        amounts.sum_by(item * horizon + made, demand.size),
        instance.holding_cost[item] * (due - made) * amounts,
    )
    return _on_highs(instance, program, setups, lots, holding, seconds)


def _on_highs(
    instance: Instance, program: Program, setups: Linear, lots: Linear, holding: Linear, seconds: float
) -> float | None:
    horizon = instance.demand.shape[1]
    load = instance.setup_time.repeat(horizon) * setups + instance.unit_time.repeat(horizon) * lots
    program.at_most("capacity", load.sum_by(np.arange(len(load)) % horizon, horizon), instance.capacity)
    program.minimise((instance.setup_cost.repeat(horizon) * setups).total() + holding.total())
    found = Solver(program, threads=1).solve(Search(deadline=time.monotonic() + seconds))
    return None if found.values is None else max(0.0, 1 - max(found.bound, 0) / found.objective)


def quadratic_on_scip(instance: Instance, seconds: float) -> float | None:
    """Önal's model (3-8) to (3-15), with his big M. A plan that earns nothing counts as none."""
    import pyscipopt

    assert instance.slope is not None
    model, horizon = pyscipopt.Model(), instance.demand.shape[1]
    model.hideOutput()
    model.setParam("limits/time", seconds)
    loads, profit = [0] * horizon, 0
    for row, slopes in enumerate(instance.slope.tolist()):
        setup_time, unit_time = float(instance.setup_time[row]), float(instance.unit_time[row])
        stock, price = 0, model.addVar(ub=MAX_DEMAND / max(slopes))
        for period, slope in enumerate(slopes):
            price = price if instance.single_price else model.addVar(ub=MAX_DEMAND / slope)
            setup, lot, left, revenue = model.addVar(vtype="B"), model.addVar(), model.addVar(), model.addVar()
            most_sold = MAX_DEMAND * (horizon - period) / (1 if instance.single_price else 2)
            model.addCons(stock + lot - left == MAX_DEMAND - slope * price)
            model.addCons(lot <= min(most_sold, (instance.capacity - setup_time) / unit_time) * setup)
            model.addCons(revenue <= MAX_DEMAND * price - slope * price * price)
            loads[period] += setup_time * setup + unit_time * lot
            profit += revenue - float(instance.setup_cost[row]) * setup - float(instance.holding_cost[row]) * left
            stock = left
    for load in loads:
        model.addCons(load <= instance.capacity)
    model.setObjective(profit, "maximize")
    model.optimize()
    earned = model.getPrimalbound()
    return model.getDualbound() / earned - 1 if model.getNSols() and earned > 1 else None

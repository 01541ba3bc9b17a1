"""The whole model of a scenario."""

import math
import os
from collections.abc import Iterable, Set

import numpy as np

from lotwise.milp.general.builder import ModelBuilder
from lotwise.milp.general.demand import add_demand
from lotwise.milp.general.extraction import extract_plan
from lotwise.milp.general.item_program import ItemProgram
from lotwise.milp.general.resources import add_resources
from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.milp.scaling import QuantityRange, rate_unit
from lotwise.model import Feature, Floats, Goal, Ints, Scenario
from lotwise.model.features import BASE_FEATURES, OLDER_STOCK
from lotwise.model.precision import NEGLIGIBLE
from lotwise.plan import Plan
from lotwise.plan.lots import OPENING
from lotwise.search import DEFAULT_GAP

MODELLED = BASE_FEATURES | OLDER_STOCK | {Feature.WAITING_DEMAND, Feature.BEST_EFFORT}
"""The features that the model has constraints and costs for."""
SOFT_UNDER_BEST_EFFORT = frozenset({"demand", "safety_stock", "max_stock"})
BYTES_A_TERM = 800  # What HiGHS comes to hold for each nonzero, with its copies for presolve, cuts and heuristics.
TERMS_AN_ORDER = 10


def most_terms() -> float:
    """The size of model that fits in a third of the memory. Where that is unknown, it is taken to be 8 GB."""
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") if hasattr(os, "sysconf") else 8e9
    return memory / 3 / BYTES_A_TERM


class GeneralModel:
    """All rules of a scenario, with cost minus revenue as the objective. More can be added to `program`.

    Under tolerances the planned demand is free within them, and under goals the limits on orders allow for each
    measure. Costs and measures may come out too high in a solution, never too low, so only minimise or cap them.

    `ceiling` says that no plan whose cost minus revenue is higher is of interest. With `soft`, even an empty one, the
    costs are left out and the rules that it names may be broken, as `slacks` then measure. Under best effort,
    `short` and `outside_limits` are free, so cap them before minimising a cost.

    Raises ProgramTooLargeError, a MemoryError, before memory runs short.
    """

    def __init__(self, scenario: Scenario, *, ceiling: float = math.inf, soft: Set[str] | None = None) -> None:
        self.scenario, self.program = scenario, Program(most_terms())
        self.program.make_room(TERMS_AN_ORDER * scenario.horizon * sum(len(item.suppliers) for item in scenario.items))
        may_break = SOFT_UNDER_BEST_EFFORT if scenario.best_effort else soft or frozenset()
        builder = ModelBuilder(scenario, self.program, may_break, priced=soft is None)
        demands = [add_demand(builder, item) for _, item in builder.each_item()]
        most_revenue = sum(demand.most_revenue for demand in demands)
        builder.most_cost = max(0.0, ceiling + most_revenue) * (1 + DEFAULT_GAP)
        self.items = [ItemProgram(builder, position, demands[position]) for position, _ in builder.each_item()]
        add_resources(builder, [item.orders for item in self.items])

        self.costs = {part: _total(terms) for part, terms in builder.costs.items()}
        self.cost = _total(self.costs.values())
        if ceiling < math.inf:
            self.cost = self._affordable(self.cost, builder.most_cost)
        self.revenue = _total(demand.revenue for demand in demands) - _total(builder.unearned)
        self.short, self.outside_limits = _total(builder.short), _total(builder.outside_limits)
        self.net_cost = self.cost - self.revenue
        self.program.minimise(self.net_cost)
        self.slacks = builder.slacks
        self.approximations, self._deferred = builder.approximations, builder.deferred
        self.least_left_out = builder.least_cost_left_out - most_revenue
        """The least cost minus revenue of a plan that the model leaves out; nearly always infinite."""

    def measure(self, goal: Goal) -> Linear:
        """The measure of one of the scenario's goals. A mismatch adds variables to the program."""
        match goal.measure:
            case "cost":
                return self.cost
            case "orders":
                return _total(item.order_count for item in self.items)
            case "waste":
                return _total(item.stock.waste for item in self.items)
            case "mismatch":
                surplus = Linear.join(item.arrivals - item.demand for item in self.items)
                under, over = (self.program.variables(side, len(surplus)) for side in ("under", "over"))
                self.program.equal("mismatch", over - under, surplus)
                return (goal.under * under + goal.over * over).total()
        return self.costs[goal.measure]

    def refine(self, values: Floats) -> bool:
        """Makes the program exact at a solution. False if it already was."""
        return sum(part.refine(values) for part in (*self.approximations, *self._deferred)) > 0

    def enforce_all_rules(self) -> None:
        """Adds the lazy constraints at once, for solving `program` without `optimise`."""
        while self._deferred:
            self._deferred.pop().enforce()

    def quantities(self) -> QuantityRange:
        sizes = [part for item in self.items for part in (item.sales.most, item.orders.most)]
        return QuantityRange.of(np.concatenate(sizes))

    def keep_cost_within(self, name: str, cost: Linear, most: Linear | float, ceiling: float) -> None:
        """A constraint on a sum of money, where `most` is never above `ceiling`. It is scaled like a quantity."""
        rate = self.price_level(ceiling)
        self.program.at_most(name, self._affordable(cost, ceiling) * (1 / rate), most * (1 / rate))

    def price_level(self, money: float) -> float:
        """The unit in which so much money is about the size of the quantities."""
        return rate_unit(money / sum(item.peak_demand for item in self.scenario.items) / self.scenario.horizon)

    def _affordable(self, cost: Linear, ceiling: float) -> Linear:
        """The cost without its prohibitive terms, whose variables are fixed at 0.

        Those are the ones of which `ceiling` pays for no whole setup or pack, or only for a negligible quantity.
        """
        program, peaks = self.program, [item.peak_demand for item in self.scenario.items]
        weights, refunds = np.bincount(cost.column, cost.weight, program.column_count), cost.weight < 0
        room = ceiling - cost.constant.sum() - cost.weight[refunds] @ program.column_bounds()[1][cost.column[refunds]]
        least = np.where(program.integers(), 0.5, NEGLIGIBLE * min(*peaks, 100 * self.quantities().smallest))
        prohibitive = weights * least > max(room, 0)
        program.fix_at_zero(np.flatnonzero(prohibitive))
        kept = ~prohibitive[cost.column]
        return Linear(cost.entry[kept], cost.column[kept], cost.weight[kept], cost.constant)

    def plan(self, values: Floats) -> Plan:
        return tuple([extract_plan(item, values) for item in self.items])

    def orders_of(self, plan: Plan) -> tuple[Floats, Ints]:
        """The values that a plan's orders give to some of the variables, and their columns: a start for a solver."""
        values, columns = [], []
        for item, item_plan in zip(self.items, plan, strict=True):
            lots, quantity, used = item.orders.lots, item.orders.quantity, item.orders.used
            ordered = item_plan.orders[lots.supplier, lots.placed]
            is_order = lots.supplier[quantity.entry] != OPENING
            values += [(ordered[quantity.entry] / quantity.weight)[is_order], ordered[used.entry] > 0]
            columns += [quantity.column[is_order], used.column]
        return np.concatenate(values), np.concatenate(columns)


def _total(parts: Iterable[Linear]) -> Linear:
    return Linear.join(parts).total()

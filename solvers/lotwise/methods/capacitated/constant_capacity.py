"""One capacity for every order, with lots used in the order of their arrival."""

import math

import numpy as np

from lotwise.methods.method import EXACT, Family, Fit, Method, refuse_beyond, refused
from lotwise.methods.single_item.conditions import CUMULATIVE, EXPIRY, refuse_fractions, refuse_unless_concave
from lotwise.methods.single_item.cumulative import CumulativeRecursion
from lotwise.methods.single_item.net_demand import net_demand, refuse_unless_opening_stock_goes_first
from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Feature, Floats, Item, Scenario, expand, features
from lotwise.model.precision import LAST_DIGIT, ROUNDING
from lotwise.model.series import entries
from lotwise.search import Outcome, Search

MOST_LEVELS = 2_000_000
_MOST_WORTHWHILE_STEPS = 3e8
_COVERED = CUMULATIVE | EXPIRY | {Feature.CAPACITY, Feature.SAFETY_STOCK}


class ConstantCapacity(Method):
    """Between two points at which a lot and a period's demand end together, at most one order is not a full one.

    So the total bought is always some period's total demand, give or take full orders, and one pass over those totals
    (`CumulativeRecursion`) finds the best plan. Costs are concave. For n possible orders, time is O(n × periods² × w),
    where w counts the full orders that fit into the demand of one shelf life. Önal (2009), 4.4; without shelf life,
    Florian and Klein (1971).
    """

    name = "constant-capacity"
    title = "Constant capacity (Önal; Florian and Klein)"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_beyond(group, _COVERED):
            return refusal
        used, item, horizon = features(group), group.items[0], group.horizon
        if (capacity := _capacity(item, horizon)) is None:
            return refused("It needs one and the same capacity for every supplier and open period.")
        if Feature.SAFETY_STOCK in used and (clash := used & {Feature.BACKLOG, Feature.SHELF_LIFE}):
            return refused(f"It cannot plan with safety stock and {min(clash)} together.")
        if Feature.SHELF_LIFE in used and not _amounts_to_fifo(item, horizon):
            return refused("It needs FIFO, or FEFO or free choice with lots that expire in the order of their arrival.")
        if refusal := refuse_unless_concave(item, horizon) or refuse_fractions(item):
            return refusal
        totals = running_total(net_demand(item, horizon).demand)
        if len(_remainders(totals, capacity)) * (totals[-1] / capacity + 1) > MOST_LEVELS:
            return refused("There are too many possible stock levels for it.")
        return refuse_unless_opening_stock_goes_first(item, horizon) or EXACT

    def worthwhile(self, group: Scenario) -> bool:
        item, horizon = group.items[0], group.horizon
        offers, totals = Offers.of(item, horizon), running_total(net_demand(item, horizon).demand)
        capacity = _capacity(item, horizon) or math.inf
        full_orders = ((totals[offers.ends] - totals[offers.arrives]) / capacity + 1).sum()
        return bool(full_orders * len(_remainders(totals, capacity)) ** 2 < _MOST_WORTHWHILE_STEPS)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        net, capacity = net_demand(item, horizon), _capacity(item, horizon)
        assert capacity
        totals = running_total(net.demand)
        full_orders = np.arange(math.ceil(totals[-1] / capacity) + 1) * capacity
        levels = np.add.outer(full_orders, _remainders(totals, capacity)).ravel()
        offers = Offers.of(item, horizon)
        return CumulativeRecursion(item, offers, net, levels, overlap=True, capacity=capacity).solve(search)


def _capacity(item: Item, horizon: int) -> float | None:
    """The one capacity, if there is one."""
    if not all(entries(supplier.capacity) for supplier in item.suppliers):
        return None
    stated = np.array([expand(supplier.capacity, horizon, math.inf) for supplier in item.suppliers])
    capacities = np.unique(stated[stated > 0])
    if len(capacities) != 1 or capacities[0] == math.inf:
        return None
    return float(np.floor(capacities[0]) if item.whole_units else capacities[0]) or None


def _remainders(totals: Floats, capacity: float) -> Floats:
    """What each total leaves over after full orders, from 0 up; those that differ only by rounding count once."""
    rounding = ROUNDING + LAST_DIGIT * totals[-1]
    remainders = np.unique(totals % capacity)
    return remainders[(np.diff(remainders, prepend=-1) > rounding) & (remainders < capacity - rounding)]


def _amounts_to_fifo(item: Item, horizon: int) -> bool:
    if item.consumption in ("any", "fefo"):
        return Offers.of(item, horizon).expire_in_turn
    return item.consumption == "fifo"

"""Wagner-Whitin with backlog where netting fails: with safety stock, or with stock already on its way.

Stock and backlog in a period depend only on how much has been ordered in all by then, and their cost is linear between
a few levels of that total. Some best plan moves only from level to level, so the recursion runs over those: O(T²). With
F(t, X) the least cost of having received X by period t, and H(t, X) the cost of its stock and backlog,

    F(t, X) = H(t, X) + min(F(t - 1, X), F(t - 1, Y) + fixed + unit × (X - Y) over Y < X and the suppliers).
"""

import numpy as np

from lotwise.methods.method import Family, Fit, Method, refused
from lotwise.methods.plain.offer_table import offers_by_arrival
from lotwise.methods.plain.reach import WITH_BACKLOG, plain_fit
from lotwise.model import Floats, Item, Scenario, expand
from lotwise.model.precision import LAST_DIGITS, STRICT_TOLERANCE
from lotwise.model.series import rounded
from lotwise.model.wording import figure
from lotwise.plan import replay_orders
from lotwise.search import Outcome, Search

LONGEST = 3000  # Periods; the table of choices grows with their square.


class OrderLevels(Method):
    name = "wagner-whitin-levels"
    title = "Wagner-Whitin with backlog and safety stock"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        fit, item = plain_fit(group, WITH_BACKLOG), group.items[0]
        if not fit.applies:
            return fit
        if item.backlog_cost is None:
            return refused("It is for items that allow backlog.")
        if group.horizon > LONGEST:
            return refused(f"It takes at most {figure(LONGEST)} periods.")
        if (np.diff(expand(item.safety_stock, group.horizon)[item.first_arrival :]) > 0).any():
            return refused("It cannot combine backlog with a safety stock that rises.")
        return fit

    def solve(self, group: Scenario, search: Search) -> Outcome:
        item, horizon = group.items[0], group.horizon
        position, offers = _Position(item, horizon), offers_by_arrival(group.items, horizon)
        levels = position.levels()
        steps = np.arange(len(levels))
        cost = np.where(levels == 0, 0.0, np.inf)
        came_from = np.tile(steps.astype(np.int32), (horizon, 1))
        bought_from = np.zeros_like(came_from)
        for period in range(horizon):
            if search.should_stop():
                return Outcome()
            before = cost
            for supplier, (fixed, unit) in enumerate(zip(offers.fixed[0, period], offers.unit[0, period], strict=True)):
                rebased = before - unit * levels
                origin = np.maximum.accumulate(steps * (rebased == np.minimum.accumulate(rebased)))
                ordered = before[origin] + fixed + unit * (levels - levels[origin])
                better = ordered < cost
                cost = np.where(better, ordered, cost)
                came_from[period, better], bought_from[period, better] = origin[better], supplier
            cost = cost + position.cost(period, levels)

        level = int(cost.argmin())
        if (least := float(cost[level])) == np.inf:
            return Outcome(infeasible=True)
        orders, ordered = np.zeros((len(item.suppliers), horizon)), np.zeros(horizon)
        for period in reversed(range(horizon)):
            ordered[period], supplier, earlier = levels[level], bought_from[period, level], came_from[period, level]
            if earlier != level:
                placed = period - item.suppliers[supplier].lead_time
                orders[supplier, placed] = round(levels[level] - levels[earlier], 9)
            level = int(earlier)
        return Outcome((replay_orders(item, orders, most_delivered=position.deliveries(ordered)),), bound=least)


class _Position:
    """Stock and backlog, given the total of the orders that have arrived."""

    def __init__(self, item: Item, horizon: int) -> None:
        self.first = min(item.first_arrival, horizon)
        self.due = np.cumsum(expand(item.demand, horizon))
        self.given = np.cumsum(item.opening_arrivals(horizon))
        self.spare = self.given - item.safety_levels(horizon)
        """The opening stock so far, less the safety stock."""
        self.holding = expand(item.holding_cost.unit, horizon)
        self.backlog = expand(item.backlog_cost.unit if item.backlog_cost else None, horizon)

    def levels(self) -> Floats:
        first, kinks = self.first, [np.zeros(1)]
        if first < len(self.due):
            early = np.minimum(self.due, self.given)[:first] - self.spare[first]
            kinks += [early, (self.due - self.spare)[first:], -self.spare[first : first + 1]]
        return np.unique(rounded(np.maximum(np.concatenate(kinks), 0)))

    def cost(self, period: int, ordered: Floats) -> Floats:
        """H(period, ordered). The periods before the first arrival are charged with that one, since they may deliver
        only what it makes up for."""
        last = len(self.due) - 1
        if period < min(self.first, last):
            return np.zeros(len(ordered))
        free, total = self.spare[period] + ordered, np.zeros(len(ordered))
        for charged in range(0 if period <= self.first else period, period + 1):
            supply = self.given[charged] + ordered * (charged == period)
            delivered = np.minimum(np.minimum(self.due[charged], supply), free)
            total += self.holding[charged] * (supply - delivered) + self.backlog[charged] * (
                self.due[charged] - delivered
            )
        least = self.due[last] if period == last else 0.0
        return np.where(free < least - STRICT_TOLERANCE - LAST_DIGITS * least, np.inf, total)

    def deliveries(self, ordered: Floats) -> Floats:
        free_from_now_on = np.minimum.accumulate((self.spare + ordered)[::-1])[::-1]
        return np.diff(np.minimum(self.due, free_from_now_on), prepend=0)

"""The incumbent, which is the best plan so far, and the best lower bound. Each improvement is reported at once."""

import math
import threading
from dataclasses import replace

import numpy as np

from lotwise.methods.shared_line.column_generation import ConvergenceCriteria, relax
from lotwise.methods.shared_line.line import SharedLine
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.schedules import ConvexCombination, SetupFixing
from lotwise.model import Flags, Floats, Scenario
from lotwise.model.precision import RELATIVE_ROUNDING
from lotwise.model.series import rounded
from lotwise.plan import Plan, audit, replay_orders
from lotwise.search import Outcome, Search, absolute_gap, within_gap

_ASSUMED_GAP = 0.01  # Stands in for the relative gap until there is a plan.


class LineIncumbent:
    """Bounds may come from any thread, but plans only from one."""

    def __init__(self, group: Scenario, line: SharedLine, search: Search) -> None:
        self._group, self._line, self._report = group, line, search.report
        self._lock = threading.Lock()
        self._tried: set[bytes] = set()
        self.search = replace(search, stop_requested=lambda: self.proven or search.stop_requested())
        """The caller's search, which here also stops once there is a proof."""
        self.plan: Plan | None = None
        self.found_feasible = False
        """Whether any setups passed to `try_setups` were feasible."""
        self.value, self.bound = math.inf, -math.inf if search.bound is None else search.bound
        if search.start:
            self.plan, self.value = search.start, audit(group, search.start).net_cost

    @property
    def proven(self) -> bool:
        if self.value < math.inf:
            return within_gap(self.value, self.bound, self.search.gap)
        return self.bound >= self._line.trivial_upper_bound

    @property
    def absolute_gap(self) -> float:
        """It is a little less than the gap that `within_gap` accepts as a proof."""
        size = abs(self.value if self.plan else self.bound)
        return 0.9 * absolute_gap(size if size < math.inf else 0.0, self.search.gap)

    @property
    def cutoff(self) -> float:
        """A node whose lower bound reaches this is pruned."""
        return self.value - self.absolute_gap if self.plan else self._line.trivial_upper_bound

    @property
    def tolerance(self) -> float:
        """The tolerance for column generation, which shrinks as the gap closes."""
        open_gap = self.value - self.bound if self.plan else _ASSUMED_GAP * abs(self.bound)
        return max(self.absolute_gap / 2, open_gap / 200)

    def combination(self) -> ConvexCombination:
        """Returns the plan's setups, lots and selling prices by period of arrival."""
        assert self.plan
        line = self._line
        lots = np.take_along_axis(np.array([item_plan.orders[0] for item_plan in self.plan]), line.order_period, axis=1)
        prices = [np.zeros(line.shape[1]) if item_plan.prices is None else item_plan.prices for item_plan in self.plan]
        return ConvexCombination((lots > 0).astype(float), lots, np.array(prices))

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            if (bound := min(bound, self.value)) <= self.bound:
                return
            self.bound = bound
        if bound < self._line.trivial_upper_bound:
            self._report(Outcome(bound=bound))

    def offer(self, combination: ConvexCombination) -> None:
        """Makes a combination with integral setups the incumbent, if the audit finds it valid and cheaper."""
        line, demand = self._line, self._line.demand
        prices = np.clip(combination.prices, demand.lowest, demand.highest)
        sales = rounded(demand.sales(prices), 10)
        orders = line.by_order_period(rounded(combination.lots * (combination.setups > 0.5), 10))
        plan = tuple(
            replay_orders(item, orders[[row]], *((sales[row], prices[row]) if item.market else ()))
            for row, item in enumerate(self._group.items)
        )
        report = audit(self._group, plan)
        if report.valid and report.net_cost < self.value - RELATIVE_ROUNDING * abs(report.net_cost):
            self.plan, self.value = plan, report.net_cost
            self._report(Outcome(plan))

    def try_setups(self, master: LinearMaster, setups: Flags, duals: Floats, *, precisely: bool = False) -> float:
        """Offers the best plan with these setups. Returns the master's value, or infinity if pruned or infeasible."""
        if (key := np.packbits(setups).tobytes()) in self._tried and not precisely:
            return math.inf
        self._tried.add(key)
        tolerance = self.absolute_gap if precisely else self.tolerance
        criteria = ConvergenceCriteria(
            tolerance / 4, self.value if self.found_feasible else self._line.trivial_upper_bound
        )
        found = relax(master, SetupFixing(setups, setups), duals, criteria, self.search)
        if not found.solution or found.solution.violates_limits:
            return math.inf
        self.found_feasible = True
        self.offer(found.solution.combination())
        return found.solution.value

    def outcome(self, nodes: int) -> Outcome:
        if self.proven and not self.plan:
            return Outcome(infeasible=True)
        bound = min(self.bound, self.value) if math.isfinite(self.bound) else None
        return Outcome(self.plan, bound, statistics={"nodes": nodes})

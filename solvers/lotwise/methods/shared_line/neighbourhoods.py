"""Fix-and-optimise: some items are planned again over a window of periods, with all other lots fixed."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.line import SharedLine
from lotwise.methods.shared_line.linear_demand import LinearDemand
from lotwise.methods.shared_line.schedules import ConvexCombination
from lotwise.model import Flags, Ints
from lotwise.model.precision import SOLVER_TOLERANCE

_PERIODS = (6, 16)
_ITEMS = (6, 14)


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    items: Ints
    window: Flags
    """Whether each period of arrival is planned again."""

    @classmethod
    def at_random(cls, line: SharedLine, random: np.random.Generator) -> "Neighbourhood":
        """A window drawn past either end is moved inside, so that the ends are chosen often enough."""
        count, horizon = line.shape
        length = int(random.integers(*_PERIODS))
        first = int(np.clip(random.integers(-length // 2, max(1, horizon - length // 2)), 0, max(0, horizon - length)))
        periods = np.arange(horizon)
        return cls(
            random.permutation(count)[: random.integers(*_ITEMS)], (periods >= first) & (periods < first + length)
        )

    def part_of(self, line: SharedLine, plan: ConvexCombination) -> SharedLine:
        """Returns a small line with the demand and the capacity that the plan's fixed lots leave over."""
        items, free = self.items, np.zeros(line.shape, dtype=bool)
        free[items] = self.window
        held = line.setup_time * (plan.setups * ~free)[..., None] + line.unit_time * (plan.lots * ~free)[..., None]
        supply = np.cumsum(plan.lots * ~free, axis=1) + line.opening_stock[:, None]
        short = (np.cumsum(line.demand.sales(plan.prices), axis=1) - supply)[items]
        demand = np.diff(np.maximum.accumulate(np.maximum(short, 0), axis=1), axis=1, prepend=0)
        last = np.flatnonzero(self.window)[-1]
        demand[:, last] = demand[:, last:].sum(axis=1)
        return SharedLine(
            setup_cost=line.setup_cost[items],
            unit_cost=line.unit_cost[items],
            holding_credit=line.holding_credit[items],
            unavoidable_cost=0.0,
            possible=line.possible[items] & self.window,
            demand=LinearDemand.fixed(demand * self.window * (demand > SOLVER_TOLERANCE)),
            opening_stock=np.zeros(len(items)),
            lead_time=line.lead_time[items],
            setup_time=line.setup_time[items],
            unit_time=line.unit_time[items],
            capacity=np.maximum(line.capacity - line.by_order_period(held).sum(axis=0), 0) + SOLVER_TOLERANCE,
        )

    def merge(self, plan: ConvexCombination, setups: Flags) -> Flags:
        """Returns the plan's setups, with those inside the neighbourhood replaced by `setups`."""
        merged = plan.setups > 0.5
        merged[self.items] = np.where(self.window, setups, merged[self.items])
        return merged

"""Fix and optimise: some items over some periods as a small line of their own, with all other lots held."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.demand_lines import DemandLines
from lotwise.methods.shared_line.line import Line
from lotwise.methods.shared_line.schedules import Blend
from lotwise.model import Flags, Ints

_PERIODS = (6, 16)
_ITEMS = (6, 14)


@dataclass(frozen=True, eq=False)
class Neighbourhood:
    items: Ints
    window: Flags
    """By period of arrival."""

    @classmethod
    def at_random(cls, line: Line, draw: np.random.Generator) -> "Neighbourhood":
        """Windows may hang over either end, so that the ends get their turn."""
        count, horizon = line.shape
        length = int(draw.integers(*_PERIODS))
        first = int(np.clip(draw.integers(-length // 2, max(1, horizon - length // 2)), 0, max(0, horizon - length)))
        periods = np.arange(horizon)
        return cls(draw.permutation(count)[: draw.integers(*_ITEMS)], (periods >= first) & (periods < first + length))

    def part_of(self, line: Line, plan: Blend) -> Line:
        """Its demand is what the plan's lots in the window have to cover, and its capacity is what the rest leave."""
        items, free = self.items, np.zeros(line.shape, dtype=bool)
        free[items] = self.window
        held = line.setup_time * (plan.setups * ~free)[..., None] + line.unit_time * (plan.lots * ~free)[..., None]
        supply = np.cumsum(plan.lots * ~free, axis=1) + line.opening_stock[:, None]
        short = (np.cumsum(line.demand.sales(plan.prices), axis=1) - supply)[items]
        demand = np.diff(np.maximum.accumulate(np.maximum(short, 0), axis=1), axis=1, prepend=0)
        last = np.flatnonzero(self.window)[-1]
        demand[:, last] = demand[:, last:].sum(axis=1)
        return Line(
            setup_cost=line.setup_cost[items],
            unit_cost=line.unit_cost[items],
            refund=line.refund[items],
            unavoidable_cost=0.0,
            possible=line.possible[items] & self.window,
            demand=DemandLines.fixed(demand * self.window * (demand > 1e-7)),
            opening_stock=np.zeros(len(items)),
            lead_time=line.lead_time[items],
            setup_time=line.setup_time[items],
            unit_time=line.unit_time[items],
            capacity=np.maximum(line.capacity - line.by_placing(held).sum(axis=0), 0) + 1e-7,
        )

    def merge(self, plan: Blend, setups: Flags) -> Flags:
        """The plan's setups, with those of the part in their place."""
        merged = plan.setups > 0.5
        merged[self.items] = np.where(self.window, setups, merged[self.items])
        return merged

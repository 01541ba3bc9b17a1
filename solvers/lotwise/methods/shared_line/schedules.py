"""Production schedules of single items, which are the columns of the master problem."""

from dataclasses import dataclass, fields

import numpy as np

from lotwise.methods.shared_line.line import SharedLine
from lotwise.model import Flags, Floats, Ints
from lotwise.model.precision import RELATIVE_ROUNDING, is_fractional


@dataclass(frozen=True, eq=False, slots=True)
class Schedules:
    """Each row is a schedule that meets its own item's constraints, but ignores the line's limits."""

    item: Ints
    setups: Flags
    lots: Floats
    prices: Floats
    stock_sold: Floats
    """The quantity that is sold from the opening stock."""

    @classmethod
    def none(cls, horizon: int) -> "Schedules":
        table = np.zeros((0, horizon))
        return cls(np.zeros(0, dtype=np.int64), table > 0, table, table, np.zeros(0))

    def __len__(self) -> int:
        return len(self.item)

    def __getitem__(self, rows: Ints | Flags) -> "Schedules":
        return Schedules(self.item[rows], self.setups[rows], self.lots[rows], self.prices[rows], self.stock_sold[rows])

    def __add__(self, other: "Schedules") -> "Schedules":
        return Schedules(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))

    def net_costs(self, line: SharedLine) -> Floats:
        demand = line.demand.of(self.item)
        paid = line.setup_cost[self.item] * self.setups + line.unit_cost[self.item] * self.lots
        earned = line.holding_credit[self.item] * demand.sales(self.prices) + demand.revenue(self.prices)
        return (paid - earned).sum(axis=1)

    def loads(self, line: SharedLine) -> Floats:
        """Returns each schedule's coefficients in the linking constraints, in the order of `line.limits`."""
        time = line.setup_time[self.item] * self.setups[..., None] + line.unit_time[self.item] * self.lots[..., None]
        if line.lead_time.any():
            time[np.arange(len(self))[:, None], line.order_period[self.item]] = time.copy()
        stock = self.stock_sold[:, None] * (self.item[:, None] == line.stocked)
        return np.concatenate([time.reshape(len(self), line.capacity.size), stock], axis=1)


@dataclass(frozen=True, eq=False, slots=True)
class ConvexCombination:
    """A weighted mean of schedules for each item. It is a plan if no setup is fractional."""

    setups: Floats
    lots: Floats
    prices: Floats

    @classmethod
    def of(cls, schedules: Schedules, weights: Floats) -> "ConvexCombination":
        used = np.flatnonzero(weights > RELATIVE_ROUNDING)
        shares = (schedules.item[used] == np.unique(schedules.item)[:, None]) * weights[used]
        shares /= shares.sum(axis=1, keepdims=True)
        return cls(shares @ schedules.setups[used], shares @ schedules.lots[used], shares @ schedules.prices[used])

    def fractional(self) -> Flags:
        return is_fractional(self.setups)


@dataclass(frozen=True, eq=False, slots=True)
class SetupFixing:
    """The setups that are fixed by branching: to 1 where `required`, and to 0 where not `allowed`."""

    required: Flags
    allowed: Flags

    @classmethod
    def none(cls, line: SharedLine) -> "SetupFixing":
        return cls(np.zeros_like(line.possible), line.possible)

    @property
    def free(self) -> Flags:
        return self.allowed & ~self.required

    def branch(self, item: int, period: int, setup: bool) -> "SetupFixing":
        required, allowed = self.required.copy(), self.allowed.copy()
        required[item, period] = allowed[item, period] = setup
        return SetupFixing(required, allowed)

    def admits(self, schedules: Schedules) -> Flags:
        broken = np.where(schedules.setups, ~self.allowed[schedules.item], self.required[schedules.item])
        return np.asarray(~broken.any(axis=1))

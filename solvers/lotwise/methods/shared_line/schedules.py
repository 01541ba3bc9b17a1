"""Plans for single items, many at once: the columns of the master problem."""

from dataclasses import dataclass, fields

import numpy as np

from lotwise.methods.shared_line.line import Line
from lotwise.model import Flags, Floats, Ints


@dataclass(frozen=True, eq=False, slots=True)
class Schedules:
    """A row a schedule. Each keeps its item's own rules, and knows nothing of capacity."""

    item: Ints
    setups: Flags
    lots: Floats
    prices: Floats
    drawn: Floats
    """How much opening stock it sells."""

    @classmethod
    def none(cls, horizon: int) -> "Schedules":
        table = np.zeros((0, horizon))
        return cls(np.zeros(0, dtype=np.int64), table > 0, table, table, np.zeros(0))

    def __len__(self) -> int:
        return len(self.item)

    def __getitem__(self, rows: Ints | Flags) -> "Schedules":
        return Schedules(self.item[rows], self.setups[rows], self.lots[rows], self.prices[rows], self.drawn[rows])

    def __add__(self, other: "Schedules") -> "Schedules":
        return Schedules(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))

    def net_costs(self, line: Line) -> Floats:
        demand = line.demand.of(self.item)
        paid = line.setup_cost[self.item] * self.setups + line.unit_cost[self.item] * self.lots
        earned = line.refund[self.item] * demand.sales(self.prices) + demand.revenue(self.prices)
        costs: Floats = (paid - earned).sum(axis=1)
        return costs

    def loads(self, line: Line) -> Floats:
        """What each takes of the line's limits."""
        time = line.setup_time[self.item] * self.setups[..., None] + line.unit_time[self.item] * self.lots[..., None]
        if line.lead_time.any():
            time[np.arange(len(self))[:, None], line.placed[self.item]] = time.copy()
        stock = self.drawn[:, None] * (self.item[:, None] == line.stocked)
        return np.concatenate([time.reshape(len(self), line.capacity.size), stock], axis=1)


@dataclass(frozen=True, eq=False, slots=True)
class Blend:
    """A weighted mean of schedules for each item. With whole setups it is a plan."""

    setups: Floats
    lots: Floats
    prices: Floats

    @classmethod
    def of(cls, schedules: Schedules, weights: Floats) -> "Blend":
        used = np.flatnonzero(weights > 1e-11)
        shares = (schedules.item[used] == np.unique(schedules.item)[:, None]) * weights[used]
        shares /= shares.sum(axis=1, keepdims=True)
        return cls(shares @ schedules.setups[used], shares @ schedules.lots[used], shares @ schedules.prices[used])

    def undecided(self) -> Flags:
        return np.abs(self.setups - 0.5) < 0.5 - 1e-7


@dataclass(frozen=True, eq=False, slots=True)
class Restriction:
    """The setups that a branch or a neighbourhood has decided."""

    required: Flags
    allowed: Flags

    @classmethod
    def none(cls, line: Line) -> "Restriction":
        return cls(np.zeros_like(line.possible), line.possible)

    @property
    def free(self) -> Flags:
        return self.allowed & ~self.required

    def deciding(self, item: int, period: int, setup: bool) -> "Restriction":
        required, allowed = self.required.copy(), self.allowed.copy()
        required[item, period] = allowed[item, period] = setup
        return Restriction(required, allowed)

    def admits(self, schedules: Schedules) -> Flags:
        broken = np.where(schedules.setups, ~self.allowed[schedules.item], self.required[schedules.item])
        return np.asarray(~broken.any(axis=1))

"""The line as the beam sees it: by period of placing, with time measured in shares of a usual period's capacity."""

from dataclasses import dataclass

import numpy as np

from lotwise.methods.shared_line.line import Line
from lotwise.model import Floats

NEVER = 1e30
"""The cost of what is not possible. Unlike infinity, it can be multiplied by 0."""

# How the remaining tolls may turn out wrong: where (periods skipped, periods affected), and by how much.
_STRETCHES = ((0, 1), (1, 1), (0, 2), (0, 4), (0, 10**6))
_SURPRISES = (-1.0, 1.0, 3.0)
_SOFTNESS = 0.1


@dataclass(frozen=True, kw_only=True)
class Temper:
    """What differs from one pass of the beam to the next."""

    width: int
    doubt: float = 1.0
    """How far the tolls are expected to be wrong."""

    @property
    def candidates(self) -> int:
        """How many choices get a close look in each period."""
        return 3 * self.width


@dataclass(frozen=True, eq=False)
class View:
    setup_cost: Floats
    unit_cost: Floats
    setup_time: Floats
    unit_time: Floats
    capacity: Floats
    tolls: Floats
    importance: Floats
    """Of each resource, adding up to 1."""
    surprise: float
    """The toll that a whole period's capacity may be off by."""
    temper: Temper

    @classmethod
    def of(cls, line: Line, tolls: Floats, temper: Temper) -> "View":
        usual = np.maximum(line.capacity.mean(axis=0), 1e-9)
        tolls = tolls[: line.capacity.size].reshape(line.capacity.shape) * usual
        setup_time = line.setup_time / usual
        setup_price = (line.setup_cost + setup_time @ np.median(tolls, axis=0)).mean()
        importance = tolls.mean(axis=0) + 0.1 * tolls.mean() + 1e-9
        return cls(
            setup_cost=line.by_placing(np.where(line.possible, line.setup_cost, NEVER)),
            unit_cost=line.by_placing(line.unit_cost),
            setup_time=line.by_placing(setup_time),
            unit_time=line.by_placing(line.unit_time / usual),
            capacity=line.capacity / usual,
            tolls=tolls,
            importance=importance / importance.sum(),
            surprise=temper.doubt * max(setup_price, 0.01 * tolls.mean(), 1e-6),
            temper=temper,
        )

    @property
    def worst_gain(self) -> float:
        """Where gains are cut off, so that sums of them keep their precision."""
        return -1e4 * (self.surprise + float(self.tolls.max()))

    @property
    def tolled_unit_cost(self) -> Floats:
        cost: Floats = self.unit_cost + (self.unit_time * self.tolls).sum(axis=2)
        return cost

    def toll_changes(self, remaining: int) -> Floats:
        """By period, resource and variant. The first variant changes nothing."""
        shapes = [np.zeros(remaining)]
        for skipped, length in _STRETCHES:
            stretch = np.zeros(remaining)
            stretch[::-1][skipped : skipped + length] = self.surprise / min(length, 4) ** 0.5
            shapes += [size * stretch for size in _SURPRISES]
        changes = np.array(shapes).T[:, None, :] * self.importance[:, None]
        return np.maximum(changes, -self.tolls[:remaining, :, None])

    def capacity_credit(self, changes: Floats) -> Floats:
        """What each variant's changed tolls give back for the capacity."""
        credit: Floats = (changes * self.capacity[: len(changes), :, None]).sum(axis=(0, 1))
        return credit

    def expected(self, bounds: Floats) -> Floats:
        """One estimate from each row of bounds, a column a variant: a soft maximum."""
        softness, top = _SOFTNESS * self.surprise, bounds.max(axis=1)
        estimate: Floats = top + softness * np.log(
            np.exp(np.maximum((bounds - top[:, None]) / softness, -30)).sum(axis=1)
        )
        return estimate

"""From a chart's units to its pixels and back, and where its ticks go."""

import math
from dataclasses import dataclass
from typing import TypeVar

from lotwise.model import Floats
from lotwise.model.precision import ROUNDING

Value = TypeVar("Value", float, Floats)


@dataclass(frozen=True)
class Scale:
    """Maps values to pixels: `low` is at pixel `start`, and `high` at pixel `end`."""

    low: float
    high: float
    start: float
    end: float

    @property
    def pixels_a_unit(self) -> float:
        return abs(self.end - self.start) / (self.high - self.low)

    def __call__(self, value: Value) -> Value:
        return self.start + (value - self.low) * ((self.end - self.start) / (self.high - self.low))

    def value_at(self, pixel: float) -> float:
        return self.low + (pixel - self.start) * (self.high - self.low) / (self.end - self.start)

    def ticks(self, pixels_apart: float) -> list[float]:
        step = round_step(pixels_apart / self.pixels_a_unit)
        return [count * step for count in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]


def round_step(least: float) -> float:
    """Returns the smallest of 1, 2, 5, 10, 20, ... (or their tenths) that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - ROUNDING))

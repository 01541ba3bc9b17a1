"""Demand that depends on the price."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from lotwise.model.errors import InputError
from lotwise.model.kinds import LOWER_LIMITS, SERIES, SWITCH, UPPER_LIMITS
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.record import ListOf, Nested, Record
from lotwise.model.series import Floats, Limits, Series, expand


@dataclass(frozen=True, kw_only=True)
class Segment(Record):
    price: Annotated[Series, SERIES]
    quantity: Annotated[Series, SERIES]


@dataclass(frozen=True, kw_only=True)
class Market(Record):
    """Either a line, `demand = max_demand - slope * price` with no price that takes it below 0, or `segments`."""

    max_demand: Annotated[Series | None, SERIES] = None
    slope: Annotated[Series | None, SERIES] = None
    min_price: Annotated[Limits | None, LOWER_LIMITS] = None
    max_price: Annotated[Limits | None, UPPER_LIMITS] = None
    single_price: Annotated[bool, SWITCH] = False
    segments: Annotated[tuple[Segment, ...], ListOf(Nested(Segment))] = ()

    def choke_prices(self, horizon: int) -> Floats:
        """For each period, the price at which demand on the line falls to 0. Infinite without a slope."""
        slope = expand(self.slope, horizon)
        return np.divide(expand(self.max_demand, horizon), slope, out=np.full(horizon, np.inf), where=slope > 0)

    def price_range(self, horizon: int) -> tuple[Floats, Floats]:
        """The lowest and the highest price of each period."""
        highest = np.minimum(expand(self.max_price, horizon, np.inf), self.choke_prices(horizon))
        return expand(self.min_price, horizon), highest

    def check(self) -> None:
        if self.segments:
            for name, _, _ in self.stated_fields():
                if name != "segments":
                    raise InputError('does not go with "segments"; keep one of them.', name)
            return
        for name in ("max_demand", "slope"):
            if getattr(self, name) is None:
                raise InputError('is missing. A market has "max_demand" and "slope", or "segments".', name)
        if len(self.series_lengths) <= 1:  # Otherwise the scenario reports the wrong length.
            self._check_price_range(max(self.series_lengths, default=1))

    def _check_price_range(self, horizon: int) -> None:
        highest = expand(self.max_price, horizon, np.inf)
        slope = expand(self.slope, horizon)
        flat = (slope == 0) | (slope * LARGEST_NUMBER < expand(self.max_demand, horizon))
        unbounded = flat & (highest > LARGEST_NUMBER)
        if self.single_price and not unbounded.all():
            unbounded[:] = False
        for wrong, field, problem in (
            (expand(self.min_price, horizon) > highest, "min_price", 'is above "max_price".'),
            (unbounded, "slope", 'is 0 or nearly, so the price could rise without end. Give a slope or a "max_price".'),
        ):
            if wrong.any():
                raise InputError(problem, field, period=int(wrong.argmax()) if self.series_lengths else None)

"""Newest first (LIFO, or LEFO, which is then the same), for lots that expire in their order of arrival.

The lots form a stack. Call a unit *live* if it will be sold, and *doomed* if not. Whatever lies under a doomed unit is
doomed too, so waste comes only from a lot that arrives when no live stock is left. Such a lot begins a *run*. That ends
when live stock runs out again, and no later than the lot's expiry. The level counts live stock alone, and a run's first
lot pays for its waste on arrival.

At the end of a run only doomed stock is left. So the safety stock is all doomed: it is a *cover* that has to be renewed
before it expires.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from lotwise.methods.everyday.sources import Supply, Terms
from lotwise.methods.level_search.covers import Covers
from lotwise.methods.level_search.envelope import lower_envelope
from lotwise.methods.level_search.problem import LevelProblem
from lotwise.methods.level_search.ranges import EXPIRY, HIGH, LOW, NOTE, Ranges, convolve
from lotwise.methods.level_search.stock_rule import Extension, StockRule
from lotwise.model import Floats

_NO_RUN = -1
_BEGINS = -2  # A run that begins in this period has this less its expiry, until the period ends.


def is_a_stack(problem: LevelProblem) -> bool:
    by_period = ((lot.arrived, lot.expires) for lot in problem.lots)
    in_turn = all(earlier[1] <= later[1] for earlier, later in pairwise(sorted(by_period)))
    return in_turn and problem.item.consumption in ("lifo", "lefo")


def _expiry(labels: Ranges) -> Floats:
    return np.where(labels[EXPIRY] <= _NO_RUN, _BEGINS - labels[EXPIRY], labels[EXPIRY])


class StackRule(StockRule):
    """EXPIRY is the period by which the run must end, and NOTE the number of its cover.

    Several lots may share the cover, here in whole `slices`. Any plan can be brought into that form by rounding the
    running sum of its waste down to slices, which leaves less than a slice of doomed stock in the level. So the
    relaxation lets a run end with that much left, and takes off its bound what holding it could cost.
    """

    def __init__(self, problem: LevelProblem, *, relaxed: bool, slices: int = 1) -> None:
        self.covered_from = problem.item.first_arrival
        safety = problem.safety[self.covered_from :]
        cover = float((safety.min() if relaxed else safety.max()) if len(safety) else 0)
        self._slices = int(max(1, min(slices, cover)))
        self._slice = (math.floor if relaxed else math.ceil)(cover / self._slices)
        self.cover, self._slack = float(self._slice * self._slices), self._slice * relaxed
        super().__init__(problem, relaxed=relaxed)
        self.is_sliced = bool(problem.safety.any())
        self.forms = (False, True) if self.is_sliced else (True,)
        self.has_independent_runs = bool(cover and problem.backlog is None and np.ptp(safety) == 0)
        prices = [float(problem.waste_price(lot.arrives, lot.expires)) for lot in problem.lots] if cover else []
        self.overcharge = self._slack * float(problem.holding.sum() + np.diff(prices).clip(min=0).sum())
        self._covers = Covers(problem, self.cover, self._slices, self.covered_from)
        self._with_waste: dict[tuple[Terms, float, int], tuple[float, Ranges]] = {}

    def _stock_limits(self) -> tuple[Floats, Floats]:
        periods = np.arange(self.problem.horizon)
        return np.zeros(len(periods)), self.problem.room - self.cover * (periods >= self.covered_from) + self._slack

    def least_waste_prices(self) -> Floats:
        return self.problem.least_waste_prices() * (self.cover == 0)

    def viable(self, labels: Ranges, source: Supply) -> Ranges:
        """A run has to end by its expiry, and before that of the cover."""
        if any(other.expires > source.expires for other in self.problem.sources[source.arrives]):
            return labels
        last = _expiry(labels)
        if self.cover:
            last = np.minimum(last, self._covers.first_expiry(labels[NOTE]) - 1)
        highest = self.problem.demanded.take(last.astype(np.int64), mode="clip") + self._slack
        return labels.within(-np.inf, np.where(last < 0, np.inf, highest))

    def still_owed(self, labels: Ranges) -> Floats:
        return self._covers.still_owed(labels[NOTE])

    def open(self, labels: Ranges, period: int) -> Ranges:
        used_up = self.problem.demanded_before(period) + self._slack
        ended = lower_envelope(labels.within(-np.inf, used_up).with_field(EXPIRY, _NO_RUN))
        return Ranges.join((ended, labels.within(used_up + 1, np.inf)))

    def _receive_lot(self, labels: Ranges, source: Supply, most: float) -> Iterator[Extension]:
        begins = labels[EXPIRY] <= _NO_RUN
        yield labels.where(~begins), self.book.offers(source.terms, most)
        if begins.any():
            labels = labels.where(begins)
            labels.table[EXPIRY] = np.minimum(labels[EXPIRY], _BEGINS - source.expires)
            yield labels, self._live_parts(source, most, 0)
            for slices in range(1, self._slices + 1 if self.cover else 0):
                renewed = labels.with_field(NOTE, self._covers.renewed(labels[NOTE], slices, source.expires))
                yield lower_envelope(renewed), self._live_parts(source, most, slices)

    def _live_parts(self, source: Supply, most: float, slices: int) -> Ranges:
        """The offers for a run's first lot that renews so many slices, each less its waste."""
        price = float(self.problem.waste_price(source.arrives, source.expires))
        key = source.terms, float(f"{price:.12e}"), slices  # The price is a difference of running sums.
        reach, known = self._with_waste.get(key) or (-1.0, None)
        if known is None or reach < most:
            reach = 1.25 * most // 1
            offers = self.book.offers(source.terms, reach + self.cover + source.terms.overshoot)
            least = slices * self._slice
            waste = Ranges.waste(least, max(offers[HIGH].max(initial=0), least), price, price * least)
            known = lower_envelope(convolve(offers, waste).within(-self._slack, reach))
            self._with_waste[key] = reach, known
        return known.within(-self._slack, most)

    def close(self, labels: Ranges, period: int) -> Ranges:
        labels = labels.with_field(EXPIRY, _expiry(labels))
        highest = np.where(labels[EXPIRY] > period, np.inf, self.problem.demanded[period] + self._slack)
        if self.cover:
            highest[self._covers.first_expiry(labels[NOTE]) <= period] = -1
        return super().close(labels.within(labels[LOW], highest), period)

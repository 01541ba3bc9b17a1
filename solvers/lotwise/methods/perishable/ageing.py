"""What it takes to serve each period from one lot, when stock decays and costs depend on age and delay."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import CostCurve, Floats, Item, expand

_ALL_GONE = 1e-100


@dataclass(frozen=True, eq=False)
class AgeingLot:
    arrives: int
    served: slice
    """Which of the periods with demand it could serve."""
    need: Floats
    """How much must be bought for each of those."""
    carrying: Floats
    """The costs a unit of keeping that much, and of what decays on the way."""
    lateness: Floats
    decay: Floats
    """By age, as is `surviving`."""
    surviving: Floats


class Ageing:
    def __init__(self, item: Item, horizon: int) -> None:
        self.item, self.offers = item, Offers.of(item, horizon)
        self.periods = np.flatnonzero(expand(item.demand, horizon))
        self.demand = expand(item.demand, horizon)[self.periods]
        self.by_age = [CostCurve(curve, horizon) for curve in item.holding_by_age or (None,)]
        # A row for each delay from 0, for the whole of each period's demand. The last row repeats.
        charges = [CostCurve(curve, horizon).cost(self.periods, self.demand) for curve in item.backlog_by_delay]
        self.by_delay = np.array([np.zeros(len(self.periods)), *charges])
        self._longest_delay = item.longest_delay(horizon)
        self._decay = np.array([expand(rate, horizon) for rate in item.decay_by_age or (0.0,)])
        self._rate_by_age = np.array([curve.slopes[0] * curve.curve.is_linear for curve in self.by_age])
        self._holding, self._disposal = expand(item.holding_cost.unit, horizon), expand(item.disposal_cost, horizon)
        self._waited = running_total(expand(item.backlog_cost.unit if item.backlog_cost else None, horizon))
        self._lots: dict[int, AgeingLot] = {}

    @cached_property
    def lots(self) -> list[AgeingLot]:
        return [self.lot(offer) for offer in range(len(self.offers.arrives))]

    def lot(self, offer: int) -> AgeingLot:
        """Worked out when first asked for, so that a search can be stopped between lots."""
        if offer not in self._lots:
            self._lots[offer] = self._follow(int(self.offers.arrives[offer]), int(self.offers.ends[offer]))
        return self._lots[offer]

    def curve_at(self, age: int) -> CostCurve:
        return self.by_age[min(age, len(self.by_age) - 1)]

    def _follow(self, arrives: int, end: int) -> AgeingLot:
        ages, life = np.arange(end - arrives), slice(arrives, end)
        decay = self._decay[np.minimum(ages, len(self._decay) - 1), arrives]
        surviving = np.concatenate(([1.0], np.cumprod(1 - decay[:-1])))
        rate = self._rate_by_age[np.minimum(ages, len(self.by_age) - 1), arrives]
        carried = running_total(surviving * (rate + self._holding[life] + decay * self._disposal[life]))
        usable = int(np.count_nonzero(surviving > _ALL_GONE))

        served = slice(*self.periods.searchsorted([arrives - self._longest_delay, arrives + usable]).tolist())
        periods, demand = self.periods[served], self.demand[served]
        age, delay = np.maximum(periods - arrives, 0), np.maximum(arrives - periods, 0)
        need = demand / surviving[age]
        lateness = self.by_delay[np.minimum(delay, len(self.by_delay) - 1), np.arange(served.start, served.stop)]
        lateness += demand * (self._waited[arrives] - self._waited[arrives - delay])
        return AgeingLot(arrives, served, need, need * carried[age], lateness, decay[:usable], surviving[:usable])

"""The cost of serving each period from each lot, when stock decays and costs depend on age and delay."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotwise.methods.single_item.offers import Offers, running_total
from lotwise.model import Floats, Item, expand
from lotwise.model.cost_curve import CostCurve

_LEAST_SURVIVING = 1e-100  # Demand is divided by the share that survives, which must not overflow.


@dataclass(frozen=True, eq=False)
class AgeingLot:
    arrives: int
    served: slice
    """The periods that the lot could serve, as positions in `AgeingCosts.periods`."""
    purchase: Floats
    """For each of those periods, the quantity to buy so that its demand survives."""
    holding: Floats
    """The linear holding and disposal costs of that quantity."""
    backlog: Floats
    decay: Floats
    surviving: Floats
    """By age, the share of the lot that is left. `decay` is the share of that which is lost at this age."""


class AgeingCosts:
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
        self._cum_backlog = running_total(expand(item.backlog_cost.unit if item.backlog_cost else None, horizon))
        self._lots: dict[int, AgeingLot] = {}

    @cached_property
    def lots(self) -> list[AgeingLot]:
        return [self.lot(offer) for offer in range(len(self.offers.arrives))]

    def lot(self, offer: int) -> AgeingLot:
        """The costs of one offer, computed on first use so that a search can be stopped between lots."""
        if offer not in self._lots:
            self._lots[offer] = self._lot_costs(int(self.offers.arrives[offer]), int(self.offers.ends[offer]))
        return self._lots[offer]

    def curve_at(self, age: int) -> CostCurve:
        return self.by_age[min(age, len(self.by_age) - 1)]

    def _lot_costs(self, arrives: int, end: int) -> AgeingLot:
        ages, life = np.arange(end - arrives), slice(arrives, end)
        decay = self._decay[np.minimum(ages, len(self._decay) - 1), arrives]
        surviving = np.concatenate(([1.0], np.cumprod(1 - decay[:-1])))
        rate = self._rate_by_age[np.minimum(ages, len(self.by_age) - 1), arrives]
        carried = running_total(surviving * (rate + self._holding[life] + decay * self._disposal[life]))
        usable = int(np.count_nonzero(surviving > _LEAST_SURVIVING))

        served = slice(*self.periods.searchsorted([arrives - self._longest_delay, arrives + usable]).tolist())
        periods, demand = self.periods[served], self.demand[served]
        age, delay = np.maximum(periods - arrives, 0), np.maximum(arrives - periods, 0)
        purchase = demand / surviving[age]
        backlog = self.by_delay[np.minimum(delay, len(self.by_delay) - 1), np.arange(served.start, served.stop)]
        backlog += demand * (self._cum_backlog[arrives] - self._cum_backlog[arrives - delay])
        holding = purchase * carried[age]
        return AgeingLot(arrives, served, purchase, holding, backlog, decay[:usable], surviving[:usable])

"""An everyday item restated on its grid.

The state is the *level*: cumulative supply less waste, in steps, which is the stock plus all demand so far. An arrival
raises it, waste lowers it, and demand leaves it alone. If nothing perishes, opening stock is netted off the demand.
"""

import math
from itertools import chain, islice

import numpy as np

from lotwise.methods.everyday.grid import perishes
from lotwise.methods.everyday.size import longest_cover
from lotwise.methods.everyday.sources import UNLIMITED, Supply, SupplyKind, Terms, list_sources
from lotwise.model import Floats, Ints, Item, expand
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import noise
from lotwise.plan.netting import Netting


class GridProblem:
    """Each list has an entry for each period, and its levels are those at the period's end."""

    def __init__(self, item: Item, horizon: int, step: float) -> None:
        self.item, self.horizon, self.step, self.perishes = item, horizon, step, perishes(item)
        self.demand = expand(item.demand, horizon)
        self.holding: list[float] = expand(item.holding_cost.unit, horizon).tolist()
        self._holding_curve = CostCurve(item.holding_cost, horizon)
        self._backlog_curve = item.backlog_cost and CostCurve(item.backlog_cost, horizon)
        disposal = expand(item.disposal_cost if self.perishes else None, horizon)
        # Waste is supply less the final level. So the lowest disposal cost can be charged on all supply and refunded
        # on that level, which lets a recursion price waste that it does not see.
        self.surcharge = float(disposal.min())
        self.extra_disposal: list[float] = ((disposal - self.surcharge) * step).tolist()
        self.sources = list_sources(item, horizon, step, self.surcharge)

        opening = 0.0 if self.perishes else item.opening_arrivals(horizon)
        netting = Netting(self.demand, opening, item.safety_levels(horizon))
        demanded, drawn = self._up(netting.deficit), netting.deficit
        if not item.holding_cost.is_linear or item.backlog_cost:  # A fixed charge must see a stock of 0 as exactly 0.
            drawn = np.where(demanded == -self._up(-drawn), demanded * step, drawn)
        self.drawn: list[float] = drawn.tolist()
        """The stock is the level times the step, less this."""
        self.demanded: list[int] = demanded.tolist()
        """The lowest level without backlog."""
        self.floor: list[int] = self._floors(netting.needed).tolist()
        """The lowest level that the rules allow."""
        room = np.minimum(expand(item.max_stock, horizon, math.inf), min(item.holding_cost.last_point, 2**53 * step))
        limits = -self._up(-drawn - room)
        self.limit: list[int] = limits.tolist()
        """The highest level that the rules allow."""
        self.highest = self._highest_level()
        self.last_expiry: list[int] = []
        """The latest expiry of the orders that can have arrived. Empty if nothing perishes, as is `usable_level`."""
        self.usable_level: list[int] = []
        """The highest level without stock that is bound to expire."""
        ceiling = np.minimum(limits, self.highest)
        if self.perishes:
            self._limit_by_shelf_life()
            spans = zip(self.usable_level, enumerate(self.last_expiry), strict=True)
            ceiling = np.minimum(ceiling, [max([level, *self.floor[first:last]]) for level, (first, last) in spans])
        elif cover := longest_cover(item, horizon):
            covered = np.minimum(np.arange(horizon) + cover.periods, horizon) - 1
            surplus = math.ceil(min(cover.surplus / step, UNLIMITED))
            ceiling = np.minimum(ceiling, np.array(self.floor)[covered] + surplus)
        else:
            ceiling = self._limit_by_capacity(ceiling)
        self.ceiling: list[int] = ceiling.tolist()
        """Some optimal plan stays at or below it, counting stock that will expire only where it is safety stock."""
        self.top: list[int] = np.maximum.accumulate(np.maximum(ceiling, 0)).tolist()
        """The highest level in a period's tables."""
        self.bottom: list[int] = [0, *(self.demanded if self.perishes else self.floor)]
        """The lowest level with which a period can start. It has one more entry, for the end."""
        self._choices: dict[tuple[Terms, int], tuple[Ints, Floats]] = {}

    def closing_costs(self, period: int, stock: Floats) -> Floats:
        """The holding cost of each closing stock, or its backlog cost if it is below 0."""
        if not self._backlog_curve:
            return self._holding_curve.cost(period, stock)
        held = self._holding_curve.cost(period, np.maximum(stock, 0))
        return held + self._backlog_curve.cost(period, np.maximum(-stock, 0))

    def choices(self, source: Supply) -> tuple[Ints, Floats]:
        """A source's quantities and their costs. A lot need not pass its life's demand and the safety stock."""
        first = source.arrives
        level = max(self.floor[first : source.expires + 1]) if self.perishes else self.top[first]
        useful = level - self.bottom[first]
        key = source.terms, 1 << useful.bit_length()
        if key not in self._choices:
            self._choices = {key: source.terms.choices(key[1])} | dict(islice(self._choices.items(), 8))
        sizes, prices = self._choices[key]
        end = sizes.searchsorted(useful + source.terms.overshoot, side="right")
        return sizes[:end], prices[:end]

    def usable(self, source: Supply) -> int:
        """The most by which a lot can raise the level for good, or for the sake of the safety stock."""
        if source.expires == self.horizon:
            return self.highest - self.bottom[source.arrives]
        first, last = source.arrives, source.expires
        demanded = self.bottom[first]
        level = self.floor[first - 1] if first and source is self.sources[first][0] else demanded
        return max(self.demanded[last] - demanded, max(self.floor[first:last], default=0) - level)

    def _up(self, quantities: Floats) -> Ints:
        """The fewest steps that reach each running sum, whose rounding is larger than that of one quantity."""
        steps: Floats = np.ceil((quantities - 10 * noise(quantities)) / self.step)
        return steps.clip(-UNLIMITED, UNLIMITED).astype(np.int64)

    def _floors(self, needed: Floats) -> Ints:
        floors = np.maximum(self._up(needed), 0)
        if self.item.backlog_cost:
            floors[:-1] = 0
        return floors if self.perishes else np.maximum.accumulate(floors)

    def _highest_level(self) -> int:
        """Past this, the last order that is not pinned could be cut or dropped."""
        terms = [source.terms for source in chain.from_iterable(self.sources)]
        forced = sum([each.overshoot for each in terms if not each.optional])
        return max(*self.floor, *self.demanded) + forced + max([each.overshoot for each in set(terms)], default=0)

    def _limit_by_capacity(self, ceiling: Ints) -> Ints:
        """What later orders cannot bring has to be there already, and what will not fit later must not be."""
        most = [min(sum([source.terms.most for source in sources]), self.highest) for sources in self.sources]
        supply = np.cumsum(most)
        self.floor = (np.maximum.accumulate((self.floor - supply)[::-1])[::-1] + supply).tolist()
        return np.minimum.accumulate(np.minimum(ceiling, supply)[::-1])[::-1]

    def _limit_by_shelf_life(self) -> None:
        """Finds `usable_level`: the demand until the latest order expires, and opening stock that outlasts that.

        Under FIFO, opening stock that keeps is gone before any later order is touched, so it is no reserve on top of
        that demand. Unless sales may be lost: a plan can then keep it back, which raises the level.
        """
        used_in_turn = self.item.consumption == "fifo" and self.item.lost_sale_cost is None
        latest = ahead = unsold = 0
        alone = True  # Whether opening stock has had to meet all demand so far.
        opening: list[Supply] = []
        for period, sources in enumerate(self.sources):
            latest = max([latest, period, *(source.expires for source in sources if source.kind is SupplyKind.ORDER)])
            self.last_expiry.append(latest)
            if latest == self.horizon:
                self.usable_level.append(UNLIMITED)
                continue
            arriving = [source for source in sources if source.kind is SupplyKind.OPENING]
            alone = alone and len(arriving) == len(sources)
            unsold += sum(map(_size, arriving)) - alone * round(self.demand[period] / self.step)
            opening += arriving
            opening = [source for source in opening if source.expires > latest]
            level = self.demanded[latest]
            if used_in_turn:
                level += sum([_size(source) for source in opening if source.expires < self.horizon])
                level = ahead = max(ahead, level) + sum([_size(lot) for lot in opening if lot.arrives == period])
            else:
                level += max(min(sum(map(_size, opening)), unsold), 0)
            self.usable_level.append(level)


def _size(opening: Supply) -> int:
    return opening.terms.pieces[0].least

"""The instances of Trigeiro, Thomas and McClain (1989), and priced ones made from them by Önal's recipe (2009, 3.6.1).

His random draws are not published, so the priced instances follow his recipe but are not his.
"""

import math
import random
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from lotwise import Scenario
from lotwise.model import Floats

MAX_DEMAND = 250
ITEMS_A_BLOCK = 15


@dataclass(frozen=True, eq=False)
class Instance:
    """A row an item."""

    name: str
    capacity: float
    unit_time: Floats
    holding_cost: Floats
    setup_time: Floats
    setup_cost: Floats
    demand: Floats
    slope: Floats | None = None
    """With slopes, the demand is `MAX_DEMAND - slope * price`."""
    single_price: bool = False

    def scenario(self) -> Scenario:
        items = []
        for row, demand in enumerate(self.demand):
            usage = {"setup": float(self.setup_time[row]), "unit": float(self.unit_time[row])}
            source = {"name": "Line", "cost": {"fixed": float(self.setup_cost[row])}, "uses": {"Line": usage}}
            item = {"name": f"Item {row + 1}", "holding_cost": float(self.holding_cost[row]), "suppliers": [source]}
            if self.slope is None:
                item["demand"] = demand.tolist()
            else:
                slope = self.slope[row].tolist()
                item["market"] = {"max_demand": MAX_DEMAND, "slope": slope, "single_price": self.single_price}
            items.append(item)
        line = {"name": "Line", "capacity": self.capacity}
        return Scenario.from_json({"name": self.name, "periods": len(demand), "resources": [line], "items": items})


def read(folder: Path, name: str) -> Instance:
    words = (folder / f"{name}.DAT").read_text("latin-1").split()
    count, periods, _, capacity = map(int, words[:4])
    numbers = np.array(words[4 : 4 + count * (4 + periods)], dtype=float)
    items, *blocks = np.split(numbers, [4 * count, 4 * count + ITEMS_A_BLOCK * periods])
    demand = np.vstack([block.reshape(periods, -1).T for block in blocks if len(block)])
    return Instance(name, capacity, *items.reshape(count, 4).T, demand)


def priced(plain: Instance, *, single_price: bool) -> Instance:
    """The capacity is 50, 60 or 70% of what the best plan without a limit uses.

    Under a single price it is raised where needed, so that a plan exists.
    """
    draw, (count, periods) = random.Random(plain.name), plain.demand.shape
    slope = np.array([[draw.choice([2.0, 2.5, 3.0]) for _ in range(periods)] for _ in range(count)])
    capacity = sum(_free_load(plain, row, slope[row]) for row in range(count)) / periods * draw.choice([0.5, 0.6, 0.7])
    if single_price:
        least = MAX_DEMAND * (1 - slope / slope.max(axis=1, keepdims=True))
        loads = plain.setup_time[:, None] * (least > 0) + plain.unit_time[:, None] * least
        capacity = max(capacity, *(sum(column) for column in loads.T.tolist()))
    return replace(plain, capacity=math.ceil(capacity), slope=slope, single_price=single_price)


def _free_load(plain: Instance, row: int, slope: Floats) -> float:
    """The time that an item's best plan takes when capacity has no limit."""
    best = [(0.0, 0.0)] + [(-math.inf, 0.0)] * len(slope)
    for start in range(len(slope)):
        profit, load = best[start][0] - plain.setup_cost[row], best[start][1] + plain.setup_time[row]
        for period in range(start, len(slope)):
            sold = max(0.0, (MAX_DEMAND - slope[period] * plain.holding_cost[row] * (period - start)) / 2)
            profit, load = profit + sold * sold / slope[period], load + plain.unit_time[row] * sold
            best[period + 1] = max(best[period + 1], (profit, load))
    return best[-1][1]

"""Seeded scenarios over chosen features, for testing methods against each other."""

import random

from lotwise.model import Feature, Scenario
from lotwise.model.features import BASE_FEATURES
from lotwise.model.objective import MEASURES

PLAIN_OBJECTIVE = frozenset(Feature) - {Feature.FUZZY, Feature.GOALS}
MARKETS = frozenset({Feature.PRICE_CURVE, Feature.SINGLE_PRICE, Feature.SEGMENTS})
SHAPES = ("incremental", "all_units", "points", "power")


def random_scenario(seed, may_use=PLAIN_OBJECTIVE, *, always=(), periods=5, size=40, chance=0.3, shapes=SHAPES):
    """Uses the features in `always`, and each of `may_use` by chance. It may well be infeasible.

    `size` is the largest demand; all quantities are whole. `shapes` are those that a nonlinear curve may have.
    """
    rng = random.Random(seed)
    base, later = [feature for feature in Feature if feature in BASE_FEATURES], random.Random(f"later {seed}")
    drawn = {feature for feature in base if rng.random() < chance * (0.4 if feature in MARKETS else 1)}
    drawn |= {feature for feature in Feature if feature not in BASE_FEATURES and later.random() < chance}
    used = drawn & set(may_use) | set(always)
    for one, other in _CLASHES:
        if one in used and other in used:
            used.remove(one if other in always else other)
    data = _Draw(rng, used, periods, size, shapes).scenario(f"Random {seed}")
    _Draw(later, used, periods, size, shapes).add_a_past(data)
    return Scenario.from_json(data)


_CLASHES = (
    *((market, Feature.LOST_SALES) for market in sorted(MARKETS)),
    *((market, Feature.FUZZY) for market in sorted(MARKETS)),
    (Feature.FUZZY, Feature.GOALS),
    (Feature.SINGLE_PRICE, Feature.WHOLE_UNITS),
    (Feature.SINGLE_PRICE, Feature.SEGMENTS),
    (Feature.PRICE_CURVE, Feature.SEGMENTS),
)


class _Draw:
    def __init__(self, rng, used, periods, size, shapes):
        self.rng, self.used, self.periods, self.size, self.shapes = rng, used, periods, size, shapes

    def scenario(self, name):
        count = 2 if Feature.SEVERAL_ITEMS in self.used else 1
        data = {"name": name, "periods": self.periods, "items": [self.item(letter) for letter in "AB"[:count]]}
        if Feature.RESOURCES in self.used:
            data["resources"] = [{"name": "Line", "capacity": self.series(lambda: count * self.quantity(0.7, 2))}]
        if Feature.FUZZY in self.used:
            data["fuzzy"] = self.tolerances(count)
        if Feature.GOALS in self.used:
            data["goals"] = self.several(self.goal)
        return data

    def add_a_past(self, data):
        """What a scenario has once it has moved on. It has its own random numbers, and so changes no other draw."""
        rng, has = self.rng, self.used.__contains__
        data["best_effort"] = has(Feature.BEST_EFFORT)
        for item in data["items"]:
            lots = item["opening_stock"]
            if has(Feature.WAITING_DEMAND):
                item["waiting"] = [self.quantity(0, 0.5) for _ in range(rng.randint(0, 2))] + [self.quantity(0.1, 0.5)]
            if has(Feature.AGED_ORDER) or has(Feature.AGED_COSTS):
                lots += self.several(
                    lambda: self.opening_lot(1) | {"age": rng.randint(1, 3), "quantity": self.quantity(0.1, 0.6)}
                )
            if has(Feature.SHELVED_STOCK):
                lots.append(self.opening_lot(1) | {"on_shelf": self.quantity(0.1, 0.3)})
            if has(Feature.STILL_TO_INSERT) or (has(Feature.AGED_ORDER) and rng.random() < 0.5):
                lot = self.opening_lot(rng.randint(1, min(3, self.periods)))
                lots.append(lot | {"supplier": rng.choice(item["suppliers"])["name"]})

    def tolerances(self, items):
        rng = self.rng
        shares = {"demand_tolerance": rng.choice([0.05, 0.1, 0.3]), "budget_tolerance": rng.choice([0.01, 0.05, 0.2])}
        return shares | rng.choice([{}, {}, {"budget": items * self.periods * self.quantity(2, 6)}])

    def goal(self):
        rng = self.rng
        measure = rng.choice([*MEASURES, "orders", "waste", "mismatch"])
        weights = {"under": rng.choice([0, 1, 3]), "over": rng.choice([1, 2])} if measure == "mismatch" else {}
        target = rng.randint(1, 3) if measure == "orders" else self.quantity(0, 20 if measure == "cost" else 3)
        return {"measure": measure, "target": rng.choice([0, target]), **weights}

    def item(self, name):
        rng, has = self.rng, self.used.__contains__
        optional = {
            Feature.HOLDING_BY_AGE: lambda: {"holding_by_age": self.several(self.holding)},
            Feature.DECAY: lambda: {"decay_by_age": self.several(self.decay)},
            Feature.DISPOSAL: lambda: {"disposal_cost": self.price(0, 4)},
            Feature.BACKLOG: lambda: {"backlog_cost": self.backlog()},
            Feature.NONLINEAR_BACKLOG: lambda: {"backlog_cost": self.backlog()},
            Feature.BACKLOG_BY_DELAY: lambda: {"backlog_by_delay": self.several(self.backlog)},
            Feature.LOST_SALES: lambda: {"lost_sale_cost": self.price(4, 25)},
            Feature.CONSUMPTION_ORDER: lambda: {"consumption": rng.choice(["fifo", "lifo", "fefo", "lefo"])},
            Feature.SAFETY_STOCK: lambda: {"safety_stock": self.series(lambda: self.quantity(0, 0.5))},
            Feature.MAX_STOCK: lambda: {"max_stock": self.series(lambda: self.quantity(0.5, 2))},
            Feature.BACK_ROOM: lambda: {
                "back_room": {"holding_cost": self.holding(), "transfer_cost": self.transfer()}
            },
            Feature.INSERTION: lambda: {"insertion": {"fixed": self.charge(0.5), "unit": self.price(0, 1)}},
            Feature.WHOLE_UNITS: lambda: {"whole_units": True},
        }
        data = {"name": name, **self.demand(), "holding_cost": self.holding(), **self.chosen(optional)}
        arrivals = [1] * has(Feature.OPENING_STOCK)
        arrivals += [rng.randint(min(2, self.periods), self.periods)] * has(Feature.INCOMING_STOCK)
        data["opening_stock"] = [self.opening_lot(arrives) for arrives in arrivals]
        return data | {"suppliers": [self.supplier(f"S{k + 1}") for k in range(1 + has(Feature.SEVERAL_SUPPLIERS))]}

    def demand(self):
        rng = self.rng
        if Feature.SEGMENTS in self.used:
            sizes = self.several(lambda: self.series(lambda: self.quantity(0, 0.5)))
            return {"market": {"segments": [{"price": self.price(4, 25), "quantity": size} for size in sizes]}}
        if self.used & MARKETS:
            market = {
                "max_demand": self.series(lambda: self.quantity(0.7, 1.3)),
                "slope": self.series(lambda: self.size / rng.choice([20, 25, 40])),
                "single_price": Feature.SINGLE_PRICE in self.used,
            }
            return {"market": market | rng.choice([{}, {}, {"min_price": 10}, {"max_price": rng.randint(12, 22)}])}
        demand = [self.quantity(0, 1) * (rng.random() > 0.15) for _ in range(self.periods)]
        if Feature.LEAD_TIME in self.used and rng.random() < 0.7:
            demand[0] = 0
        return {"demand": demand}

    def opening_lot(self, arrives):
        perishes = Feature.SHELF_LIFE in self.used and self.rng.random() < 0.6
        life = {"shelf_life": self.rng.randint(1, 4)} if perishes else {}
        return {"quantity": self.quantity(0.3, 1.5), "arrives": arrives, **life}

    def supplier(self, name):
        rng = self.rng
        usage = {"setup": self.quantity(0, 0.3), "unit": rng.choice([0.5, 1])}
        optional = {
            Feature.LEAD_TIME: lambda: {"lead_time": rng.choice([0, 1, 1, 1, 2])},
            Feature.SHELF_LIFE: lambda: {"shelf_life": self.series(lambda: rng.choice([1, 2, 2, 3, 4, 9]))},
            Feature.CAPACITY: lambda: {"capacity": self.series(lambda: self.quantity(0.6, 2))},
            Feature.MIN_ORDER: lambda: {"min_order": self.series(lambda: self.quantity(0.3, 1.3))},
            Feature.PACKS: lambda: {"pack_size": 1 + self.quantity(0.1, 0.5), "pack_cost": self.price(0, 5)},
            Feature.RESOURCES: lambda: {"uses": {"Line": usage}},
        }
        cost = self.curve(self.charge(2), 0, 10, shaped=Feature.PRICE_BREAKS in self.used)
        data = {"name": name, "cost": cost, **self.chosen(optional)}
        if Feature.CLOSED_PERIODS in self.used:
            capacity = data.get("capacity")
            data["capacity"] = capacity if isinstance(capacity, list) else [capacity] * self.periods
            data["capacity"][rng.randrange(self.periods)] = 0
        if Feature.PINS in self.used:
            pack, data["pinned"] = data.get("pack_size", 1), [None] * self.periods
            data["pinned"][rng.randrange(self.periods)] = rng.choice([0, 1, 1]) * self.quantity(0.7, 1.5) // pack * pack
        return data

    def holding(self):
        return self.running_cost(Feature.NONLINEAR_HOLDING, 0, 2)

    def backlog(self):
        return self.running_cost(Feature.NONLINEAR_BACKLOG, 0.5, 5)

    def transfer(self):
        return self.curve(self.charge(0.7), 0, 2, shaped=Feature.PRICE_BREAKS in self.used and self.rng.random() < 0.5)

    def decay(self):
        rates = [0, 0.5, 0.5, 1] if Feature.WHOLE_UNITS in self.used else [0, 0.05, 0.1, 0.1, 0.25, 0.5, 1]
        return self.series(lambda: self.rng.choice(rates))

    def running_cost(self, nonlinear, low, high):
        if nonlinear not in self.used:
            return self.price(low, high)
        return self.curve(self.charge(0.2), low, high, shaped=self.rng.random() < 0.6)

    def curve(self, fixed, low, high, *, shaped):
        rng = self.rng
        starts = [0, 1 + self.quantity(0.2, 0.8), 2 + self.quantity(0.8, 2)]
        prices = [rng.randint(int(2 * low), 2 * high) / 2 for _ in starts]
        shape = rng.choice(self.shapes) if shaped and self.shapes else "unit"
        if shape == "points":
            ends = [*starts[1:], starts[-1] + 2 * self.size]
            return {
                "fixed": fixed,
                shape: [[0, 0], *([end, end * price] for end, price in zip(ends, prices, strict=True))],
            }
        if shape == "power":
            return {"fixed": fixed, shape: {"scale": self.price(low, 2 * high), "exponent": rng.choice([0.5, 0.8])}}
        if shape == "unit":
            return {"fixed": fixed, shape: self.price(low, high)}
        prices = sorted(prices, reverse=True) if shape == "all_units" else prices
        return {
            "fixed": fixed,
            shape: [{"from": start, "unit": unit} for start, unit in zip(starts, prices, strict=True)],
        }

    def chosen(self, optional):
        return {
            key: value for feature, draw in optional.items() if feature in self.used for key, value in draw().items()
        }

    def several(self, draw):
        return [draw() for _ in range(self.rng.randint(1, 3))]

    def series(self, draw):
        return draw() if self.rng.random() < 0.5 else [draw() for _ in range(self.periods)]

    def quantity(self, low, high):
        return self.rng.randint(round(low * self.size), round(high * self.size))

    def price(self, low, high):
        return self.series(lambda: self.rng.randint(int(2 * low), 2 * high) / 2)

    def charge(self, weight):
        return self.series(lambda: self.quantity(0, 1.5 * weight))

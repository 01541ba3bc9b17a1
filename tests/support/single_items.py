"""Seeded scenarios of one item, each kind aimed at a recursion: many ties, idle periods and prices that swing."""

import random

from tests.support.build import item, scenario

ORDERS = ("any", "fifo", "lifo", "fefo", "lefo")


class _Dice(random.Random):
    def __init__(self, seed, longest):
        super().__init__(seed)
        self.periods = self.randint(1, longest) if self.chance(0.1) else self.randint(longest // 2, longest)
        self.coarse = self.chance(0.4)  # Few distinct values, so that plans tie.
        self.unit = self.choice([1, 1, 1, 0.1])

    def chance(self, share):
        return self.random() < share

    def number(self, most):
        return self.choice([0, most / 2, most]) if self.coarse else round(self.uniform(0, most), 2)

    def series(self, most):
        return self.number(most) if self.chance(0.2) else [self.number(most) for _ in range(self.periods)]

    def quantity(self, most, least=1):
        return round(self.randint(least, most) * self.unit, 1)

    def curve(self, fixed, unit, shapes=("unit",)):
        curve = {"fixed": self.series(fixed)} if fixed and self.chance(0.8) else {}
        shape, first, cut = self.choice(shapes), self.number(unit), self.quantity(25)
        prices = [self.number(unit) for _ in range(self.periods)]
        lower = [price * self.choice([0, 0.5, 0.9]) for price in prices]
        falling = [{"from": 0, "unit": prices}, {"from": cut, "unit": lower}]
        return (
            curve
            | {
                "unit": {"unit": self.series(unit)},
                "incremental": {"incremental": falling},
                "all_units": {"all_units": falling},
                "overtime": {"incremental": [{"from": 0, "unit": lower}, {"from": cut, "unit": prices}]},
                "points": {"points": [[0, 0], [cut, cut * first], [cut + 900, (cut + 300) * first]]},
                "bumpy": {"points": [[0, 0], [cut, self.number(90)], [cut + self.quantity(30), self.number(90)]]},
                "power": {"power": {"scale": self.series(2 * unit), "exponent": self.choice([0.5, 0.8, 1])}},
            }[shape]
        )

    def lives(self, steady):
        if steady:
            return self.randint(1, 5)
        return [None if self.chance(0.08) else self.choice([1, 1, 2, 2, 3, 4, 6, 9]) for _ in range(self.periods)]

    def basics(self, shapes=("unit",), *, perishes=True, steady=False):
        dear, life = self.choice([4, 20, 60]), self.lives(steady=True)
        demand = [0 if self.chance(0.2) else self.quantity(20) for _ in range(self.periods)]
        suppliers = [{"name": f"S{k}", "cost": self.curve(dear, 12, shapes)} for k in range(self.choice([1, 1, 2, 3]))]
        for supplier in suppliers:
            if perishes:
                supplier["shelf_life"] = life if steady and self.chance(0.8) else self.lives(steady)
            if self.chance(0.2):
                supplier["lead_time"] = self.randint(1, 2)
                demand[0] *= self.chance(0.3)
            if self.chance(0.2):
                supplier["capacity"] = [0 if self.chance(0.25) else None for _ in range(self.periods)]
        fields = {"demand": demand, "suppliers": suppliers, "holding_cost": self.series(self.choice([0.2, 2]))}
        fields |= {"consumption": self.choice(ORDERS), "whole_units": self.chance(0.15)}
        return fields | ({"disposal_cost": self.series(9)} if self.chance(0.4) else {})

    def opening(self, *, perishes=True):
        lots = [{"quantity": self.quantity(30)} for _ in range(self.randint(1, 2))]
        for lot in lots:
            lot["arrives"] = min(self.choice([1, 1, 1, 2, 3]), self.periods)
            if perishes and self.chance(0.85):
                lot["shelf_life"] = self.choice([1, 2, 2, 3, 4])
        return lots

    def sometimes(self, **fields):
        return {name: value for name, value in fields.items() if self.chance(0.35)}


_CONCAVE = ("unit", "unit", "incremental", "points", "power")


def _concave(dice, *, perishes=False):
    return dice.basics(_CONCAVE, perishes=perishes, steady=dice.chance(0.5)) | dice.sometimes(
        holding_cost=dice.curve(6, 2, _CONCAVE),
        backlog_cost=dice.curve(6, 2, _CONCAVE),
        opening_stock=dice.opening(perishes=perishes),
    )


def _keeps(dice):
    extra = dice.sometimes(safety_stock=[dice.quantity(9, 0) for _ in range(dice.periods)])
    return _concave(dice) | (extra or dice.sometimes(insertion={"fixed": dice.series(9), "unit": dice.series(1)}))


def _shelf_life(dice):
    extra = dice.sometimes(opening_stock=dice.opening()) or dice.sometimes(insertion={"fixed": dice.series(20)})
    backlog = {"backlog_cost": dice.series(dice.choice([0.3, 3]))} if dice.chance(0.5) else {}
    return dice.basics(steady=dice.chance(0.15)) | extra | backlog


def _back_room(dice, shapes, fixed):
    room = {"holding_cost": dice.curve(fixed, 1, shapes), "transfer_cost": dice.curve(20, 2, _CONCAVE)}
    return {"back_room": room} | dice.sometimes(holding_cost=dice.curve(6, 2, _CONCAVE))


def _two_echelons(dice):
    return dice.basics(_CONCAVE, perishes=False) | _back_room(dice, _CONCAVE, 5)


def _hold_back(dice):
    return dice.basics() | _back_room(dice, ("unit",), 0) | {"consumption": "lefo"}


def _insertion(dice):
    insertion = {"fixed": dice.series(8), "unit": dice.series(dice.choice([0.1, 1]))}
    return dice.basics() | {"consumption": "lifo", "insertion": insertion}


def _by_age(dice):
    def steps(most):
        values = [dice.series(most) if dice.chance(0.15) else dice.number(most) for _ in range(dice.randint(1, 3))]
        return values if dice.chance(0.3) or list in map(type, values) else sorted(values)

    fields = dice.basics(dice.choice([("unit",), _CONCAVE]), perishes=dice.chance(0.5), steady=dice.chance(0.7))
    fields |= {"consumption": dice.choice(["any", "any", "fifo", "fefo"]), "decay_by_age": steps(0.4)}
    curved = dice.chance(0.2)
    return fields | dice.sometimes(
        holding_by_age=[dice.curve(4, 2, _CONCAVE), 9] if curved else steps(3),
        backlog_by_delay=[dice.curve(9, 1, _CONCAVE), {"fixed": 9, "unit": 3}] if curved else steps(5),
        backlog_cost=dice.series(3),
    )


def _constant_capacity(dice):
    fields, capacity = _concave(dice, perishes=dice.chance(0.7)), dice.quantity(30, 9)
    for supplier in fields["suppliers"]:
        supplier["capacity"] = [0 if dice.chance(0.1) else capacity for _ in range(dice.periods)]
    fields["consumption"] = dice.choice(["fifo", "fifo", "any", "fefo"])
    return fields | dice.sometimes(safety_stock=dice.quantity(5) * dice.chance(0.4))


def _limits(dice):
    def by_period(most, gaps):
        return [None if dice.chance(gaps) else dice.quantity(most, 0) for _ in range(dice.periods)]

    fields = dice.basics((*_CONCAVE, "all_units", "overtime", "bumpy"), perishes=False)
    for supplier in fields["suppliers"]:
        supplier |= {"capacity": by_period(45, 0.2)}
        supplier |= dice.sometimes(min_order=dice.quantity(15), pinned=by_period(20, 0.9))
    return fields | dice.sometimes(
        holding_cost=dice.curve(6, 2, (*_CONCAVE, "overtime")),
        backlog_cost=dice.curve(6, 2, (*_CONCAVE, "overtime")),
        opening_stock=dice.opening(perishes=False),
        safety_stock=by_period(6, 0.3),
        max_stock=by_period(60, 0.3),
    )


KINDS = {
    "concave-costs": _keeps,
    "two-echelons": _two_echelons,
    "shelf-life": _shelf_life,
    "shelf-life-concave": lambda dice: _concave(dice, perishes=True),
    "hold-back": _hold_back,
    "stack-insertion": _insertion,
    "hsu": _by_age,
    "constant-capacity": _constant_capacity,
    "stock-levels": _limits,
}


def single_item(kind, seed, longest=8):
    """`kind` is the name of the method that most of these scenarios suit."""
    dice = _Dice(f"{kind}/{seed}", longest)
    return scenario(item(**KINDS[kind](dice)), periods=dice.periods, name=f"{kind} {seed}")

"""Seeded scenarios whose items share resources, with the fields that the shared-line methods cover."""

import random

from tests.support.build import item, scenario


def small_line(seed, items=3, periods=4, kinds=("fixed", "free", "single")):
    """About a third of them have no plan."""
    draw = random.Random(seed)

    def series(*values):
        return [draw.choice(values) for _ in range(periods)]

    names = ["Line", "Crew"][: draw.choice([1, 1, 2])]
    made = []
    for number in range(items):
        used = names if number == 0 else draw.sample(names, draw.randint(1, len(names)))
        supplier = {
            "cost": {"fixed": series(0, 30, 60, 120), "unit": series(0, 1, 4)},
            "uses": {name: {"setup": series(0, 4, 12), "unit": draw.choice([0, 0.5, 1, 1, 1.3])} for name in used},
        }
        fields = {"holding_cost": series(0, 0.5, 2), "opening_stock": draw.choice([0, 0, 15, 70])}
        if draw.random() < 0.2:
            supplier["lead_time"], fields["opening_stock"] = 1, 45
        if draw.random() < 0.2:
            supplier["capacity"] = [None, *series(0, None, None)[1:]]
        if (kind := draw.choice(kinds)) == "fixed":
            fields |= {"demand": series(0, 10, 22.5, 40), "safety_stock": draw.choice([0, 0, series(0, 5)])}
            if draw.random() < 0.2:
                fields["opening_stock"] = [{"quantity": fields["opening_stock"]}, {"quantity": 20, "arrives": 2}]
        else:
            market = {"max_demand": series(30, 45, 60), "slope": series(1, 1.5, 2), "single_price": kind == "single"}
            fields["market"] = market | draw.choice([{}, {}, {"min_price": 12}, {"max_price": 18}])
        made.append(item(supplier=supplier, name=f"Item {number}", **fields))
    resources = [{"name": name, "capacity": series(*(items * size for size in (12, 20, 30)), None)} for name in names]
    return scenario(*made, periods=periods, resources=resources)


def busy_line(seed, items, periods, load=0.9, market=None):
    """Like items on one line, which making each period's demand on its own would fill to `load`."""
    draw = random.Random(seed)
    made, needed = [], 0
    for number in range(items):
        setup = draw.randint(10, 50)
        supplier = {"cost": {"fixed": draw.randint(200, 900)}, "uses": {"Line": {"setup": setup, "unit": 1}}}
        demand = [draw.randint(70, 130) * (period > 1 or draw.random() < 0.6) for period in range(periods)]
        sales = (
            {"market": {"max_demand": 250, "slope": [draw.choice([2, 2.5, 3]) for _ in demand], **market}}
            if market
            else {"demand": demand}
        )
        made.append(item(supplier=supplier, name=f"Item {number}", holding_cost=draw.uniform(0.8, 1.2), **sales))
        needed += setup + 100
    return scenario(*made, periods=periods, resources=[{"name": "Line", "capacity": round(needed / load)}])

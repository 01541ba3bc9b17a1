"""Tables in the shapes that businesses export, each with the demand that it really holds."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

WARES = ("Oar", "Buoy", "Cleat", "Rope", "Anchor", "Fender", "Shackle", "Winch", "Sail", "Pump")
PLACES = ("Harbour", "Uptown", "Lakeside", "Airport")
KINDS = (("Issue", "Receipt"), ("Delivered", "Cancelled"), ("Ki", "Be"), ("261", "101"))
MONTHS = ("Jan 2026", "Feb 2026", "Mar 2026", "Apr 2026", "May 2026", "Jun 2026")


@dataclass
class Drawn:
    columns: dict
    """The cells under each heading."""
    totals: dict
    """The demand of each item, over all periods. The items of a column each go by their headings."""

    def text(self, renamed=None):
        headings = [(renamed or {}).get(heading, heading) for heading in self.columns]
        return "\n".join("\t".join(map(str, row)) for row in (headings, *zip(*self.columns.values(), strict=True)))


def nonsense(draw):
    return "".join(draw.choice("bkqvxz") + draw.choice("aeiou") for _ in range(4)).title()


def _names(draw, least=2):
    count = draw.randint(least, 8)
    codes = draw.sample(range(*draw.choice([(1, 30), (10_000, 99_999)])), count)
    return draw.choice([draw.sample(WARES, count), list(map(str, codes))])


def _some(draw, always, perhaps):
    chosen = [*always.items(), *(pair for pair in perhaps.items() if draw.random() < 0.35)]
    draw.shuffle(chosen)
    return dict(chosen)


def _days(draw, count):
    first = date(2026, 1, 1) + timedelta(draw.randrange(300))
    return [first + timedelta(day) for day in range(count)]


def sales(draw):
    """Order lines, a ledger or a till log."""
    names, rows = _names(draw), draw.randint(12, 60)
    items = [draw.choice(names) for _ in range(rows)]
    price = {name: draw.choice([draw.randint(3, 90), draw.randint(150, 9000) / 100]) for name in names}
    is_till = draw.random() < 0.25
    quantities = [1 if is_till else draw.randint(1, draw.choice([4, 60])) for _ in items]
    always = {"Date": sorted(draw.choices(_days(draw, 6), k=rows)), "Item": items}
    always |= {} if is_till else {"Quantity": quantities}
    wanted = [True] * rows
    if not is_till and draw.random() < 0.3:
        wanted, (demand, other) = [draw.random() < 0.7 for _ in items], draw.choice(KINDS)
        always["Type"] = [demand if is_demand else other for is_demand in wanted]
    perhaps = {
        "Branch": [draw.choice(PLACES) for _ in items],
        "Order no": [7001 + row // 2 for row in range(rows)],
        "Customer no": [draw.randrange(40_001, 40_030) for _ in items],
        "Price": [price[item] for item in items],
        "Revenue": [round(price[item] * quantity, 2) for item, quantity in zip(items, quantities, strict=True)],
    }
    totals = Counter()
    for item, quantity, is_demand in zip(items, quantities, wanted, strict=True):
        totals[item] += quantity * is_demand
    return Drawn(_some(draw, always, perhaps), +totals)


def row_for_each_item(draw):
    names, months = _names(draw, 3), MONTHS[: draw.randint(2, 6)]
    demand = [[draw.randint(1, 400) for _ in months] for _ in names]
    perhaps = {
        "Category": [draw.choice(("Deck", "Hull")) for _ in names],
        "Line": list(range(1, len(names) + 1)),
        "Weight": [draw.randint(1, 900) / 10 for _ in names],
    }
    columns = _some(draw, {"Item": names}, perhaps) | dict(
        zip(months, map(list, zip(*demand, strict=True)), strict=True)
    )
    if draw.random() < 0.4:
        columns["Total"] = list(map(sum, demand))
    if draw.random() < 0.4:
        label = draw.choice(["Total", nonsense(draw)])
        for heading, cells in columns.items():
            columns[heading] = [*cells, sum(cells) if heading in (*months, "Total") else label * (heading == "Item")]
    return Drawn(columns, dict(zip(names, map(sum, demand), strict=True)))


def column_for_each_item(draw):
    days = _days(draw, draw.randint(8, 30))
    demand = {name: [draw.randint(2, 90) for _ in days] for name in draw.sample(WARES, draw.randint(1, 4))}
    perhaps = {
        "Month": [day.month for day in days],
        "Weekend": [int(day.weekday() > 4) for day in days],
        "Temperature": [draw.randint(-60, 200) / 10 for _ in days],
        "Price": [2.49] * len(days),
    }
    when = draw.choice([{"Date": days}, {"Week": list(range(1, len(days) + 1))}])
    return Drawn(when | _some(draw, demand, perhaps), {name: sum(cells) for name, cells in demand.items()})


def stock_list(draw):
    names = _names(draw)
    perhaps = {"Safety stock": [draw.randint(1, 9) for _ in names], "Unit": ["kg"] * len(names)}
    columns = {"Item": names} | _some(draw, {"On hand": [draw.randint(1, 90) for _ in names]}, perhaps)
    return Drawn(columns, dict.fromkeys(names, 0))


SHAPES = (sales, row_for_each_item, column_for_each_item, stock_list)

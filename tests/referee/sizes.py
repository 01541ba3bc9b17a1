"""Ways to put a scenario's numbers out of proportion. Each changes the scenario's JSON in place."""

from enum import Flag, auto


class Is(Flag):
    QUANTITY = auto()
    CEILING = auto()
    """A quantity that is an upper limit."""
    PRICE = auto()
    """Money for each unit."""
    CHARGE = auto()
    """Money, once."""
    SLOPE = auto()
    USAGE = auto()
    SHARE = auto()


QUANTITIES, MONEY = Is.QUANTITY | Is.CEILING, Is.PRICE | Is.CHARGE
_KEYS = {
    Is.QUANTITY: "demand max_demand quantity opening_stock safety_stock min_order pack_size pinned from "
    "waiting on_shelf",
    Is.CEILING: "capacity max_stock",
    Is.PRICE: "unit scale price min_price max_price holding_cost holding_by_age disposal_cost lost_sale_cost "
    "backlog_cost backlog_by_delay transfer_cost cost",
    Is.CHARGE: "fixed pack_cost budget",
    Is.SLOPE: "slope",
    Is.SHARE: "decay_by_age",
}
_KIND_OF = {key: kind for kind, keys in _KEYS.items() for key in keys.split()}
PROHIBITIVE = (999_999, 999_999_999, 999_999_999, 999_999_999_999, 1e15)


def fields(node, wanted):
    """For each field of a wanted kind, its numbers, as pairs of a list or dictionary and a key."""
    if isinstance(node, list):
        return [found for entry in node for found in fields(entry, wanted)]
    found = []
    for key, value in node.items() if isinstance(node, dict) else ():
        kind = _KIND_OF.get(key)
        if key == "uses":
            found += [
                list(_places(usage, part))
                for usage in value.values()
                for part, kind in (("setup", Is.QUANTITY), ("unit", Is.USAGE))
                if part in usage and kind in wanted
            ]
            continue
        if key == "points":
            sides = [side for side, kind in enumerate((Is.QUANTITY, Is.CHARGE)) if kind in wanted]
            found += [[(point, side) for point in value[1:]] for side in sides]
        elif kind and kind in wanted and (places := list(_places(node, key))):
            found.append(places)
        found += fields(value, wanted)
    return found


def _places(node, key):
    if isinstance(node[key], list):
        for position in range(len(node[key])):
            yield from _places(node[key], position)
    elif isinstance(node[key], int | float):
        yield node, key


def _multiply(places, factor):
    for node, key in places:
        node[key] = float(f"{node[key] * factor:.15g}")


def _multiply_all(data, kinds, factor):
    for places in fields(data, kinds):
        _multiply(places, factor)


def _some_numbers(data, rng, kinds):
    """All of one field, or a single one of its numbers."""
    places = rng.choice(fields(data, kinds) or [[]])
    return places if rng.random() < 0.5 else rng.sample(places, min(1, len(places)))


def _set(places, value):
    for node, key in places:
        node[key] = value


def lopsided_money(data, rng):
    _multiply(_some_numbers(data, rng, MONEY), rng.choice([0, 0.01, 0.1, 5, 20, 1000]))


def lopsided_quantity(data, rng):
    whole = any(item.get("whole_units") for item in data["items"])
    _multiply(_some_numbers(data, rng, QUANTITIES), rng.choice([2, 3, 10, 100, *([] if whole else [0.1, 0.25, 1 / 3])]))


def erratic_prices(data, rng):
    for places in fields(data, MONEY):
        for place in places:
            _multiply([place], rng.choice([0, 0.5, 1, 1, 3]))


def odd_packs(data, rng):
    for supplier in (supplier for item in data["items"] for supplier in item["suppliers"] if "pack_size" in supplier):
        supplier["pack_size"] = rng.choice([0.1, 0.1 * 3, 1 / 3, 2 / 3, 1.5, 2.4, 10 / 3, 50 / 7, 12.5])


def last_resort(data, rng):
    cost = rng.choice([{"unit": rng.choice(PROHIBITIVE)}] * 3 + [{"fixed": rng.choice(PROHIBITIVE)}])
    for item in data["items"]:
        item["suppliers"].append({"name": "Last resort", "cost": dict(cost)})


def prohibitive_cost(data, rng):
    _set(_some_numbers(data, rng, MONEY), rng.choice(PROHIBITIVE))


def next_to_free(data, rng):
    _set(_some_numbers(data, rng, MONEY | Is.SHARE | Is.USAGE), rng.choice([1e-4, 1e-7, 1e-10]))


def next_to_nothing(data, rng):
    _set(_some_numbers(data, rng, rng.choice([Is.CEILING, QUANTITIES])), rng.choice([1e-3, 2e-5, 5e-7, 5e-7, 1e-9]))


def next_to_unlimited(data, rng):
    _set(_some_numbers(data, rng, Is.CEILING), rng.choice([999_999_999, 1e15, 1e30]))


def huge_quantity(data, rng):
    _multiply(_some_numbers(data, rng, Is.QUANTITY), rng.choice([1e4, 1e6]))


def other_currency(data, rng):
    factor = rng.choice([1e-6, 1e-3, 1e4, 1e9])
    _multiply_all(data, MONEY, factor)
    _multiply_all(data, Is.SLOPE, 1 / factor)


def other_unit(data, rng):
    """Grams for tonnes, or the other way round."""
    whole = any(item.get("whole_units") for item in data["items"])
    factor = rng.choice([1e3, 1e6, *([] if whole else [1e-3])])
    _multiply_all(data, QUANTITIES, factor)
    _multiply_all(data, Is.PRICE, 1 / factor)
    _multiply_all(data, Is.SLOPE, factor**2)


def _more_opening_lots(data, rng):
    for item in data["items"]:
        if lots := item.get("opening_stock"):
            lots = item["opening_stock"] = lots if isinstance(lots, list) else [{"quantity": lots}]
            perishes = any("shelf_life" in each for each in (*lots, *item["suppliers"]))
            for _ in range(rng.randint(1, 2)):
                life = {"shelf_life": rng.randint(1, 5)} if perishes and rng.random() < 0.6 else {}
                lots.append({"quantity": rng.randint(1, 40), "arrives": rng.choice(lots).get("arrives", 1), **life})


def _linear_transfers(data, rng):
    for item in data["items"]:
        if isinstance(transfer := item.get("back_room", {}).get("transfer_cost"), dict):
            transfer.pop("fixed", None)


def _like_suppliers(data, rng):
    for item in data["items"]:
        first, *others = item["suppliers"]
        for supplier in others:
            supplier |= {key: first[key] for key in ("capacity", "shelf_life", "pack_size") if key in first}


_SPECIAL_CASES = (_more_opening_lots, _linear_transfers, _like_suppliers)
"""What chance would seldom give."""
_LOPSIDED = (*(lopsided_money, lopsided_quantity, erratic_prices) * 2, odd_packs)
_EXTREME = (
    *(last_resort, prohibitive_cost) * 2,
    *(next_to_free, next_to_nothing, next_to_unlimited, huge_quantity, other_currency, other_unit),
)
SIZES = {"ordinary": (), "lopsided": _LOPSIDED, "extreme": _EXTREME}


def resize(data, size, rng):
    """Returns the names of the changes that it made."""
    for make_special in _SPECIAL_CASES:
        if rng.random() < 0.25:
            make_special(data, rng)
    changes = rng.choices(SIZES[size], k=rng.choice([1, 1, 2])) if SIZES[size] else []
    for change in changes:
        change(data, rng)
    return [change.__name__ for change in changes]

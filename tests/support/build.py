"""Short ways to write a scenario in a test, in the spelling of a project file."""

from lotwise.model import Scenario


def item(demand=None, supplier=None, name="Milk", **fields):
    """`supplier` holds the fields of the only supplier, unless `suppliers` is given."""
    suppliers = [{"name": "Dairy", **(supplier or {})}]
    return {"name": name, **({} if demand is None else {"demand": demand}), "suppliers": suppliers, **fields}


def scenario(*items, periods=None, name="Base", **fields):
    periods = periods or len(items[0]["demand"])
    return Scenario.from_json({"name": name, "periods": periods, "items": list(items), **fields})


def single(demand, supplier=None, **fields):
    return scenario(item(demand, supplier, **fields))

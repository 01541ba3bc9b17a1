"""One item: its lots, and what happens to them in each period."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from pyscipopt import Expr, quicksum

from tests.referee.literal.program import at, by_age


@dataclass(eq=False)
class Lot:
    supplier: int | None
    """None for opening stock."""
    position: int
    """The period of ordering, or the place in the list of opening stock."""
    arrives: int
    expires: float
    quantity: object
    ordered: object = None
    age: int = 0
    turn: int = -1
    """The position of the supplier that it comes from."""
    on_shelf: float = 0
    shelf: object = 0
    back_room: object = 0
    moved: dict = field(default_factory=dict)
    taken: dict = field(default_factory=dict)

    @property
    def arrived(self):
        return self.arrives - self.age


class Item:
    def __init__(self, program, data, horizon, fuzzy, best_effort):
        self.program, self.data, self.horizon, self.best_effort = program, data, horizon, best_effort
        self.short, self.outside_limits, self.waiting = Expr(), Expr(), data.get("waiting", [])
        self.whole = data.get("whole_units", False)
        self.costs, self.loads = defaultdict(Expr), defaultdict(Expr)
        self.revenue, self.waste, self.prices, self.leeway = Expr(), Expr(), None, [0] * horizon
        self.most_demand = []
        self.demand = self._market() if "market" in data else self._forecast(fuzzy)
        self.most_demand[0] += sum(self.waiting)
        program.plenty = _plenty(data, sum(self.most_demand), horizon)
        self.lots = sorted([*self._opening_stock(), *self._orders()], key=lambda lot: lot.turn)
        self.served = self._service()
        for period in range(horizon):
            self._arrive(period)
            on_hand = [lot for lot in self.lots if lot.arrives <= period <= lot.expires]
            self._refill_shelf(period, on_hand)
            self._deliver(period, on_hand)
            self._throw_away(period, {lot: 1 for lot in on_hand if lot.expires == period})
            kept = [lot for lot in on_hand if lot.expires > period]
            self._hold(period, kept)
            if rates := data.get("decay_by_age"):
                self._throw_away(period, {lot: at(by_age(rates, period - lot.arrived), lot.arrives) for lot in kept})

    @property
    def orders(self):
        return [lot for lot in self.lots if lot.supplier is not None]

    def _forecast(self, fuzzy):
        planned = [self.program.quantity(self.whole) for _ in range(self.horizon)]
        for period, demand in enumerate(planned):
            forecast = at(self.data["demand"], period)
            if fuzzy is not None:
                share = at(self.data.get("demand_tolerance"), period, fuzzy.get("demand_tolerance", 0))
                self.leeway[period] = share * forecast
            self.most_demand.append(forecast + self.leeway[period])
            self.program.at_most(demand, forecast + self.leeway[period])
            self.program.at_most(forecast - self.leeway[period], demand)
        return planned

    def _market(self):
        program, market = self.program, self.data["market"]
        planned = [program.quantity(self.whole) for _ in range(self.horizon)]
        if "segments" in market:
            for period, demand in enumerate(planned):
                sold = [program.quantity() for _ in market["segments"]]
                program.equal(quicksum(sold), demand)
                self.most_demand.append(sum(at(segment["quantity"], period) for segment in market["segments"]))
                for part, segment in zip(sold, market["segments"], strict=True):
                    program.at_most(part, at(segment["quantity"], period))
                    self.revenue += at(segment["price"], period) * part
            return planned
        price_unit = program.money / program.unit
        self.prices = [price_unit * program.number() for _ in planned]
        for period, (demand, price) in enumerate(zip(planned, self.prices, strict=True)):
            most, slope = at(market["max_demand"], period), at(market["slope"], period)
            program.equal(demand, most - slope * price)
            self.most_demand.append(most)
            program.at_most(at(market.get("min_price"), period), price, price_unit)
            if (highest := at(market.get("max_price"), period, None)) is not None:
                program.at_most(price, highest, price_unit)
            if market.get("single_price") and period:
                program.equal(price, self.prices[0], price_unit)
            earned = program.money * program.number()
            program.at_most(earned, price * (most - slope * price), program.money)
            self.revenue += earned
        return planned

    def _opening_stock(self):
        stock = self.data.get("opening_stock", [])
        for position, lot in enumerate(stock if isinstance(stock, list) else [{"quantity": stock}]):
            arrives = lot.get("arrives", 1) - 1
            expires, names = (
                arrives + (lot.get("shelf_life") or math.inf) - 1,
                [s["name"] for s in self.data["suppliers"]],
            )
            turn = names.index(lot["supplier"]) if lot.get("supplier") in names else -1
            state = {"age": lot.get("age", 0), "turn": turn, "on_shelf": lot.get("on_shelf", 0)}
            yield Lot(None, position, arrives, expires, lot["quantity"], int(lot["quantity"] > 0), **state)

    def _orders(self):
        for index, supplier in enumerate(self.data["suppliers"]):
            for placed in range(self.horizon):
                arrives = placed + supplier.get("lead_time", 0)
                if arrives < self.horizon:
                    expires = arrives + at(supplier.get("shelf_life"), placed, math.inf) - 1
                    yield Lot(index, placed, arrives, expires, *self._order(supplier, placed), turn=index)
                else:
                    self.program.at_most(at(supplier.get("pinned"), placed), 0)

    def _order(self, supplier, placed):
        program = self.program
        quantity = program.quantity(self.whole)
        ordered = program.is_positive(quantity)
        program.at_most(at(supplier.get("min_order"), placed) * ordered, quantity)
        if (capacity := at(supplier.get("capacity"), placed, None)) is not None:
            program.at_most(quantity, capacity)
        if (pinned := at(supplier.get("pinned"), placed, None)) is not None:
            program.equal(quantity, pinned)
        if "pack_size" in supplier:
            packs = program.count()
            program.equal(quantity, supplier["pack_size"] * packs)
            self.costs["ordering"] += at(supplier.get("pack_cost"), placed) * packs
        curve = supplier.get("cost")
        if isinstance(curve, dict):
            self.costs["ordering"] += at(curve.get("fixed"), placed) * ordered
            curve = curve | {"fixed": 0}
        self.costs["purchase"] += program.cost(curve, placed, quantity, ordered)
        for resource, usage in supplier.get("uses", {}).items():
            setup, unit = at(usage.get("setup"), placed), at(usage.get("unit"), placed)
            self.loads[resource, placed] += setup * ordered + unit * quantity
        return quantity, ordered

    def _service(self):
        """What is delivered, by the period of the delivery and that of the demand."""
        program, data, by_delay = self.program, self.data, self.data.get("backlog_by_delay")
        longest = len(by_delay) if by_delay else math.inf if "backlog_cost" in data else 0
        owed = {-waited: quantity for waited, quantity in enumerate(self.waiting, 1)} | dict(enumerate(self.demand))
        pairs = [(period, due) for period in range(self.horizon) for due in sorted(owed) if due <= period]
        served = {
            (period, due): program.quantity(self.whole)
            for period, due in pairs
            if period - due <= longest or not period
        }
        for now, demand in owed.items():
            lost = program.quantity() if "lost_sale_cost" in data or self.best_effort else 0
            program.equal(quicksum(part for (_, due), part in served.items() if due == now) + lost, demand)
            self.costs["lost_sales"] += at(data.get("lost_sale_cost"), max(now, 0)) * lost
            if "lost_sale_cost" not in data and self.best_effort:
                self.short += lost
                if self.prices and now >= 0:
                    unearned = program.money * program.number()
                    program.at_most(self.prices[now] * lost, unearned, program.money)
                    self.revenue -= unearned
            if now >= 0 and (waiting := [part for (period, due), part in served.items() if due <= now < period]):
                self.costs["backlog"] += program.cost(data.get("backlog_cost"), now, quicksum(waiting))
        for (period, due), part in served.items():
            if by_delay and period > due:
                self.costs["backlog"] += program.cost(by_age(by_delay, period - due - 1), max(due, 0), part)
        return served

    def _arrive(self, period):
        for lot in self.lots:
            if lot.arrives == period:
                if lot.turn >= 0 and "insertion" in self.data:
                    self._insert(lot, quicksum(other.shelf + other.back_room for other in self.lots))
                if "back_room" in self.data:
                    lot.back_room, lot.shelf = lot.quantity - lot.on_shelf, lot.on_shelf
                else:
                    lot.shelf = lot.quantity

    def _insert(self, lot, on_hand):
        program, insertion = self.program, self.data["insertion"]
        pays, handled, spared = program.switch(), program.quantity(), program.quantity()
        program.at_most(lot.ordered + program.is_positive(on_hand) - 1, pays, unit=1)
        program.equal(handled + spared, lot.quantity + on_hand)
        program.at_most(program.is_positive(spared) + pays, 1, unit=1)
        fixed, unit = at(insertion.get("fixed"), lot.arrives), at(insertion.get("unit"), lot.arrives)
        self.costs["insertion"] += fixed * pays + unit * handled

    def _refill_shelf(self, period, on_hand):
        if "back_room" not in self.data:
            return
        for lot in on_hand:
            lot.moved[period] = self.program.quantity(self.whole)
            lot.back_room = self._what_is_left(lot.back_room, lot.moved[period])
            lot.shelf = lot.shelf + lot.moved[period]
        moved = quicksum(lot.moved[period] for lot in on_hand)
        self.costs["transfer"] += self.program.cost(self.data["back_room"].get("transfer_cost"), period, moved)

    def _deliver(self, period, on_hand):
        program = self.program
        for lot in on_hand:
            lot.taken[period] = program.quantity(self.whole)
            lot.shelf = self._what_is_left(lot.shelf, lot.taken[period])
            if lot.supplier is not None:  # It follows from the rest, but spares SCIP most of its search.
                wanted = sum(
                    self.most_demand[due] for due in {max(due, 0) for when, due in self.served if when == period}
                )
                program.at_most(lot.taken[period], wanted * lot.ordered)
        delivered = quicksum(part for (when, _), part in self.served.items() if when == period)
        program.equal(quicksum(lot.taken[period] for lot in on_hand), delivered)
        if (order := self.data.get("consumption", "any")) != "any":
            line = sorted(on_hand, key=_GOES_FIRST[order])  # The sort is stable, and the lots are in step 1's order.
            for place, lot in enumerate(line[:-1]):
                behind = quicksum(other.taken[period] for other in line[place + 1 :])
                program.at_most(program.is_positive(lot.shelf) + program.is_positive(behind), 1, unit=1)

    def _what_is_left(self, stock, drawn):
        left = self.program.quantity()
        self.program.equal(left, stock - drawn)
        return left

    def _hold(self, period, lots):
        program, data = self.program, self.data
        shelf, back_room = quicksum(lot.shelf for lot in lots), quicksum(lot.back_room for lot in lots)
        self.costs["holding"] += program.cost(data.get("holding_cost"), period, shelf)
        self.costs["holding"] += program.cost(data.get("back_room", {}).get("holding_cost"), period, back_room)
        for lot in lots if data.get("holding_by_age") else ():
            curve = by_age(data["holding_by_age"], period - lot.arrived)
            self.costs["holding"] += program.cost(curve, lot.arrives, lot.shelf + lot.back_room)
        if period >= min(supplier.get("lead_time", 0) for supplier in data["suppliers"]):
            program.at_most(at(data.get("safety_stock"), period), shelf + back_room + self._leave_limit())
        if (most := at(data.get("max_stock"), period, None)) is not None:
            program.at_most(shelf + back_room, most + self._leave_limit())

    def _leave_limit(self):
        units = self.program.quantity() if self.best_effort else 0
        self.outside_limits += units
        return units

    def _throw_away(self, period, shares):
        for lot, share in shares.items():
            waste = share * (lot.shelf + lot.back_room)
            self.waste += waste
            self.costs["disposal"] += at(self.data.get("disposal_cost"), period) * waste
            lot.shelf, lot.back_room = (1 - share) * lot.shelf, (1 - share) * lot.back_room


def _plenty(data, demand, horizon):
    """Twice all demand and every other quantity that the item names, and so much more that it outlasts the decay."""
    rates = [rate for series in data.get("decay_by_age", ()) for rate in _numbers(series) if rate < 1]
    return 2 * (demand + horizon * sum(_quantities(data))) / (1 - max(rates, default=0)) ** (horizon - 1) + 10


def _quantities(data, key=None):
    if key in ("from", "min_order", "pack_size", "pinned", "safety_stock", "quantity"):
        yield max(_numbers(data), default=0)
    elif key == "points":
        yield data[-1][0]
    elif key == "opening_stock" and not isinstance(data, list):
        yield data
    elif isinstance(data, dict | list):
        for name, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _quantities(value, name)


def _numbers(series):
    return [number for number in (series if isinstance(series, list) else [series]) if number is not None]


_GOES_FIRST = {
    "fifo": lambda lot: (lot.arrived, lot.expires),
    "lifo": lambda lot: (-lot.arrived, lot.expires),
    "fefo": lambda lot: (lot.expires, lot.arrived),
    "lefo": lambda lot: (-lot.expires, lot.arrived),
}

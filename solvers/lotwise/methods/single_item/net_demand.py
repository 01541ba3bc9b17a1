"""The demand that is left for orders once the opening stock has done its part, and when it is safe to plan so."""

from dataclasses import dataclass, replace

import numpy as np

from lotwise.methods.method import Fit, refused
from lotwise.methods.single_item.conditions import OPENING_LOTS
from lotwise.methods.single_item.offers import Offers
from lotwise.model import Consumption, Feature, Floats, Item, OpeningLot, expand, item_features
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import ROUNDING, noise
from lotwise.plan import replay_orders
from lotwise.plan.lots import consumption_key
from lotwise.plan.netting import net_requirements


@dataclass(frozen=True, eq=False)
class NetDemand:
    """What orders must bring in each period, and what every plan has besides."""

    demand: Floats
    stock: Floats
    """Opening and safety stock at the end of each period."""
    waiting: Floats
    """Demand that waits for stock on its way."""
    delivered: Floats
    """What opening stock delivers in each period."""
    disposal_cost: float = 0.0
    """The cost of the opening stock that expires."""
    periods_on_hand: tuple[int, ...] = ()
    """For each opening lot, how many periods begin with some of it there."""


def net_demand(item: Item, horizon: int) -> NetDemand:
    """Opening stock is used as early as it can be. Safety stock is for items without expiry and backlog only."""
    net = _after_opening_stock(item, horizon)
    if Feature.SAFETY_STOCK not in item_features(item):
        return net
    netted = net_requirements([item], horizon)
    return replace(net, demand=_clean(netted.net[0]), stock=_clean(netted.stock[0]))


def _after_opening_stock(item: Item, horizon: int) -> NetDemand:
    demand, nothing = expand(item.demand, horizon), np.zeros(horizon)
    if not item_features(item) & OPENING_LOTS:
        return NetDemand(demand, nothing, nothing, nothing)
    moves = replay_orders(item, np.zeros((len(item.suppliers), horizon))).deliveries
    served = np.bincount(moves.for_period, moves.quantity, horizon)
    delivered = np.bincount(moves.period, moves.quantity, horizon).astype(float)
    stock, waste, periods_on_hand = np.zeros(horizon), np.zeros(horizon), []
    for number, lot in enumerate(item.opening_stock):
        own, arrives, expires = moves.lot == number, lot.arrives - 1, lot.expires
        drawn = np.bincount(moves.period[own], moves.quantity[own], horizon).astype(float)
        left = _clean(lot.quantity - drawn.cumsum())
        kept = slice(arrives, int(min(expires, horizon)))
        stock[kept] += left[kept]
        if expires < horizon:
            waste[int(expires)] += left[int(expires)]
        periods_on_hand.append(int(np.count_nonzero(left[kept])) + 1)
    disposal_cost = float(waste @ expand(item.disposal_cost, horizon))
    waiting = _clean(np.cumsum(served - delivered))
    return NetDemand(_clean(demand - served), stock, waiting, delivered, disposal_cost, tuple(periods_on_hand))


def refuse_unless_opening_stock_goes_first(item: Item, horizon: int) -> Fit | None:
    """A refusal unless some best plan uses the opening stock just as `net_demand` does."""
    used = item_features(item)
    if not used & OPENING_LOTS:
        return None
    if Feature.INSERTION in used:
        return refused("It cannot plan with insertion costs and opening stock together.")
    if not used & {Feature.SHELF_LIFE, Feature.BACKLOG}:
        return None
    offers, net = Offers.of(item, horizon), net_demand(item, horizon)
    last_arrival = max(lot.arrives - 1 for lot in item.opening_stock if lot.quantity)
    short_before = net.demand[:last_arrival].any() or net.waiting.any()
    if Feature.BACKLOG in used and last_arrival > offers.first_arrival and short_before:
        return refused("It cannot choose between placing an order and waiting for stock that is on its way.")
    if Feature.SHELF_LIFE in used and not _goes_first(item, offers, net):
        return refused("It needs the opening stock to be used before anything that is ordered, which is not sure here.")
    return None


def _goes_first(item: Item, offers: Offers, net: NetDemand) -> bool:
    lots = [(lot, span) for lot, span in zip(item.opening_stock, net.periods_on_hand, strict=True) if lot.quantity]
    if item.backlog_cost is None:
        if net.delivered[: offers.first_arrival].sum() >= sum(lot.quantity for lot, _ in lots) - ROUNDING:
            return True
        if item.consumption != "any":  # Nothing is left to choose, so only what is really on hand counts.
            return all(_is_ahead(lot, lot.arrives + span - 2, offers, item.consumption) for lot, span in lots)
    if not all(_is_ahead(lot, lot.expires, offers, item.consumption) for lot, _ in lots):
        return False
    return len({lot.expires for lot, _ in lots}) == 1 or _waste_never_pays(item, net)


def _is_ahead(lot: OpeningLot, until: float, offers: Offers, consumption: Consumption) -> bool:
    """Whether the lot is used before every order that could be on hand with it, up to the period `until`."""
    ahead, tie = consumption_key(consumption, float(lot.arrived), lot.expires)
    their_ahead, their_tie = consumption_key(consumption, offers.arrives.astype(float), offers.expires)
    goes_first = (ahead < their_ahead) | ((ahead == their_ahead) & ((tie <= their_tie) | (consumption == "any")))
    return bool(goes_first[(offers.arrives <= until) & (offers.expires >= lot.arrives - 1)].all())


def _waste_never_pays(item: Item, net: NetDemand) -> bool:
    """Letting one lot expire while another is used saves holding cost, but then a unit must be bought in its place."""
    horizon = len(net.demand)
    if net.delivered.sum() < sum(lot.quantity for lot in item.opening_stock) - ROUNDING:
        return False
    last_expiry = int(min(max(lot.expires for lot in item.opening_stock if lot.quantity), horizon))
    saving = CostCurve(item.holding_cost, horizon).greatest_margin()[:last_expiry].sum()
    return all(saving <= CostCurve(supplier.cost, horizon).least_margin().min() for supplier in item.suppliers)


def _clean(quantities: Floats) -> Floats:
    """Sets what is only rounding to 0, since it would draw a fixed charge."""
    return np.where(quantities > noise(np.abs(quantities).sum()), quantities, 0.0)

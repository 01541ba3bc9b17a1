"""What the pricing methods share: the features that they cover, and plans made from sales."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from lotwise.methods.method import EXACT, Fit, refuse_beyond, refused
from lotwise.methods.pricing.response import PriceResponse
from lotwise.methods.single_item.conditions import ALWAYS_COVERED
from lotwise.model import Feature, Floats, Item, Scenario
from lotwise.model.series import rounded
from lotwise.model.wording import figure
from lotwise.plan import NO_TRANSFERS, Deliveries, ItemPlan, Transfers, lot_number

ANY_MARKET = (ALWAYS_COVERED - {Feature.CONSUMPTION_ORDER}) | {Feature.PRICE_CURVE, Feature.SEGMENTS}


def market_fit(group: Scenario, covered: frozenset[Feature], longest: int) -> Fit:
    if group.items[0].market is None:
        return refused("It is for an item whose sales depend on the price.")
    if group.horizon > longest:
        return refused(f"It takes at most {figure(longest)} periods.")
    return refuse_beyond(group, covered) or EXACT


def has_large_tables(group: Scenario) -> bool:
    """Whether the table of possible orders by periods, which is filled in one step, would keep a stop waiting."""
    return len(group.items[0].suppliers) * group.horizon**2 > 2_000_000


def with_demand(group: Scenario, demand: Floats) -> Scenario:
    return replace(group, items=(replace(group.items[0], market=None, demand=tuple(demand.tolist())),))


def sum_before(rates: Floats) -> Floats:
    return np.cumsum(rates) - rates


@dataclass(frozen=True)
class Sale:
    period: int
    quantity: float
    supplier: int
    arrives: int
    shelved: int
    """When it reaches the shelf: later than `arrives` only from a back room."""


def plan_of_sales(item: Item, response: PriceResponse, sales: Iterable[Sale]) -> ItemPlan:
    horizon = len(response.least)
    orders, demand = np.zeros((len(item.suppliers), horizon)), np.zeros(horizon)
    deliveries: list[tuple[int, int, int, float]] = []
    moved: dict[tuple[int, int], float] = {}
    for sale in sales:
        if sale.quantity > 0:
            placed = sale.arrives - item.suppliers[sale.supplier].lead_time
            lot = lot_number(item, sale.supplier, placed)
            orders[sale.supplier, placed] += sale.quantity
            demand[sale.period] += sale.quantity
            deliveries.append((lot, max(sale.period, sale.shelved), sale.period, sale.quantity))
            moved[lot, sale.shelved] = moved.get((lot, sale.shelved), 0) + sale.quantity
    transfers = Transfers.from_rows((*key, round(total, 9)) for key, total in moved.items())
    moves = transfers if item.back_room else NO_TRANSFERS
    return ItemPlan(rounded(orders), demand, Deliveries.from_rows(deliveries), moves, response.prices(demand))

"""Turning an item's demand from a forecast into a market, and back."""

from dataclasses import replace

import numpy as np

from lotwise.model import Item, Market, Segment, expand, value_in
from lotwise_gui.document import Document


def market_kind(item: Item) -> str:
    return "forecast" if item.market is None else "segments" if item.market.segments else "line"


def set_market(document: Document, kind: str) -> None:
    """Changes the item's kind of demand, starting from the quantities that it has now."""
    item, market, horizon = document.item, document.item.market, document.scenario.horizon
    if kind == market_kind(item):
        return
    if market is None:
        sold = expand(item.demand, horizon)
    else:
        sold = sum((expand(part.quantity, horizon) for part in market.segments), expand(market.max_demand, horizon) / 2)
    if kind == "forecast":
        changed = replace(item, market=None, demand=tuple(sold.tolist()))
    else:
        sold = sold if sold.any() else np.full(horizon, 50.0)
        price = max(10, 2 * value_in(item.suppliers[0].cost.unit, 0))
        line = Market(max_demand=tuple((2 * sold).tolist()), slope=float(f"{sold.mean() / price:.2g}"))
        segments = Market(segments=(Segment(price=price, quantity=tuple(sold.tolist())),))
        changed = replace(item, demand=None, lost_sale_cost=None, market=line if kind == "line" else segments)
    document.edit(document.item_path, changed, "Change the kind of demand")

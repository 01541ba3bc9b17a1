"""The rows of the period grid: the item's inputs that vary by period, then its plan."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lotwise.model import Feature, Floats, Path, item_features
from lotwise.model.paths import value_at, walk_series
from lotwise.model.precision import NEGLIGIBLE
from lotwise_gui.document import Document
from lotwise_gui.document.shown_plan import on_order_by_period
from lotwise_gui.editors.fields import Field, field_at
from lotwise_gui.theme.colours import SERIES, Role

_WARNINGS = ("below_safety", "above_max", "short")


@dataclass(frozen=True)
class PeriodRow:
    title: str
    tip: str
    values: Sequence[float | None] = field(compare=False)
    owner: str = ""
    colour: Role | None = None
    input: Field | None = None
    supplier: int | None = None
    """A row of orders, which the planner may overtype, has its supplier's position here."""
    is_money: bool = False
    warns: bool = False
    """Any value above 0 in such a row needs the planner's attention."""

    @cached_property
    def largest(self) -> float:
        return max(filter(None, self.values), default=0)


def input_rows(document: Document) -> Iterator[PeriodRow]:
    scenario, item, root = document.scenario, document.item, document.item_path
    always: list[Path] = [(*root, "demand")]
    if item.market:
        segments = range(len(item.market.segments))
        always = [(*root, "market", "segments", at, "quantity") for at in segments] or [(*root, "market", "max_demand")]
    varying = [(*root, *path) for path, series in walk_series(item) if isinstance(series, tuple)]
    shared = [path for path, series in walk_series(scenario.part(())) if isinstance(series, tuple)]
    for path in dict.fromkeys([*always, *varying, *shared]):
        found, series = field_at(scenario, path), value_at(scenario, path)
        values = series if isinstance(series, tuple) else (series,) * scenario.horizon
        title = "Capacity" if path[::2] == ("resources", "capacity") else found.title
        yield PeriodRow(title, found.tip, values, found.owner, Role.DEMAND if path in always else None, found)


def plan_rows(document: Document) -> Iterator[PeriodRow]:
    """Yields the plan's rows. They are there even without a plan, so that the grid does not jump during a solve."""
    item, shown, unit = document.item, document.shown, document.scenario.period_unit
    uses, nothing = item_features(item), (None,) * document.scenario.horizon

    def listed(values: Floats | None) -> Sequence[float | None]:
        return nothing if values is None else np.round(values, 7).tolist()

    def traced(name: str) -> Floats | None:
        return getattr(shown.trace, name)[0] if shown else None

    if item.market or document.scenario.fuzzy:
        title = "Units sold" if item.market else "Planned demand"
        yield PeriodRow(title, "The demand that the plan serves.", listed(traced("demand")), colour=Role.DEMAND)
    if Feature.PRICE_CURVE in uses:
        prices = listed(shown.plan.prices if shown else None)
        yield PeriodRow("Price", "The price to ask.", prices, colour=Role.PRICE, is_money=True)
    for position, supplier in enumerate(item.suppliers):
        tip = f"What to release to {supplier.name} in this {unit}. Type over it to try your own plan."
        owner = supplier.name if len(item.suppliers) > 1 else ""
        orders = listed(shown.plan.orders[position] if shown else None)
        yield PeriodRow("Order", tip, orders, owner, SERIES[position % len(SERIES)], supplier=position)
    arrivals, on_order = traced("arrivals"), on_order_by_period(item, document.scenario.horizon)
    arrivals = None if arrivals is None else arrivals + on_order
    yield PeriodRow("Arrivals", f"Orders that arrive in this {unit}.", listed(arrivals))
    if on_order.any():
        tip = "The part of the arrivals that was on its way before the plan starts."
        yield PeriodRow("of which on order", tip, listed(on_order))

    def occurs(name: str) -> bool:
        return (values := traced(name)) is not None and bool((values > NEGLIGIBLE).any())

    may_lose, perishes = Feature.LOST_SALES in uses, bool(uses & {Feature.SHELF_LIFE, Feature.DECAY})
    for wanted, title, name, colour, tip in (
        (item.back_room, "Back room", "back_room", Role.BACK_ROOM, f"In the back room at the end of the {unit}."),
        (True, "Shelf" if item.back_room else "Stock", "shelf", Role.STOCK, f"On the shelf at the end of the {unit}."),
        (occurs("below_safety"), "Under safety", "below_safety", Role.WARNING, "What stock lacks of the safety stock."),
        (occurs("above_max"), "Over maximum", "above_max", Role.WARNING, "Stock above the maximum."),
        (Feature.BACKLOG in uses, "Backlog", "backlog", Role.BACKLOG, f"Demand that waits at the end of the {unit}."),
        (may_lose, "Lost sales", "undelivered", Role.LOST, "Never delivered."),
        (occurs("short"), "Short", "short", Role.LOST, "Demand that is never delivered."),
        (perishes, "Waste", "waste", Role.WASTE, f"What expires or decays in this {unit}."),
    ):
        if wanted:
            yield PeriodRow(title, tip, listed(traced(name)), colour=colour, warns=name in _WARNINGS)

"""The rows of the period grid: the item's inputs that vary by period, then its plan."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lotwise.model import Feature, Floats, Path, item_features
from lotwise.model.paths import value_at, walk_series
from lotwise.model.precision import NEGLIGIBLE
from lotwise_gui.document import Document
from lotwise_gui.editors.fields import Field, field_at
from lotwise_gui.theme.colours import SERIES, Role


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
    lost = traced("undelivered")
    may_lose, falls_short = Feature.LOST_SALES in uses, lost is not None and bool((lost > NEGLIGIBLE).any())
    perishes = bool(uses & {Feature.SHELF_LIFE, Feature.DECAY})
    for wanted, title, name, colour, tip in (
        (True, "Arrivals", "arrivals", None, f"Orders that arrive in this {unit}."),
        (item.back_room, "Back room", "back_room", Role.BACK_ROOM, f"In the back room at the end of the {unit}."),
        (True, "Shelf" if item.back_room else "Stock", "shelf", Role.STOCK, f"On the shelf at the end of the {unit}."),
        (Feature.BACKLOG in uses, "Backlog", "backlog", Role.BACKLOG, f"Demand that waits at the end of the {unit}."),
        (may_lose or falls_short, "Lost sales" if may_lose else "Short", "undelivered", Role.LOST, "Never delivered."),
        (perishes, "Waste", "waste", Role.WASTE, f"What expires or decays in this {unit}."),
    ):
        if wanted:
            yield PeriodRow(title, tip, listed(traced(name)), colour=colour)

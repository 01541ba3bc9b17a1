"""A holding cost as a percentage of the price, from what a planner types and for showing it back.

Of several suppliers, the first one's price counts, as it does in the row that the two share in a table of items.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lotwise.files.tables.holding_rate import HoldingRate, read_rate, unit_price
from lotwise.files.tables.numbers import DecimalMark
from lotwise.model import InputError, Item, Series
from lotwise.model.errors import quoted
from lotwise.model.scenario import PeriodUnit
from lotwise.model.series import entries
from lotwise_gui.editors.fields import Field
from lotwise_gui.formatting import decimal_mark, number, percent


@dataclass(frozen=True)
class Conversion:
    """Converts a holding rate into an amount for one item, in one period or else in all."""

    rate: HoldingRate
    item: Item
    unit: PeriodUnit
    period: int | None = None

    def amount(self) -> Series:
        """Returns the holding cost a unit. Raises InputError if the price or a period's length is not known."""
        return self.rate.amount(self.item.suppliers[0], self.unit, self.period)

    def in_words(self) -> str:
        supplier, *others = self.item.suppliers
        price = _range(unit_price(supplier, self.period)) + (f" from {quoted(supplier.name, 30)}" if others else "")
        rate = f"{percent(self.rate.share, 4)} a {self.rate.span}"
        which = "price" if supplier.cost.is_affine else "first price"
        return f"{rate} of the {which} of {price} is {_range(self.amount())} a {self.unit}."


class Obstacle(NamedTuple):
    brief: str
    advice: str


def obstacle(item: Item) -> Obstacle:
    """Says why no holding rate can be converted for this item, and what to do about it."""
    cost = item.suppliers[0].cost
    if cost.points or cost.power:
        return Obstacle("Needs one price", "Type an amount instead.")
    if cost.is_affine and not cost.unit:
        return Obstacle("Needs a price", "Type the price below, then press Enter here.")
    return Obstacle("Set the horizon", "Choose them under Horizon, then press Enter here.")


def typed_rate(field: Field, text: str, mark: DecimalMark | None = None) -> HoldingRate | None:
    """Reads the text as a holding rate. Returns None unless it is a percentage and the field a holding cost."""
    return read_rate(text, mark or decimal_mark()) if field.is_holding else None


def yearly_percent(amount: Series, item: Item, unit: PeriodUnit) -> float | None:
    """Returns a holding cost as a yearly percentage, or None if that varies. Raises InputError if it is unknown."""
    amounts, whole = np.broadcast_arrays(amount, Conversion(HoldingRate(1), item, unit).amount())
    if not whole.all():
        raise InputError("the price is 0.")
    percents = 100 * amounts / whole
    return float(f"{percents.max():.4g}") if np.allclose(percents, percents.max(), atol=0) else None


def _range(series: Series) -> str:
    low, high = (number(pick(entries(series)), 4) for pick in (min, max))
    return low if low == high else f"{low} to {high}"

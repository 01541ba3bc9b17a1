"""A holding cost stated as a share of the price, as in "25%", and what that comes to for a unit and a period.

The import and the window both convert it here. A project keeps only the amount.
"""

from dataclasses import dataclass

from lotwise.files.tables.notes import Notes
from lotwise.files.tables.numbers import DecimalMark, plain_signs, spelling, tidy
from lotwise.files.tables.time_spans import DAYS, span_named
from lotwise.model import InputError, Series, Supplier, value_in
from lotwise.model.errors import quoted
from lotwise.model.scenario import PeriodUnit


@dataclass(frozen=True)
class HoldingRate:
    share: float
    span: str = "year"
    """The time for which the share is charged: a key of DAYS, or "period"."""

    def amount(self, supplier: Supplier, unit: PeriodUnit, period: int | None = None) -> Series:
        """The cost of holding a unit for a period. Without a `period`, it varies if the supplier's price does."""
        price = unit_price(supplier, period)
        if isinstance(price, tuple):
            return tuple(per_period(self.share * each, self.span, unit) for each in price)
        return per_period(self.share * price, self.span, unit)


def unit_price(supplier: Supplier, period: int | None = None) -> Series:
    """The price that a holding rate is a share of: with price breaks, the first. Raises InputError if there is none."""
    cost, tiers = supplier.cost, supplier.cost.tiers
    if not (tiers or cost.is_affine):
        raise InputError("a holding cost in percent needs one price, but the price depends on the quantity.")
    if (price := tiers[0].unit if tiers else cost.unit) is None:
        raise InputError("a holding cost in percent needs a price per unit.")
    return price if period is None else value_in(price, period)


def noted_amount(rate: HoldingRate, supplier: Supplier, unit: PeriodUnit, notes: Notes) -> Series:
    price = "the unit cost" if supplier.cost.is_affine else "the price of the first tier, before any price break"
    notes.append(f"The holding cost was read as a percentage of {price}, per {rate.span}.")
    return rate.amount(supplier, unit)


def per_period(amount: float, span: str, unit: PeriodUnit) -> float:
    """Converts an amount per day, week, month or year into one per period of the scenario."""
    if span not in (unit, "period"):
        if unit == "period":
            raise InputError(f"a holding cost for a {span} needs periods that are days, weeks or months.")
        amount *= DAYS[unit] / DAYS[span]
    return tidy(float(f"{amount:.12g}"))


def split_span(text: str) -> tuple[str, str | None]:
    """Splits "2% a month" into "2%" and "month". Any other text comes back whole, with None."""
    figure, sign, rest = plain_signs(text).partition("%")
    span = span_named(rest) if sign else None
    return (figure + sign, span) if span else (text, None)


def read_rate(text: str, decimal_mark: DecimalMark = ".") -> HoldingRate | None:
    """A typed rate, which is for a year unless it says otherwise. None if the text is no percentage."""
    figure, span = split_span(text)
    spelled = spelling(figure)
    if not spelled.percent or (share := spelled.value(decimal_mark)) is None:
        return None
    if share < 0:
        raise InputError(f"must not be negative, but is {quoted(text.strip())}.")
    return HoldingRate(share, span or "year")

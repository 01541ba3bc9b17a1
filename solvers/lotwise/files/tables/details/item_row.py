"""What one row of an item table says, and what that comes to in a scenario's periods."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.holding_rate import HoldingRate, per_period
from lotwise.files.tables.notes import Notes, row_list
from lotwise.files.tables.numbers import tidy
from lotwise.files.tables.time_spans import DAYS, WORKING_DAY
from lotwise.files.tables.vocabulary import field_name
from lotwise.model import InputError
from lotwise.model.scenario import PeriodUnit

DURATIONS = ("lead_time", "shelf_life")


@dataclass(frozen=True)
class Figure:
    value: float
    unit: str | None = None
    """The span of time that the table states for it."""
    percent: bool = False
    for_delivery: bool = False
    """Whether its heading calls it freight or the like."""

    def in_periods(self, field: str, unit: PeriodUnit, notes: Notes) -> float | HoldingRate:
        """Converts the figure to the scenario's periods. A percentage stays a rate until the price is known."""
        if self.percent:
            return HoldingRate(self.value, self.unit or "year")
        value, name = self.value, field_name(field)
        if self.unit in DAYS and self.unit != unit:
            if unit == "period":
                raise InputError(
                    f"the {name} is stated in {self.unit}s, but the periods have no length. "
                    "Say whether they are days, weeks or months."
                )
            value = value * DAYS[self.unit] / DAYS[unit] if field in DURATIONS else per_period(value, self.unit, unit)
            working_week = ", with five working days to the week" if self.unit == WORKING_DAY else ""
            notes.append(f"Converted the {name} from {self.unit}s to {unit}s{working_week}.")
        if field in DURATIONS:
            whole = _whole_periods(field, value)
            if not math.isclose(whole, value):
                notes.append(f"Rounded the {name} {'up' if field == 'lead_time' else 'down'} to whole {unit}s.")
            return whole
        return tidy(value)


def _whole_periods(field: str, value: float) -> int:
    """Rounds a lead time up and a shelf life down, with a little slack so that 30 days are a month."""
    return math.ceil(value - 0.02) if field == "lead_time" else max(1, math.floor(value + 0.02))


@dataclass(frozen=True)
class OpenOrder:
    quantity: float
    supplier: str | None
    due: date | None
    expiry: date | None


@dataclass(frozen=True)
class ItemRow:
    """One item from one supplier. `figures` is keyed like FIELD_HEADINGS, and lacks what is blank."""

    row: int
    item: str
    supplier: str | None
    figures: Mapping[str, Figure]
    place: tuple[int, ...] = ()
    """Equal for rows whose stock is the same stock. Empty if the table states stock for the item as a whole."""
    on_inputs: frozenset[str] = frozenset()
    """The fields whose cells point to the Inputs sheet of an exported workbook."""
    expiry: date | None = None
    """That of the row's stock on hand."""
    order: OpenOrder | None = None


def by_item(rows: Iterable[ItemRow]) -> dict[str, list[ItemRow]]:
    return grouped(rows, lambda row: row.item)


def supplier_names(rows: Iterable[ItemRow]) -> list[str]:
    return list(dict.fromkeys(row.supplier for row in rows if row.supplier))


def rows_listed(rows: Iterable[ItemRow]) -> str:
    return row_list([row.row for row in rows])


def stating(column: str, rows: Iterable[ItemRow]) -> list[ItemRow]:
    return [row for row in rows if column in row.figures]

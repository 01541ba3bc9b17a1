"""Several rows of one item and supplier, each with a price from some quantity on."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from lotwise.files.tables.details.item_row import ItemRow, stating
from lotwise.files.tables.numbers import tidy
from lotwise.model import InputError, Tier
from lotwise.model.errors import quoted
from lotwise.model.wording import units

QUANTITY_COLUMNS = ("break_quantity", "min_order")
QUANTITY_RANGE = re.compile(r"\s*(\d[\d.,]*)\s*(?:\+|(?:[-–]|to)\s*\d[\d.,]*)\s*")
"""Matches a range of quantities, such as 500-999 or 1000+."""


def break_column(rows: Sequence[ItemRow]) -> str | None:
    """The column with the quantity from which each price applies. None if the rows are no price breaks."""
    priced = stating("unit_cost", rows)
    return next((column for column in QUANTITY_COLUMNS if len({start_of(row, column) for row in priced}) > 1), None)


def start_of(row: ItemRow, column: str) -> float:
    """The quantity from which a row's price applies, which is 0 if the row states none."""
    return tidy(row.figures[column].value) if column in row.figures else 0


def tiers_of(row_from: Mapping[float, ItemRow]) -> tuple[Tier, ...]:
    """Makes price tiers of rows, which are keyed by their first quantity. Raises InputError if a price rises."""
    steps = [(start, tidy(row.figures["unit_cost"].value), row) for start, row in sorted(row_from.items())]
    tiers = [Tier(start=0, unit=steps[0][1])]
    for (_, before, earlier), (start, price, row) in pairwise(steps):
        if price > before:
            raise InputError(
                f"Row {row.row + 1}: the price of {quoted(row.item)} rises to {units(price)} from a quantity of "
                f"{units(start)}, but is {units(before)} for less in row {earlier.row + 1}. A price break can only "
                "lower the price. Correct the row, or give it a supplier of its own."
            )
        if price < before:
            tiers.append(Tier(start=start, unit=price))
    return tuple(tiers)

"""Notes on details that may not mean to Lotwise what they mean in the table."""

import dataclasses
from collections import defaultdict
from collections.abc import Sequence

from lotwise.files.tables.details.item_builder import DEFAULT_SUPPLIER
from lotwise.files.tables.details.item_row import DURATIONS, ItemRow, rows_listed, stating
from lotwise.files.tables.item_table import TOO_DETAILED
from lotwise.files.tables.notes import Notes, name_list
from lotwise.files.tables.vocabulary import field_name
from lotwise.model.scenario import PeriodUnit

_LIMITS = ("capacity", "max_stock")


def with_cautions(rows: Sequence[ItemRow], unit: PeriodUnit, notes: Notes) -> list[ItemRow]:
    """Notes the details that may be misread, and returns the rows without limits of zero."""
    _note_shared_charges(rows, notes)
    if pointing := [row for row in rows if row.on_inputs]:
        listed = rows_listed(pointing)
        notes.append(f'Cells that say "{TOO_DETAILED}" were not imported; a project keeps them: {listed}.')
    for field in DURATIONS if unit != "period" else ():
        if any(row.figures[field].value and row.figures[field].unit is None for row in stating(field, rows)):
            notes.append(f"Where the {field_name(field)} has no unit, it counts in {unit}s.")
    kept = list(rows)
    for limit in _LIMITS:
        kept = _without_zeros(kept, limit, notes)
    return kept


def _without_zeros(rows: list[ItemRow], limit: str, notes: Notes) -> list[ItemRow]:
    """Reads a limit of zero as a blank, since it would otherwise forbid all orders or all stock."""
    zeros = {
        position: dataclasses.replace(row, figures={key: each for key, each in row.figures.items() if key != limit})
        for position, row in enumerate(rows)
        if limit in row.figures and row.figures[limit].value == 0
    }
    if zeros:
        listed = rows_listed(zeros.values())
        notes.append(f"A {field_name(limit)} of 0 usually stands for no limit, so it was read as a blank: {listed}.")
    return [zeros.get(position, row) for position, row in enumerate(rows)]


def _note_shared_charges(rows: Sequence[ItemRow], notes: Notes) -> None:
    charged = [(row, charge) for row in rows if (charge := row.figures.get("order_cost")) and charge.value]
    items: dict[tuple[str, float], set[str]] = defaultdict(set)
    for row, charge in charged:
        if row.supplier and row.supplier != DEFAULT_SUPPLIER:
            items[row.supplier, charge.value].add(row.item)
    suppliers = [supplier for (supplier, _), alike in items.items() if len(alike) > 1]
    if suppliers or any(charge.for_delivery for _, charge in charged):
        seen = f"Several items from {name_list(suppliers, 3)} have the same order cost. " if suppliers else ""
        notes.append(
            f"{seen}An order cost is charged for each item's order separately, so a charge that a vendor makes once "
            "for a whole delivery is counted several times. In that case, enter each item's share of it instead."
        )

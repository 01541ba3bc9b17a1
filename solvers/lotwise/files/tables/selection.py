"""The rows, columns and items that the user wants."""

import dataclasses
import math
from collections.abc import Callable, Sequence

import numpy as np

from lotwise.files.tables.choices import Answer, Choices, Condition, Doubt, Question, Shape
from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import clean_name, name_key
from lotwise.files.tables.notes import Notes, name_list, note_names, row_list
from lotwise.files.tables.table import Table
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion
from lotwise.model.wording import counted


def values_in(headings: Headings, column: int, most: float = math.inf) -> dict[int, str]:
    """A column's distinct values by code, including the blank. Empty if there are more than `most`."""
    sheet, codes = headings.sheet, headings.codes(column)
    distinct = sheet.distinct(codes) + [0] * (not codes.all())
    return {code: clean_name(sheet.text_for(code)) for code in distinct} if len(distinct) <= most else {}


def meets(conditions: Sequence[Condition]) -> Callable[[str], bool]:
    """The test of a value against the conditions on its column."""

    def test_of(side: bool) -> Callable[[str], bool]:
        own = [each for each in conditions if each.wanted is side]
        whole = {name_key(each.value) for each in own if not each.prefix}
        starts = tuple(name_key(each.value) for each in own if each.prefix)
        return lambda key: key in whole or key.startswith(starts) or (side and not own)

    is_wanted, is_unwanted = test_of(True), test_of(False)
    return lambda value: is_wanted(key := name_key(value)) and not is_unwanted(key)


def filtered(headings: Headings, conditions: tuple[Condition, ...], notes: Notes) -> Headings:
    kept = np.ones(len(headings.body), bool)
    for column, own in grouped(conditions, lambda condition: headings.position(condition.column)).items():
        if all(each == Condition.any_value(each.column) for each in own):
            continue
        values, label, passes = values_in(headings, column), quoted(headings.label(column), 40), meets(own)
        failing = [code for code, value in values.items() if not passes(value)]
        present = set(map(name_key, values.values()))
        absent = [each.value for each in own if name_key(each.value) not in present and not each.prefix]
        if len(failing) == len(values):
            hint = suggestion(absent[0], values.values()) if absent else ""
            raise InputError(f"No row is left, since no value of {label} is wanted. {hint}".strip())
        if absent:
            notes.append(f"No row has {name_list(absent)} in {label}.")
        fails = np.isin(headings.codes(column), failing)
        if failing:
            unwanted = name_list(values[code] for code in failing)
            notes.append(f"Left out {counted(int(fails.sum()), 'row')} in which {label} is {unwanted}.")
        kept &= ~fails
    if not kept.any():
        raise InputError("No row meets all the conditions.")
    return headings if kept.all() else dataclasses.replace(headings, body=headings.body[kept])


def without_hidden(headings: Headings, layout: Layout, choices: Choices, notes: Notes) -> tuple[Headings, Layout]:
    """Asks whether hidden cells count: they may be obsolete, or someone may have left a filter on."""
    looks = headings.sheet.looks
    is_hidden = np.isin(headings.body, looks.hidden_rows)
    wide = layout.shape in (Shape.ITEMS_DOWN, Shape.ITEMS_ACROSS) and choices.columns is None
    columns = sorted(set(looks.hidden_columns).intersection(layout.quantities)) if wide else []
    places = [row_list(headings.body[is_hidden])] if is_hidden.any() else []
    places += [f"the columns {name_list(map(headings.label, columns))}"] if columns else []
    if not places:
        return headings, layout
    if choices.hidden is None:
        keep, skip = Answer("Yes, import them too", hidden="keep"), Answer("No, only what is shown", hidden="skip")
        raise Question(
            f"The sheet has hidden cells: {' and '.join(places)}. Do they count?", keep, skip, doubt=Doubt.SLIGHT
        )
    notes.append(f"{'Imported' if choices.hidden == 'keep' else 'Left out'} what is hidden: {' and '.join(places)}.")
    if choices.hidden == "keep":
        return headings, layout
    shown = tuple(column for column in layout.quantities if column not in columns)
    if is_hidden.all() or (columns and not shown):
        raise InputError("All the figures of the table are hidden.")
    return dataclasses.replace(headings, body=headings.body[~is_hidden]), dataclasses.replace(layout, quantities=shown)


def with_only(table: Table, wanted: Sequence[str]) -> Table:
    present, keys = table.items, set(map(name_key, wanted))
    kept = [name for name in present if name_key(name) in keys]
    if not kept:
        hint = suggestion(wanted[0], present) if wanted else ""
        raise InputError(f"The table has none of the chosen items. {hint}" if wanted else "No item is chosen.")
    notes, found = list(table.notes), set(map(name_key, kept))
    note_names(notes, "Left out the items that were not chosen", (n for n in present if name_key(n) not in keys))
    note_names(notes, "The table lacks these chosen items", (n for n in wanted if name_key(n) not in found))
    if forecast := table.forecast:
        forecast = dataclasses.replace(forecast, items=tuple(kept), demand=forecast.demand[np.isin(present, kept)])
    rows = tuple(row for row in table.item_rows if name_key(row.item) in keys)
    return dataclasses.replace(table, forecast=forecast, item_rows=rows, notes=tuple(notes))

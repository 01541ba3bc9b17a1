"""Enters many cells as one edit. The valid ones go in, and each of the others gets a reason."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import TypeVar, cast

from lotwise.files.tables.numbers import proven_mark
from lotwise.model import Cell, InputError, Item, Path, Scenario
from lotwise.model.paths import replace_at, value_at
from lotwise.model.record import Record
from lotwise_gui.editors.fields import Field, field_at, reason
from lotwise_gui.editors.holding import Conversion, typed_rate
from lotwise_gui.editors.lot_edits import item_with
from lotwise_gui.formatting import counted

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Entered:
    scenario: Scenario
    refused: dict[Cell, str]
    remark: str = ""
    """This tells the planner the amounts of any holding costs that were typed as percentages."""


def enter_cells(scenario: Scenario, texts: Mapping[Cell, str]) -> Entered:
    """Parses the texts into the scenario. It is rebuilt only once, so that a long column takes linear time."""
    by_path: dict[Path, dict[Cell, str]] = defaultdict(dict)
    for cell, text in texts.items():
        by_path[cell.path][cell] = text
    mark = proven_mark(text for cell, text in texts.items() if cell.path[-1] != "name")
    items: dict[int, Item] = {}
    refused: dict[Cell, str] = {}
    conversions: dict[Cell, Conversion] = {}
    outer, fields = scenario, [field_at(scenario, path) for path in by_path]
    for field in sorted(fields, key=attrgetter("is_holding")):  # A percentage is of the price that is pasted with it.
        path, values = field.path, dict[Cell, object]()
        item = items.get(int(path[1])) or scenario.items[int(path[1])] if path[0] == "items" else None
        for cell, text in by_path[path].items():
            try:
                if item and (rate := typed_rate(field, text, mark)):
                    conversions[cell] = Conversion(rate, item, scenario.period_unit, cell.period)
                    values[cell] = conversions[cell].amount()
                elif path[-1] == "lost_sale_cost" and cell.period is None and not text.strip():
                    values[cell] = None
                else:
                    values[cell] = field.parse(text, one_period=cell.period is not None, mark=mark)
            except InputError as error:
                refused[cell] = reason(error)
        if item:
            items[int(path[1])] = _enter(item, path[2:], field, scenario, values, refused)
        else:
            outer = _enter(outer, path, field, scenario, values, refused)
    try:
        converted = [conversion for cell, conversion in conversions.items() if cell not in refused]
        return Entered(outer.with_items(items), refused, _came_to(converted))
    except InputError as error:
        return Entered(scenario, dict.fromkeys(texts, reason(error)) | refused)


def _came_to(conversions: Sequence[Conversion]) -> str:
    others = f" Likewise for {counted(len(conversions) - 1, 'more cell')}." if len(conversions) > 1 else ""
    return f"{conversions[0].item.name}: {conversions[0].in_words()}{others}" if conversions else ""


def _enter(
    record: R, path: Path, field: Field, scenario: Scenario, values: Mapping[Cell, object], refused: dict[Cell, str]
) -> R:
    if not values:
        return record
    try:
        if path == ("backlog_cost", "unit") and None in values.values():
            return replace_at(record, path[:1], None)  # A blank means no backlog, not free backlog.
        value = _merged(value_at(record, path), field, scenario.horizon, values)
        if isinstance(record, Item):
            return cast(R, item_with(scenario, record, path, value))
        return replace_at(record, path, value)
    except InputError as error:
        at_fault = [cell for cell in values if cell.period == error.period] or list(values)
        refused |= dict.fromkeys(at_fault, reason(error))
        return _enter(record, path, field, scenario, {c: v for c, v in values.items() if c not in refused}, refused)


def _merged(current: object, field: Field, horizon: int, values: Mapping[Cell, object]) -> object:
    series = list(current) if isinstance(current, tuple) else [current if field.gaps else current or 0] * horizon
    for cell, value in values.items():
        if cell.period is None:
            return value
        series[cell.period] = value
    return series

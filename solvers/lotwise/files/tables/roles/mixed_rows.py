"""Rows that would be added up although they may be of different kinds: receipts and issues, or prices and units."""

import numpy as np

from lotwise.files.tables.choices import Answer, Condition, Doubt, Question, Shape
from lotwise.files.tables.contents import Content
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import clean_name, name_key
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.columns import FEW_VALUES, MOST_ANSWERS, Column, Columns, combinations, naming
from lotwise.files.tables.roles.impostors import calendar_part
from lotwise.files.tables.sheet import text_of
from lotwise.files.tables.topics import Topic, is_demand
from lotwise.files.tables.vocabulary import is_total
from lotwise.model.errors import quoted

_ALL = Answer("All rows, added up", all_rows=True)
_MAY_SPLIT = (Topic.KIND, Topic.VARIANT, None)
_MAY_HAVE_LABELS = (*_MAY_SPLIT, Topic.STOCK, Topic.SALES, Topic.DOCUMENT)
_FEW_CODES, _MOST_KINDS = 5, 40


def ask_about_mixed_rows(layout: Layout, columns: Columns) -> None:
    choices, used = columns.choices, layout.used
    if choices.all_rows:
        return
    items = list(map(columns.at, layout.item_parts))
    unused = [column for column in columns.besides(*columns.filtered) if column.position not in used]
    measures = [
        item for item in items if item.topic is Topic.KIND and item not in columns.filtered and not choices.only
    ]
    for column in (*unused, *measures):
        if column.content is Content.TEXT and column.topic in _MAY_HAVE_LABELS:
            _ask_if_labels_tell(column, columns)
    keys = items or list(map(columns.at, layout.date_parts))
    for topic in _MAY_SPLIT if keys and not columns.filtered else ():
        for column in unused:
            if column.topic is topic and _splits(column, keys, layout, columns):
                raise _unknown_kinds(column, items, layout, columns)


def _labels(column: Column, columns: Columns) -> list[str]:
    """Of all rows, since a sample would miss the one cancelled line. The commonest first; none if there are many."""
    sheet = columns.headings.sheet
    codes = sheet.grid[columns.headings.body, column.position]
    if column.distinct > _MOST_KINDS or len(distinct := sheet.distinct(codes)) > _MOST_KINDS:
        return []
    counts = np.bincount(codes)
    spellings: dict[str, str] = {}
    for code in sorted(distinct, key=lambda code: -counts[code]):
        spellings.setdefault(name_key(text := text_of(sheet.values[code])), clean_name(text))
    return [label for label in spellings.values() if label != column.title and not is_total(label)]


def _ask_if_labels_tell(column: Column, columns: Columns) -> None:
    labels = _labels(column, columns)
    others = [label for label in labels if is_demand(label) is False]
    if not others or (len(labels) == 1 and column.codes.all()):
        return
    conditions = tuple(Condition(column=column.reference, value=label, wanted=False) for label in others)
    without = [Answer(f"All but {name_list(others, 3)}", where=conditions)]
    singles = _each_alone(column, labels)
    ranked = singles + without if any(map(is_demand, labels)) else without + singles
    raise Question(_problem(column, labels), *ranked, _ALL, doubt=Doubt.LEANING)


def _splits(column: Column, keys: list[Column], layout: Layout, columns: Columns) -> bool:
    """Whether it tells apart rows that would be added up, in a way that a kind of row could."""
    is_number, rows = column.content is Content.NUMBER, len(column.codes)
    if not is_number and column.content not in (Content.TEXT, Content.PERIOD):
        return False
    if is_number and (not column.is_whole or column.distinct > _FEW_CODES or rows < 2 * column.distinct):
        return False
    if combinations(column, *keys) == combinations(*keys):
        return False
    if layout.shape is Shape.ITEMS_DOWN or column.topic is Topic.VARIANT:
        return True
    if column.topic is Topic.KIND:
        return column.distinct <= _MOST_KINDS
    when = list(map(columns.at, layout.date_parts))
    names_days = column.distinct in (7, 12) and column.follows(*when) and 2 * combinations(*when) <= rows
    is_calendar = names_days or (is_number and calendar_part(column, when[-1]))
    return column.distinct <= FEW_VALUES and not (column.is_unique or is_calendar)


def _unknown_kinds(column: Column, items: list[Column], layout: Layout, columns: Columns) -> Question:
    labels = _labels(column, columns)
    singles = _each_alone(column, labels)
    if column.flags_undone and column.is_sparse:
        singles = _each_alone(column, ["", *labels])
    apart = (
        [Answer(f"All, as an item for each {quoted(column.label, 30)}", item=naming(*items, column))] if items else []
    )
    if column.topic is Topic.VARIANT:
        ranked = [*apart, _ALL, *singles]
    elif (
        column.plain_topic is Topic.KIND
        or column.flags_undone
        or any(map(is_demand, labels))
        or _differ_in_size(column, layout, columns)
    ):
        ranked = [*singles, _ALL, *apart]
    else:
        ranked = [_ALL, *singles, *apart]
    problem = _problem(column, labels or list(dict.fromkeys(column.texts)))
    return Question(problem, *ranked, doubt=Doubt.SLIGHT, usual=_ALL)


def _differ_in_size(column: Column, layout: Layout, columns: Columns) -> bool:
    """As a ledger's few large receipts do from its many small issues."""
    numbers = np.abs(columns.at(layout.quantities[0]).numbers) if layout.quantities else np.zeros(0)
    if not len(numbers) or column.distinct > 3:
        return False
    means = [np.nan_to_num(numbers[column.codes == code]).mean() for code in np.unique(column.codes)]
    return bool(max(means) > 2.5 * min(means))


def _each_alone(column: Column, labels: list[str]) -> list[Answer]:
    """Those that speak of demand come first."""
    return [
        Answer(
            f"Only {quoted(label, 40)}" if label else "Only the blanks",
            where=(Condition(column=column.reference, value=label),),
        )
        for label in sorted(labels, key=lambda label: not is_demand(label))[:MOST_ANSWERS]
    ]


def _problem(column: Column, labels: list[str]) -> str:
    return f"Rows differ in {quoted(column.label, 40)}: {name_list(labels, 5)}. Which of them are demand?"

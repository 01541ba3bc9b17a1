"""Rows that would be added up although they may be of different kinds: receipts and issues, or prices and units."""

import numpy as np

from lotwise.files.tables.choices import Answer, Condition, Doubt, Question, Shape
from lotwise.files.tables.contents import Content
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import clean_name, name_key
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.columns import FEW_VALUES, Column, Columns, combinations
from lotwise.files.tables.roles.impostors import calendar_part
from lotwise.files.tables.sheet import text_of
from lotwise.files.tables.topics import Topic, is_demand
from lotwise.files.tables.vocabulary import is_total
from lotwise.model.errors import quoted

_ALL = Answer("All rows, added up", all_rows=True)
_FEW_CODES = 5


def ask_about_mixed_rows(layout: Layout, columns: Columns) -> None:
    choices = columns.choices
    if choices.all_rows:
        return
    items = list(map(columns.at, layout.item_parts))
    filtered = [columns.named(condition.column) for condition in choices.where]
    unused = [
        c
        for c in columns.besides(*filtered)
        if c.position not in layout.used
        and c.topic in (None, Topic.KIND, Topic.VARIANT, Topic.STOCK, Topic.SALES, Topic.DOCUMENT)
    ]
    for column in [
        *unused,
        *(item for item in items if item.topic is Topic.KIND and item not in filtered and not choices.only),
    ]:
        if column.content is Content.TEXT:
            _ask_if_labels_tell(column, columns)
    keys = items or list(map(columns.at, layout.date_parts))
    if filtered or not keys:
        return
    for column in sorted(unused, key=lambda column: column.topic is None):
        if column.topic in (None, Topic.KIND, Topic.VARIANT) and _splits(column, keys, layout, columns):
            raise _unknown_kinds(column, items, columns)


def _labels(column: Column, columns: Columns) -> list[str]:
    """Of all rows, since a sample would miss the one cancelled line. The commonest first; none if there are many."""
    sheet = columns.headings.sheet
    codes = sheet.grid[columns.headings.body, column.position]
    if column.distinct > 3 * FEW_VALUES or len(distinct := sheet.distinct(codes)) > 3 * FEW_VALUES:
        return []
    counts = np.bincount(codes)
    texts = [clean_name(text_of(sheet.values[code])) for code in sorted(distinct, key=lambda code: -counts[code])]
    spellings = {name_key(text): text for text in reversed(texts)}
    return [
        spellings[key]
        for key in dict.fromkeys(map(name_key, texts))
        if spellings[key] != column.title and not is_total(key)
    ]


def _ask_if_labels_tell(column: Column, columns: Columns) -> None:
    labels = _labels(column, columns)
    others = [label for label in labels if is_demand(label) is False]
    if not others or (len(others) == len(labels) and len(column.texts) == len(column.codes) and len(labels) == 1):
        return
    demand = [label for label in labels if is_demand(label)]
    without = Answer(
        f"All but {name_list(others, 3)}",
        where=tuple(Condition(column=column.reference, value=label, wanted=False) for label in others),
    )
    singles = _each_alone(column, [*demand, *(label for label in labels if label not in demand)])
    ranked = [*singles, without] if demand else [without, *singles]
    raise Question(_problem(column, labels), *ranked, _ALL, doubt=Doubt.LEANING)


def _splits(column: Column, keys: list[Column], layout: Layout, columns: Columns) -> bool:
    """Whether it tells apart rows that would be added up, in a way that a kind of row could."""
    if column.content not in (Content.TEXT, Content.PERIOD, Content.NUMBER) or combinations(
        column, *keys
    ) == combinations(*keys):
        return False
    is_number, rows = column.content is Content.NUMBER, len(column.codes)
    if is_number and (not column.is_whole or column.distinct > _FEW_CODES or rows < 2 * column.distinct):
        return False
    if layout.shape is not Shape.LIST or column.topic is Topic.VARIANT:
        return True
    if column.topic is Topic.KIND:
        return column.distinct <= 3 * FEW_VALUES
    when = list(map(columns.at, layout.date_parts))
    by_date = column.follows(*when) and 2 * combinations(*when) <= rows and column.distinct in (7, 12)
    return column.distinct <= FEW_VALUES and not (
        column.is_unique or by_date or (is_number and calendar_part(column, when[-1]))
    )


def _unknown_kinds(column: Column, items: list[Column], columns: Columns) -> Question:
    labels = _labels(column, columns)
    ranked = [_ALL, *_each_alone(column, labels)]
    if items:
        parts = sorted([*items, column], key=lambda part: part.position)
        apart = Answer(
            f"All rows, as an item for each {quoted(column.label, 30)}", item=tuple(part.reference for part in parts)
        )
        ranked.insert(0 if column.topic is Topic.VARIANT and columns.choices.item is None else 1, apart)
    return Question(_problem(column, labels or list(dict.fromkeys(column.texts))), *ranked, doubt=Doubt.SLIGHT)


def _each_alone(column: Column, labels: list[str]) -> list[Answer]:
    return [
        Answer(f"Only {quoted(label, 40)}", where=(Condition(column=column.reference, value=label),))
        for label in labels[:FEW_VALUES]
    ]


def _problem(column: Column, labels: list[str]) -> str:
    return f"Rows differ in {quoted(column.label, 40)}: {name_list(labels, 5)}. Which of them are demand?"

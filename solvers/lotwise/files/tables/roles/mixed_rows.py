"""Rows that would be added up although they may be of different kinds: receipts and issues, or prices and units."""

import re

import numpy as np

from lotwise.files.tables.choices import Answer, Condition, Doubt, Question, Shape
from lotwise.files.tables.contents import Content
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.names import clean_name, name_key
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.answering import MOST_ANSWERS, naming
from lotwise.files.tables.roles.columns import FEW_VALUES, Column, Columns, combinations
from lotwise.files.tables.roles.non_demand import calendar_part
from lotwise.files.tables.topics import Topic, is_demand, is_fulfilment, is_undone, mentions, says_code
from lotwise.files.tables.vocabulary import is_total, words_of
from lotwise.model import Floats
from lotwise.model.errors import quoted

_MAY_SPLIT = (Topic.KIND, Topic.VARIANT, None)
_NAMES_THINGS = (Topic.PARTY, Topic.GROUP, Topic.VARIANT)
_FEW_CODES, _MOST_KINDS = 5, 40
_MOST_SLIGHT_QUESTIONS = 3


def ask_about_mixed_rows(layout: Layout, columns: Columns) -> None:
    choices, used = columns.choices, layout.used
    if choices.all_rows:
        return
    items, when = columns.each_at(layout.item_parts), columns.each_at(layout.date_parts)
    unused = [column for column in columns.besides(*columns.filtered) if column.position not in used]
    measures = [c for c in items if c.topic is Topic.KIND and c not in columns.filtered and not choices.only]
    for column in (*unused, *measures):
        if column.is_text and column.topic not in (Topic.REMARK, Topic.ITEM, Topic.CALENDAR):
            _ask_if_labels_tell(column, columns)
            _ask_if_references_tell(column)
        if column.flags_undone and column.distinct > 1:
            raise _unknown_kinds(column, items, layout, columns)
    keys = items or when
    splitting = [
        c for topic in _MAY_SPLIT for c in unused if keys and c.topic is topic and _splits(c, keys, layout, columns)
    ]
    questions = [_unknown_kinds(column, items, layout, columns) for column in splitting]
    for question in sorted(questions, key=lambda question: question.doubt is Doubt.SLIGHT):
        if question.doubt is not Doubt.SLIGHT or len(columns.filtered) < _MOST_SLIGHT_QUESTIONS:
            raise question
    if layout.shape is Shape.LIST:
        _ask_about_finer_codes(unused, items, when)


def _ask_about_finer_codes(unused: list[Column], items: list[Column], when: list[Column]) -> None:
    """Asks if items that share a name have several codes, which unlike order numbers recur on other days."""
    for column in unused:
        is_code = says_code(column.title) and (column.topic is None or len(column.words.split()) == 1)
        if is_code and items[0].follows(column) and not column.follows(*items) and not when[-1].by_day.follows(column):
            problem = f"Some items have several codes in {quoted(column.label, 40)}. Is each code an item?"
            apart = Answer("Yes, keep them apart", item=naming(*items, column))
            raise Question(problem, apart, every := _all_of(column), doubt=Doubt.SLIGHT, usual=every)


def _labels(column: Column, columns: Columns) -> list[str]:
    """A column's labels, commonest first; none if there are many. A sample would miss one cancelled line."""
    sheet = columns.headings.sheet
    codes = sheet.grid[columns.rows_with_figures, column.position]
    if column.distinct > _MOST_KINDS or len(distinct := sheet.distinct(codes)) > _MOST_KINDS:
        return []
    counts = np.bincount(codes)
    spellings: dict[str, str] = {}
    for code in sorted(distinct, key=lambda code: -counts[code]):
        spellings.setdefault(name_key(text := sheet.text_for(code)), clean_name(text))
    return [label for label in spellings.values() if label != column.title and not is_total(label)]


def _ask_if_labels_tell(column: Column, columns: Columns) -> None:
    labels = _labels(column, columns)
    names_things = column.topic in _NAMES_THINGS and not mentions(column.title, Topic.KIND)
    others = [label for label in labels if (is_undone(label) if names_things else is_demand(label) is False)]
    if not others or (len(labels) == 1 and column.codes.all()):
        return
    conditions = tuple(Condition(column=column.reference, value=label, wanted=False) for label in others)
    without = [Answer(f"All but {name_list(others, 3)}", where=conditions)]
    singles = _each_alone(column, labels)
    ranked = singles + without if any(map(is_demand, labels)) else without + singles
    raise Question(_problem(column, labels), *ranked, _all_of(column), doubt=Doubt.LEANING)


def _ask_if_references_tell(column: Column) -> None:
    """Asks if references such as WH/IN/0007 and WH/OUT/0012 show that some rows are not demand."""
    patterns = list(dict.fromkeys(re.sub(r"\d.*", "*", text) for text in column.texts))
    if 1 < len(patterns) <= _FEW_CODES and all(pattern.endswith("*") for pattern in patterns):
        told = {pattern: set(map(is_demand, words_of(pattern).split())) for pattern in patterns}
        if any(False in verdicts for verdicts in told.values()):
            patterns.sort(key=lambda pattern: (False in told[pattern], True not in told[pattern]))
            starts = (Condition(column=column.reference, value=pattern[:-1], prefix=True) for pattern in patterns)
            singles = (Answer(f"Only {quoted(each.value + '…')}", where=(each,)) for each in starts if each.value)
            raise Question(_problem(column, patterns), *singles, _all_of(column), doubt=Doubt.LEANING)


def _splits(column: Column, keys: list[Column], layout: Layout, columns: Columns) -> bool:
    """Whether a column may give the kind of each row, and differs among rows that would be added up."""
    rows = len(column.codes)
    if not column.is_numeric and column.content not in (Content.TEXT, Content.PERIOD):
        return False
    may_be_many = layout.shape is Shape.ITEMS_DOWN or column.topic is Topic.VARIANT
    has_few_codes = may_be_many or column.distinct <= min(_FEW_CODES, rows / 2)
    if (column.is_numeric and not (column.is_whole and has_few_codes)) or all(map(is_fulfilment, set(column.texts))):
        return False
    if combinations(column, *keys) == combinations(*keys):
        return False
    if may_be_many:
        return not (
            column.is_numeric and column.topic is None and column.position > layout.quantities[0]
        )  # Not a total.
    if column.topic is Topic.KIND:
        return column.distinct <= _MOST_KINDS
    when = columns.each_at(layout.date_parts)
    names_days = column.distinct in (7, 12) and column.follows(*when) and 2 * combinations(*when) <= rows
    is_calendar = names_days or (column.is_numeric and calendar_part(column, when[-1]))
    return column.distinct <= FEW_VALUES and not (column.is_unique or is_calendar)


def _unknown_kinds(column: Column, items: list[Column], layout: Layout, columns: Columns) -> Question:
    labels, quantities = _labels(column, columns), _quantities_by_label(column, layout, columns)
    if layout.shape is Shape.ITEMS_DOWN:  # Each item has a row of each kind, and prices and amounts are the larger.
        labels.sort(key=lambda label: float(np.mean(quantities.get(label, 0))))
    problem = _problem(column, labels or list(dict.fromkeys(column.texts)))
    singles = _each_alone(column, ["", *labels] if column.flags_undone and not column.codes.all() else labels)
    apart = [Answer(f"All, as an item for each {quoted(column.label, 30)}", item=naming(*items, column))] * bool(items)
    every = _all_of(column)
    if column.topic is Topic.VARIANT:
        return Question(problem, *apart, every, *singles, doubt=Doubt.SLIGHT, usual=every)
    gap = _gap_in_size(list(quantities.values()))
    is_coded = column.plain_topic is Topic.KIND and max(map(len, labels), default=0) < 4
    beyond_chance = gap > (2.5 if len(column.codes) > 11 else 8) and not columns.filtered
    if column.flags_undone or is_coded or beyond_chance or any(map(is_demand, labels)):
        return Question(problem, *singles, every, *apart, doubt=Doubt.LEANING)
    ranked = [*singles, every] if gap > 2 else [every, *singles]
    return Question(problem, *ranked, *apart, doubt=Doubt.SLIGHT, usual=every)


def _quantities_by_label(column: Column, layout: Layout, columns: Columns) -> dict[str, Floats]:
    numbers = np.nan_to_num(np.abs(columns.at(layout.quantities[0]).numbers)) if layout.quantities else np.zeros(0)
    codes = np.unique(column.codes).tolist() if len(numbers) and column.distinct <= _MOST_KINDS else []
    return {clean_name(columns.headings.sheet.text_for(code)): numbers[column.codes == code] for code in codes}


def _gap_in_size(kinds: list[Floats]) -> float:
    """How many times larger the rarer kind of row is. A ledger has few large receipts and many small issues."""
    if not 1 < len(kinds) < 4:
        return 1
    smallest, *_, largest = sorted(kinds, key=np.mean)
    return float(largest.mean() / smallest.mean()) if len(largest) <= len(smallest) and smallest.any() else 1


def _all_of(column: Column) -> Answer:
    return Answer("All rows, added up", where=(Condition.any_value(column.reference),))


def _each_alone(column: Column, labels: list[str]) -> list[Answer]:
    """An answer for each label that keeps only its rows. Labels that suggest demand come first."""
    return [
        Answer(
            f"Only {quoted(label, 40)}" if label else "Only the blanks",
            where=(Condition(column=column.reference, value=label),),
        )
        for label in sorted(labels, key=lambda label: not is_demand(label))[:MOST_ANSWERS]
    ]


def _problem(column: Column, labels: list[str]) -> str:
    return f"Rows differ in {quoted(column.label, 40)}: {name_list(labels, 5)}. Which of them are demand?"

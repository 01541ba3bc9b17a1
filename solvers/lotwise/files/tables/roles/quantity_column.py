"""Which column of a list has the quantities. Prices, amounts of money and codes do not."""

import numpy as np

from lotwise.files.tables.choices import Answer, Doubt, Question
from lotwise.files.tables.contents import FIGURES, Content
from lotwise.files.tables.numbers import has_digit
from lotwise.files.tables.roles.answering import answers, as_codes
from lotwise.files.tables.roles.columns import Column, Columns, combinations, keys_of, rows_repeat
from lotwise.files.tables.roles.non_demand import calendar_part
from lotwise.files.tables.topics import Topic, mentions, plain_topic_of, says_code
from lotwise.model import Floats
from lotwise.model.errors import quoted

_WHICH = "Which column has the quantities?"
_LIKE_A_PRICE = "hardly changes for an item, as a price would"
_COUNTING = Answer("None: each row is one unit", count_rows=True)


def stated_quantities(free: list[Column], columns: Columns) -> list[Column]:
    """The column that the user chose, or those whose headings speak of quantities."""
    if columns.choices.count_rows:
        return []
    if columns.choices.quantity is not None:
        return [columns.named(columns.choices.quantity)]
    named = [column for column in free if column.topic is Topic.QUANTITY]
    unreadable = [column for column in named if not column.texts or has_digit("".join(column.texts[:20]))]
    return [column for column in named if column.is_numeric] or unreadable


def quantity_of_list(free: list[Column], item: list[Column], when: list[Column], columns: Columns) -> Column | None:
    """Picks a list's column of quantities. Returns None if each row is one unit."""
    stated = stated_quantities(free, columns)
    if len(stated) == 1 or columns.choices.count_rows:
        return next(iter(stated), None)
    figures = [column for column in free if column.is_numeric and column not in columns.filtered]
    measures = {label for column in free if column.topic is Topic.KIND for label in column.texts}
    if len(figures) == 1 and Topic.QUANTITY in map(plain_topic_of, measures):
        return figures[0]  # Another column says what each row's value is.
    possible = stated or [c for c in figures if c.topic in (None, Topic.SALES, Topic.ITEM) and not says_code(c.title)]
    objections = {column: why for column in possible if not stated and (why := _objection(column, item, when[0]))}
    likely = sorted((column for column in possible if column not in objections), key=_unlikeliness)
    if len(possible) == 1 and likely:
        if item[0].is_unique and likely[0].topic is None and len(item[0].codes) > 1:
            problem = f"Nothing shows whether {quoted(likely[0].label)} has quantities or prices. {_WHICH}"
            raise Question(problem, *answers("quantity", likely), _COUNTING, doubt=Doubt.SLIGHT)
        if _may_be_codes(likely[0], item[0], when) and columns.headings.rows and columns.choices.item is None:
            codes = as_codes(likely[0])
            quantities = Answer(f"Quantities of the items in {quoted(item[0].label)}", quantity=likely[0].reference)
            raise Question(f"What are the numbers in {quoted(likely[0].label)}?", quantities, codes, doubt=Doubt.SLIGHT)
        return likely[0]
    if not possible and _is_till_log(free, item, when):
        return None
    others = dict.fromkeys([*possible, *filter(_has_figures_in_text, free), *figures])
    unlikely = answers("quantity", (column for column in others if column not in likely))
    reason = next((f"{quoted(column.label)} {why}. " for column, why in objections.items() if not likely), "")
    priced = _LIKE_A_PRICE in objections.values() or all(c.topic is Topic.MONEY or c.has_long_codes for c in others)
    counts = likely or priced or (objections and rows_repeat(*item, *when))
    ranked = [*answers("quantity", likely), _COUNTING, *unlikely] if counts else [*unlikely, _COUNTING]
    raise Question(reason + _WHICH, *ranked, doubt=Doubt.LEANING)


def _may_be_codes(numbers: Column, names: Column, when: list[Column]) -> bool:
    """Whether the numbers may be item codes and the names branches. One row a name and day speaks against it."""
    rows = len(names.codes)
    is_grid = combinations(names, *when) == rows > 0.8 * names.distinct * combinations(*when)
    return numbers.topic is None and names.topic is None and numbers.has_codes and not is_grid


def _unlikeliness(column: Column) -> tuple[bool, bool, float]:
    is_sold = column.topic is Topic.QUANTITY and mentions(column.title, Topic.SALES)
    return not is_sold, column.distinct < 3, column.size


def _objection(column: Column, item: list[Column], date: Column) -> str | None:
    numbers = column.known_numbers
    if not len(numbers) or (numbers == 1).all():
        return None
    names = keys_of(*item)[~np.isnan(column.numbers)]
    groups = [group for name in np.unique(names)[:200] if len(group := numbers[names == name]) > 1]
    repeats = sum(int((group[1:] == group[:-1]).sum()) for group in groups)
    if groups and repeats >= 0.7 * sum(len(group) - 1 for group in groups) and (numbers > 1).mean() > 0.5:
        return _LIKE_A_PRICE
    if 2 * np.count_nonzero(numbers % 1) > len(numbers) and np.allclose(numbers, numbers.round(2), rtol=0):
        return "has cents, as an amount of money would"
    if _are_multiples_of_prices(groups):
        return "has multiples of one number for each item, as an amount of money would"
    if _is_numbering(column):
        return "looks like a numbering"
    return "follows from the date" if calendar_part(column, date) else None


def _are_multiples_of_prices(groups: list[Floats]) -> bool:
    """Whether each item's numbers are multiples of a price, such as 7 or 1500. A step of 10 may be a pack."""
    steps = [int(np.gcd.reduce(np.round(group * 100).astype(np.int64))) for group in groups if group.any()]
    unround = [step for step in steps if step not in (100, 200, 500, 1000, 2000, 2500, 5000, 10_000)]
    return sum(map(len, groups)) > 4 and bool(steps) and min(steps) > 100 and 2 * len(unround) >= len(steps)


def _is_numbering(column: Column) -> bool:
    numbers = column.known_numbers
    steps = np.diff(numbers)
    in_order = len(numbers) > 6 and max((steps >= 0).mean(), (steps <= 0).mean()) > 0.97 and column.distinct > 4
    close = column.has_long_codes and np.ptp(numbers) < 0.1 * numbers.min()
    return column.is_whole and bool(in_order or close or (len(numbers) > 3 and column.is_counter))


def _has_figures_in_text(column: Column) -> bool:
    """Whether its cells are texts that begin with a number, such as "3 boxes"."""
    worded = column.content not in (*FIGURES, Content.DATE, Content.TIME) and column.topic in (None, Topic.SALES)
    return worded and all(text[:1].isdigit() for text in column.texts[:20])


def _is_till_log(free: list[Column], item: list[Column], when: list[Column]) -> bool:
    """Whether each row is a single sale: items come again on one day, and no column could be a quantity."""
    figures = [column for column in free if column.is_numeric]
    if any(map(_has_figures_in_text, free)) or not all(_is_accounted_for(column, item) for column in figures):
        return False
    timed = any(column.content is Content.TIME for column in free) or ":" in "".join(when[0].texts[:1])
    priced = any(column.topic is Topic.MONEY for column in figures)
    return not priced or timed or rows_repeat(*item, *when)


def _is_accounted_for(column: Column, item: list[Column]) -> bool:
    if column.topic is Topic.MONEY:
        return "price" in column.words or column.follows(*item)
    if column.topic in (Topic.STOCK, Topic.CIRCUMSTANCE) or mentions(column.title, Topic.SALES):
        return False
    is_coded = says_code(column.title) and column.words != "number"
    is_named = column.plain_topic in (Topic.CALENDAR, Topic.PARTY, Topic.DOCUMENT) and column.words != "number"
    return is_coded or is_named or _is_numbering(column)

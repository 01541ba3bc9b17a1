"""Which way a table runs."""

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Answer, Detail, Doubt, Question, Shape
from lotwise.files.tables.contents import FIGURES, Content, content_of
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.answering import answers, as_codes, order_answers
from lotwise.files.tables.roles.clues import Clues
from lotwise.files.tables.roles.columns import Column, rows_repeat
from lotwise.files.tables.roles.date_column import settle_dates, year_column
from lotwise.files.tables.roles.item_column import has_names, possible_codes, possible_names, stated_item
from lotwise.files.tables.roles.quantity_column import stated_quantities
from lotwise.files.tables.topics import Topic
from lotwise.model import InputError
from lotwise.model.errors import quoted

NO_QUANTITIES = "No column of quantities was found. Check the row of headings and the separator."
_DEMAND_WORDS = frozenset(vocabulary.DEMAND_SHEETS)
_ACROSS = Answer("Each column of numbers is an item", layout=Shape.ITEMS_ACROSS)


def find_shape(clues: Clues) -> Shape:
    choices = clues.choices
    if clues.dates and not _periods_run_across(clues):
        return Shape.ITEMS_ACROSS if clues.picked is not None else _with_dates(clues)
    if clues.periods or clues.picked is not None:
        return Shape.ITEMS_DOWN
    if choices.count_rows or choices.quantity is not None:
        raise Question("Which column has the dates?", *answers("date", clues.columns.all))
    return _without_periods(clues)


def _periods_run_across(clues: Clues) -> bool:
    """Whether the headings are the periods although a column has dates. Items too may be called P1 and P2."""
    periods = [column for column in clues.periods if column not in clues.dates and column.content in FIGURES]
    if len(periods) < 2 or clues.choices.date is not None or clues.choices.count_rows:
        return False
    if all(content_of(clues.periods[column].period) is Content.DATE for column in periods[:2]):
        return True
    if clues.dates[0] is year_column(clues.dates, by_cells=False):
        return True
    first, are_numbers = clues.columns.all[0], content_of(periods[0].title) is Content.NUMBER
    return (clues.dates[0] is not first and not first.is_counter) or (
        not are_numbers and any(map(has_names, clues.free()))
    )


def _with_dates(clues: Clues) -> Shape:
    choices, columns, date = clues.choices, clues.columns, clues.dates[0]
    free = columns.besides(*clues.dates)
    item = stated_item(free, columns, in_list=True)
    names = item or possible_names(free, columns)
    asked_for_list = choices.count_rows or choices.quantity is not None or choices.date is not None
    if names and all(column.is_unique for column in names) and not asked_for_list:
        described = len(clues.fields) > 1 or "opening_stock" in clues.fields or choices.details
        if described and not stated_quantities(free, columns):
            return Shape.ITEM_TABLE
        stocked = any(column.topic is Topic.STOCK for column in free)
        if len(date.codes) > 2 and (stocked or date.plain_topic is not Topic.CALENDAR) and (item or date.position):
            problem = "Each item has only one row, as in a list of stock. What does the table hold?"
            raise Question(problem, _sales(date), *stock_answers(free), doubt=Doubt.SLIGHT)
    return Shape.LIST if item or choices.count_rows else _list_or_across(clues, names)


def _list_or_across(clues: Clues, names: list[Column]) -> Shape:
    """Chooses between a list and a column for each item, where no heading names the items."""
    columns, when = clues.columns, settle_dates(clues.dates, clues.columns)
    free = [column for column in columns.besides(*when.parts, *clues.dates) if column.topic is not Topic.CALENDAR]
    figures = [column for column in columns.figures(free) if column.is_numeric]
    texts = [c for c in free if has_names(c) and c.topic not in (Topic.REMARK, Topic.CIRCUMSTANCE)]
    names = [column for column in names if column in free and not column.is_sparse and column.distinct > 1]
    quantities = stated_quantities(free, columns)
    codes = possible_codes([column for column in figures if column not in quantities], columns) if figures[1:] else []
    if texts and (not figures or clues.choices.quantity is not None):
        return Shape.LIST
    has_keys = names or any(column.topic is None and column.has_long_codes for column in figures)
    if rows_repeat(*when.parts, share=0.9) or (has_keys and rows_repeat(*when.days, share=0.9)):
        if names or any(column.topic in (Topic.GROUP, Topic.VARIANT) for column in texts):
            return Shape.LIST
        if codes and (not texts or len(codes) < len(figures) or len(figures) == 2):
            return Shape.LIST
        if len(figures) == 1 and figures[0].topic is None and figures[0].has_codes and not texts:
            raise _codes_or_quantities(figures[0])
        if others := [column for column in texts if column.topic is not Topic.KIND and column.distinct > 1]:
            problem = "Dates come more than once, but no heading speaks of items. What names them?"
            raise Question(problem, _ACROSS, *answers("item", [*others, *codes]), doubt=Doubt.SLIGHT)
    if names and (names[0].topic is Topic.ITEM or not columns.headings.rows):
        return Shape.LIST
    of_orders = len(quantities) == 1 and any(column.topic in (Topic.PARTY, Topic.DOCUMENT) for column in free)
    names = names or [c for c in codes if of_orders or (c.has_long_codes and (quantities or _comes_again(c)))]
    if not names:
        return Shape.ITEMS_ACROSS
    is_list = of_orders or (len(quantities or figures) == 1 and _comes_again(names[0]) and names[0].distinct != 7)
    ranked = [*answers("item", names), _ACROSS] if is_list else [_ACROSS, *answers("item", names)]
    raise Question("What names the items?", *ranked, doubt=Doubt.SLIGHT)


def _codes_or_quantities(column: Column) -> Question:
    codes = as_codes(column)
    quantities = Answer("Quantities of one item", columns=(column.reference,))
    ranked = (codes, quantities) if column.has_long_codes else (quantities, codes)
    problem = f"Dates come more than once. What are the numbers in {quoted(column.label)}?"
    return Question(problem, *ranked, doubt=Doubt.SLIGHT, usual=quantities)


def _comes_again(column: Column) -> bool:
    return 1 < column.distinct < 0.8 * len(column.codes)


def _without_periods(clues: Clues) -> Shape:
    columns, first, fields = clues.columns, clues.columns.all[0], clues.fields
    figures = columns.figures(clues.free())
    named = any(column.content not in FIGURES or column.topic is Topic.ITEM for column in columns.all)
    if not named and clues.choices.item is None and (not fields or (first.is_counter and figures[1:])):
        if len(figures) == 1:
            return Shape.ITEMS_ACROSS
        if columns.headings.rows or (len(first.codes) > 2 and (first.is_counter or first.has_long_codes)):
            down = Answer(f"{quoted(first.label, 30)} names the items", layout=Shape.ITEMS_DOWN, item=first.reference)
            ranked = (down, _ACROSS) if first.has_long_codes else (_ACROSS, down)
            raise Question(
                "Nothing shows which way the periods run. Where are the items?", *ranked, doubt=Doubt.LEANING
            )
    if not columns.headings.rows or (figures and not fields and all(c.words in _DEMAND_WORDS for c in figures)):
        return Shape.ITEMS_DOWN
    counts = [c for c in figures if c.topic is Topic.QUANTITY and _DEMAND_WORDS.isdisjoint(c.words.split())]
    unknown = [column.position for column in figures if column.topic is None and column.is_numeric]
    may_be_periods = any(last - start == 2 for start, last in zip(unknown, unknown[2:], strict=False))
    if clues.choices.details or (fields and not may_be_periods and ("opening_stock" in fields or not counts)):
        return Shape.ITEM_TABLE
    raise _what_are([c for c in figures if c.is_numeric and c.topic is not Topic.ITEM], bool(fields))


def _what_are(figures: list[Column], has_details: bool) -> InputError:
    if not figures:
        return InputError(NO_QUANTITIES)
    details = [Answer("Details that are not needed", layout=Shape.ITEM_TABLE)] * has_details
    is_counted = any(column.topic in (Topic.QUANTITY, Topic.STOCK) for column in figures)
    items = stock_answers(figures) + details if is_counted else details + stock_answers(figures)
    periods = [Answer("Demand, with a column for each period", layout=Shape.ITEMS_DOWN)]
    across = Answer("Demand, with a row for each period", layout=Shape.ITEMS_ACROSS)
    lists = [_sales(column) for column in figures if column.has_codes and _comes_again(column)][:2]
    is_stock = len(figures) < 3 or is_counted or has_details
    problem = f"No heading is a period: {name_list(column.label for column in figures)}. What are these numbers?"
    ranked, orders = items + periods if is_stock else periods + items, order_answers(_counts(figures)[:1])
    return Question(problem, *ranked, across, *lists, *orders, doubt=Doubt.LEANING)


def _sales(date: Column) -> Answer:
    return Answer(f"Sales, dated by {quoted(date.label, 30)}", layout=Shape.LIST, date=date.reference)


def _counts(free: list[Column]) -> list[Column]:
    """The columns that could count units, the likeliest first."""
    counts = (None, Topic.QUANTITY, Topic.STOCK, Topic.SALES)
    possible = [column for column in free if column.is_numeric and column.topic in counts]
    return sorted(possible, key=lambda column: (column.topic is None, column.has_long_codes or column.is_counter))


def stock_answers(free: list[Column]) -> list[Answer]:
    return [
        Answer(
            f"Stock on hand, in {quoted(column.label, 30)}",
            layout=Shape.ITEM_TABLE,
            details=(Detail(field="opening_stock", column=column.reference),),
        )
        for column in _counts(free)[:3]
    ]

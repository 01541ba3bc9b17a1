"""Which column names the items. Branches, customers and order numbers do not."""

from lotwise.files.tables.choices import Answer, Doubt, Question
from lotwise.files.tables.contents import Content
from lotwise.files.tables.roles.answering import answers, naming
from lotwise.files.tables.roles.columns import Column, Columns, combinations, rows_repeat
from lotwise.files.tables.topics import ITEM_HEADINGS, VAGUE_ITEM_HEADINGS, Topic

_WHICH = "Which column names the items?"
_YES_OR_NO = frozenset(("true", "false", "yes", "no", "y", "n"))


def stated_item(free: list[Column], columns: Columns, in_list: bool) -> list[Column]:
    """The columns that the user chose, or the one that its heading settles."""
    if columns.choices.item is not None:
        return list(columns.chosen_item)
    headed = [c for c in free if c.topic is Topic.ITEM and c.words not in VAGUE_ITEM_HEADINGS and _could_name(c)]
    headed.sort(key=_rank)
    numbers_the_rows = in_list and bool(headed) and headed[0].is_unique
    rivals = [
        c
        for c in headed[1:]
        if not c.is_sparse and (not c.follows(headed[0]) or (numbers_the_rows and not c.is_unique))
    ]
    if rivals:
        raise Question(_WHICH, *answers("item", [headed[0], *rivals]), _both(headed[0], rivals[0]), doubt=Doubt.SLIGHT)
    return headed[:1]


def _both(first: Column, second: Column) -> Answer:
    return Answer(f"{first.label} and {second.label} together", item=naming(first, second))


def _could_name(column: Column) -> bool:
    """Whether its cells could name items. A number under "Items per box" or "Product 1" does not."""
    if not column.is_numeric or column.words in ITEM_HEADINGS:
        return column.content is not Content.DATE
    return column.has_codes and len(column.words.split()) > 1 and column.looks_like_code


def _rank(column: Column) -> tuple[bool, bool, bool, int, int]:
    rank = ITEM_HEADINGS.index(column.words) if column.words in ITEM_HEADINGS else len(ITEM_HEADINGS)
    may_number_lines = column.is_numeric and not column.has_long_codes
    return column.content is Content.NOTHING, column.is_sparse, may_number_lines, rank, -column.distinct


def possible_names(free: list[Column], columns: Columns) -> list[Column]:
    """The columns of text of which nothing says that they are something else."""
    texts = [column for column in free if has_names(column) and column.topic in (None, Topic.ITEM, Topic.SALES)]
    texts = [column for column in texts if not column.is_sparse] or texts
    return [column for column in texts if column not in columns.filtered] or texts


def has_names(column: Column) -> bool:
    is_text = column.content in (Content.TEXT, Content.PERIOD) and column.topic is not Topic.CALENDAR
    return is_text and not {text.casefold() for text in column.texts[:50]} <= _YES_OR_NO


def possible_codes(free: list[Column], columns: Columns) -> list[Column]:
    return [c for c in free if c.topic in (None, Topic.ITEM) and c.has_codes and c not in columns.filtered]


def item_of_list(free: list[Column], when: list[Column], columns: Columns, has_quantity: bool) -> Column:
    """Picks a list's column of items by its cells. `free` lacks the quantities, if those are known."""
    names, codes = possible_names(free, columns), possible_codes(free, columns)
    codes += [column for column in free if column.words in VAGUE_ITEM_HEADINGS and column not in (*names, *codes)]
    figures = [c for c in free if c.is_numeric and c.topic in (None, Topic.QUANTITY, Topic.SALES)]
    if len(figures) == 1 and not (has_quantity or columns.choices.count_rows or figures[0].has_long_codes):
        codes = [column for column in codes if column not in figures]
    rows = len(when[0].codes)

    def unlikeliness(column: Column) -> tuple[bool, bool, bool, bool, int]:
        """A sort key. An item comes again on other days, which the number of an order does not."""
        is_document = column.is_unique or (column.follows(*when) and column.distinct > 1) or when[0].follows(column)
        return (
            column.distinct == 1 and rows > 4,
            column.topic is not Topic.ITEM,
            is_document,
            column in codes and not column.looks_like_code,
            -column.distinct,
        )

    ranked = sorted({*names, *codes}, key=lambda column: (unlikeliness(column), column.position))
    if not ranked:
        return _for_lack_of_better(free)
    best = ranked[0]
    rivals = [other for other in ranked[1:] if not _says_no_more(other, best) and other.distinct > 1]
    if best.is_unique and best.topic is not Topic.ITEM:
        rivals = [other for other in ranked[1:] if other in names or other.looks_like_code]
    is_bare_number = best in codes and best.topic is None and not best.has_long_codes and rows_repeat(best, *when)
    if rivals or is_bare_number or (best.topic is None and rows > 20 and when[0].follows(best)):
        others = [column for column in free if column not in ranked and has_names(column)]
        doubt = Doubt.SLIGHT if best in names and all(rival in codes for rival in rivals) else Doubt.LEANING
        raise Question(_WHICH, *answers("item", [*ranked, *others]), doubt=doubt)
    return best


def _says_no_more(other: Column, item: Column) -> bool:
    """Whether `other` is only a second name for the items, or a small number for each, such as a price."""
    is_small = other.is_numeric and not other.looks_like_code
    return other.follows(item) and (is_small or item.follows(other))


def item_of_rows(free: list[Column], periods: list[Column], columns: Columns) -> Column | None:
    """Picks the column of items by its cells, where each item has about one row. None if no column fits."""
    names = possible_names(free, columns)
    before = [column for column in free if not periods or column.position < periods[0].position]
    codes = [c for c in before if c.is_numeric and (c.topic is Topic.ITEM or c.has_long_codes)]
    if columns.headings.rows and not any(column.is_unique for column in (*names, *codes)):
        codes += [column for column in possible_codes(before, columns) if column.is_unique and column not in codes]
    if not names and not codes:
        if any(map(has_names, free)):
            return _for_lack_of_better(free)
        return next((column for column in free[:1] if column is columns.all[0] and columns.headings.rows), None)
    if not names and len(codes) > 1 and not any(c.topic is Topic.ITEM or c.has_long_codes for c in codes):
        codes.sort(key=lambda column: column.is_counter)
        raise Question(_WHICH, *answers("item", codes), doubt=Doubt.SLIGHT)
    ranked = sorted([*names, *codes], key=lambda c: (c.topic is not Topic.ITEM, -c.distinct, c in codes, c.position))
    best = ranked[0]
    if best.topic is Topic.ITEM and best.is_unique:
        return best
    if rivals := [other for other in ranked[1:] if other.distinct != best.distinct or not other.follows(best)]:
        both, singles = _both(best, rivals[0]), answers("item", ranked)
        is_pair = not best.is_unique and combinations(best, rivals[0]) == len(best.codes)
        raise Question(_WHICH, *([both, *singles] if is_pair else [*singles, both]), doubt=Doubt.SLIGHT)
    return best


def _for_lack_of_better(free: list[Column]) -> Column:
    """Takes a category for the items if the table has nothing finer, and otherwise asks."""
    others = [column for column in free if has_names(column) or column.has_codes]
    others.sort(key=lambda c: (not has_names(c), c.topic not in (Topic.GROUP, Topic.VARIANT, Topic.KIND), -c.distinct))
    fitting = [column for column in others if has_names(column) and column.topic not in (Topic.PARTY, Topic.REMARK)]
    if len(fitting) == 1 and fitting[0].distinct > 1 and fitting[0].topic in (Topic.GROUP, Topic.VARIANT, Topic.KIND):
        return fitting[0]
    doubt = Doubt.SLIGHT if any(map(has_names, others)) else Doubt.OPEN
    raise Question(f"No heading speaks of items. {_WHICH}", *answers("item", others or free), doubt=doubt)

"""Which columns are the items, in a table with a row for each period."""

from itertools import compress

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Doubt, Question
from lotwise.files.tables.labels import bare_word
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.numbers import has_digit
from lotwise.files.tables.roles.answering import MOST_ANSWERS, picking
from lotwise.files.tables.roles.columns import Column, Columns, figures_of
from lotwise.files.tables.roles.measures import of_one_measure
from lotwise.files.tables.roles.non_demand import unlike_demand
from lotwise.files.tables.sums import adds_up, find_totals
from lotwise.files.tables.topics import NO_DEMAND, Topic, plain_topic_of
from lotwise.model.errors import quoted


def item_columns(free: list[Column], date: Column | None, columns: Columns) -> tuple[dict[Column, str], list[Column]]:
    """The columns of demand, each with the name of its item, and the columns that are their totals."""
    figures = [column for column in columns.figures(free) if column.plain_topic is not Topic.CALENDAR]
    parts = {column: columns.headings.parts[column.position] for column in figures}
    if stacked := {column: own for column, own in parts.items() if len(own) > 1}:
        measure_above = all(plain_topic_of(own[0]) for own in stacked.values())
        named = {c: (p[-1], p[0]) if measure_above else (" ".join(p[:-1]), p[-1]) for c, p in stacked.items()}
        items = {column: named[column][0] for column in of_one_measure(named, columns)}
        totals = _totals(items, columns)
        return {column: name for column, name in items.items() if column not in totals}, totals
    if columns.choices.quantity is not None:
        chosen = columns.named(columns.choices.quantity)
        return {chosen: chosen.label}, []
    totals = _totals({column: column.label for column in figures if not _is_no_demand(column)}, columns)
    unknown_date = bool(date and date.words not in ("", "row labels") and date.topic is None)
    foreign = unknown_date and columns.choices.date is None and not columns.choices.layout
    demand = _demand_among([column for column in figures if column not in totals], date, foreign and not totals)
    return {column: column.label for column in demand}, totals


def _is_no_demand(column: Column) -> bool:
    return column.plain_topic in NO_DEMAND and not has_digit(column.title)


def _totals(names: dict[Column, str], columns: Columns) -> list[Column]:
    if columns.choices.keep_totals or len(names) < 2:
        return []
    called = [column for column, name in names.items() if vocabulary.is_total(name)]
    others = [column for column in names if column not in called]
    figures = figures_of(others)
    sums = adds_up(figures, [vocabulary.mentions_total(names[column]) for column in others])
    if not sums.any():
        found = find_totals(figures)
        listed = name_list((names[column] for column in compress(others, found.lines)), 4)
        sums = found.lines & found.should_skip(listed, columns.choices, wary=False)
    return [*called, *compress(others, sums)]


def _demand_among(figures: list[Column], date: Column | None, foreign: bool) -> list[Column]:
    """Picks the columns of demand. In a `foreign` table, even the words for date and price are unknown."""
    quantities = [column for column in figures if column.plain_topic is Topic.QUANTITY]
    if len(figures) > 2:
        quantities = [column for column in quantities if not vocabulary.mentions_total(column.title)]
    if len(quantities) == 1 == sum(column.topic is Topic.QUANTITY for column in figures):
        return quantities  # One item, with its price or the like beside it.
    possible = [column for column in figures if not _is_no_demand(column)]
    among_others = any(column.is_numeric and _is_no_demand(column) for column in figures)
    odd = unlike_demand(possible, date)
    likely = [column for column in possible if column not in odd]
    sales = [c for c in likely if c.topic in (Topic.QUANTITY, Topic.SALES) and not vocabulary.mentions_total(c.title)]
    sales = sales or [column for column in likely if column.plain_topic is Topic.SALES]
    if len(sales) == 1 and sales[0].topic is Topic.QUANTITY and 2 * len(likely) <= len(figures):
        return sales  # One item's sales, in a table that is mostly about other things.
    if len({bare_word(column.title) for column in quantities}) > 1:
        reason, likely = "Several headings speak of quantities.", quantities[:1]
    elif odd:
        reason, likely = next(f"{quoted(column.label)} {why}." for column, why in odd.items()), sales or likely
    elif len(sales) < len(likely) and any(column.plain_topic for column in sales):
        reason, likely = f"Of the headings, {name_list(column.label for column in sales)} may be the sales.", sales
    elif (among_others and (len(possible) != 1 or not sales)) or (foreign and len(possible) > 1):
        reason = "Nothing shows that the columns of numbers are all demand."
    else:
        return possible
    singles = ([column] for column in dict.fromkeys([*possible, *figures][:MOST_ANSWERS]))
    answers = picking(likely, possible, *singles)
    usual = answers[0 if likely == possible or not likely else 1]
    raise Question(f"{reason} Which columns are items?", *answers, doubt=Doubt.SLIGHT, usual=usual)

"""Which columns are the periods, in a table with a row for each item."""

import difflib
from collections import Counter
from collections.abc import Mapping

from lotwise.files.tables import vocabulary
from lotwise.files.tables.calendar_words import MONTHS
from lotwise.files.tables.choices import Answer, Doubt, Question, Shape
from lotwise.files.tables.contents import is_wording
from lotwise.files.tables.labels import bare_word, label_unit
from lotwise.files.tables.roles.answering import picking
from lotwise.files.tables.roles.columns import Column, Columns, figures_of, in_order, references
from lotwise.files.tables.roles.measures import of_one_measure
from lotwise.files.tables.roles.period_headings import PeriodHeading
from lotwise.files.tables.sums import adds_up
from lotwise.model.errors import quoted


def period_columns(headed: Mapping[Column, PeriodHeading], free: list[Column], columns: Columns) -> list[Column]:
    """Picks the columns of periods. If no heading is one, the user chose this layout, so all figures count."""
    others = [c for c in columns.figures(free) if c not in headed and not vocabulary.is_statistic(c.title)]
    if not headed:
        return others
    periods = of_one_measure({column: headed[column] for column in free if column in headed}, columns)
    _ask_about_second_table(periods, headed, free)
    filled = [] if columns.choices.layout else [column for column in periods if column.texts]
    if filled and all(column.shows_money for column in filled):
        anyway = Answer("Take them as quantities all the same", layout=Shape.ITEMS_DOWN)
        raise Question("The figures are amounts of money, but a plan needs quantities.", anyway, doubt=Doubt.SLIGHT)
    unknown = [c for c in others if c.plain_topic is None and is_wording(c.title)]
    if len(periods) == 1 and (rivals := [c for c in unknown if c.is_numeric and not c.is_counter]):
        raise _which(f"Only {quoted(periods[0].label)} is known to be a period.", periods, rivals)
    between = [c for c in unknown if periods and periods[0].position < c.position < periods[-1].position]
    taken = in_order([*periods, *between])
    if suspects := {*between, *_of_odd_length({column: headed[column].period for column in periods})}:
        totals = adds_up(figures_of(taken), [column in suspects for column in taken])
        taken = [column for column, is_total in zip(taken, totals, strict=True) if not is_total]
    if odd := [column for column in taken if column in between and not _is_misspelt_month(column.title)]:
        raise _which(f"{quoted(odd[0].label)} stands among the periods.", [c for c in taken if c not in odd], odd)
    return taken


def _ask_about_second_table(periods: list[Column], headed: Mapping[Column, PeriodHeading], free: list[Column]) -> None:
    """Asks which table is meant if a column of names stands between periods that then come again."""
    for names in free if len({headed[column] for column in periods}) < len(periods) else ():
        left, right = ([c for c in periods if (c.position < names.position) is side] for side in (True, False))
        if names.is_text and left and right:
            first = Answer("The left one", columns=references(left))
            second = Answer("The right one", item=names.reference, columns=references(right))
            raise Question("Two tables stand side by side. Which one is to be imported?", first, second)


def _is_misspelt_month(title: str) -> bool:
    return bool(difflib.get_close_matches(bare_word(title), MONTHS, 1, 0.8))


def _of_odd_length(periods: Mapping[Column, str]) -> list[Column]:
    """The columns whose periods differ in length from most, such as months that may be sums of weeks."""
    units = {column: label_unit(period) for column, period in periods.items()}
    usual = Counter(units.values()).most_common(1)
    return [column for column, unit in units.items() if unit != usual[0][0]]


def _which(reason: str, known: list[Column], others: list[Column]) -> Question:
    answers = picking(known, in_order([*known, *others]))
    return Question(f"{reason} Which columns are periods?", *answers, doubt=Doubt.SLIGHT)
